"""`otscope report`, as a parser and a browser see its page."""

import html.parser
import re
import shutil
import subprocess

import pytest

from program import ROOT, SANITIZED, otscope
from wire import Capture, command, reply

SAMPLES = ROOT / "corpus" / "samples"


class Page(html.parser.HTMLParser):
    def __init__(self, source):
        super().__init__()
        self.tags, self.rows, self.text = [], [], ""
        self.in_cell = False
        self.feed(source[source.index("</style>") :])

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, {name: value or "" for name, value in attrs}))
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self.in_cell = True

    def handle_endtag(self, tag):
        self.in_cell = self.in_cell and tag != "table"

    def handle_data(self, data):
        self.text += data
        if self.in_cell:
            self.rows[-1][-1] += data.strip("\n")

    def values(self, attribute):
        return [attrs[attribute] for _, attrs in self.tags if attribute in attrs]


def report(*args, **options):
    source = otscope("report", *args, **options).stdout
    page = Page(source)
    assert {link[1:] for link in page.values("href")} <= set(page.values("id"))
    assert not page.values("src") and "url(" not in source and len(source) < 1_000_000
    return page


def test_the_verdict_comes_first_with_the_fix():
    verdict = report(SAMPLES / "dialect-mismatch.pcap").text.partition("The display\n")[0]
    assert "dialect-mismatch" in verdict and "A6 01 00 00 00 07 01 AC 22 00 00 00 2F" in verdict
    assert "Nothing is wrong" in report(SAMPLES / "healthy-qx.pcap").text


def test_commands_are_accepted_refused_or_ignored(tmp_path):
    capture = Capture()
    line = capture.connect()
    for answer, wait in (reply(0, 0), 0.02), (reply(0, 3), 0.02), (None, 0), (reply(0, 0), 0.7):
        line.send(">", command(0x18, 2), after=5)
        if answer:
            line.send("<", answer, after=wait)
    line.send(">", command(0x19)[:-1] + b"\1")
    line.send(">", command(0x19), after=1)
    page = report(capture.save(tmp_path / "outcomes.pcap"))
    assert page.rows[:3] == [
        ["Command", "Code", "Sent", "Accepted", "Refused", "Ignored"],
        ["Set power", "18", "4", "2", "1", "1"],
        ["Get power (1 damaged)", "19", "2", "", "", ""],
    ]
    assert "6 commands, 3 answered (1 late), 1 refused, 2 timed out" in page.text
    assert page.values("aria-label") == ["Timeline", "Reply times"]


def test_a_refused_connection_is_on_the_timeline_of_the_only_display_there():
    page = report(SAMPLES / "standby.pcap")
    warnings = [
        attrs["d"] for tag, attrs in page.tags if (tag, attrs.get("class")) == ("path", "warning")
    ]
    assert [path.count("M") for path in warnings] == [2]


def test_a_long_capture_gives_a_small_page_that_says_what_it_left_out(tmp_path):
    capture = Capture()
    line = capture.connect()
    for i in range(5000):
        line.send(">", command(0x19, monitor=1 + i % 50))
        line.send("<", reply(*((0, 3) if i == 2545 else (0x19, 2)), monitor=1 + i % 50))
    page = report(capture.save(tmp_path / "long.pcap"))
    rows = page.rows[[row[0] for row in page.rows].index("#") + 1 :]
    shown = [int(row[0]) for row in rows if len(row) > 1]
    assert shown == [*range(1, 501), *range(5089, 5096), *range(9951, 10001)]
    assert [row[0] for row in rows if len(row) == 1] == [
        "4,588 records left out",
        "4,855 records left out",
    ]
    assert "9,443 records of 10,000 are left out" in page.text
    assert page.rows[1][0] == "192.0.2.7, monitor 46"
    assert page.values("aria-label").count("Timeline") == 40 and "first 40 follow" in page.text


def test_a_log_with_no_clock_gets_no_invented_times():
    page = report("-", stdin=command(0x19) + reply(0x19, 2))
    assert "No reply time could be measured" in page.text and not re.search(r"\d\d:\d\d", page.text)


@pytest.fixture(name="hostile")
def hostile_capture(tmp_path):
    capture = Capture()
    line = capture.connect()
    for item, text in enumerate([b"<script>document.write(6*7)</script>", b"\"'><img src=x>&lt;"]):
        line.send(">", command(0xA1, item))
        line.send("<", reply(0xA1, *text))
    return capture.save(tmp_path / "<i id=planted>.pcap")


def test_text_from_the_wire_stays_text(hostile):
    page = report(hostile)
    assert not {"script", "img", "i"} & {tag for tag, _ in page.tags}
    assert "<script>document.write(6*7)</script>" in page.text and "x>&lt;" in page.text
    assert hostile.name in page.text and str(hostile.parent) not in page.text


@pytest.mark.skipif(not shutil.which("chromium"), reason="chromium is not installed")
@pytest.mark.skipif(SANITIZED, reason="the page is the same as in the release build")
def test_a_browser_builds_the_page_that_was_meant(hostile, tmp_path):
    path = tmp_path / "page.html"
    otscope("report", hostile, SAMPLES / "noisy-serial.pcapng", "-o", path)
    offline = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
    options = ["--headless", "--no-sandbox", "--disable-gpu", f"--user-data-dir={tmp_path}/profile"]
    browser = ["chromium", *options, *offline, "--dump-dom", path.as_uri()]
    built = Page(subprocess.run(browser, capture_output=True, text=True, timeout=120).stdout)
    written = Page(path.read_text())
    assert "document.write" in written.text
    assert [tag for tag in built.tags if tag[0] not in ("body", "tbody")] == written.tags
    assert built.text.split() == written.text.split()


def test_no_file_is_lost_to_a_slip(tmp_path):
    capture = shutil.copy(SAMPLES / "standby.pcap", tmp_path / "a.pcap")
    assert "also the input" in otscope("report", capture, "-o", capture, status=2).stderr
    otscope("report", tmp_path / "a.html", "-o", capture, status=2)
    otscope("report", "-o", capture, SAMPLES / "healthy-qx.pcap", status=2)
    assert capture.read_bytes() == (SAMPLES / "standby.pcap").read_bytes()
    assert "No space left" in otscope("report", capture, "-o", "/dev/full", status=2).stderr


def test_a_cut_capture_gets_a_page_that_says_so():
    page = report("-", stdin=(SAMPLES / "healthy-pd.pcap").read_bytes()[:900], status=2)
    assert "could not be read to its end" in page.text and "PD-65Q" in page.text

"""Dropping, pasting and reading the result, as a user does it. The frames are the manuals'."""

import json
import re
import subprocess

import pytest
from browser import PAGE
from program import OTSCOPE, ROOT, otscope, summary
from wire import Capture, command, exported, pcap, reply

SAMPLE = ROOT / "corpus/samples/dialect-mismatch.pcap"
HDMI_ON_QX = "A6 01 00 00 00 07 01 AC 22 00 00 00 2F"
BAD_POWER_ON, POWER_ON = "A6 01 00 00 00 04 01 18 02 BB", "A6 01 00 00 00 04 01 18 02 B8"
ROWS = "[role=rowgroup] [role=row]"
MARKUP = "<img src=x onerror=alert(1)>"


def test_the_example_leads_with_the_verdict_and_copies_the_fix_in_each_notation(page):
    assert PAGE.stat().st_size < 2_000_000
    assert page.texts("h1") == ["Find out why a display ignores its controller."]
    page.click("Show an example")
    page.settle()
    assert page.texts("h2") == [
        "The command is in another dialect",
        "The display refused a command",
        "1 display",
        "Conversation",
    ]
    page.click("Copy")
    assert page.clipboard() == HDMI_ON_QX
    for title, name in ("Crestron", "crestron"), ("AMX", "amx"), ("Hex", "hex"):
        page.choose("Notation", title)
        page.click("Copy")
        built = otscope(
            "build", "--dialect=qx", f"--notation={name}", "set", "input-source", "hdmi"
        )
        assert page.clipboard() == built.stdout.strip()


def test_a_paste_is_taken_as_bytes_a_log_or_source(page):
    page.paste("".join(f"\\x{byte}" for byte in BAD_POWER_ON.split()))
    assert page.texts("h2") == ["Wrong checksum", "Byte by byte"]
    assert page.texts(".copy-box > code") == [POWER_ON]
    assert page.texts(".parts .wrong td:first-child") == ["BB"]
    page.paste(f"10:04:32.974 [TX] - {POWER_ON}\n10:04:32.996 [RX] - {reply(0, 0).hex(' ')}\n")
    assert page.texts("h2")[0] == "No problem found" and "22.0 ms" in page.texts(ROWS)[1]
    page.click("Dialects")  # a paste counts wherever the focus is
    literal = "".join(f"\\x{byte}" for byte in BAD_POWER_ON.lower().split())
    page.paste(f"import serial\ndef on(port):\n    port.write(b'{literal}')\n")
    assert page.texts(".verdict .seen button") == ["pasted, line 3"]
    assert page.texts(".verdict .copy-box > code")[0].endswith("\\x02\\xb8'")
    page.paste("hello")
    assert page.texts(".messages")[0] in otscope("explain", "hello", status=2).stderr


def test_a_link_opens_on_its_bytes(open_page):
    fragment = "#explain=" + BAD_POWER_ON.replace(" ", "").lower()
    page = open_page(fragment=fragment)
    page.wait_for(POWER_ON, ".copy-box")
    page.click("Copy link")
    assert page.clipboard() == PAGE.as_uri() + fragment
    page.js("location.hash = 'explain=A6%2001 00 00 00 03 01 19 BC'")
    page.wait_for("Get power", ".detail")
    page.js("location.hash = 'explain=%E0%A4%A'")
    page.wait("seen('.messages.error').length")


def test_files_and_folders_can_be_dropped(page):
    logs = ROOT / "tests/data/logs"
    page.drop(logs / "xxd.txt", SAMPLE)
    page.settle()
    page.wait_for(f"and 1 more: {summary(SAMPLE, logs / 'xxd.txt')['frames']} frames")
    page.drop(ROOT / "tests/cases/code/room")
    page.settle()
    done = subprocess.run(
        [OTSCOPE, "check", "--format=json", "room"],
        cwd=ROOT / "tests/cases/code",
        capture_output=True,
    )
    assert page.save("Save JSON").read_bytes() == done.stdout != b""
    page.click("Clear")
    page.give("Open a folder", ROOT / "tests/cases/code/room")
    page.settle()
    assert page.save("Save JSON").read_bytes() == done.stdout
    assert b"<!DOCTYPE" in page.save("Save HTML report").read_bytes().upper()


def test_the_saved_files_are_the_programs(page, tmp_path):
    page.open(SAMPLE)
    assert page.save("Save JSON").read_text() == otscope("read", "--format=json", SAMPLE).stdout
    report = page.save("Save HTML report").read_text()
    assert report.replace("UTC+01:00", "CET") == otscope("report", SAMPLE).stdout
    recording = page.save("Save pcapng")
    assert recording.name == "dialect-mismatch-otscope.pcapng"
    tshark = [
        "tshark",
        "--disable-protocol=exported_pdu",
        "-r",
        recording,
        "-Tfields",
        "-eframe.comment",
    ]
    comments = subprocess.run(tshark, capture_output=True, text=True).stdout
    assert "Model: QX-55" in comments and "[dialect-mismatch]" in comments


def test_a_bad_file_gets_the_programs_message_and_the_page_lives_on(page, tmp_path):
    (cut := tmp_path / "cut.pcap").write_bytes(SAMPLE.read_bytes()[:1500])
    (odd := tmp_path / "--odd.bin").write_bytes(bytes(range(32)) * 9)
    for path in odd, cut:
        page.open(path)
        said = otscope("read", path, status=2).stderr
        assert page.texts(".messages.error") == [said.removeprefix(f"otscope: {tmp_path}/").strip()]
    assert page.texts(ROWS) != []
    page.open(SAMPLE)
    assert page.texts(".messages") == []


def test_options_reach_the_program(page):
    page.paste(HDMI_ON_QX)
    page.click("Options")
    page.choose("Dialect", "iiyama")
    page.wait("seen('.verdict:is(.error, .warning)').length")
    page.choose("Dialect", "qx")
    page.wait_for("No problem found")


def test_text_stays_text_and_the_policy_forbids_the_network(browser, page, tmp_path):
    capture = Capture()
    model = reply(0xA1, *MARKUP.encode()).hex(" ")
    capture.connect().play(f"> {command(0xA1, 0).hex(' ')} | < {model}")
    page.open(capture.save(tmp_path / f"{MARKUP}.pcap"))
    for place in ".totals", ".displays", ROWS:
        page.wait_for(MARKUP, place)
    assert page.js("document.images.length") == 0
    policy = page.js("document.querySelector('[http-equiv]').content")
    assert "default-src 'none'" in policy and not re.search(
        r"\*|https?:|'self'|unsafe-(inline|eval)", policy.replace("wasm-unsafe", "")
    )
    # The browser would answer this address by itself, so only the policy can refuse it.
    assert page.js("fetch('data:,').then(() => 'fetched', () => 'refused')") == "refused"
    assert any("Content Security Policy" in json.dumps(trouble) for trouble in page.troubles())
    browser.events.clear()


def test_the_keyboard_reaches_the_rows_and_the_filters(page):
    page.press("Tab", "Tab", "Tab", "Enter")  # past the file inputs, to the example
    page.settle()
    for _ in range(30):
        if page.js("document.activeElement.role") != "grid":
            page.press("Tab")
    page.press("Home", "ArrowDown", "ArrowDown")
    page.wait_for("Set power: On", ".detail h3")
    assert page.texts(".parts td:first-child") == POWER_ON.split()
    page.press("ArrowDown")
    page.click("Go to its command, #3")
    page.wait_for("#3 ", ".detail h3 + p")
    for act, count in [
        (lambda: page.click("Only problems"), 4),
        (lambda: page.choose("Finding", "refused"), 2),
        (lambda: page.type("Search", "no such words"), 0),
        (lambda: page.click("192.0.2.7, monitor 1"), 18),
        (lambda: page.type("Search", "qx-55"), 1),
        (lambda: page.type("Search", "AC 0D"), 2),
    ]:
        act()
        page.wait(f"seen('{ROWS}').length === {count}")
    page.js("control('Diagnose').focus()")
    page.press("ArrowRight")
    assert page.texts("h1") == ["Build a command"]


@pytest.fixture(scope="module")
def long_capture(tmp_path_factory):
    """200,000 frames, of which the last but one has a wrong checksum."""
    sound = [exported(0, command(0x19)), exported(1, reply(0x19, 2))]
    faulty = [exported(0, bytes.fromhex(BAD_POWER_ON)), exported(1, reply(0, 0))]
    path = tmp_path_factory.mktemp("long") / "long.pcap"
    path.write_bytes(pcap([(n / 50, data) for n, data in enumerate(sound * 99_999 + faulty)], 252))
    return path


def test_past_the_limit_it_keeps_the_summary_and_the_problems(page, long_capture):
    page.open(long_capture)
    assert "200,000 frames" in page.texts(".totals")[0]
    assert re.search("first 100,000 rows.* leaves out 99,999 rows", page.texts(".messages")[0])
    assert page.texts(".verdict .copy-box > code") == [POWER_ON]
    assert len(page.texts(ROWS)) < 50 and page.texts(ROWS)[-1].startswith("199999")
    page.js("seen('[role=grid]')[0].scrollTop = 28 * 50000")
    page.wait_for("50001", ROWS)


def test_stop_shows_the_part_that_was_read(page, long_capture):
    page.give("Open files", *[long_capture] * 40)
    page.wait_for("records", ".progress")
    page.click("Stop")
    page.settle()
    assert re.search(r"Stopped at \d\d?%", page.texts(".messages")[0]) and page.texts(ROWS) != []


def test_narrow_and_dark(page):
    page.resize(360, 640)
    page.darken()
    page.open(SAMPLE)
    assert page.js("getComputedStyle(document.body).backgroundColor") == "rgb(18, 22, 29)"
    assert page.js("control('Copy').getBoundingClientRect().bottom") < 640
    for tab in "Diagnose", "Build a command", "Dialects", "Live line":
        page.click(tab)
        assert page.js("document.documentElement.scrollWidth") <= 360, tab

"""--address, --finding, --since and --until."""

import pytest
from program import otscope, records, summary
from wire import Capture, command, reply


@pytest.fixture
def site(tmp_path, monkeypatch):
    """An exchange each hour from 2023-11-14 22:13:20 UTC, which is 23:13:20 in its zone."""
    monkeypatch.setenv("TZ", "CET-1")
    capture = Capture()
    for display, port, answer in [
        ("192.0.2.7", 5000, "< 19: 02"),
        ("192.0.2.70", 5000, "< 00: 03"),
        ("192.0.2.7", 4001, "wait 1"),
    ]:
        line = capture.connect(display, port)
        line.play(f"> 19: | {answer}")
        line.close()
        capture.wait(3600)
    return capture.save(tmp_path / "site.pcap")


@pytest.mark.parametrize(
    "options, kept",
    [
        ("--address|192.0.2.7", [1, 2, 5, 6]),
        ("--address|192.0.2.7:5000", [1, 2]),
        ("--address|192.0.2.7:4001|--address|192.0.2.70", [3, 4, 5, 6]),
        ("--finding|refused", [4]),
        ("--finding|no-reply|--finding|refused|--address|192.0.2.7", [6]),
        ("--since|2023-11-14T23:00:00Z", [3, 4, 5, 6]),
        ("--since|2023-11-14T23:00:00", [1, 2, 3, 4, 5, 6]),
        ("--since|2023-11-15", [3, 4, 5, 6]),
        ("--since|2023-11-14 18:00 -05:00|--until|20231115T000000Z", [3, 4]),
        ("--until|2023-11-15T03:43:20,03+0530", [1]),
        ("--until|2023-11-14T24:00", [1, 2]),
        ("--since|1700000000.043|--until|1700000000.043", [2]),
        ("--until|9999-12-31", [1, 2, 3, 4, 5, 6]),
    ],
)
def test_records_are_kept_with_their_numbers(site, options, kept):
    assert [record["n"] for record in records(site, *options.split("|"))] == kept
    assert summary(site, *options.split("|"))["records"] == len(kept)


def test_they_narrow_the_report_and_the_exit_status(site):
    page = otscope("report", site, "--address=192.0.2.70", "--since=2023-11-01").stdout
    assert "--address 192.0.2.70 --since 2023-11-01" in page and "192.0.2.7," not in page
    otscope("read", site, "--fail-on=warning", "--until=2023-11-14T23:00Z")
    otscope("read", site, "--fail-on=warning", "--since=2023-11-14T23:00Z", status=1)


@pytest.mark.parametrize(
    "time",
    ["yesterday", "10:00", "2023-02-29", "2023-13-01", "2023-11-00", "2023-11-14T25:00", ""]
    + ["2023-11-14T10:", "2023-11-14T10.5", "2023-11-14T10:00Zx", "14/11/2023", "2023-1114"],
)
def test_what_is_no_time_is_refused(site, time):
    assert "--since takes a date" in otscope("read", site, "--since", time, status=2).stderr


def test_other_mistakes_are_explained(site):
    assert "no-reply" in otscope("read", site, "--finding=timeout", status=2).stderr
    backwards = otscope("read", site, "--since=2024-01-02", "--until=2024-01-01", status=2)
    assert "--until is before --since" in backwards.stderr
    assert "runs from 2023-11-14 23:13:20" in otscope("read", site, "--since=2024-01-01").stderr
    timeless = otscope("read", "-", "--since=2024-01-01", stdin=command(0x19) + reply(0x19, 2))
    assert "the input has no times" in timeless.stderr

"""Text, JSON, CSV, the summary, filters, and how output meets terminals, pipes and full disks."""

import csv
import fcntl
import io
import json
import math
import os
import pty
import random
import re
import select
import signal
import statistics
import struct
import subprocess
import termios

import pytest

from program import OTSCOPE, otscope, records, summary
from wire import EPOCH, RST, Capture, command, reply

HOSTILE = [b'\x1b]0;x\x07"\\\r\n\xff\x9b', b"=1+1", b"@SUM(A1)", b"-2,3", b"a;=1+1", b"+\t'"]


@pytest.fixture(name="site")
def two_displays(tmp_path):
    """Monitor 1 is working. Monitor 2 refuses an input and then ignores a Get."""
    capture = Capture()
    line = capture.connect()
    line.send(">", command(0x19))
    line.send("<", reply(0x19, 2))
    line.send(">", command(0xAC, 6, 0, 0, 0))
    line.send("<", reply(0, 0), after=0.125)
    line.send(">", command(0xAC, 6, 0, 0, 0, monitor=2))
    line.send("<", reply(0, 3, monitor=2))
    line.send(">", command(0x45, monitor=2))
    line.send(">", command(0x45), after=1)
    line.send("<", reply(0x45, 77, 20))
    return capture.save(tmp_path / "site.pcap")


def polled(count):
    capture = Capture()
    line = capture.connect()
    for _ in range(count):
        line.send(">", command(0x19))
        line.send("<", reply(0x19, 2))
    return capture


def on_terminal(*args, columns=80, **environment):
    master, slave = pty.openpty()
    fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment}
    with subprocess.Popen([OTSCOPE, *args], stdin=slave, stdout=slave, env=environment):
        os.close(slave)
        shown = b""
        with open(master, "rb", buffering=0) as screen, pytest.raises(OSError):
            while True:
                shown += screen.read(65536)
    return shown.decode()


def test_text_is_one_aligned_line_a_record_with_findings_beneath(site, monkeypatch):
    monkeypatch.setenv("TZ", "<+02>-2")
    lines = otscope("read", site).stdout.splitlines()
    assert lines[:5] == [
        "    #  2023-11-15    display    id  reply time",
        "    1  00:13:20.023  192.0.2.7   1              > Get power",
        "    2  00:13:20.043  192.0.2.7   1     20.0 ms  < Power: On",
        "    3  00:13:20.063  192.0.2.7   1              > Set input source: HDMI 2",
        "    4  00:13:20.188  192.0.2.7   1      125 ms  < Completed (Set input source: HDMI 2)",
    ]
    assert lines[7] == "       21 02 00 00 04 01 00 03 25"
    assert lines[8].startswith("    !  warning refused: ")
    assert "       A6 01 00 00 00 03 01 19 BC\n" in otscope("read", "-x", site).stdout


def test_without_a_clock_the_column_counts_lines():
    shown = otscope("read", "-", stdin=b"\n" + command(0x19).hex(" ").encode()).stdout.splitlines()
    assert shown[0].split()[:2] == ["#", "line"] and shown[1].split()[:2] == ["1", "2"]


def test_a_direction_mark_in_a_file_name_is_escaped(tmp_path):
    path = tmp_path / "a\u200e\u061cb.bin"
    path.write_bytes(command(0x19))
    assert records(path)[0]["link"].endswith(r"a\xE2\x80\x8E\xD8\x9Cb.bin")


def test_the_date_is_shown_again_after_midnight(tmp_path, monkeypatch):
    monkeypatch.setenv("TZ", "UTC")
    capture = polled(1)
    capture.wait(7200)
    capture.connect().send(">", command(0x19))
    shown = otscope("read", capture.save(tmp_path / "night.pcap")).stdout
    assert re.findall(r"#  (\S+)", shown) == ["2023-11-14", "2023-11-15"]


def test_json_has_the_documented_keys(site):
    found = records("--dialect", "iiyama", site)
    assert found[2] == {
        "type": "frame",
        "n": 3,
        "time": EPOCH + 0.063,
        "packet": 6,
        "link": "192.0.2.1:40001-192.0.2.7:5000",
        "address": "192.0.2.7",
        "direction": "command",
        "hex": "a6010000000701ac060000000b",
        "monitor": 1,
        "code": 0xAC,
        "op": "set",
        "name": "input-source",
        "dialect": "iiyama",
        "summary": "Set input source: HDMI 2",
        "fields": {"source": {"value": 6, "text": "HDMI 2"}},
    }
    assert (found[3]["op"], found[3]["reply_to"], found[3]["latency_ms"]) == ("status", 3, 125)
    [finding] = found[5]["findings"]
    assert (finding["id"], finding["severity"], len(finding)) == ("refused", "warning", 3)
    event = found[7]
    assert (event["type"], event["event"], event["refers_to"]) == ("event", "timeout", 7)
    assert "hex" not in event and "reply_to" not in event
    assert "dialect" not in records(site)[0]


def test_json_gives_each_reading_where_dialects_differ():
    [found] = records("-", stdin=reply(0xC1, 0).hex(" ").encode())
    assert not {"op", "name", "fields", "time", "dialect"} & set(found)
    meanings = {d: (r["op"], r.get("name")) for r in found["readings"] for d in r["dialects"]}
    assert meanings == {"qx": ("report", "brightness"), "ifp": ("status", "language")}


def test_csv_says_what_json_says(site):
    rows = list(csv.DictReader(io.StringIO(otscope("read", "--format=csv", site).stdout)))
    found = records(site)
    assert len(rows) == len(found) == 10
    for row, record in zip(rows, found):
        findings, fields = record.get("findings", []), record.get("fields", {})
        assert row.pop("findings") == " ".join(finding["id"] for finding in findings)
        assert row.pop("finding_text") == " ".join(finding["text"] for finding in findings)
        assert row.pop("severity") == (findings[0]["severity"] if findings else "")
        assert row.pop("fields") == "; ".join(f"{k}={v['text']}" for k, v in fields.items())
        assert row == {key: str(record.get(key, "")) for key in row}


def test_text_from_a_display_or_a_file_name_stays_text(tmp_path):
    log = tmp_path / os.fsdecode(b'=cmd\x1b[2J"\xff\xe2\x80\xae.bin')
    log.write_bytes(
        b"".join(
            command(0xA1, 0, monitor=i) + reply(0xA1, *text, monitor=i)
            for i, text in enumerate(HOSTILE, 1)
        )
    )

    def shown(*args):
        done = subprocess.run([OTSCOPE, "read", log.name, *args], cwd=tmp_path, capture_output=True)
        text = done.stdout.decode()
        assert done.returncode == 0 and text.replace("\n", "").isprintable() and "1+1" in text
        return text

    shown()
    assert json.loads(shown("--format=json").splitlines()[3])["fields"]["text"]["value"] == "=1+1"
    assert json.loads(shown("--format=json", "--summary"))["displays"][2]["model"] == "@SUM(A1)"
    for text in shown("--format=csv"), shown("--format=csv", "--summary"):
        assert len({len(row) for row in csv.reader(io.StringIO(text))}) == 1
        for delimiter in ",;":
            cells = [c for row in csv.reader(io.StringIO(text), delimiter=delimiter) for c in row]
            assert not [cell for cell in cells if cell.strip().startswith(tuple("=+-@"))]


def test_the_summary_has_each_display_and_the_findings(site):
    found = summary(site)
    assert (found["frames"], found["commands"], found["replies"], found["packets"]) == (9, 5, 4, 12)
    assert found["findings"] == {"refused": 1, "no-reply": 1}
    assert {first["id"]: first["n"] for first in found["first_findings"]} == {
        "refused": 6,
        "no-reply": 8,
    }
    working, faulty = found["displays"]
    assert (working["address"], working["monitor"], working["exchanges"]) == ("192.0.2.7", 1, 3)
    assert (working["state"]["power"], working["state"]["input"]) == ("On", "HDMI 2")
    assert working["latency_ms"] == {"median": 20, "p99": 125, "worst": 125}
    assert working["dialects"] == ["iiyama", "pd"]
    assert (working["findings"], faulty["findings"]) == ({}, found["findings"])

    text = otscope("read", "--summary", site).stdout
    assert otscope("read", site).stdout.endswith("\n\n" + text)
    assert "median 20.0 ms, 99th percentile 125 ms, worst 125 ms" in text
    assert "2 commands, 1 answered, 1 refused, 1 timed out" in text
    rows = csv.DictReader(io.StringIO(otscope("read", "--summary", "--format=csv", site).stdout))
    assert [(row["address"], row["commands"]) for row in rows] == [
        ("192.0.2.7", "3"),
        ("192.0.2.7", "2"),
        ("total", "5"),
    ]


def test_the_summary_lists_displays_by_address_and_id(tmp_path):
    capture = Capture()
    for host, monitor in ("192.0.2.10", 1), ("192.0.2.9", 11), ("192.0.2.9", 2):
        capture.connect(host).send(">", command(0x19, monitor=monitor))
    text = otscope("read", "--summary", capture.save(tmp_path / "three.pcap")).stdout
    found = re.findall(r"^192.0.2.(\d+), monitor (\d+)", text, re.M)
    assert found == [("9", "2"), ("9", "11"), ("10", "1")]


def test_the_summary_puts_the_worst_finding_first_and_counts_other_protocols(tmp_path):
    capture = Capture()
    capture.connect("192.0.2.9").send(">", b"GET / HTTP/1.1\r\nHost: registry\r\n\r\n")
    line = capture.connect()
    for frame in command(0x19) + b"\r\n", command(0x2F), command(0x2F), command(0x19)[:-1] + b"\1":
        line.send(">", frame)
        line.send("<", reply(0, 3))
    line.send("<", flags=RST)
    path = capture.save(tmp_path / "mixed.pcap")
    found = summary(path)
    assert list(found["findings"]) == ["checksum", "refused", "connection-reset", "line-ending"]
    assert found["foreign_connections"] == 1
    text = otscope("read", "--summary", path).stdout
    assert re.findall(r"^  (?:error|warning|note) (\S+):", text, re.M) == list(found["findings"])
    assert "refused: 4 times, first at #" in text and re.search(r"^  \w[\w ]*: 1 ", text, re.M)


@pytest.mark.parametrize("count, tolerance", [(200, 0), (3000, 0.016)])
def test_latency_percentiles(tmp_path, count, tolerance):
    chance = random.Random(count)
    waits = [chance.randrange(1, 450) for _ in range(count)]
    capture = Capture()
    line = capture.connect()
    for wait in waits:
        capture.now = round(capture.now, 3)
        line.send(">", command(0x19))
        line.send("<", reply(0x19, 2), after=wait / 1000)
    found = summary(capture.save(tmp_path / "waits.pcap"))["displays"][0]["latency_ms"]
    p99 = sorted(waits)[math.ceil(count * 0.99) - 1]
    assert found["median"] == pytest.approx(statistics.median(waits), rel=tolerance)
    assert found["p99"] == pytest.approx(p99, rel=tolerance)
    assert found["worst"] == max(waits)


@pytest.mark.parametrize(
    "options, numbers",
    [
        ("--monitor 2", [5, 6, 7, 8]),
        ("--monitor 1 --monitor 2", list(range(1, 11))),
        ("--monitor 3", []),
        ("--command input-source", [3, 4, 5, 6]),
        ("--command Input_Source --monitor 1", [3, 4]),
        ("--command 0x45 --command 19", [1, 2, 7, 8, 9, 10]),
        ("--problems", [6, 8]),
        ("--problems --command volume", [8]),
    ],
)
def test_filters(site, options, numbers):
    assert [record["n"] for record in records(site, *options.split())] == numbers


def test_fail_on_judges_the_chosen_traffic(site):
    otscope("read", site, status=0)
    otscope("read", site, "--fail-on", "error", status=0)
    otscope("read", site, "--fail-on", "warning", status=1)
    otscope("read", site, "--fail-on", "note", "--summary", status=1)
    otscope("read", site, "--fail-on", "note", "--monitor", "1", status=0)
    otscope("read", site, "--fail-on", "note", "--command", "volume", "--timeout", "1500", status=1)
    assert summary(site, "--problems")["frames"] == 9
    assert "--monitor: 10 records." in otscope("read", site, "--monitor", "3").stdout


def test_colour_is_for_terminals_that_want_it(site):
    coloured, plain = on_terminal("read", site), on_terminal("read", site, NO_COLOR="1")
    assert "\x1b[" in coloured and re.sub(r"\x1b\[[\d;]*m", "", coloured) == plain
    assert on_terminal("read", site, TERM="dumb") == plain
    assert on_terminal("read", site, "--color=never") == plain
    assert "\x1b" not in on_terminal("read", site, "--format=json") + otscope("read", site).stdout
    assert "\x1b[" in otscope("read", site, "--color=always").stdout


def test_prose_is_wrapped_to_the_terminal_and_loses_no_word(site):
    narrow = on_terminal("read", "--summary", site, columns=60, NO_COLOR="1")
    assert max(map(len, narrow.splitlines())) <= 60
    assert narrow.split() == otscope("read", "--summary", site).stdout.split()


def test_a_closed_pipe_ends_the_reading_quietly(tmp_path):
    path = polled(3000).save(tmp_path / "long.pcap")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([OTSCOPE, "read", path], **pipes) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)


@pytest.mark.parametrize("args", [["read", "-"], ["read", "-", "--summary"], ["--help"]])
def test_a_failed_write_is_an_error(args):
    with open("/dev/full", "wb") as full:
        streams = {"input": command(0x19), "stdout": full, "stderr": subprocess.PIPE}
        done = subprocess.run([OTSCOPE, *args], **streams)
    assert done.returncode == 2
    assert done.stderr == b"otscope: standard output: cannot write: No space left on device\n"


def test_a_pipe_is_shown_as_it_comes_and_an_interrupt_still_gives_the_summary(site):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([OTSCOPE, "read", "-"], **pipes) as process:
        process.stdin.write(site.read_bytes())
        process.stdin.flush()
        next(line for line in process.stdout if line.startswith(b"   10 "))
        process.send_signal(signal.SIGINT)
        assert b"Summary: 9 frames" in process.stdout.read()
        assert process.wait() == 0


def test_a_long_read_shows_progress_on_a_terminal_and_takes_it_away(tmp_path):
    content = polled(300).save(tmp_path / "part.pcap").read_bytes()
    master, slave = pty.openpty()
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": slave}
    with subprocess.Popen([OTSCOPE, "read", "--summary", "-"], **streams) as process:
        process.stdin.write(content)
        while not select.select([master], [], [], 0.02)[0]:
            process.stdin.write(content[24:])
    shown = b""
    while not shown.endswith(b"\r\x1b[K"):
        shown += os.read(master, 4096)
    assert re.match(rb"\rReading: [\d,]+ frames", shown)
    os.close(master)
    os.close(slave)

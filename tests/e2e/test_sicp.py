"""Philips SICP in every program. tests/cases/sicp.tsv has its diagnosis."""

import json
import re
import subprocess

import pytest
from cases import rows
from program import BUILD, ROOT, finding_ids, otscope, records, summary
from running import Running
from shark import table
from wire import capture_of

VECTORS = [v for v in rows(ROOT / "tests" / "vectors" / "families.tsv") if v["family"] == "sicp"]
PUBLIC = ROOT.parent / "shared" / "captures" / "public"
LOGS = {
    "marked": lambda sent, got: f"> {sent.hex(' ')}\n< {got.hex(' ')}\n",
    "bare": lambda sent, got: f"{sent.hex(' ')}\n{got.hex(' ')}\n",
    "python": lambda sent, got: f"DEBUG:tv:Sent {sent!r}\nDEBUG:tv:Received {got!r}\n",
    "decimal": lambda sent, got: f"tx {list(sent)}\nrx {list(got)}\n",
}


def severities(record):
    return [(finding["id"], finding["severity"]) for finding in record.get("findings", [])]


def assert_healthy(vector, asked, answer):
    said = f"{asked['summary']} {answer['summary']}"
    assert re.search(vector["pattern"], said, re.IGNORECASE), said
    assert severities(asked) == [("sicp", "note")] and severities(answer) == []
    assert answer["reply_to"] == asked["n"] and asked["dialect"] == answer["dialect"] == "sicp"


def test_every_vector_decodes_with_no_flag_and_replays_alike(tmp_path):
    path = capture_of(tmp_path, *(vector["steps"] for vector in VECTORS))
    found = records(path, "-w", tmp_path / "again.pcapng")
    assert len(found) == 2 * len(VECTORS) == 46
    for each in zip(VECTORS, found[::2], found[1::2]):
        assert_healthy(*each)
    again = records(tmp_path / "again.pcapng")
    assert [(r["summary"], severities(r)) for r in again] == [
        (r["summary"], severities(r)) for r in found
    ]
    assert {tuple(display["dialects"]) for display in summary(path)["displays"]} == {("sicp",)}
    assert finding_ids(records("--dialect", "sicp", path)) == []


@pytest.mark.parametrize("style", LOGS)
def test_every_vector_decodes_from_a_log(style):
    for vector in VECTORS:
        frames = [bytes.fromhex(step[2:]) for step in vector["steps"].split(" | ")]
        assert_healthy(vector, *records("-", stdin=LOGS[style](*frames).encode()))


def test_the_note_and_the_warning_are_one_id(tmp_path):
    path = capture_of(tmp_path, "> 05 01 00 19 1D | wait 1 | > 05 01 00 45 41")
    found = records("--finding", "sicp", path)
    assert [severities(record)[0][1] for record in found] == ["note", "warning", "note"]
    assert summary(path)["findings"]["sicp"] == 3


def test_wireshark_has_its_fields(tmp_path):
    path = capture_of(tmp_path, "> 06 01 00 18 02 1D | < 06 01 01 00 06 00")
    assert table(path, "otsc.size otsc.group otsc.power.state otsc.finding", "-Y", "otsc") == [
        ("6", "0", "2", "sicp"),
        ("6", "1", "", ""),
    ]


@pytest.mark.parametrize(
    "words, expected",
    [
        ("sicp set power off", "06 01 00 18 01 1E"),
        ("sicp set backlight off", "06 01 00 72 01 74"),
        ("sicp set factory-reset", "05 01 00 56 52"),
        ("sicp set wall on off 2 3x2/15", "09 01 00 22 01 00 02 12 3B"),
        ("sicp set wall on off 2 3x2/5", "09 01 00 22 01 00 02 08 21"),
        ("sicp set remote-key home", "07 01 00 FE 54 00 AC"),
        ("sicp-old set power on", "05 01 18 02 1E"),
    ],
)
def test_build(words, expected):
    assert otscope("build", "--dialect", *words.split()).stdout.strip() == expected


def test_what_is_open_or_destroys_is_not_sent():
    assert (
        "/15" in otscope("build", *"--dialect sicp set wall on off 2 3x2".split(), status=2).stderr
    )
    for words in ("--raw 0501005652", "--dialect sicp set clear-storage all"):
        assert "--yes" in otscope("send", "127.0.0.1:1", *words.split(), status=2).stderr


@pytest.mark.parametrize("dialect", ["sicp", "sicp-old"])
def test_send_and_the_doctor_reach_the_simulator(dialect):
    with Running("sim", "listen:127.0.0.1:0", "--dialect", dialect) as sim:
        target = sim.address
        otscope("send", target, "--dialect", dialect, "set", "input-source", "hdmi-2")
        done = otscope(
            "doctor", target, "--format", "json", "--monitor", 1, "--pace", 1, "--timeout", 250
        )
        [display] = json.loads(done.stdout.splitlines()[-1])["displays"]
        assert (display["dialects"], display["input"]) == (["sicp"], "HDMI 2")
        otscope(*display["send"].split()[1:])


def test_the_device_tester_refuses():
    line = [BUILD / "bin" / "otscope-fuzz", "run", "127.0.0.1:1", "--dialect", "sicp"]
    done = subprocess.run(line, capture_output=True, text=True, timeout=60)
    assert done.returncode == 2 and "SICP cannot be tested" in done.stderr


def test_check_reads_a_driver_and_leaves_other_numbers_alone(tmp_path):
    (tmp_path / "tv.py").write_text(
        "ON = bytes([0x06, 0x01, 0x00, 0x18, 0x02, 0x1D])\n"
        'OFF = b"\\x06\\x01\\x00\\x18\\x01\\x1D"\n'
        'HDMI = bytes.fromhex("09 01 00 AC 0D 09 01 00 A1")\n'
        "GET = [5, 1, 0, 25, 29]\n"
    )
    (tmp_path / "other.c").write_text(
        "char socks[] = {0x05, 0x01, 0x00, 0x01, 0x7F}, version[] = {5, 1, 0, 25};\n"
        "char table[] = {0x06, 0x01, 0x00, 0x18, 0x02, 0x44}, more[] = {4, 1, 25, 28};\n"
    )
    done = otscope("check", "--format", "json", tmp_path, status=1)
    found = [json.loads(line) for line in done.stdout.splitlines()]
    assert [record["packet"] for record in found] == [1, 2, 3, 4]
    assert finding_ids(found) == ["sicp", "checksum"] and found[1]["mend"] == "06010018011e"
    assert "written for sicp" in otscope("check", tmp_path / "tv.py", status=1).stdout


@pytest.mark.skipif(not PUBLIC.exists(), reason="needs other projects' captures")
def test_foreign_captures_hold_no_sicp():
    ports = [word for port in (53, 80, 443, 8000) for word in ("--port", port)]
    for path in sorted(PUBLIC.glob("*.pcap*")):
        for options in (ports, ["--input", "raw"]):
            assert [r for r in records(*options, path, status=None) if "framing" in r] == [], path

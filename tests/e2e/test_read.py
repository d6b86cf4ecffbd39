"""`otscope read` on the field cases, the clients' captures and the samples."""

import csv
import subprocess
import sys

import pytest

from program import ROOT, finding_ids, otscope, records, summary
from wire import Capture

SAMPLES = ROOT / "corpus" / "samples"
CLIENTS = ROOT / "corpus" / "clients"

with open(ROOT / "tests" / "vectors" / "field-cases.tsv", encoding="utf-8") as table:
    rows = csv.DictReader((line for line in table if line[0] != "#"), delimiter="\t")
    CASES = {row["case"]: row for row in rows}

# Each case's "right reading", as what the frames (counted from 0) must hold.
READINGS = {
    "length-one-too-big": {0: {"name": "power"}, 1: {"reply_to": 1}, 2: {"name": "volume"}},
    "length-one-too-small": {0: {"mend": "a601000000030119bc"}},
    "header-left-off": {0: {"name": "power", "mend": "a601000000030119bc"}},
    "stale-checksum": {0: {"mend": "a60100000004011802b8"}},
    "bad-checksum-accepted": {0: {"op": "set", "name": "power"}, 1: {"reply_to": 1}},
    "code-in-the-id-byte": {2: {"monitor": 161}},
    "hex-typed-as-text": {0: {"name": "input-source", "mend": "a6010000000301ad08"}},
    "one-digit-a-byte": {0: {"name": "input-source", "mend": "a6010000000301ad08"}},
    "sicp-to-this-display": {0: {"hex": "a601000000030119bc"}},
    "get-refused": {1: {"op": "status", "name": "temperature"}},
    "short-video-report": {1: {"brightness": 100}},
    "hours": {1: {"hours": 25723}},
    "source-from-another-family": {1: {"name": "input-source", "reply_to": 1}},
    "checksum-zero-in-pieces": {0: {"hex": "a6010000000701ac0d00000000"}},
    "utf8-encoded": {0: {"mend": "a60100000004011802b8"}},
    "newline-translated": {0: {"mend": "a6010000000701ac0a00000007"}},
    "terminal-adds-crlf": {0: {"hex": "a601000000030119bc"}, 1: {"reply_to": 1}},
    "echo": {2: {"reply_to": 1}},
    "polling-without-waiting": {2: {"reply_to": 1}, 3: {"reply_to": 2}},
    "late-then-next": {2: {"name": "power", "reply_to": 1}, 3: {"name": "volume"}},
    "iiyama-driver-on-qx": {2: {"mend": "a6010000000701ac220000002f"}},
    "c1-on-ifp": {1: {"op": "status", "name": "language"}},
    "c1-on-qx": {1: {"op": "report", "name": "brightness", "level": 0}},
    "set-did-not-stick": {0: {"source": 0x06}, 3: {"source": 0x0D}},
}


@pytest.mark.parametrize("name", CASES)
def test_field_case(name, tmp_path):
    case = CASES[name]
    capture = Capture()
    capture.connect().play(case["steps"])
    found = records("--dialect", case["dialect"], capture.save(tmp_path / "case.pcap"))

    wanted = set(case["findings"].split())
    assert wanted <= set(finding_ids(found))
    assert wanted or not finding_ids(found)
    frames = [record for record in found if record["type"] == "frame"]
    for index, reading in READINGS[name].items():
        values = {key: field["value"] for key, field in frames[index].get("fields", {}).items()}
        assert {key: {**values, **frames[index]}.get(key) for key in reading} == reading


def test_every_exchange_of_iobroker_is_decoded_and_paired():
    found = records(CLIENTS / "iobroker.pcap")
    assert [record["direction"] for record in found] == ["command", "reply"] * 23
    assert all("name" in record or "readings" in record for record in found)
    assert [record["reply_to"] for record in found[1::2]] == list(range(1, 46, 2))
    [refused] = [record for record in found if "findings" in record]
    assert (finding_ids([refused]), refused["name"]) == (["refused"], "auto-adjust")


def test_pyamasicp_is_one_display_over_many_connections():
    found = records(CLIENTS / "pyamasicp.pcap")
    commands = [record for record in found if record.get("direction") == "command"]
    commands = [record for record in commands if record["type"] == "frame"]
    assert len({record["link"] for record in commands}) == len(commands) > 1
    assert "unknown-command" in finding_ids(commands[-1:])
    assert not finding_ids(found[: commands[-1]["n"] - 1])
    [display] = [d for d in summary(CLIENTS / "pyamasicp.pcap")["displays"] if d["monitor"] == 1]
    assert display["exchanges"] == len(commands) - 1


@pytest.mark.parametrize("name", ["iobroker.pcap", "pyamasicp.pcap"])
def test_the_clients_bytes_and_packets_are_those_that_tshark_sees(name):
    fields = ["-T", "fields", "-e", "frame.number", "-e", "frame.time_epoch", "-e", "tcp.payload"]
    tshark = ["tshark", "-n", "-r", "-", "-Y", "tcp.len > 0", *fields]
    lines = subprocess.run(tshark, input=(CLIENTS / name).read_bytes(), capture_output=True).stdout
    expected = [(int(n), float(t), h.decode()) for n, t, h in map(bytes.split, lines.splitlines())]
    found = [(r["packet"], r["time"], r["hex"]) for r in records(CLIENTS / name) if "hex" in r]
    assert found == expected


@pytest.mark.parametrize("dialect", ["iiyama", "qx", "ifp", "pd"])
def test_a_healthy_sample_has_no_finding_and_shows_its_dialect(dialect):
    found = summary("--fail-on", "note", SAMPLES / f"healthy-{dialect}.pcap")
    assert found["findings"] == {}
    assert [display["dialects"] for display in found["displays"]] == [[dialect]]


@pytest.mark.parametrize(
    "name, findings, advice",
    [
        (
            "dialect-mismatch.pcap",
            {"dialect-mismatch", "refused"},
            "A6 01 00 00 00 07 01 AC 22 00 00 00 2F",
        ),
        ("standby.pcap", {"connection-refused"}, "off"),
        ("noisy-serial.pcapng", {"checksum", "line-error", "truncated", "no-reply", "retry"}, "E7"),
    ],
)
def test_a_faulty_sample_tells_its_story(name, findings, advice):
    assert set(summary(SAMPLES / name)["findings"]) == findings
    assert advice in otscope("read", "--summary", SAMPLES / name).stdout


def test_the_samples_are_what_their_script_makes(tmp_path):
    subprocess.run([sys.executable, SAMPLES / "make_samples.py", tmp_path], check=True)
    made = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert made == {path.name: path.read_bytes() for path in SAMPLES.glob("*.pcap*")}


def test_a_bad_file_is_named_and_the_rest_is_still_read(tmp_path):
    cut = tmp_path / "cut\x1b[31m.pcap"
    cut.write_bytes((CLIENTS / "iobroker.pcap").read_bytes()[:2000])
    done = otscope("read", "--fail-on", "note", tmp_path / "missing.pcap", cut, status=2)
    assert "missing.pcap" in done.stderr and "cut\\x1B[31m.pcap" in done.stderr
    assert "\x1b" not in done.stderr + done.stdout
    assert "Get power" in done.stdout and "Summary" in done.stdout
    assert otscope("read", tmp_path / "missing.pcap", status=2).stdout == ""

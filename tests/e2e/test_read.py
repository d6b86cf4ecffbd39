"""`otscope read` on the clients' captures and the samples."""

import subprocess
import sys

import pytest

from program import ROOT, finding_ids, otscope, records, summary

SAMPLES = ROOT / "corpus" / "samples"
CLIENTS = ROOT / "corpus" / "clients"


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

"""What was released keeps working. Additions pass; a removal or a change fails."""

import json
import re

import pytest
import surface
from fuzzing import PATIENT, fuzz, objects
from program import ROOT, SANITIZED, otscope, records
from running import Running, Server
from shark import needs_plugin
from surface import DATA
from wire import command

PINNED = [
    line for file in (DATA / "release").glob("*.txt") for line in file.read_text().splitlines()
]
SAMPLES = ROOT / "corpus" / "samples"


def pinned(pattern):
    lines = {line for line in PINNED if re.match(pattern, line)}
    assert lines
    return lines


def test_subcommands_and_options():
    assert pinned("subcommand|option|notation") - set(surface.command_lines()) == set()


def test_json_keys_and_csv_columns():
    assert pinned("json (?!fuzz)|csv") - set(surface.outputs()) == set()


def test_the_testers_json_keys_and_junit():
    assert pinned("json fuzz|junit") - set(surface.tester_outputs()) == set()


def test_the_words_that_build_takes_give_the_same_bytes():
    # A sanitized program starts slowly, and the release build tries every line.
    lines = sorted(pinned("build"))[:: 23 if SANITIZED else 1]
    assert surface.builds(line[len("build ") :].split(" -> ")[0] for line in lines) == lines


@needs_plugin
def test_wireshark_fields_preferences_and_extcap():
    assert pinned("field|preference|extcap") - set(surface.wireshark()) == set()


def test_finding_ids():
    assert pinned("finding") - set(surface.findings()) == set()


@pytest.mark.parametrize(
    "status, words",
    [
        (0, ["read", SAMPLES / "dialect-mismatch.pcap"]),
        (0, ["read", "--fail-on=note", SAMPLES / "healthy-qx.pcap"]),
        (1, ["read", "--fail-on=error", SAMPLES / "dialect-mismatch.pcap"]),
        (2, ["read", SAMPLES / "absent.pcap"]),
        (2, ["read", "--no-such-option"]),
        (0, ["explain", "A6 01 00 00 00 04 01 18 02 BB"]),
        (1, ["explain", "--fail-on=error", "A6 01 00 00 00 04 01 18 02 BB"]),
        (0, ["report", SAMPLES / "standby.pcap", "-o", "-"]),
        (2, ["build", "set", "power", "sideways"]),
        (2, []),
    ],
)
def test_exit_statuses_offline(status, words):
    otscope(*words, status=status)


def test_exit_statuses_with_a_display():
    with Running("sim", "listen:0", "--dialect=qx") as sim, Server(listening=False) as closed:
        otscope("send", sim.address, *PATIENT, "get", "power", status=0)
        otscope("send", sim.address, *PATIENT, "--dialect=pd", "get", "video", status=1)
        otscope("send", sim.address, "--monitor=2", "--timeout=50", "get", "power", status=1)
        otscope("send", closed.address, "get", "power", status=1)
        fuzz("survey", sim.address, *PATIENT, status=0)
        fuzz("survey", closed.address, status=1)
        fuzz("survey", status=2)


def test_a_recording_of_version_1_opens_whole():
    keys = ["type", "time", "link", "direction", "event", "hex", "reply_to"]
    lines = (DATA / "recordings" / "v1.jsonl").read_text().splitlines()
    found = records(DATA / "recordings" / "v1.pcapng")
    kept = [{key: record[key] for key in keys if key in record} for record in found]
    assert kept == [json.loads(line) for line in lines]


def test_a_case_of_version_1_opens_whole():
    (case,) = objects("replay", "127.0.0.1", DATA / "device" / "version-1.case", "--dry-run")
    assert (case["case"], case["family"]) == (45, "mixed")
    assert [step.get("hex", step["step"]) for step in case["steps"]] == [
        command(0x19).hex(),
        *"check a6010000 pause reconnect 00030119bc check a60100000028011997".split(),
    ]


def test_a_progress_file_of_version_1_resumes(tmp_path):
    (tmp_path / "p").write_bytes((DATA / "device" / "version-1.progress").read_bytes())
    options = ("--seed", 7, "--family", "valid", "--family", "checksum", "--cases", 10, *PATIENT)
    with Running("sim", "listen:0") as sim:
        summary = objects("run", sim.address, "--resume", tmp_path / "p", *options, status=1)[-1]
    assert summary["families"]["checksum"] == {"run": 5, "failed": 4, "skipped": 0}
    assert [(d["hex"], d["cases"]) for d in summary["defects"]] == [("a601000000030119bd", 4)]

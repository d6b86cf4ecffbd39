"""Philips BDM needs no flag, a draft needs its name, and a user's dialect joins as BDM does."""

import json
import random
import re

import pytest
from cases import rows
from program import ROOT, finding_ids, otscope, records, summary
from running import Running
from shark import needs_plugin, table
from wire import capture_of, command

VECTORS = list(rows(ROOT / "tests" / "vectors" / "families.tsv"))
DRAFTS = ["planar-vm", "planar-ra", "hisense", "tbx"]
BDM = [vector for vector in VECTORS if vector["family"] == "bdm"]


def text(word):
    return word.encode().hex(" ")


@pytest.mark.parametrize("family", ["bdm", *DRAFTS])
def test_every_vector_decodes_with_no_finding(tmp_path, family):
    own = [vector for vector in VECTORS if vector["family"] == family]
    found = records("--dialect", family, capture_of(tmp_path, *(vector["steps"] for vector in own)))
    assert len(found) == 2 * len(own) >= 8 and finding_ids(found) == []
    for vector, asked, answer in zip(own, found[::2], found[1::2]):
        said = f"{asked['summary']} {answer['summary']}"
        assert re.search(vector["pattern"], said, re.IGNORECASE), said


def test_a_bdm_needs_no_flag_in_whatever_order_it_is_asked(tmp_path):
    steps = [vector["steps"] for vector in BDM]
    scripts = list(steps)
    for seed in range(60):
        scripts.append(" | ".join(random.Random(seed).sample(steps, len(steps))))
    path = capture_of(tmp_path, *scripts)
    # The recorded reports do not follow the Sets.
    assert set(finding_ids(records(path))) <= {"not-applied"}
    displays = summary(path)["displays"][len(steps) :]
    assert [each["dialects"] for each in displays] == [["bdm"]] * 60


@pytest.mark.parametrize(
    "script, drafts",
    [
        ("> 24: 00 00 | < 00: 00", ["planar-vm"]),
        (f"> A1: 00 | < A1: {text('VM55LX')}", ["planar-vm"]),
        ("> 19: | < 19: 03 | > A6: | < A6: 05", ["planar-ra"]),
        ("> 19: | < 00: 03 | > A4: | < A4: 02 | > A6: | < A6: 05", ["planar-ra"]),
        ("> 01: 02 | < 01: 00", ["planar-ra"]),
        ("> B0: 00 66", ["hisense"]),
        ("> 18: 02 | < 00: 00 | > AC: 0D | < 00: 00", ["hisense"]),
        ("> AD: | < AD: 0D", ["planar-ra", "hisense"]),
        ("> 19: | < 19: 02 | > AD: | < AD: 0D", ["hisense"]),
        (f"> A2: 01 | < A2: {text('AG Neovo TBX-2201')}", ["tbx"]),
        ("> C3: | < C3: 32 | > 67: | < 67: FF FF FF", ["tbx"]),
        ("> 19: | < 19: 02 | > AD: | < AD: 0D 00 01 00 | > 35: | < 35: 06", []),
        ("> AD: | < AD: 0D 00 01 00 | > AC: 0D | < 00: 00", []),
        ("> AC: 0D | < 00: 04", []),
        ("> 02: | < 00: 03", []),
    ],
)
def test_the_summary_says_which_draft_to_try(tmp_path, script, drafts):
    (display,) = summary(capture_of(tmp_path, script))["displays"]
    assert display["drafts_to_try"] == drafts
    assert re.findall(r"--dialect (\S+)", display["verdict"]) == drafts
    assert ("unconfirmed" in display["verdict"]) == bool(drafts)
    assert not set(display["dialects"] + display["controller_dialects"]) & set(DRAFTS)


def test_the_list_labels_the_drafts_and_credits_their_source():
    listed = [json.loads(line) for line in otscope("dialects", "--format=json").stdout.splitlines()]
    assert [each["dialect"] for each in listed if each["draft"]] == DRAFTS
    for each in listed:
        assert each["source"] and each["confirmed"]
        assert not each["draft"] or "vesalaasanen/ai4av (ODbL-1.0)" in each["source"]
    assert re.findall(r"(?m)^(\S+) \(unconfirmed draft\)", otscope("dialects").stdout) == DRAFTS
    assert "ODbL-1.0" in otscope("dialects", "--export=tbx").stdout


def test_text_of_any_length_is_not_padded():
    built = otscope("build", "--dialect", "tbx", "set", "network-name", "lobby").stdout
    assert bytes.fromhex(built) == command(0x09, *b"lobby")


def test_a_users_dialect_joins_by_a_frame_or_a_model_and_leaves_other_displays_alone(tmp_path):
    (tmp_path / "p").write_text(
        "dialect own\nextends iiyama\nmodels LH99\ncommand fan: get 62, set 61\n"
        "byte 1 speed: 0 to 9"
    )
    path = capture_of(
        tmp_path,
        "> AD: | < AD: 0D 00 01 00 | > 61: 05 | < 00: 00 | > 62: | < 62: 05",
        f"> A1: 00 | < A1: {text('LH9954')}",
        f"> A1: 00 | < A1: {text('LH4354')}",
        "> 19: | < 19: 02",
    )
    own = ("--dialect-file", tmp_path / "p")
    assert finding_ids(records(*own, path)) == []
    assert [each["dialects"] for each in summary(*own, path)["displays"]] == [
        ["own"],
        ["own"],
        ["iiyama"],
        ["iiyama", "qx", "ifp", "pd"],
    ]
    assert bytes.fromhex(otscope("build", *own, "set", "fan", "5").stdout) == command(0x61, 5)


def test_check_knows_a_bdm_driver(tmp_path):
    frames = [
        command(0x44, 50),
        command(0x33),
        command(0xAC, 6, 2, 1, 0),
        command(0x3C, 1, 2, 0, 0),
    ]
    lines = (f"C{n} = bytes({list(frame)})\n" for n, frame in enumerate(frames))
    (tmp_path / "driver.py").write_text("".join(lines))
    said = otscope("check", "--fail-on=note", tmp_path / "driver.py").stdout
    assert "written for bdm." in said


def test_send_asks_before_a_reset_of_the_named_family_only():
    key = ("--raw", command(0xFD, 0xD2).hex(), "--timeout", 20000)
    with Running("sim", "listen:0", "--dialect=ifp") as sim:
        otscope("send", sim.address, *key)
        assert "--yes" in otscope("send", sim.address, "--dialect=planar-ra", *key, status=2).stderr
        assert (
            "--yes" in otscope("send", sim.address, "--raw", command(0x56).hex(), status=2).stderr
        )


@pytest.mark.parametrize("family", ["bdm", *DRAFTS])
def test_doctor_sends_no_set_and_names_the_family_or_the_draft_to_try(family):
    with Running("sim", "listen:0", "--dialect", family) as sim:
        said = otscope("doctor", sim.address, "--monitor=1", "--format=json").stdout
        assert {record["op"] for record in sim.stop() if "op" in record} <= {
            "get",
            "report",
            "status",
        }
    found = json.loads(said.splitlines()[-1])
    if family == "bdm":
        assert (found["displays"][0]["dialects"], found["displays"][0]["power"]) == (["bdm"], "On")
    else:
        assert re.search(f"unconfirmed draft.*--dialect {family}", " ".join(found["advice"]))


@needs_plugin
def test_wireshark_reads_a_bdm_and_keeps_the_released_names_of_values(tmp_path):
    path = capture_of(tmp_path, "> AD: | < AD: FD 04", "> AD: | < AD: 0D 00 01 00")
    fields = "otsc.dialect otsc.input_source.source.text"
    assert table(path, fields, "-Y", "otsc.input_source.source")[0] == ("bdm", "DisplayPort")
    released = 'otsc.input_source.source == "HDMI 1" || otsc.remote_lock.power_key == "Locked"'
    assert table(path, "otsc.input_source.source.text", "-Y", released) == [("HDMI 1",)]

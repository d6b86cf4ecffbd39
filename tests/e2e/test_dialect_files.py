"""A user's own dialect file works wherever a built-in dialect does."""

import csv
import html
import io
import json
import re
import shlex
import subprocess

import pytest
from fuzzing import PATIENT, fuzz, objects
from program import ROOT, finding_ids, otscope, records
from running import Running
from shark import LAUNCH, needs_plugin, table, tshark
from wire import Capture, command

SAMPLE = ROOT / "tests" / "data" / "dialects" / "format-1.dialect"
GUIDE = (ROOT / "docs" / "add-a-display.md").read_text()
PANEL = re.search(r"<!-- example.*?```\n(.*?)```", GUIDE, re.DOTALL)[1]
FAN = "> 61: 0A 28 | < 00: 00 | > 62: | < 62: 0A 28"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    (tmp_path / "otscope" / "dialects").mkdir(parents=True)
    return tmp_path / "otscope" / "dialects"


def saved(path, text):
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def capture(tmp_path, script):
    made = Capture()
    made.connect().play(script)
    return made.save(tmp_path / "talk.pcap")


def listed(*args):
    lines = otscope("dialects", "--format=json", *args).stdout.splitlines()
    return {each["dialect"]: each for each in map(json.loads, lines)}


def rows(name, *args):
    lines = otscope("commands", "--format=json", "--dialect", name, *args).stdout.splitlines()
    return sorted(json.dumps({**json.loads(line), "dialect": None}) for line in lines)


def test_the_guides_file_does_what_the_guide_says(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(tmp_path / "my-panel.dialect", PANEL)
    line, printed = re.search(r"<!-- try -->.*?\$ otscope (.*?)\n(.*?)```", GUIDE, re.S).groups()
    assert otscope(*shlex.split(line)).stdout == printed
    assert bytes.fromhex(printed) == command(0x61, 0x0A, 40)


def test_a_file_of_format_1_opens_whole(tmp_path):
    expected = {
        "> 44: 1E 14": "Set volume: 30, line out 20",
        "> 61: 0A 19": "Set fan: Full, starts at 45 °C",
        "> 0F: 03 | < 0F: 02 01": "Lamp hours: 258 h",
        "> 63: 05 28 01": "Set span: 05 to 40",
        "> 49: 21 05 01 03": "Set timer: page 2, state On (0x01), days Mon+Wed, source Player, "
        "tag 3",
        "> 4A: 18 02 1D": "Set day: year 2024, month 2, day 29",
        "> 4B: 06 08": "Set tiles: position 6, columns 3, rows 2",
        "> 4C: | < 4C: 52 6F 6F 6D 20 31 30 31": "Room: Room 101",
        "> 4E: C0 00 02 01": "Set gateway: 192.0.2.1",
        "> 4F: | < 4F: 01 FF": "Diagnostics: 01 FF",
        "> 19: | < 19: 02": "Power: On",
    }
    script = " | ".join(s if "<" in s else f"{s} | < 00: 00" for s in expected)
    found = records("--dialect-file", SAMPLE, "--dialect=sample-1", capture(tmp_path, script))
    assert finding_ids(found) == []
    assert set(expected.values()) <= {record["summary"] for record in found}
    about = listed("--dialect-file", SAMPLE)["sample-1"]
    assert (about["source"], about["extends"]) == ("Acme's RS-232 guide, version 2", "pd")


@pytest.mark.parametrize(
    "encoding, newline",
    [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-16-be", "\n"), ("cp1252", "\r\n")]
    + [("utf-8", "\r")],
)
def test_it_reads_the_same_as_notepad_saves_it(tmp_path, encoding, newline):
    text = SAMPLE.read_text().rstrip().replace("  ", "\t").replace("\n", " " + newline)
    other = saved(tmp_path / "a.txt", text.encode(encoding))
    assert rows("sample-1", "--dialect-file", other) == rows("sample-1", "--dialect-file", SAMPLE)
    saved(other, f"dialect a{newline}{newline}nonsense".encode(encoding))
    assert f"{other}:3: " in otscope("dialects", "--dialect-file", other, status=2).stderr


def test_the_folder_is_loaded_in_whatever_order_its_files_extend_each_other(folder):
    saved(folder / "z.dialect", PANEL)
    saved(folder / "A.Dialect.txt", "dialect wide\nextends my-panel")
    saved(folder / "notes.txt", "not a dialect")
    saved(folder / "._z.dialect", b"\0\5\26\7")
    found = listed("--dialect-file", folder / "z.dialect")
    assert list(found)[-2:] == ["my-panel", "wide"]
    assert found["my-panel"]["file"] == str(folder / "z.dialect")
    assert str(folder) in otscope("dialects").stdout
    built = otscope("build", "--dialect=wide", "set", "fan", "auto", "20").stdout
    assert bytes.fromhex(built) == command(0x61, 1, 20)


def test_a_mistake_stops_every_program_with_file_line_and_cause(folder):
    path = saved(folder / "bad.dialect", PANEL.replace("byte 2 start", "byte 1 start"))
    message = f"{path}:14: 'mode' and 'start' overlap in byte 1\n"
    for words in (["read", "-"], ["build", "get", "power"], ["sim", "listen:0"], ["dialects"]):
        done = otscope(*words, status=2)
        assert (done.stdout, done.stderr) == ("", f"otscope: {message}")
    assert fuzz("survey", "127.0.0.1:1", status=2).stderr.endswith(message)
    assert "--dialect-file" in otscope("read", "--help").stdout
    path.unlink()
    for absent in (folder / "absent", folder):
        assert (
            f"{absent}: cannot read"
            in otscope("dialects", "--dialect-file", absent, status=2).stderr
        )


@pytest.mark.parametrize("name", ["iiyama", "sample-1"])
def test_an_export_stands_alone(tmp_path, name):
    text = otscope("dialects", "--dialect-file", SAMPLE, "--export", name).stdout
    assert not re.search("^(extends|remove)", text, re.MULTILINE)
    copy = saved(tmp_path / "copy", text.replace(f"\ndialect {name}\n", "\ndialect copy\n"))
    assert rows("copy", "--dialect-file", copy) == rows(name, "--dialect-file", SAMPLE)


def test_sim_send_and_the_tester_speak_it(tmp_path):
    own = ("--dialect-file", saved(tmp_path / "p", PANEL))
    with Running("sim", "listen:0", *own) as sim:
        send = ("send", sim.address, *PATIENT, "--dialect=my-panel", *own)
        otscope(*send, "set", "fan", "full", "65")
        assert "Fan: Full, start 65 °C" in otscope(*send, "get", "fan").stdout
        assert "--yes" in otscope(*send, "set", "clear-storage", status=2).stderr
        options = ("--dialect=my-panel", *own, "--family=valid", "--cases=60", *PATIENT)
        assert objects("run", sim.address, *options)[-1]["defects"] == []
        names = {record.get("name") for record in sim.stop()}
    assert "lamp-hours" in names and "clear-storage" not in names


def test_a_file_cannot_talk_send_out_of_asking_before_a_reset(tmp_path):
    text = "dialect mine\nextends qx\nremove factory-reset\ncommand age: get FE; undocumented"
    own = ("--dialect-file", saved(tmp_path / "p", text), "--dialect=mine")
    with Running("sim", "listen:0", "--dialect=qx") as sim:
        assert "--yes" in otscope("send", sim.address, *own, "get", "age", status=2).stderr
        fuzz("survey", sim.address, *own, *PATIENT, status=None)
        codes = {record.get("code") for record in sim.stop()}
    assert 0x19 in codes and 0xFE not in codes


LABEL = '<img src=x onerror="a">\\ %s%n & ü'
HOSTILE = f"""dialect odd
displays =1+1 {LABEL}
command input-source: get 62, set 61
  byte 1 @{LABEL}: 0A {LABEL}, 0B +1; key source
  byte 2 level: 0 to 99 <b>"%n
  show ={{source}} {{level}}
"""


def test_labels_stay_text_in_every_output(tmp_path):
    own = ("--dialect-file", saved(tmp_path / "p", HOSTILE), "--dialect=odd")
    talk = capture(tmp_path, FAN + " | > 61: 0C 01 | < 00: 03")
    said = f'Input source: ={LABEL} 40 <b>"%n'
    found = records(*own, talk)
    assert found[3]["summary"] == said and found[3]["fields"]["source"]["text"] == LABEL
    assert json.loads(otscope("read", "--summary", "--format=json", *own, talk).stdout)
    assert said in otscope("read", *own, talk).stdout
    for words in (["read", talk], ["read", "--summary", talk], ["commands"]):
        cells = sum(csv.reader(io.StringIO(otscope(*words, *own, "--format=csv").stdout)), [])
        assert any(LABEL.lower().replace(" ", "-") in c or LABEL in c for c in cells)
        assert not [cell for cell in cells if re.match("[=+@]", cell)]
    page = otscope("report", *own, talk, "-o", "-").stdout
    assert "<img" not in page and '<b>"' not in page and LABEL in html.unescape(page)
    assert listed(*own[:2])["odd"]["displays"] == f"=1+1 {LABEL}"
    assert json.dumps(LABEL) in rows("odd", *own[:2])[0]


@needs_plugin
def test_wireshark_has_typed_fields_for_it(tmp_path, folder):
    saved(folder / "panel.dialect", PANEL)
    saved(folder / "odd.dialect", HOSTILE + "command d: set 63\nbyte 1 d: any of 02 Пн")
    talk = capture(tmp_path, FAN)
    wanted = ("-o", "otsc.dialect:my-panel", "-Y", 'otsc.fan.mode == "Full" && otsc.fan.start > 39')
    assert table(talk, "otsc.op otsc.fan.start", *wanted) == [("set", "40"), ("report", "40")]
    # Neither file takes a name away from the released fields.
    wanted = ("-o", "otsc.dialect:odd", "-Y", 'otsc.code == 0x62 || otsc.power.state == "On"')
    assert LABEL in table(talk, "_ws.col.Info", *wanted)[1][0].replace("\\\\", "\\")
    assert "\totsc.d.d.bit_1\tFT_BOOLEAN" in tshark("-G", "fields")


@needs_plugin
def test_wireshark_names_a_mistake_and_goes_on(tmp_path, folder):
    saved(folder / "bad.dialect", "dialect bad\nnonsense")
    line = [*LAUNCH, "-r", capture(tmp_path, "> 19: | < 19: 02")]
    done = subprocess.run(line, capture_output=True, text=True, timeout=300)
    assert "bad.dialect:2: expected" in done.stderr and "Power: On" in done.stdout


@needs_plugin
def test_no_file_can_take_a_field_name_of_the_plugins_own(tmp_path):
    names = re.findall(r"^F\t.*?\totsc\.(\w+)\.(\w+)\t(\w+)", tshark("-G", "fields"), re.MULTILINE)
    settings = {
        json.loads(row)["name"].replace("-", "_") for name in listed() for row in rows(name)
    }
    own = {name: (key, kind) for name, key, kind in names if name not in settings}
    pairs = [(n, k) for n, k, _ in names if n in own and (n != "expert" or k == own[n][0])]
    assert ("checksum", "status") in pairs
    for name, key in pairs:
        path = saved(tmp_path / "p", f"dialect a\ncommand {name}: set 61\nbyte 1 {key}: 0 to 9")
        assert "Wireshark" in otscope("dialects", "--dialect-file", path, status=2).stderr, name

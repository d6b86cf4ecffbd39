"""The plugin in the real tshark: its ways in, fields, filters, statistics and profile."""

import csv
import re
import struct
import subprocess
from xml.etree import ElementTree

import pytest
from program import BUILD, ROOT
from shark import needs_plugin, table, trees, tshark
from wire import ACK, EPOCH, PSH, RST, SYN, Capture, command, exported, pcap, reply

pytestmark = needs_plugin

GET_POWER, POWER_ON = command(0x19), reply(0x19, 2)
DONE, NOT_DONE = reply(0, 0), reply(0, 3)
IPA_PING = bytes.fromhex("00 01 FE 00")
ARCAM = bytes.fromhex("21 01 00 00 04 01 21 03 04 0D")
INFO = "_ws.col.Info"


def talk(link, *frames):
    for frame in frames:
        link.send(">" if frame[0] == 0xA6 else "<", frame)


@pytest.fixture
def capture():
    return Capture()


@pytest.fixture
def saved(capture, tmp_path):
    return lambda: capture.save(tmp_path / "capture.pcap")


def test_the_fields_register_without_a_warning_and_match_the_docs():
    page = subprocess.run([ROOT / "scripts" / "wireshark_fields.py", BUILD], capture_output=True)
    assert (page.returncode, page.stderr) == (0, b"")
    assert page.stdout == (ROOT / "docs" / "wireshark.md").read_bytes(), "run it with --write"


def test_no_two_fields_share_a_name():
    names = re.findall(r"^F\t[^\t]*\t(otsc\.[^\t]*)", tshark("-G", "fields"), re.MULTILINE)
    assert len(names) == len(set(names)) > 200


def test_a_conversation_reads_as_one(capture, saved):
    link = capture.connect()
    talk(link, GET_POWER, POWER_ON, command(0x18, 2)[:-1] + b"\xbb", reply(0, 4))
    fields = "frame.number otsc.monitor otsc.code otsc.power.state otsc.checksum.status"
    fields += f" otsc.request_in otsc.response_in otsc.time otsc.status otsc.mend {INFO}"
    rows = table(saved(), fields, "-2", "-Y", "otsc")
    assert [row[:-1] for row in rows] == [
        ("4", "1", "0x19", "", "1", "", "5", "", "", ""),
        ("5", "1", "0x19", "2", "1", "4", "", "0.020000000", "", ""),
        ("6", "1", "0x18", "2", "0", "", "7", "", "", command(0x18, 2).hex()),
        ("7", "1", "0x00", "", "1", "6", "", "0.020000000", "4", ""),
    ]
    assert [row[-1] for row in rows[:3]] == [
        "→ ID 1  Get power",
        "← ID 1  Power: On (20.0 ms)",
        "→ ID 1  Set power: On [checksum]",
    ]


def test_frames_that_are_split_joined_or_sent_again(capture, saved):
    link = capture.connect(handshake=False)
    link.send(">", GET_POWER[:1])
    link.send(">", GET_POWER[1:4])
    link.send(">", GET_POWER[4:] + command(0x45) + command(0xAD)[:3])
    link.seq[">"] -= 3
    link.send(">", command(0xAD))
    capture.add(capture.packets[-1][1])
    fields = "otsc.code otsc.segment otsc.fragment otsc.reassembled_in"
    assert table(saved(), fields, "-2") == [
        ("", "", "a6", "3"),
        ("", "", "010000", "3"),
        ("0x19|0x45", "1|2|3", "a60100", "4"),
        ("0xad", "3|4", "", ""),
        ("", "", "", ""),
    ]


def test_each_value_lies_on_its_own_bytes(capture, saved):
    link = capture.connect()
    link.send(">", b"\x01\x02" + command(0x45))
    link.send("<", reply(0x45, 77, 33))
    link.send(">", command(0x18, 2).hex().encode())
    link.close()
    *_, volume, power = trees(saved(), "-o", "otsc.dialect:iiyama")
    assert volume.get("otsc.volume.level", "showname") == "Level: 77%"
    assert volume.get("otsc.volume.level", "value") == "4d"
    assert volume.get("otsc.volume.audio_out", "value") == "21"
    assert power.get("otsc.power.state", "showname") == "State: On (0x02)"
    assert power.get("otsc.power.state", "value") == "02"
    assert power.get("otsc.checksum.status") == "2"  # unverified


@pytest.mark.parametrize("dialect", ["iiyama", "qx", "ifp", "pd"])
def test_every_example_of_the_manuals_is_taken_apart(capture, saved, dialect):
    with open(ROOT / "tests" / "vectors" / "manual-examples.tsv") as lines:
        rows = [row for row in csv.DictReader(lines, delimiter="\t") if row["dialect"] == dialect]
    frames = [bytes.fromhex(row["frame"]) for row in rows if row["verdict"] == "good"]
    for frame in frames:
        talk(capture.connect(handshake=False), frame)
    shown = trees(saved(), "-o", f"otsc.dialect:{dialect}")
    assert [tree.get("otsc.bytes", "value") for tree in shown] == [each.hex() for each in frames]
    for tree in shown:
        assert tree.get("otsc.dialect") == dialect
        assert tree.get("otsc.finding") or tree.get("otsc.reading") or not tree.get("otsc.data")


def test_one_filter_finds_hdmi_in_every_dialect(capture, saved):
    for n, source in enumerate([0x0D, 0x22, 0x0A, 0x06]):
        talk(capture.connect(f"192.0.2.{10 + n}", handshake=False), command(0xAC, source, 0, 0, 0))
    wanted = 'otsc.op == "set" && otsc.input_source.source.family == "hdmi"'
    assert table(saved(), "frame.number", "-Y", wanted) == [("1",), ("2",), ("4",)]


def test_a_name_that_the_dialects_give_different_numbers_is_refused():
    names = tshark("-G", "values")
    assert "V\totsc.power.state\t2\tOn\n" in names
    assert "\totsc.input_source.source\t22\t" not in names  # a media player, or USB


def test_each_reading_of_an_ambiguous_frame_has_its_fields(capture, saved):
    talk(capture.connect(handshake=False), reply(0xC1, 0))
    (row,) = table(saved(), "otsc.dialect otsc.brightness.level otsc.status otsc.reading")
    assert row[:3] == ("", "0", "0")
    assert "qx: " in row[3] and "ifp: " in row[3]


def test_the_recipes_and_the_profile_work(capture, saved):
    talk(capture.connect(handshake=False), command(0x18, 2), NOT_DONE, GET_POWER[:-1] + b"\0")
    page = (ROOT / "docs" / "wireshark.md").read_text().split("## Filter recipes")[1]
    recipes = re.findall(r"^\| [^|]+ \| `(.+)` \|$", page.split("\n## ")[0], re.MULTILINE)
    buttons = (ROOT / "dissector/wireshark/profile/Display control/dfilter_buttons").read_text()
    recipes += [row[2].replace("\\x22", '"') for row in csv.reader(buttons.splitlines()[1:])]
    assert len(recipes) > 12
    any_of = " || ".join(f"({recipe})" for recipe in recipes)
    profile = ["-C", "Display control", "--color", "-Y", any_of]
    rows = table(saved(), "frame.coloring_rule.name", *profile)
    assert rows == [("Set",), ("Warning",), ("Error",)]
    listing = ElementTree.fromstring(tshark("-r", saved(), "-T", "psml", *profile))
    titles, first, *_ = [[cell.text for cell in row] for row in listing]
    assert first[titles.index("Display")] == "192.0.2.7"


def test_other_protocols_are_left_as_they_were(capture, saved):
    ipa = capture.connect("192.0.2.8")
    ipa.send(">", IPA_PING)
    ipa.send("<", bytes.fromhex("00 01 FE 01"))
    web = capture.connect("192.0.2.9")
    web.send(">", b"POST / HTTP/1.1\r\nContent-Length: 9\r\n\r\n" + GET_POWER)
    web.send("<", b"HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n")
    web.send("<", flags=RST)
    receiver = capture.connect("192.0.2.10", port=50000)
    receiver.send("<", ARCAM)
    receiver.send(">", GET_POWER[:-1] + b"\0")
    fields = f"frame.protocols {INFO}"
    rows = table(saved(), fields, "-2")
    assert rows == table(saved(), fields, "-2", "--disable-protocol", "otsc")
    assert not any("otsc" in layers for layers, _ in rows)
    assert sum("gsm_ipa" in layers for layers, _ in rows) == 2
    assert sum("http" in layers for layers, _ in rows) == 2


@pytest.mark.parametrize(
    "option, found",
    [
        ([], ["frame"]),
        (["--disable-heuristic", "otsc_tcp"], []),
        (["-o", "otsc.tcp.port:4001,4999"], ["frame", "junk"]),
        (["-d", "tcp.port==4999,otsc"], ["frame", "junk"]),
    ],
)
def test_other_ports(capture, saved, option, found):
    talk(capture.connect(port=4001), GET_POWER)
    capture.connect("192.0.2.8", port=4999).send(">", b"\x01\x02\x03")
    assert table(saved(), "otsc.type", "-2", "-Y", "otsc", *option) == [(kind,) for kind in found]


def rtac(event, data):
    return struct.pack(">IIBBH", 0, 0, event, 0, 0) + data


USER_TABLE = 'uat:user_dlts:"User 0 (DLT=147)","otsc","0","","0",""'


@pytest.mark.parametrize(
    "link_type, wrap, option",
    [
        (147, lambda side, data: data, ["-o", USER_TABLE]),
        (250, lambda side, data: rtac(1 + side, data), ["-d", "rtacser.data,otsc"]),
        (252, exported, []),
    ],
)
def test_serial_captures(tmp_path, link_type, wrap, option):
    pieces = [(0, GET_POWER[:4]), (0, GET_POWER[4:]), (1, POWER_ON)]
    packets = [(EPOCH + n / 100, wrap(*piece)) for n, piece in enumerate(pieces)]
    (tmp_path / "serial.pcap").write_bytes(pcap(packets, link_type))
    fields = "otsc.summary otsc.request_in _ws.col.Source"
    assert table(tmp_path / "serial.pcap", fields, *option) == [
        ("", "", ""),
        ("Get power", "", "Controller"),
        ("Power: On", "2", "Display"),
    ]


def test_news_of_tcp_and_of_time(capture, saved):
    link = capture.connect()
    talk(link, GET_POWER, POWER_ON, GET_POWER)
    link.segment("<", POWER_ON)
    link.send(">", flags=ACK)
    talk(link, command(0x45))
    link.send(">", flags=ACK, after=1)
    link.send("<", flags=RST)
    refused = capture.connect(handshake=False)
    refused.send(">", flags=SYN)
    refused.send("<", flags=RST | ACK)
    capture.connect(handshake=False).send(">", flags=SYN)
    capture.wait(4)
    capture.connect(port=80)
    fields = "frame.number otsc.finding otsc.earlier.packet otsc.earlier.finding"
    wanted = ["-Y", "otsc.finding || otsc.earlier.finding"]
    assert table(saved(), fields, "-2", *wanted) == [
        ("7", "gap", "", ""),
        ("8", "no-reply", "", ""),
        ("10", "connection-reset", "", ""),
        ("12", "connection-refused", "", ""),
        ("13", "connection-refused", "", ""),
    ]
    assert table(saved(), fields, *wanted) == [
        ("7", "gap", "", ""),
        ("9", "", "8", "no-reply"),
        ("10", "connection-reset", "", ""),
        ("12", "connection-refused", "", ""),
        ("14", "", "13", "connection-refused"),
    ]


def test_the_timeout_preference(capture, saved):
    link = capture.connect(handshake=False)
    talk(link, GET_POWER, POWER_ON)
    rows = table(saved(), "otsc.finding", "-o", "otsc.timeout:10")
    assert rows == [("",), ("late-reply",)]


def test_segments_out_of_order(capture, saved):
    link = capture.connect()
    talk(link, GET_POWER, POWER_ON)
    first, second = link.segment(">", command(0x45)), link.segment(">", command(0xAD), PSH | ACK)
    capture.add(second)
    capture.add(first, after=0.0001)
    fields, wanted = "otsc.code otsc.event", ["-2", "-Y", "frame.number > 5"]
    assert table(saved(), fields, *wanted) == [("0xad", "gap"), ("0x45", "")]
    in_order = table(saved(), fields, *wanted, "-o", "tcp.reassemble_out_of_order:TRUE")
    assert in_order == [("", ""), ("0x45|0xad", "")]


@pytest.mark.parametrize("passes", [[], ["-2"]])
def test_statistics(capture, saved, passes):
    link = capture.connect()
    for wait in [0.01, 0.03]:
        link.send(">", GET_POWER)
        link.send("<", POWER_ON, after=wait)
    talk(link, command(0x18, 2), NOT_DONE, command(0x19, monitor=2))
    link.send(">", flags=ACK, after=1)
    shown = tshark("-r", saved(), "-q", "-z", "otsc,srt", "-z", "otsc,tree", *passes)
    assert re.search(r"Get power +2 +0.010000 +0.030000 +0.020000", shown)
    assert re.search(r"Set power +1 +0.020000 ", shown)
    tree = shown.split("Topic / Item")[1].split("=====")[0]
    counts = re.findall(r"^( *\S.*?)  +(\d+)  ", tree, re.MULTILINE)
    assert sorted(counts) == sorted(
        [("Commands by display", "4"), (" 192.0.2.7 ID 1", "3"), (" 192.0.2.7 ID 2", "1")]
        + [("  Get power", "2"), ("  Set power", "1"), ("  Get power", "1")]
        + [("Commands", "4"), (" Get power", "3"), (" Set power", "1")]
        + [("Findings", "2"), (" refused", "1"), (" no-reply", "1")]
        + [("  192.0.2.7 ID 1", "1"), ("  192.0.2.7 ID 2", "1")]
    )


def test_findings_are_expert_items_even_without_a_tree(capture, saved):
    link = capture.connect()
    talk(link, GET_POWER[:-1] + b"\0", NOT_DONE, GET_POWER + b"\r\n", POWER_ON, POWER_ON)
    talk(link, command(0x18, 9), DONE)
    link.send(">", GET_POWER[1:])
    link.close()
    shown = tshark("-r", saved(), "-2", "-q", "-z", "expert,note")
    sections = re.split(r"^(Errors|Warns|Notes) \(\d+\)$", shown, flags=re.MULTILINE)
    groups = {
        severity: sorted(re.findall(r"\d+ +(\S+) +OTSC", text))
        for severity, text in zip(sections[1::2], sections[2::2])
    }
    assert groups == {
        "Errors": ["Checksum", "Malformed"],
        "Warns": ["Protocol", "Response", "Sequence"],
        "Notes": ["Malformed"],
    }

"""Logs, dumps and CSV, clean and as people save them."""

import subprocess

import pytest
from program import ROOT, finding_ids, otscope, records
from wire import ACK, command, reply, tcp_packet

LOGS = ROOT / "tests" / "data" / "logs"
FRAMES = [bytes.fromhex(line) for line in (LOGS / "conversation.hex").read_text().splitlines()]
RAW = b"".join(FRAMES)
TIMED = {"socat-x.log", "socat-x-v.log", "jpnevulator.log", "ser2net.log"}
PUTTY = b"=~=~=~=~=~=~=~=~=~=~=~= PuTTY log 2026.12.21 10:17:12 =~=~=~=~=~=~=~=~=~=~=~=\r\n"


@pytest.fixture(autouse=True)
def utc(monkeypatch):
    monkeypatch.setenv("TZ", "UTC")


def read(text, *args, **options):
    return records(*args, stdin=text if isinstance(text, bytes) else text.encode(), **options)


def data_of(found):
    return [bytes.fromhex(record["hex"]) for record in found if "hex" in record]


def assert_is_the_conversation(found):
    assert data_of(found) == FRAMES
    assert [record.get("reply_to") for record in found[1::2]] == [1, 3, 5, 7]
    assert finding_ids(found) == []


def by_frame(line):
    """`line` gets a frame's time as seconds and milliseconds, its side, and its bytes."""
    return "".join(
        line(f"{10 + i // 2}.{i % 2 * 25:03}", i % 2, frame) + "\n"
        for i, frame in enumerate(FRAMES)
    )


def by_byte(line):
    return by_frame(lambda time, side, frame: "\n".join(line(time, side, byte) for byte in frame))


def lettered(byte):
    return "[NUL]" if byte == 0 else "[SOH]" if byte < 32 else chr(byte) if byte < 127 else "é"


def interceptty(timed, one_line):
    """With -T, only the first byte of a read has the time. With -e, a read is one line."""

    def lines(time, side, frame):
        stamp = f"[10:17 {time}000]" * timed
        arrow = "> \t" if side else "< "
        if one_line:
            return stamp + arrow + ":".join(f"{byte:02x}({lettered(byte)})" for byte in frame)
        between = "\n" + " " * len(stamp)
        return stamp + between.join(f"{arrow}0x{byte:02x} ({lettered(byte)})" for byte in frame)

    return by_frame(lines)


def hercules(shown):
    status = "Connecting to 192.0.2.7 ...\nConnected to 192.0.2.7\n"
    return status + "".join(map(shown, FRAMES)) + "\nConnection closed\n"


def braces(frame, up_to=0):
    return "".join(chr(byte) if 32 < byte < up_to else f"{{{byte:02X}}}" for byte in frame)


def docklight(shown):
    return "Docklight Log File (HEX) - Started 21.12.2026 10:17:09.000\n\n" + by_frame(
        lambda time, side, frame: f"21.12.2026 10:17:{time} [{'TR'[side]}X] - {shown(frame)} "
    )


# Written from descriptions of the tools. With a clock, each reply comes after 25 ms.
DESCRIBED = {
    "interceptty": (False, interceptty(False, False)),
    "interceptty -T": (True, interceptty(True, False)),
    "interceptty -T -e": (True, interceptty(True, True)),
    "hercules": (False, hercules(braces)),
    "hercules with letters": (False, hercules(lambda frame: braces(frame, 127))),
    "hercules with typed hex": (
        False,
        hercules(lambda frame: braces(frame) if frame[0] == 0x21 else frame.hex().upper()),
    ),
    "docklight with comments": (
        True,
        docklight(
            lambda frame: frame.hex(" ") + " Power 02 \nSeen = " + frame.hex(" ") + "\nID=01"
        ),
    ),
    "tio 3.9, hex6": (False, "\n".join(RAW[at : at + 6].hex(" ") for at in range(0, len(RAW), 6))),
    "tio 3.9, epoch": (True, by_frame(lambda time, _, data: f"[17978482{time}] {data.hex(' ')} ")),
    "tio 3.9, delta": (
        True,
        by_frame(lambda _, side, data: f"[00:00:00.{'025' if side else 975}] {data.hex(' ')} "),
    ),
    "realterm": (False, RAW.hex().upper()),
    "docklight": (True, docklight(lambda frame: frame.hex(" ").upper())),
    "docklight-decimal": (True, docklight(lambda frame: " ".join(f"{b:03}" for b in frame))),
    "tio": (
        True,
        "\x1b[1m[10:17:01.200] tio v2.5\x1b[0m\n[10:17:01.200] Press ctrl-t q to quit\n"
        + "[10:17:01.201] Connected to /dev/ttyUSB0\n"
        + by_frame(lambda time, _, frame: f"[10:17:{time}] {frame.hex(' ')} ")
        + "[10:17:30.000] Disconnected\n",
    ),
    "saleae-1": (
        True,
        "Time [s],Value,Parity Error,Framing Error\n"
        + by_byte(lambda time, _, byte: f"{time}000,0x{byte:02X},,"),
    ),
    "saleae-2": (
        True,
        'name,type,start_time,duration,"data"\n'
        + by_byte(lambda time, side, byte: f'"Serial {side}","data",{time},0.001,0x{byte:02X}'),
    ),
    "saleae-in-a-german-spreadsheet": (
        True,
        "sep=;\nMessung 12;;;\nTime [s];Value;Parity Error;Framing Error\n;;;\n"
        + by_byte(lambda time, _, byte: f"{float(time):.4E};{byte};;".replace(".", ",")),
    ),
    "a-driver's-log": (
        True,
        by_frame(
            lambda time, side, frame: f"2026-12-21 10:17:{time.replace('.', ',')} DEBUG "
            f"192.0.2.7:5000 {('sent', 'received')[side]} {len(frame)} bytes: {frame!r}"
        ),
    ),
    "follow-raw": (
        False,
        "Follow: tcp,raw\nFilter: tcp.stream eq 0\nNode 0: 192.0.2.1:40001\n"
        + "Node 1: 192.0.2.7:5000\n"
        + by_frame(lambda _, side, frame: "\t" * side + frame.hex()),
    ),
}


@pytest.mark.parametrize("name", sorted(path.name for path in LOGS.iterdir()))
def test_real_logs(name):
    found = records(LOGS / name)
    assert_is_the_conversation(found)
    assert all(("time" in record) == (name in TIMED) for record in found)
    assert name in TIMED or not any("latency_ms" in record for record in found)


@pytest.mark.parametrize("name", DESCRIBED)
def test_described_logs(name):
    timed, text = DESCRIBED[name]
    found = read(text)
    assert_is_the_conversation(found)
    assert [record.get("latency_ms") for record in found[1::2]] == [25 if timed else None] * 4


def test_times_and_lines_of_a_log():
    found = records(LOGS / "socat-x-v.log")
    assert [record["packet"] for record in found] == [2, 5, 9, 12, 15, 18, 21, 25]
    assert found[0]["time"] == pytest.approx(1797848232.846079, abs=1e-6)
    assert found[1]["latency_ms"] == 0.815


def test_a_clock_of_whole_seconds_gives_no_latency():
    assert not any("latency_ms" in record for record in records(LOGS / "ser2net.log"))


@pytest.mark.parametrize(
    "first, second, epoch",
    [
        ("2026-12-21T10:17:12.990Z", "2026-12-21T11:17:13.015+01:00", 1797848232.99),
        ("12/21/2026 11:59:59.990 AM", "12/21/2026 12:00:00.015 PM", 1797854399.99),
        ("21/12/26 10:17:12:990", "21/12/26 10:17:13:015", 1797848232.99),
        ("23:59:59.990", "00:00:00.015", 2 * 86400 - 0.01),
    ],
)
def test_clocks(first, second, epoch):
    found = read(f"{first} > {FRAMES[0].hex()}\n{second} < {FRAMES[1].hex()}")
    assert (found[0]["time"], found[1]["latency_ms"]) == (pytest.approx(epoch, abs=1e-6), 25)


def test_a_date_that_could_be_either_way_round_is_pointed_out():
    done = otscope("read", stdin=f"01/02/2026 10:00:00.000 [TX] - {FRAMES[0].hex()}".encode())
    assert "stdin:1: the date 01/02/2026 is taken as month/day" in done.stderr


def test_the_date_of_a_title_is_not_the_time_of_the_frames():
    found = read("Saved 2026-12-21 10:17:12\n" + (LOGS / "conversation.hex").read_text())
    assert not any("time" in record for record in found)


SAVINGS = {
    "utf-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16 big-endian, no mark": lambda text: text.encode("utf-16-be"),
    "cr, blank lines": lambda text: text.replace("\n", "\r\r").encode(),
    "title, code page": lambda text: f"Büro – Anzeige 12, 9600 8N1\n\n{text}".encode("cp1252"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "no-break spaces, code page": lambda text: text.replace(" ", "\xa0").encode("cp1252"),
    "indented": lambda text: "".join("    " + line for line in text.splitlines(True)).encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
def test_text_as_people_save_it(saving):
    texts = [path.read_text() for path in LOGS.iterdir() if path.suffix != ".bin"]
    for text in texts + [text for _, text in DESCRIBED.values()]:
        assert data_of(read(SAVINGS[saving](text))) == FRAMES, text


def test_tio_stamps_in_raw_bytes_are_passed_over():
    assert_is_the_conversation(records("--input", "tio", LOGS / "tio-log.bin"))
    stamp = b"[2026-12-21T10:17:12.200] "
    assert_is_the_conversation(read(stamp + RAW.replace(b"\n", b"\n" + stamp)))


def test_putty_titles_are_passed_over():
    assert_is_the_conversation(read(PUTTY + RAW[:21] + PUTTY + RAW[21:]))
    assert read(PUTTY + RAW.hex().encode())[0]["packet"] == 2


# A serial number that looks like hex in the text column, a fold, and an odd length.
AWKWARD = RAW + reply(0x15, *b"0123456789ABCDEF01 23 45 67 89ab") + bytes(100) + command(0x45) * 2


@pytest.mark.parametrize(
    "tool",
    ["xxd", "xxd -a", "xxd -g1 -u", "xxd -e", "xxd -g4", "xxd -c5", "xxd -p", "xxd -i"]
    + ["hexdump", "hexdump -C", "hexdump -x", "hexdump -b", "hexdump -o"]
    + [
        "od",
        "od -x",
        "od -b",
        "od -tx1",
        "od -Ad -tx1",
        "od -Ax -tx1z",
        "od -tx4",
        "od -An -v -tx1",
    ],
)
@pytest.mark.parametrize("data", [AWKWARD, AWKWARD + b"12"[:1], AWKWARD + bytes(99)], ids=len)
def test_real_dumps(tool, data):
    dump = subprocess.run(tool.split(), input=data, capture_output=True, check=True).stdout
    assert b"".join(data_of(read(dump))) == data


def log_without(name, number):
    lines = (LOGS / name).read_text().splitlines(True)
    return "".join(lines[: number - 1] + lines[number:])


@pytest.mark.parametrize(
    "name", ["xxd.txt", "hexdump-C.txt", "ser2net.log", "wireshark-follow-hex.txt"]
)
def test_a_note_may_follow_a_text_column(name):
    lines = (LOGS / name).read_text().splitlines()
    noted = [line + "  12 is bad" if ".." in line else line for line in lines]
    assert noted != lines and data_of(read("\n".join(noted))) == FRAMES


def test_a_dump_of_whole_packets_is_pointed_out():
    packet = tcp_packet(("192.0.2.1", 40001), ("192.0.2.7", 5000), 1, 1, ACK, FRAMES[0])
    dump = subprocess.run(["xxd"], input=packet, capture_output=True, check=True).stdout
    assert "text2pcap" in otscope("read", stdin=dump).stderr


def test_a_line_missing_from_a_dump_is_a_gap():
    text = log_without("xxd.txt", 3)
    assert "gap" in finding_ids(read(text))
    assert "stdin:3: by its offset, 16 bytes" in otscope("read", stdin=text.encode()).stderr


@pytest.mark.parametrize(
    "title, reply_time",
    [("Time", 0.025), ("Time (ms)", 25), ("Time [µs]", 25000), ("timestamp_ns", 25 * 10**6)],
)
def test_the_unit_of_a_csv_time_is_in_its_title(title, reply_time):
    text = f"{title},Data\n0,{FRAMES[0].hex()},\n{reply_time},{FRAMES[1].hex()}\n".encode()
    assert read(text)[1]["latency_ms"] == 25
    assert ("taken as seconds" in otscope("read", stdin=text).stderr) == (title == "Time")


def test_the_name_of_a_channel_may_change_its_case():
    names = ["TX", "RX", "tx", "Rx"]
    rows = (f"{i / 10},{names[i % 4]},{frame.hex(' ')}\n" for i, frame in enumerate(FRAMES))
    assert_is_the_conversation(read("Time [s],Channel,Data\n" + "".join(rows)))


def test_a_csv_header_may_be_long():
    rows = [f"0.1,{frame.hex()}" + ",1" * 320 for frame in FRAMES]
    assert data_of(read("\n".join(["Time [s],Value" + ",c" * 320, *rows]))) == FRAMES


def test_cells_pasted_from_a_spreadsheet():
    assert data_of(read(f"10\t{FRAMES[0].hex(' ')}\t12\n")) == FRAMES[:1]
    assert data_of(read(RAW.hex("\t"))) == FRAMES


def test_a_parity_error_in_csv_is_a_line_error():
    assert "line-error" in finding_ids(read(DESCRIBED["saleae-1"][1].replace("AD,,", "AD,Error,")))


FAULTS = {
    'log "All session output"': PUTTY.decode() + "\xa6\xbc!>\r\n",
    "add a column for tcp.payload": '"No.","Time","Source","Destination","Length","Info"\n',
    "stdin:7: 13 bytes should follow, but 9 do": log_without("socat-x-v.log", 9),
    "socat needs -x": "> 2026/12/21 10:17:12.000846079  length=9 from=0 to=8\n.........",
    'stdin:2: cannot read "0O00': (LOGS / "xxd.txt").read_text().replace("0000 0701", "0O00 0701"),
    "with no offset to say how long": "0000000 a6 01 00 00\n*\n",
    "stdin:2: a '*' stands for lines": " a6 01 00 00 00 03 01 19 bc\n*\n 00",
    "limit of 16 MB": "0000000 a6 01 00 00\n*\nffffff0\n",
    "stdin:3: the value '166' is shown as ASCII": "Time [s],Value\n\n0.1,'166'\n",
    'stdin:2: "soon" is not a time': "Time [s],Value\nsoon,0xA6\n",
    "third channel": "uart-1: A6\nuart-2: 21\nuart-3: A6\n",
    "format=hex": "uart-1: 33\nuart-1: 166\n",
    'stdin:2: "#N/A" is not a time': "Time [s],Value\n#N/A,0xA6\n",
    'stdin:2: "#DIV/0!" is not a byte': "Time [s],Value\n0.1,#DIV/0!\n",
    'stdin:3: "--" is not a byte': "Time [s],Value\n0.1,0xA6\n0.2,--\n",
    "stdin:1: the bytes are written in binary": " ".join(f"{byte:08b}" for byte in RAW),
    "stdin:2: the bytes are written in binary": "Time [s],Value\n0.1,0b10100110\n",
    "stdin:2: the row has more cells": "Time [s],Value\n0,100,0xA6\n",
    "a ',' in it needs quotes": "Time [s],Value,Parity Error,Framing Error\n0,100,166,,\n",
    "log as HEX": "Docklight Log File (ASCII) - Started 21.12.2026 10:17:09.000\n",
    "as YAML": "packets:\n  - packet: 4\n    data: !!binary |\n      pgEAAAADAa0I\n",
    "save it as hex or raw": "Follow: tcp,ascii\n9\n.........\n",
    "tcpdump -w": "10:17:12.1 IP a.1 > b.5000: Flags [P.], length 9\n\t0x0000:  4500 003d\n",
    "stdin:2: the line is longer than the limit": RAW.hex() + "\n" + "word " * 60000,
    "unknown format: 2 lines of text": "Dear all,\nthe 3 displays of floor 12 are dead.\n",
    "hold no frame; --input hex": "de ad be ef\n",
    "--input raw": "boot messages\n" * 400 + command(0x45).decode("latin-1"),
}


@pytest.mark.parametrize("message", FAULTS)
def test_what_cannot_be_read_names_its_line_and_cause(message):
    assert message in otscope("read", stdin=FAULTS[message].encode("latin-1"), status=2).stderr


def test_a_log_of_another_protocol_says_so():
    assert "in its 2 bytes" in otscope("read", stdin=b"< 0x41 (A)\n< 0x54 (T)\n").stderr


@pytest.mark.parametrize("separator", ["", " "])
def test_plain_hex_needs_no_line_ends(separator):
    text = (RAW * 2000).hex(" ").replace(" ", separator)
    assert data_of(read(text)) == FRAMES * 2000


def test_the_format_can_be_forced():
    assert data_of(read("de ad be ef", "--input", "hex")) == [b"\xde\xad\xbe\xef"]
    assert finding_ids(read(FRAMES[0].hex(), "--input", "raw")) == ["hex-as-text"]
    assert data_of(read("12345678: a601 0000 0003 01ad 08", "--input", "xxd")) == FRAMES[:1]

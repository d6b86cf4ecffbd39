"""Every layout of a debug log, under every kind of damage, against the plain conversation."""

import os
from functools import cache

import pytest
from log_layouts import COARSE, FINE, LAYOUTS, Message
from program import SANITIZED, records
from wire import command, reply

GET, POWER, DONE, REFUSED = command(0x19), reply(0x19, 2), reply(0, 0), reply(0, 4)
OFF, VOLUME, HDMI = command(0x18, 1), command(0x45), command(0xAC, 0x0D, 0, 0, 0)
HEALTHY = [[GET, POWER], [VOLUME, reply(0x45, 0x16, 0x16)], [HDMI, DONE]]

# An exchange is a command and its reply. Either may be a list of pieces, or None.
DAMAGE = {
    "none": [command(0x44, 40, 40), DONE],
    "checksum": [OFF[:-1] + b"\xb8", REFUSED],
    "checksum like a count": [OFF[:-1] + b"\x10", REFUSED],
    "checksum left off": [OFF[:-1], None],
    "length": [bytes.fromhex("a601000000040119bb"), REFUSED],
    "cut at 00": [OFF[:2], None],
    "header left off": [bytes.fromhex("01000000040118011d"), REFUSED],
    "zero left out": [OFF[:2] + OFF[3:], None],
    "line ending": [GET + b"\r\n", POWER],
    "zero after": [GET + b"\0", POWER],
    "utf-8": [OFF.decode("latin-1").encode(), None],
    "hex as text": [GET.hex().upper().encode(), None],
    "no reply": [GET, None],
    "command in pieces": [[OFF[:1], OFF[1:6], OFF[6:]], DONE],
    "reply in pieces": [GET, [POWER[:1], POWER[1:6], POWER[6:]]],
    "reply in bytes": [GET, [bytes([byte]) for byte in POWER]],
    "reply cut": [GET, POWER[:6]],
    "reply's checksum": [GET, POWER[:-1] + b"\x3f"],
    "noise before reply": [GET, b"\xff\x00" + POWER],
    "noise for reply": [GET, bytes.fromhex("f8e0809efe1c")],
    "reply twice": [GET, [POWER, POWER]],
    "two replies in a line": [GET, POWER + DONE],
    "echo": [GET, [GET, POWER]],
    "punctuation as data": [command(0xA1, 0), reply(0xA1, *b"'\"] \\>#//,)")],
    "blank as checksum": [VOLUME, reply(0x45, 0x40, 0)],
}
PLACES = {
    "first": lambda exchange: [exchange] + HEALTHY,
    "within": lambda exchange: HEALTHY[:2] + [exchange] + HEALTHY[2:],
    "last": lambda exchange: HEALTHY + [exchange],
    "always": lambda exchange: [exchange] * 3,
}

# What these layouts cannot show, as (damage, place).
HEX_OR_TEXT = {("hex as text", "always")}  # with no other line, it is a frame printed in hex
NO_KNOWN_WORD = {("noise for reply", "always")}  # skipped with a notice; see test_input_logs_debug
UNDECIDABLE = {
    **dict.fromkeys(["python-repr", "json-repr", "esphome-string", "basic-config"], HEX_OR_TEXT),
    **dict.fromkeys(["json-latin-1", "hex-and-repr", "wrapped"], HEX_OR_TEXT),
    # Only a good frame shows that the number before the bytes is none of them.
    "numbered": {
        (kind, "always") for kind in ("header left off", "hex as text", "noise for reply", "utf-8")
    },
    **dict.fromkeys(["node-debug", "no-header-csv", "german", "sscom", "tasmota"], NO_KNOWN_WORD),
    "count-after": {("command in pieces", "always")},  # "A6 1" may be two bytes
    "netlinx": HEX_OR_TEXT,
    "packet-sender": HEX_OR_TEXT | {("hex as text", "first")},
    "text-and-hex": HEX_OR_TEXT | {("hex as text", "first")},
    "display's-own": {("echo", place) for place in PLACES},  # it would send the commands too
}


def messages(exchanges):
    found = []
    for turn, exchange in enumerate(exchanges):
        ms = 3000 * turn
        task = "power" if exchange[0] == GET else "volume" if exchange[0] == VOLUME else "set"
        for side, pieces in enumerate(exchange):
            for piece in pieces if isinstance(pieces, list) else [pieces] if pieces else []:
                found.append(Message(len(found) + 1, ms, side, piece, task))
                ms += 12
    return found


def outcome(text):
    return [
        (r["type"], r.get("hex"), r.get("reply_to"), [f["id"] for f in r.get("findings", [])])
        + ((r.get("latency_ms"),))
        for r in records(stdin=text.encode() + b"\n")
    ]


@cache
def plain(damage, place, clock):
    """Through the reader of CSV, which learns nothing from the lines."""
    rows = ["Time,Source,Destination,Payload"]
    for m in messages(PLACES[place](DAMAGE[damage])):
        time = {"fine": m.stamp, "coarse": m.stamp[:-4], "none": ""}[clock]
        rows.append(f"{time},{m.say('a,b', 'b,a')},{m.hex}")
    return outcome("\n".join(rows))


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_reads_like_the_plain_conversation(name):
    clock = "fine" if name in FINE else "coarse" if name in COARSE else "none"
    wrong = []
    for turn, damage in enumerate(DAMAGE, list(LAYOUTS).index(name)):
        # Each layout has each damage in one place; OTSCOPE_ALL_PLACES=1 tries all. The sanitized
        # program starts slowly, and gets every third damage.
        places = list(PLACES) if os.getenv("OTSCOPE_ALL_PLACES") else [list(PLACES)[turn % 4]]
        for place in places if turn % 3 == 0 or not SANITIZED else []:
            text = "\n".join(map(LAYOUTS[name], messages(PLACES[place](DAMAGE[damage]))))
            try:
                same = outcome(text) == plain(damage, place, clock)
            except AssertionError:
                same = False
            if not same and (damage, place) not in UNDECIDABLE.get(name, ()):
                wrong.append(f"{damage}/{place}")
    assert not wrong, ", ".join(wrong)


@pytest.mark.parametrize("name", LAYOUTS)
def test_no_byte_is_passed_over_with_the_prose_of_a_long_log(name):
    kinds = ["cut at 00", "reply in bytes", "none", "noise for reply", "command in pieces"]
    exchanges = [DAMAGE[kind] for kind in kinds] + [[GET, b"\x07"]] + HEALTHY
    text = "\n".join(map(LAYOUTS[name], messages(exchanges)))
    prose = "the kitchen sensor has nothing new\n"
    assert outcome(prose * 300 + text) == outcome(prose + text)

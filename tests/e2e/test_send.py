"""otscope send, build and commands."""

import ast
import csv
import io
import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from program import finding_ids, otscope, records
from running import Running, Server
from wire import command, reply

POWER_ON = bytes.fromhex("A6 01 00 00 00 04 01 18 02 B8")
CODES = {"iiyama": 34, "qx": 66, "ifp": 38, "pd": 38}


def send(target, words, *args, status=0):
    options = ("--format", "json", "--timeout", 60000)
    done = otscope("send", target, *options, *words.split(), *args, status=status)
    return [json.loads(line) for line in done.stdout.splitlines()]


def build(words, status=0):
    done = otscope("build", *words.split(), status=status)
    return done.stdout.strip() if status == 0 else done.stderr


@pytest.fixture(name="display", scope="module")
def running_display():
    with Running("sim", "listen:0", "--dialect", "iiyama", "--monitor", 1, "--monitor", 2) as sim:
        yield sim.address


def test_a_set_is_read_back(display):
    sent, status = send(display, "set input-source hdmi-2 --dialect iiyama")
    assert (sent["hex"], status["hex"]) == (command(0xAC, 6, 0, 0, 0).hex(), reply(0, 0).hex())
    report = send(display, "get input-source --dialect iiyama")[1]
    assert report["fields"]["source"] == {"value": 6, "text": "HDMI 2"}


def test_over_a_serial_port_with_a_recording(tmp_path):
    with Running("sim", f"pty:{tmp_path}/display"):
        shown = send(tmp_path / "display", "get volume", "-w", tmp_path / "out.pcapng")
    assert shown[1]["reply_to"] == 1
    assert [r["hex"] for r in records(tmp_path / "out.pcapng")] == [r["hex"] for r in shown]


def test_each_monitor_is_asked_in_turn_and_a_broadcast_is_not_waited_for(display):
    shown = send(display, "set power on --monitor 2 --monitor 0 --monitor 1")
    assert [r["monitor"] for r in shown] == [2, 2, 0, 1, 1] and not finding_ids(shown)


def test_a_refusal_or_silence_is_status_1(display):
    assert "refused" in finding_ids(send(display, "set volume 5 --dialect qx", status=1))
    silent = send(display, "get power --monitor 3", "--timeout", 50, status=1)
    assert finding_ids(silent) == ["no-reply"]
    with Server(listening=False) as off:
        assert finding_ids(send(off.address, "get power", status=1)) == ["connection-refused"]


def test_a_display_that_hangs_up_is_status_1():
    def hang_up(server):
        with server.accept() as connection:
            connection.read(9)

    with Server() as server, ThreadPoolExecutor() as pool:
        pool.submit(hang_up, server)
        assert finding_ids(send(server.address, "get power", status=1)) == ["no-reply"]


def test_raw_bytes_go_as_they_are(display):
    assert send(display, "--raw A6 01 00 00 00 04 01 18 02 B8")[0]["hex"] == POWER_ON.hex()
    damaged = send(display, "--raw A6010000000401180200", status=1)
    assert finding_ids(damaged) == ["checksum", "refused"]
    assert len(send(display, "--raw", POWER_ON.hex() * 2)) == 4
    assert finding_ids(send(display, "--raw 55AA55", "--timeout", 50, status=1)) == ["junk"]


@pytest.mark.parametrize(
    "words, hint",
    [
        ("set factory-reset --dialect qx", "--yes"),
        ("--raw A6010000000301FE5B", "--yes"),
        ("--raw A6010000000301FE00", "--yes"),
        ("set input-source hdmi", "--dialect"),
        ("set volume 30", "--dialect"),
        ("set powr on", "power"),
        ("set power maybe", "off, on"),
        ("set volume 101 --dialect qx", "0 to 100"),
        ("--raw A6 0G", "--raw"),
        ("", "get power"),
    ],
)
def test_nothing_is_sent_in_doubt(words, hint):
    with Server() as server:
        assert hint in otscope("send", server.address, *words.split(), status=2).stderr
        server.socket.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_confirmed_factory_reset_is_sent():
    with Running("sim", "listen:0", "--dialect", "qx") as sim:
        assert send(sim.address, "set factory-reset --dialect qx --yes")[0]["code"] == 0xFE


@pytest.mark.parametrize(
    "notation, text",
    [
        ("hex", "A6 01 00 00 00 04 01 18 02 B8"),
        ("compact", "A60100000004011802B8"),
        ("c", "{0xA6, 0x01, 0x00, 0x00, 0x00, 0x04, 0x01, 0x18, 0x02, 0xB8}"),
        ("crestron", r"\xA6\x01\x00\x00\x00\x04\x01\x18\x02\xB8"),
        ("amx", '"$A6,$01,$00,$00,$00,$04,$01,$18,$02,$B8"'),
        ("python", r'b"\xa6\x01\x00\x00\x00\x04\x01\x18\x02\xb8"'),
        ("lua", r'"\xA6\x01\x00\x00\x00\x04\x01\x18\x02\xB8"'),
        ("percent", "%A6%01%00%00%00%04%01%18%02%B8"),
        ("decimal", "166, 1, 0, 0, 0, 4, 1, 24, 2, 184"),
    ],
)
def test_every_notation_is_written_and_read_again(notation, text, display):
    assert build(f"set power on --notation {notation}") == text
    assert send(display, "--raw", text)[0]["hex"] == POWER_ON.hex()


def test_build_follows_the_dialect_and_the_monitor():
    assert build("set input-source hdmi --dialect qx") == "A6 01 00 00 00 07 01 AC 22 00 00 00 2F"
    built = build("set volume 78 --dialect iiyama --monitor 33 --notation python")
    assert ast.literal_eval(built) == command(0x44, 78, 78, monitor=33)
    assert "--dialect" in build("set volume 78", status=2)


def listed(*args):
    return [
        json.loads(x) for x in otscope("commands", "--format", "json", *args).stdout.splitlines()
    ]


@pytest.mark.parametrize("dialect", CODES)
def test_every_format_lists_every_code_of_the_manual(dialect):
    rows = listed("--dialect", dialect)
    assert len({row["code"] for row in rows}) == CODES[dialect]
    table = otscope("commands", "--dialect", dialect, "--format", "csv").stdout
    cells = list(csv.DictReader(io.StringIO(table), strict=True))
    assert {(int(c["code"]), c["usage"]) for c in cells} == {(r["code"], r["usage"]) for r in rows}
    assert all(None not in c and None not in c.values() for c in cells)
    text = otscope("commands", "--dialect", dialect).stdout
    assert all(row["usage"] in " ".join(text.split()) for row in rows)
    assert max(map(len, text.splitlines())) <= 80


def test_a_command_is_listed_with_its_values():
    (shift,) = listed("--dialect", "iiyama", "set", "pixel-shift")
    (field,) = shift["request"]["fields"]
    assert (shift["code"], shift["risk"]) == (0xB2, "setting")
    assert (field["shown_min"], field["shown_max"], field["unit"]) == (10, 900, "s")
    assert {c["typed"]: c["value"] for c in field["choices"]} == {"off": 0, "auto": 0x5B}


def test_a_code_shows_what_each_dialect_makes_of_it():
    meanings = {row["dialect"]: (row["op"], row["name"]) for row in listed("C0")}
    assert meanings["iiyama"] == ("get", "language") and meanings["qx"] == ("set", "brightness")
    assert "no command" in otscope("commands", "coffee", status=2).stderr

"""otscope doctor, on ptys, sockets and ser2net. tests/live/test_search.c has its timing."""

import json
import os
import re
import signal
import socket
import subprocess
import termios
import time

import pytest
from program import OTSCOPE, otscope, records
from running import PATIENCE, Adapter, Running, Server, ser2net
from stand_in import SerialStandIn, TcpStandIn, display, silence
from test_tap import complaint_to_an_ordinary_user
from wire import command, reply

QUICK = ("--pace", 1)
DIALECT = """dialect lobby
extends pd
models LOBBY-
remove input-source
command wipe: set AD; risk reset
"""
USERS_PATH = {**os.environ, "PATH": f"{OTSCOPE.parent}{os.pathsep}{os.environ['PATH']}"}


def start(line):
    """Runs a command line as it was printed, with a shell."""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(f"exec {line}", shell=True, env=USERS_PATH, text=True, **pipes)


def run_printed_lines(advice):
    for line in re.findall(r"otscope (?:send|doctor) .*", "\n".join(advice)):
        with start(line) as process:
            if line.startswith("otscope doctor"):
                assert "asking monitor" in process.stderr.readline(), line
                process.send_signal(signal.SIGINT)
            process.communicate(timeout=PATIENCE)
        assert process.returncode in ((0, 1) if "otscope doctor" in line else (0,)), line


def doctor(target, *args, until=None):
    """The diagnosis. With `until`, it is stopped at the first line that holds those words."""
    arguments = [OTSCOPE, "doctor", target, "--format", "json", *map(str, args)]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as process:
        for line in process.stdout:
            if until is not None and until in line:
                process.send_signal(signal.SIGINT)
                until = None
    found = json.loads(line)
    assert found["type"] == "diagnosis" and process.returncode == (0 if found["displays"] else 1)
    run_printed_lines(found["advice"])
    found["words"] = " ".join(found["advice"])
    return found


def first_display(target, *args):
    found = doctor(target, *QUICK, *args, until='"type":"display"')
    return {**found, **found["displays"][0]}


@pytest.mark.parametrize("dialect", ["iiyama", "qx", "ifp", "pd"])
def test_it_names_the_display_and_a_send_line_that_works(dialect):
    with Running("sim", "listen:0", "--dialect", dialect) as sim:
        found = first_display(sim.address)
    assert found["dialects"] == [dialect] and found["model"] and found["input"]
    assert found["send"] == f"otscope send {sim.address} get power --dialect {dialect}"
    assert found["stopped"] and "baud" not in found and found["latency_ms"] > 0


def test_text_shows_progress_and_ends_with_the_display_and_its_line(tmp_path):
    recording = tmp_path / "site.pcapng"
    with SerialStandIn(display(7), link=tmp_path / "it's a $port") as line:
        done = otscope("doctor", line.target, "--monitor", 7, *QUICK, "-w", recording)
        run_printed_lines([done.stdout])
    assert "asking monitor 7 at 9600 baud" in done.stderr
    assert done.stdout.startswith("Monitor 7 answers at 9600 baud.\n")
    rows = "model +LH5554UHS\n +dialect +iiyama\n +power +On\n +input +HDMI 1\n +reply time +\\d"
    assert re.search(rows, done.stdout)
    assert "get power --monitor 7" in done.stdout.splitlines()[-1]
    sent = [bytes.fromhex(r["hex"]) for r in records(recording) if r["direction"] == "command"]
    assert sent == line.commands[:-1]


def test_it_finds_the_rate_and_every_id_and_sends_only_harmless_gets():
    with SerialStandIn(display(1, 13, 255), termios.B115200, garbled=b"\xf8\x00\x80") as line:
        before = termios.tcgetattr(line.end.port)
        found = doctor(line.target, *QUICK, "--timeout", 500)
        assert termios.tcgetattr(line.end.port) == before
    assert found["baud"] == 115200 and not found["stopped"]
    assert [d["monitor"] for d in found["displays"]] == [1, 13, 255]
    assert {frame[1] for frame in line.commands} == set(range(1, 256))
    assert {frame[7] for frame in line.commands} <= {0x19, 0xA1, 0xA2, 0xAD}


def test_a_users_dialect_is_named_and_a_get_that_it_makes_a_set_is_not_sent(tmp_path):
    path = tmp_path / "my lobby.dialect"
    path.write_text(DIALECT)
    with TcpStandIn(display(1, reports={b"\x19": b"\x02", b"\xa1\x00": b"LOBBY-1"})) as far:
        found = first_display(far.target, "--dialect-file", path)
    assert found["dialects"] == ["lobby"] and "--dialect lobby" in found["send"]
    assert 0xAD not in [frame[7] for frame in far.commands]


def test_a_display_that_closes_after_each_reply():
    with TcpStandIn(display(1), closes="reply") as far:
        found = first_display(far.target)
    assert found["model"] == "LH5554UHS" and "connect again" in found["words"]


def test_a_slow_display_gets_a_line_that_waits_for_it():
    def slowly(frame):
        time.sleep(0.55 * (frame[7] == 0xAD))
        return display(1)(frame)

    with TcpStandIn(slowly) as far:
        found = first_display(far.target)
    assert found["latency_ms"] >= 550 and "--timeout" in found["send"]


def test_standby_and_refusal_mention_power_save():
    with TcpStandIn(display(1, reports={b"\x19": b"\x01"})) as far:
        found = first_display(far.target)
    assert (found["power"], found["model"]) == ("Off", None) and "Power Save" in found["words"]
    with TcpStandIn(display(1, reports={})) as far:
        found = first_display(far.target)
    assert "send" not in found and "Power Save" in found["words"]


def test_a_display_behind_an_echo_is_found_and_its_model_stays_text():
    answer = display(1, reports={b"\x19": b"\x02", b"\xa1\x00": b'LH\x1b[2J"'})
    with SerialStandIn(lambda frame: frame + answer(frame)) as line:
        found = first_display(line.target)
    assert "echo" in found["words"] and found["model"] == 'LH\\x1B[2J"'


FAR_ENDS = {
    "silent": silence,
    "echo": lambda frame: frame,
    "noise": lambda frame: bytes.fromhex("F8 80 00 F8 78 80"),
    "text": lambda frame: b"Unknown command\r\n",
    "damaged": lambda frame: reply(0x19, 2)[:-1] + b"\0",
    "controller": lambda frame: command(0x45, monitor=9),
    "other-protocol": lambda frame: bytes.fromhex("06 01 01 00 15 13"),
}


@pytest.mark.parametrize("kind", [SerialStandIn, TcpStandIn])
@pytest.mark.parametrize("cause", FAR_ENDS)
def test_causes_are_told_apart(cause, kind):
    rate = ("--baud", 9600) if kind is SerialStandIn else ()
    with kind(FAR_ENDS[cause]) as far:
        if cause == "silent":
            found = doctor(far.target, *QUICK, *rate, "--monitor", 1, "--timeout", 20)
        else:
            found = doctor(far.target, *rate, until='"type":"clue"')
    assert found["cause"] == cause and "baud" not in found
    assert [word for word in ("echo", "noise") if word in found["words"]] in ([], [cause])
    if cause == "silent":
        assert ("crossed" if rate else "menu may select RS-232") in found["words"]


def test_a_search_that_is_stopped_says_so_and_offers_a_slower_one():
    with TcpStandIn(silence) as far, start(f"otscope doctor {far.target}") as process:
        assert "asking monitor 1" in process.stderr.readline()
        process.send_signal(signal.SIGINT)
        text = process.stdout.read()
        assert process.wait() == 1 and text.startswith("Stopped") and "--pace 510" in text
        run_printed_lines([text])


def test_another_protocol_is_named_and_left_alone():
    with TcpStandIn(silence, greeting=b"PJLINK 0\r") as far:
        found = doctor(far.target)
    assert "PJLink" in found["summary"] and len(far.commands) < 10
    with SerialStandIn(lambda frame: bytes.fromhex("AA FF 01 03 4E 11 01 63")) as line:
        assert "Samsung" in doctor(line.target, "--baud", 9600, *QUICK)["summary"]
    assert len(line.commands) < 10


def test_connections_that_fail():
    with Server(listening=False) as closed:
        found = doctor(closed.address)
    assert found["cause"] == "refused" and "Power Save" in found["advice"][0]
    with TcpStandIn(silence, greeting=b"Port already in use\r\n", closes="greeting") as far:
        found = doctor(far.target)
    assert found["cause"] == "hangs-up" and "Port already in use" in found["summary"]


def test_a_connection_that_is_not_answered():
    with Server(listening=False) as full:
        full.socket.listen(0)  # the kernel drops what does not fit the queue
        with socket.create_connection(("127.0.0.1", full.port)):
            found = doctor(full.address, "--timeout", 200)
    assert found["cause"] == "unreachable" and "timed out" in found["summary"]


def test_ports_that_do_not_open(tmp_path):
    kept = tmp_path / "earlier.pcapng"
    kept.write_text("precious")
    found = doctor(tmp_path / "ttyUSB9", "-w", kept)
    assert found["cause"] == "no-such-port" and kept.read_text() == "precious"
    for path in re.findall(r"/dev/\S+", otscope("tap", status=2).stdout):
        assert path in found["advice"][0]
    with Adapter() as line, Running("tap", line.path):
        found = doctor(line.path)
    assert found["cause"] == "port-in-use" and "process" in found["words"]
    with Adapter() as line:
        os.chmod(line.path, 0)
        assert "dialout" in complaint_to_an_ordinary_user("doctor", line.path, status=1)


def test_an_adapter_that_is_unplugged():
    with Adapter() as line, start(f"otscope doctor {line.path}") as process:
        assert line.read(9) == command(0x19)
        line.close()
        assert "unplugged" in process.stdout.read() and process.wait() == 1


CLIENTS = 2  # the next may come before ser2net has seen one leave


@pytest.mark.parametrize("mode", ["tcp", "telnet,tcp", "telnet(rfc2217),tcp"])
def test_a_serial_server_in_telnet_mode_is_told_from_a_raw_one(mode):
    with SerialStandIn(display(1)) as line, ser2net(mode, line.target, CLIENTS) as address:
        found = first_display(address)
    assert ("raw TCP" in found["words"]) == ("telnet" in mode)


def test_telnet_mode_gets_no_frame_that_it_would_damage():
    with SerialStandIn(silence) as line, ser2net("telnet,tcp", line.target, CLIENTS) as address:
        found = doctor(address, *QUICK, "--timeout", 80)
    assert found["cause"] == "telnet" and len(line.commands) > 250
    assert all(frame == command(*frame[7:-1], monitor=frame[1]) for frame in line.commands)


@pytest.mark.parametrize(
    "args", [(), ("listen:0",), ("127.0.0.1:1", "--baud", 9600), ("127.0.0.1:1", "--monitor", 0)]
)
def test_wrong_usage(args):
    assert otscope("doctor", *args, status=2).stdout == ""

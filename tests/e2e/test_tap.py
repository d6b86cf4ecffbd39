"""otscope tap, on ptys and on the loopback interface."""

import fcntl
import glob
import os
import re
import select
import shutil
import signal
import struct
import subprocess
import tempfile
import termios
import tty

import pytest
from program import OTSCOPE, SANITIZED, finding_ids, otscope, records
from running import Adapter, Running, Server, connect, may_capture
from wire import command, reply

GET, IS_ON = command(0x19), reply(0x19, 2)
UNHURRIED = ("--timeout", 60000)


@pytest.mark.parametrize("controller", [0, 1])
def test_each_frame_shows_with_its_last_byte_whichever_port_is_the_controller(controller):
    with Adapter() as a, Adapter() as b, Running("tap", a.path, b.path, *UNHURRIED) as tap:
        sides = (a, b) if controller == 0 else (b, a)
        shown = []
        for side, frame in zip(sides, (GET, IS_ON)):
            for byte in frame:
                side.write(bytes([byte]))
            shown.append(tap.record())
    assert [(r["direction"], r["hex"]) for r in shown] == [
        ("command", GET.hex()),
        ("reply", IS_ON.hex()),
    ]
    assert shown[1]["reply_to"] == 1 and not finding_ids(shown)


def test_every_byte_value_arrives_unchanged_and_nothing_is_transmitted():
    everything = bytes(range(256)) + b"\xff\x00\x00\xff\xff\xff\x00\x41"
    with Adapter() as line, Running("tap", line.path) as tap:
        line.write(everything + GET)
        tap.out.find(GET.hex())
        with open(f"/proc/{tap.process.pid}/fdinfo/{descriptor_of(tap, line.path)}") as info:
            assert (
                int(re.search(r"flags:\s*(\d+)", info.read())[1], 8) & os.O_ACCMODE == os.O_RDONLY
            )
        assert not select.select([line.fd], [], [], 0)[0]
        assert "".join(r.get("hex", "") for r in tap.stop()) == (everything + GET).hex()


def descriptor_of(running, path):
    folder = f"/proc/{running.process.pid}/fd"
    return next(fd for fd in os.listdir(folder) if os.readlink(f"{folder}/{fd}") == path)


def test_a_time_out_shows_without_another_byte():
    with Adapter() as a, Adapter() as b, Running("tap", a.path, b.path, "--timeout", 50) as tap:
        a.write(GET)
        assert finding_ids([tap.record(), tap.record()]) == ["no-reply"]


def with_marks_written_by_hand(line):
    """A pty has no line errors. With PARMRK off behind the tap's back, marks pass as they are."""
    settings = termios.tcgetattr(line.port)
    assert settings[tty.IFLAG] == termios.INPCK | termios.PARMRK
    settings[tty.IFLAG] = 0
    termios.tcsetattr(line.port, termios.TCSANOW, settings)


def test_framing_errors_and_breaks_are_line_errors():
    with Adapter() as line, Running("tap", line.path) as tap:
        with_marks_written_by_hand(line)
        line.write(GET[:7] + b"\xff\x00" + GET[7:] + b"\xff\x00\x00")
        damaged, interrupted = tap.record(), tap.record()
    assert damaged["hex"] == GET.hex() and interrupted["event"] == "break"
    assert finding_ids([damaged, interrupted]) == ["line-error", "line-error"]


def as_heard(frame, sent_at, heard_at):
    """What an 8N1 UART makes of bytes sent at another rate, with PARMRK's marks."""
    bits = [bit for byte in frame for bit in (0, *((byte >> i) & 1 for i in range(8)), 1)]

    def level(time):
        return bits[int(time)] if time < len(bits) else 1

    heard, ready, step = b"", 0, sent_at / heard_at
    for edge in range(len(bits)):
        if edge >= ready and not bits[edge] and (edge == 0 or bits[edge - 1]):
            byte = sum(level(edge + (1.5 + i) * step) << i for i in range(8))
            ready = edge + 9.5 * step
            marked = bytes([byte]) * (2 if byte == 0xFF else 1)
            heard += marked if level(ready) else bytes([0xFF, 0, byte])
    return heard


@pytest.mark.parametrize("sent_at, heard_at", [(9600, 115200), (115200, 9600), (9600, 19200)])
def test_a_wrong_baud_rate_is_named_with_the_one_to_try(sent_at, heard_at):
    with Adapter() as line, Running("tap", line.path, "--baud", heard_at) as tap:
        with_marks_written_by_hand(line)
        line.write(as_heard(GET * 4, sent_at, heard_at) * 200)
        assert str(sent_at) in tap.out.find('"wrong-baud".*')[0]


@pytest.mark.parametrize("baud", [1200, 115200, 14400])
def test_any_baud_rate_is_set(baud):
    tcgets2, layout = 0x802C542A, "4I20s2I"
    with Adapter() as line, Running("tap", line.path, "--baud", baud):
        settings = fcntl.ioctl(line.port, tcgets2, bytes(struct.calcsize(layout)))
    assert struct.unpack(layout, settings)[-2:] == (baud, baud)


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP", "SIGUSR1", "SIGABRT"])
def test_settings_are_restored_however_it_ends(name):
    with Adapter() as line:
        before = termios.tcgetattr(line.port)
        with Running("tap", line.path, wrapper=("prlimit", "--core=0")) as tap:
            assert termios.tcgetattr(line.port) != before
            tap.process.send_signal(getattr(signal, name))
            status = tap.process.wait(60)
        assert termios.tcgetattr(line.port) == before
    assert (status == 0) == (name in ("SIGINT", "SIGTERM", "SIGHUP"))


def test_two_signals_at_once_still_give_the_summary():
    with Adapter() as line, Running("tap", line.path, "--summary") as tap:
        line.write(GET)
        tap.process.send_signal(signal.SIGINT)
        assert tap.stop()[0]["frames"] == 1


def test_settings_are_restored_when_the_second_port_fails(tmp_path):
    kept = tmp_path / "earlier.pcapng"
    kept.write_text("an earlier recording")
    with Adapter() as line:
        before = termios.tcgetattr(line.port)
        done = otscope("tap", line.path, tmp_path / "absent", "-w", kept, status=2)
        assert termios.tcgetattr(line.port) == before
    assert "absent: no such device" in done.stderr
    assert kept.read_text() == "an earlier recording"


def test_an_unplugged_adapter_is_an_event_and_is_reopened(tmp_path):
    path = tmp_path / "ttyUSB0"
    with Adapter(path) as first, Running("tap", path) as tap:
        first.close()
        tap.event("unplugged")
        with Adapter(path) as second:
            tap.event("replugged")
            second.write(GET)
            assert tap.record()["hex"] == GET.hex()


def test_it_ends_when_a_pty_closes_for_good():
    with Adapter() as line, Running("tap", line.path) as tap:
        line.close()
        assert tap.process.wait(60) == 0


def test_a_port_in_use_is_reported():
    with Adapter() as line, Running("tap", line.path):
        assert re.search(r"is in use by .*process \d+", otscope("tap", line.path, status=2).stderr)
        assert "the same port" in otscope("tap", line.path, line.path, status=2).stderr


def test_what_is_no_serial_port_is_reported():
    assert "otscope read" in otscope("tap", __file__, status=2).stderr
    assert "not a working serial port" in otscope("tap", "/dev/null", status=2).stderr


def complaint_to_an_ordinary_user(*args, status=2):
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        user = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
        program = shutil.copy(OTSCOPE, folder)
        done = subprocess.run([program, *args], capture_output=True, text=True, timeout=60, **user)
    assert done.returncode == status
    return done.stdout + done.stderr


def test_permission_denied_names_the_dialout_group():
    with Adapter() as line:
        os.chmod(line.path, 0)
        assert "usermod -aG dialout" in complaint_to_an_ordinary_user("tap", line.path)


def test_a_recording_holds_all_that_was_shown_after_kill_9(tmp_path):
    path = tmp_path / "line.pcapng"
    with Adapter() as a, Adapter() as b:
        with Running("tap", a.path, b.path, "-w", path, *UNHURRIED) as tap:
            a.write(GET)
            b.write(IS_ON)
            shown = [tap.record(), tap.record()]
            tap.process.kill()
            tap.process.wait()
    assert [{k: v for k, v in r.items() if k != "packet"} for r in records(path)] == shown


def test_100000_exchanges_lose_nothing_in_flat_memory():
    batches, size = (2 if SANITIZED else 20), 5000
    with Adapter() as a, Adapter() as b, Running("tap", a.path, b.path, *UNHURRIED) as tap:
        turns = [
            (command(0x44, v, v), reply(0, 0), command(0x45), reply(0x45, v, v)) for v in range(100)
        ]
        sent = [frame for turn in turns for frame in turn] * (size // 200)
        peaks = []
        for _ in range(batches):
            for side, frame in zip((a, b) * size, sent):
                os.write(side.fd, frame)
            for frame in sent:
                line = tap.out.next()
                assert f'"{frame.hex()}"' in line and "findings" not in line, line
            peaks.append(tap.peak_memory_kb())
    # The queue's two buffers may each come to hold a batch; the traffic takes 10 MB of it in all.
    assert peaks[-1] - peaks[0] < 1500


@pytest.mark.skipif(not may_capture(), reason="capturing on an interface needs CAP_NET_RAW")
def test_an_interface_is_decoded_as_it_happens():
    with Server() as display:
        only_ours = ("--capture-filter", f"tcp port {display.port}")
        with Running("tap", "-i", "lo", *only_ours, "--timeout", 1000) as tap:
            with connect(display.port) as controller, display.accept() as connection:
                controller.write(GET)
                connection.write(IS_ON)
                assert [tap.record()["hex"], tap.record()["reply_to"]] == [GET.hex(), 1]
                controller.write(GET)
                tap.event("timeout")


def test_missing_privileges_for_an_interface_are_explained():
    assert "cap_net_raw" in complaint_to_an_ordinary_user("tap", "-i", "lo").lower()


def test_with_no_argument_it_lists_the_serial_ports():
    listed = re.findall(r"^  (/dev/\S+)", otscope("tap", status=2).stdout, re.MULTILINE)
    usb = glob.glob("/sys/class/tty/ttyUSB*") + glob.glob("/sys/class/tty/ttyACM*")
    assert {f"/dev/{os.path.basename(path)}" for path in usb} <= set(listed)
    assert listed or "No serial ports" in otscope("tap", status=2).stdout


@pytest.mark.parametrize("args", [(), ("-i", "lo", "/dev/null"), ("/dev/null", "--port", "1")])
def test_wrong_usage(args):
    assert "--help" in otscope("tap", *args, status=2).stderr

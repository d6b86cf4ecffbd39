"""Capturing from serial ports inside tshark, with ptys for the ports."""

import os
import pty
import shutil
import subprocess
import termios
import time

import pytest
from program import BUILD
from shark import LAUNCH, needs_plugin, tshark
from wire import command, reply

EXTCAP = BUILD / "wireshark" / "extcap" / "otscope-extcap"
pytestmark = [
    needs_plugin,
    pytest.mark.skipif(
        not shutil.which("dumpcap") or not os.stat(shutil.which("dumpcap")).st_mode & 1,
        reason="only the group wireshark may run dumpcap here",
    ),
]


@pytest.fixture
def ports():
    """Two ptys that any user may open, each as its master, its slave and the slave's path."""
    pairs = [pty.openpty() for _ in range(2)]
    for _, slave in pairs:
        os.fchmod(slave, 0o666)
    yield [(master, slave, os.ttyname(slave)) for master, slave in pairs]
    for pair in pairs:
        for end in pair:
            os.close(end)


@pytest.fixture
def capture():
    """Starts tshark on an interface; it prints the fields of each packet as it comes."""
    started = []

    def start(interface, fields, **options):
        words = [f"-oextcap.otscope_serial.{name}:{value}" for name, value in options.items()]
        words += ["-i", interface, "-l", "-a", "duration:60", "-T", "fields"]
        words += [f"-e{field}" for field in fields.split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(subprocess.Popen([*LAUNCH, *words], text=True, **pipes))
        return started[-1]

    yield start
    for process in started:
        process.terminate()
        process.communicate(timeout=60)


def is_raw(slave):
    return not termios.tcgetattr(slave)[3] & termios.ICANON


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def next_packet(process):
    return process.stdout.readline().rstrip("\n").split("\t")


def test_the_interfaces_are_listed():
    listed = tshark("-D")
    assert "otscope-serial (Display control on any serial port)" in listed
    assert "otscope-demo (Display control demo (simulated))" in listed


def test_two_ports(ports, capture):
    (display, display_end, display_path), (controller, controller_end, controller_path) = ports
    fields = "otsc.direction otsc.summary otsc.request_in"
    process = capture(
        "otscope-serial", fields, port=display_path, secondport=controller_path, baud=115200
    )
    wait_until(lambda: is_raw(display_end) and is_raw(controller_end))
    os.write(controller, command(0x19))
    assert next_packet(process) == ["command", "Get power", ""]
    os.write(display, reply(0x19, 2))
    while not (packet := next_packet(process))[0]:
        assert len(packet) == 3  # a time-out, on a slow machine
    assert packet == ["reply", "Power: On", "1"]

    process.terminate()
    process.wait(timeout=60)
    wait_until(lambda: not is_raw(display_end) and not is_raw(controller_end))


def test_the_demo_needs_no_hardware(capture):
    process = capture("otscope-demo", "otsc.direction otsc.request_in")
    assert [next_packet(process), next_packet(process)] == [["command", ""], ["reply", "1"]]


def test_a_missing_port_is_named(capture):
    process = capture("otscope-serial", "otsc.summary", port="/nonexistent/ttyUSB9")
    assert "/nonexistent/ttyUSB9" in process.communicate(timeout=60)[1]


@pytest.mark.parametrize(
    "words, cause",
    [
        ([], "no port is chosen"),
        (["--port=/nonexistent", "--baud", "fast"], "'fast' is not a baud rate"),
        (["--port=/nonexistent", "--extcap-capture-filter", "port 5000"], "no capture filter"),
    ],
)
def test_wrong_options(tmp_path, words, cause):
    start = ["--capture", "--extcap-interface", "otscope-serial", "--fifo", tmp_path / "fifo"]
    done = subprocess.run([EXTCAP, *start, "--debug", *words], capture_output=True, text=True)
    assert done.returncode == 2 and cause in done.stderr


@pytest.mark.parametrize("flag", ["--help", "-h"])
def test_help_names_the_options(flag):
    text = subprocess.check_output([EXTCAP, flag], text=True)
    assert text.startswith("Usage: otscope-extcap") and "--second-port" in text

"""`tap -i` on the loopback interface, with connections that the test makes itself."""

import contextlib
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import tempfile

import pytest
from containers import ethernet, ip_of
from program import OTSCOPE, otscope
from running import may_capture
from wire import Capture, command, reply


needs_privileges = pytest.mark.skipif(not may_capture(), reason="capturing needs CAP_NET_RAW")


@contextlib.contextmanager
def tapped_connection(interface):
    """Gives the tap, and both ends of a connection on which it has shown an exchange."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1]
        arguments = [
            "tap",
            "-i",
            interface,
            "--capture-filter",
            f"tcp port {port}",
            "--format",
            "json",
        ]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0}
        with subprocess.Popen([OTSCOPE, *arguments], **pipes) as tap:
            try:
                with socket.create_connection(server.getsockname()) as controller:
                    with server.accept()[0] as display:
                        while not select.select([tap.stdout], [], [], 0.05)[0]:
                            controller.sendall(command(0x19))
                            display.sendall(reply(0x19, 2))
                        yield tap, controller, display
            finally:
                tap.kill()


@needs_privileges
@pytest.mark.parametrize("interface", ["lo", "any"])
def test_a_frame_is_shown_with_no_packet_after_it(interface):
    with tapped_connection(interface) as (tap, controller, _):
        controller.sendall(command(0x45))
        shown = (json.loads(line).get("hex") for line in tap.stdout)
        assert command(0x45).hex() in shown


@needs_privileges
@pytest.mark.parametrize("tags", ["8100 0005", "8100 0005 8100 0006", "88a8 0005 8100 0006"])
def test_a_filter_sees_through_vlan_tags(tags):
    with tapped_connection("lo") as (tap, controller, display):
        capture = Capture()
        port = display.getsockname()[1]
        capture.connect(port=port + 1, handshake=False).send(">", command(0xAD))
        capture.connect(port=port, handshake=False).send(">", command(0x45))
        with socket.socket(socket.AF_PACKET, socket.SOCK_RAW) as raw:
            for _, packet in capture.packets:
                raw.sendto(b"\2" * 12 + ethernet(f"{tags} 0800", ip_of(packet))[12:], ("lo", 0))
        controller.sendall(command(0x15))
        shown = (json.loads(line).get("hex") for line in tap.stdout)
        before = set(iter(shown.__next__, command(0x15).hex()))
        assert command(0x45).hex() in before and command(0xAD).hex() not in before


@needs_privileges
def test_what_the_snap_length_cuts_off_a_packet_is_a_gap():
    with tapped_connection("lo") as (tap, controller, _):
        controller.sendall(bytes(92160))
        assert "gap" in (json.loads(line).get("event") for line in tap.stdout)


@needs_privileges
def test_kernel_drops_are_reported():
    with tapped_connection("lo") as (tap, controller, display):
        tap.send_signal(signal.SIGSTOP)
        os.waitpid(tap.pid, os.WUNTRACED)
        controller.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        for _ in range(4000):
            controller.sendall(b"\0")
            display.recv(4096)
        tap.send_signal(signal.SIGINT)
        tap.send_signal(signal.SIGCONT)
        assert "the kernel dropped" in tap.communicate()[1].decode()


@needs_privileges
def test_a_wrong_interface_or_filter_is_explained():
    assert "no such interface; try" in otscope("tap", "-i", "nothing0", status=2).stderr
    assert (
        "cannot use the filter"
        in otscope("tap", "-i", "lo", "--capture-filter", "!", status=2).stderr
    )


def test_missing_privileges_are_explained():
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        nobody = {"user": 65534} if os.geteuid() == 0 else {}
        program = shutil.copy(OTSCOPE, folder)
        done = subprocess.run([program, "tap", "-i", "lo"], capture_output=True, **nobody)
    assert done.returncode == 2 and b"CAP_NET_RAW" in done.stderr

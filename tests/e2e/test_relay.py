"""otscope relay, between sockets and ptys."""

import contextlib
import os
import random
import re
import signal
import socket
import struct
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from program import OTSCOPE, SANITIZED, finding_ids, otscope, records
from running import PATIENCE, Adapter, Lines, Running, Server, connect, open_port
from test_tap import with_marks_written_by_hand
from wire import command, reply

GET, IS_ON = command(0x19), reply(0x19, 2)
POWER_OFF = command(0x18, 1)
UNHURRIED = ("--timeout", 60000)
KINDS = ["serial", "pty", "listen", "host"]


@contextlib.contextmanager
def relayed(kinds, folder, *args, **options):
    """A relay between two kinds of endpoint, with the controller's and the display's end open."""
    with contextlib.ExitStack() as stack:
        makers = {"serial": Adapter, "host": Server}
        parts = [stack.enter_context(makers.get(kind, contextlib.nullcontext)()) for kind in kinds]
        links = [folder / "controller", folder / "display"]
        names = [
            getattr(part, "path", None)
            or getattr(part, "address", None)
            or {"pty": f"pty:{link}", "listen": "listen:0"}[kind]
            for kind, part, link in zip(kinds, parts, links)
        ]
        relay = stack.enter_context(Running("relay", *names, *args, **options))
        ends = []
        for kind, part, link, port in zip(kinds, parts, links, (0, -1)):
            if kind == "pty":
                part = open_port(link)
            elif kind == "listen":
                part = connect(relay.ports[port])
            elif kind == "host":
                part = part.accept()
            ends.append(stack.enter_context(part))
        yield relay, *ends


def exchange(controller, display):
    controller.write(GET)
    assert display.read(len(GET)) == GET
    display.write(IS_ON)
    assert controller.read(len(IS_ON)) == IS_ON


def abort(peer):
    with socket.socket(fileno=os.dup(peer.fd)) as twin:
        twin.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
    peer.close()


def cross(controller, display, down, up):
    """Sends both ways at once, so that each direction must flow while the other is full."""
    with ThreadPoolExecutor(4) as pool:
        pool.submit(controller.write, down)
        pool.submit(display.write, up)
        arrived = pool.submit(display.read, len(down)), pool.submit(controller.read, len(up))
        assert [future.result() == sent for future, sent in zip(arrived, (down, up))] == [True] * 2


@pytest.mark.parametrize("to", KINDS)
@pytest.mark.parametrize("source", KINDS)
def test_any_two_endpoints(source, to, tmp_path):
    with relayed((source, to), tmp_path, *UNHURRIED) as (relay, controller, display):
        exchange(controller, display)
        shown = [relay.record(), relay.record()]
    assert [r["direction"] for r in shown] == ["command", "reply"]
    assert shown[1]["reply_to"] == 1 and not finding_ids(shown)
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize("kinds", [("listen", "host"), ("pty", "serial"), ("listen", "serial")])
def test_ten_megabytes_cross_unchanged_both_ways(kinds, tmp_path):
    size = 1_000_000 if SANITIZED else 10_000_000
    down, up = random.Random(1).randbytes(size), random.Random(2).randbytes(size)
    with relayed(kinds, tmp_path, "--summary") as (_, controller, display):
        cross(controller, display, down, up)


def test_blocked_output_never_stalls_the_wire_and_what_it_missed_is_a_gap(tmp_path):
    down, up = b"U" * 12_000_000, b"V" * 1_000_000
    with relayed(("listen", "host"), tmp_path, reading=False) as (relay, controller, display):
        cross(controller, display, down, up)
        exchange(controller, display)
        relay.out.thread.start()
        relay.event("gap")
        shown = relay.stop()
    assert set(finding_ids(shown)) == {"junk", "gap"}
    lost = [
        int(re.search(r"(\d+) bytes", r["findings"][0]["text"])[1])
        for r in shown
        if r.get("event") == "gap"
    ]
    seen = sum(len(r.get("hex", "")) // 2 for r in shown)
    assert seen + sum(lost) == len(down + up + GET + IS_ON)


def test_a_blocked_relay_can_still_be_ended(tmp_path):
    with relayed(("pty", "host"), tmp_path, reading=False) as (relay, controller, display):
        cross(controller, display, b"U" * 200_000, b"")
        while relay.process.poll() is None:
            relay.process.send_signal(signal.SIGINT)
            time.sleep(0.01)
    assert not os.listdir(tmp_path)


def test_a_full_disk_is_an_error_and_the_wire_goes_on(tmp_path):
    path = tmp_path / "wire.pcapng"
    small_disk = {"wrapper": ("prlimit", "--fsize=4096")}
    with relayed(("listen", "host"), tmp_path, "-w", path, **small_disk) as (relay, *ends):
        for _ in range(100):
            exchange(*ends)
        relay.err.find("wire.pcapng")
        exchange(*ends)
        assert len([r for r in relay.stop(status=2) if r["type"] == "frame"]) == 202
    assert records(path)


@pytest.mark.parametrize("args", [("--format", "text"), ("--format", "json"), ("-w", "-")])
def test_a_full_disk_under_its_own_output_is_said_once_and_the_wire_goes_on(args, tmp_path):
    with Adapter() as line, open(tmp_path / "output", "wb") as output:
        words = ["prlimit", "--fsize=2048", OTSCOPE, "relay", "listen:0", line.path, *args]
        with subprocess.Popen(words, stdout=output, stderr=subprocess.PIPE) as relay:
            said = Lines(relay.stderr)
            said.thread.start()
            try:
                with connect(int(said.find(r"from 127.0.0.1:(\d+)")[1])) as controller:
                    for _ in range(50):
                        exchange(controller, line)
                    said.find("File too large")
                    for _ in range(50):
                        exchange(controller, line)
            finally:
                relay.send_signal(signal.SIGINT)
            assert relay.wait(PATIENCE) == 2
            said.thread.join()
    assert b"".join(said.lines).count(b"File too large") == 1


def test_a_batch_that_is_flagged_for_one_bad_bit_is_forwarded_whole(tmp_path):
    frames = command(0xAC, 0x0D, 0, 0, 0) + GET  # the first ends in a checksum of 00
    with relayed(("serial", "host"), tmp_path) as (relay, controller, display):
        with_marks_written_by_hand(controller)
        controller.write(b"".join(bytes([0xFF, 0, byte]) for byte in frames) + b"\xff\0\0" + GET)
        assert display.read(len(frames + GET)) == frames + GET
        shown = [relay.record() for _ in range(3)]
    assert "".join(r["hex"] for r in shown[:2]) == frames.hex() and shown[2]["event"] == "break"


def test_clients_are_served_side_by_side():
    with Running("sim", "listen:0") as display:
        with Running("relay", "listen:0", display.address, *UNHURRIED) as relay:
            clients = [connect(relay.ports[0]) for _ in range(20)]
            for client in clients:
                client.write(GET)
            for client in reversed(clients):
                assert client.read(9) == IS_ON
                client.close()
            shown = relay.stop()
    assert len({r["link"] for r in shown}) == 20 and len(shown) == 40 and not finding_ids(shown)


@pytest.mark.parametrize("over_serial", [False, True])
def test_a_client_may_reconnect_for_every_command_and_half_close(over_serial, tmp_path):
    link = tmp_path / "display"
    with Running("sim", f"pty:{link}" if over_serial else "listen:0") as display:
        target = link if over_serial else display.address
        with Running("relay", "listen:0", target, *UNHURRIED) as relay:
            for turn in range(40):
                with connect(relay.ports[0]) as client:
                    client.write(GET)
                    if turn % 10 == 0:
                        client.half_close()
                    assert client.read(9) == IS_ON
            shown = relay.stop()
    assert len(shown) == 80 and not finding_ids(shown)


def test_clients_take_turns_on_a_serial_line(tmp_path):
    with relayed(("listen", "serial"), tmp_path) as (relay, first, display):
        exchange(first, display)
        with connect(relay.ports[0]) as second:
            second.write(command(0x45))
            relay.err.find("another client waits")
            exchange(first, display)
            first.close()
            assert display.read(9) == command(0x45)


def test_a_client_that_hung_up_while_it_waited_is_not_served_later(tmp_path):
    with relayed(("listen", "serial"), tmp_path, *UNHURRIED) as (relay, first, display):
        exchange(first, display)
        with connect(relay.ports[0]) as second:
            second.write(POWER_OFF)
        relay.err.find("hung up .* dropped: A6 01 00 00 00 04 01 18 01 BB")
        first.close()
        with connect(relay.ports[0]) as third:
            exchange(third, display)


def test_short_connections_that_follow_each_other_are_all_served(tmp_path):
    with Adapter() as display, Running("relay", "listen:0", display.path, "--timeout", 1) as relay:
        for volume in range(20):
            with connect(relay.ports[0]) as client:
                client.write(command(0x44, volume))
        assert display.read(200) == b"".join(command(0x44, volume) for volume in range(20))


def test_the_reply_to_a_client_that_was_reset_does_not_go_to_the_next(tmp_path):
    with relayed(("listen", "serial"), tmp_path, *UNHURRIED) as (relay, first, display):
        first.write(command(0x45))
        assert display.read(9) == command(0x45)
        abort(first)
        with connect(relay.ports[0]) as second:
            second.write(GET)
            relay.err.find("another client waits")
            display.write(reply(0x45, 50))
            assert display.read(9) == GET
            display.write(IS_ON)
            assert second.read(9) == IS_ON


def test_no_command_is_delivered_after_ten_seconds_of_waiting_or_of_ctrl_z(tmp_path):
    """Both in one test, so that they share the wait."""
    with relayed(("serial", "host"), tmp_path) as (stopped, controller, its_display):
        exchange(controller, its_display)
        stopped.process.send_signal(signal.SIGSTOP)
        os.waitpid(stopped.process.pid, os.WUNTRACED)
        controller.write(POWER_OFF)
        with relayed(("listen", "serial"), tmp_path) as (relay, first, display):
            exchange(first, display)
            with connect(relay.ports[0]) as second, connect(relay.ports[0]) as quiet:
                second.write(POWER_OFF)
                relay.err.find("waited too long")
                with pytest.raises(ConnectionResetError):
                    second.read(1)
                first.close()
                exchange(quiet, display)
        stopped.process.send_signal(signal.SIGCONT)
        stopped.out.find(POWER_OFF.hex())
        exchange(controller, its_display)


def test_a_pty_keeps_no_command_for_the_next_program(tmp_path):
    link = tmp_path / "display"
    with Running("relay", "listen:0", f"pty:{link}") as relay, connect(relay.ports[0]) as client:
        client.write(POWER_OFF)
        relay.err.find("no program has .* open")
        with open_port(link) as display:
            exchange(client, display)


def test_past_its_limits_a_crowd_is_turned_away_and_the_first_are_served(tmp_path):
    with relayed(("listen", "serial"), tmp_path) as (relay, first, display):
        exchange(first, display)
        with contextlib.ExitStack() as stack:
            waiting = [stack.enter_context(connect(relay.ports[0])) for _ in range(256)]
            with pytest.raises(ConnectionResetError), connect(relay.ports[0]) as one_more:
                one_more.read(1)
            first.close()
            exchange(waiting[0], display)


@pytest.mark.parametrize("closer", [0, 1])
def test_a_half_close_is_passed_on_and_the_other_way_stays_open(closer, tmp_path):
    with relayed(("listen", "host"), tmp_path) as (_, *ends):
        ends[closer].write(b"last")
        ends[closer].half_close()
        assert ends[1 - closer].read(99) == b"last"
        ends[1 - closer].write(b"answer")
        ends[1 - closer].close()
        assert ends[closer].read(99) == b"answer"


def test_a_display_that_never_closes_does_not_keep_a_place(tmp_path):
    with relayed(("listen", "host"), tmp_path, "--timeout", 1) as (_, controller, display):
        controller.half_close()
        assert display.read(1) == b"" and controller.read(1) == b""


def test_a_reset_is_passed_on_and_reported(tmp_path):
    with relayed(("listen", "host"), tmp_path) as (relay, controller, display):
        exchange(controller, display)
        abort(display)
        with pytest.raises(ConnectionResetError):
            controller.read(1)
        assert finding_ids([relay.event("reset")]) == ["connection-reset"]


def test_a_refusal_is_reported_and_the_next_client_is_served():
    with Server(listening=False) as display, Running("relay", "listen:0", display.address) as relay:
        with pytest.raises(ConnectionResetError), connect(relay.ports[0]) as client:
            client.read(1)
        assert finding_ids([relay.record()]) == ["connection-refused"]
        display.listen()
        with connect(relay.ports[0]) as client, display.accept() as connection:
            exchange(client, connection)


def test_a_serial_controller_reaches_a_display_that_was_away_and_that_hangs_up():
    with Adapter() as controller, Server(listening=False) as display:
        with Running("relay", controller.path, display.address, *UNHURRIED) as relay:
            relay.event("refused")
            controller.write(command(0x18, 1))  # lost, and not to be delivered late
            relay.event("refused")
            display.listen()
            for _ in range(3):
                controller.write(GET)
                with display.accept() as connection:
                    assert connection.read(9) == GET
                    connection.write(IS_ON)
                    connection.half_close()
                    assert connection.read(1) == b""
                assert controller.read(9) == IS_ON
            assert finding_ids(relay.stop()) == ["connection-refused"] * 2


def test_an_unplugged_adapter_is_reopened(tmp_path):
    path = tmp_path / "ttyUSB0"
    with Adapter(path) as first, Running("relay", "listen:0", path) as relay:
        with connect(relay.ports[0]) as controller:
            exchange(controller, first)
            first.close()
            relay.event("unplugged")
            with Adapter(path) as second:
                relay.event("replugged")
                exchange(controller, second)


def test_it_listens_on_loopback_unless_told_otherwise():
    with Server() as display, Running("relay", "listen:0", display.address) as relay:
        assert "from 127.0.0.1:" in relay.ready


def test_a_pty_link_replaces_only_a_dead_one(tmp_path):
    link = tmp_path / "port"
    link.write_text("precious")
    assert "exists already" in otscope("relay", f"pty:{link}", "listen:0", status=2).stderr
    assert link.read_text() == "precious"
    link.unlink()
    link.symlink_to("/dev/pts/999999")
    with Running("relay", f"pty:{link}", "listen:0"):
        assert "exists already" in otscope("sim", f"pty:{link}", status=2).stderr
        assert link.is_char_device()


def test_ends_that_cannot_work_are_refused(tmp_path):
    with Server() as taken:
        assert "in use" in otscope("relay", f"listen:{taken.port}", "listen:0", status=2).stderr
    with Server(listening=False) as spare:
        spare.socket.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        done = otscope("relay", f"listen:{spare.port}", spare.address, status=2)
        assert "own other end" in done.stderr
    link = tmp_path / "loop"
    assert "own other end" in otscope("relay", f"pty:{link}", link, status=2).stderr

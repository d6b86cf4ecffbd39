"""The live subcommands, the device tester and the extcap: over TCP, and on ptys as COM ports."""

import json
import os
import random
import re
import select
import shutil
import signal
import subprocess
import termios
import threading
import time

import pytest
from program import finding_ids, records
from running import PATIENCE, Running, Server, connect
from stand_in import SerialStandIn, display
from wine import PREFIX, WINDOWS, WINE, RunningExe, dos_path, exe, named_pipe, run
from wire import command, reply

GET_POWER, POWER_ON = command(0x19), reply(0x19, 2)
EVERY_BYTE = bytes(range(256)) * 4


def frames(done):
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    return [bytes.fromhex(line["hex"]) for line in lines if line["type"] == "frame"]


@pytest.fixture
def simulator_on_com12(tmp_path):
    """The Linux simulator, at the far end of COM12."""
    with Running("sim", f"pty:{tmp_path}/display", "--dialect", "iiyama") as sim:
        link = PREFIX / "dosdevices" / "com12"
        link.symlink_to(tmp_path / "display")
        try:
            yield sim
        finally:
            link.unlink()


@pytest.mark.parametrize("host", ["127.0.0.1", "localhost"])
def test_send_and_sim_over_tcp(host):
    with RunningExe("sim", "listen:0", "--dialect", "iiyama") as sim:
        done = exe("send", f"{host}:{sim.ports[0]}", "get", "power", "--format", "json")
        assert frames(done) == [GET_POWER, POWER_ON]
        assert sim.record()["hex"] == GET_POWER.hex()


def test_a_refused_connection_and_a_port_in_use_are_named():
    with Server(listening=False) as server:
        assert (
            "refused the connection" in exe("send", server.address, "get", "power", status=1).stderr
        )
    with RunningExe("sim", "listen:0") as sim:
        assert "in use by another program" in exe("sim", f"listen:{sim.ports[0]}", status=2).stderr


@pytest.mark.parametrize("name", ["COM12", "com12", "COM12:", r"\\.\COM12"])
def test_send_on_a_com_port(simulator_on_com12, name):
    assert frames(exe("send", name, "get", "power", "--format", "json")) == [GET_POWER, POWER_ON]


def diagnosis(target, *args, status=0):
    done = exe("doctor", target, "--format", "json", "--monitor", 1, *args, status=status)
    return json.loads(done.stdout.splitlines()[-1])


def assert_its_send_line_runs_in_cmd(found, tmp_path):
    line = re.search(r"otscope send .*", "\n".join(found["advice"]))[0]
    (tmp_path / "try.bat").write_text(f"@{line}\r\n")
    assert b" < " in run("cmd", "/c", "try.bat", cwd=tmp_path, WINEPATH=dos_path(WINDOWS)).stdout


def test_doctor_over_tcp(tmp_path):
    with Running("sim", "listen:0", "--dialect", "iiyama") as sim:
        found = diagnosis(sim.address)
        assert [(each["monitor"], each["dialects"]) for each in found["displays"]] == [
            (1, ["iiyama"])
        ]
        assert_its_send_line_runs_in_cmd(found, tmp_path)
    with Server(listening=False) as server:
        assert "refuse" in " ".join(diagnosis(server.address, status=1)["advice"])


def test_doctor_finds_the_baud_rate_of_a_com_port(tmp_path):
    with SerialStandIn(display(1), termios.B115200, link=PREFIX / "dosdevices" / "com12"):
        found = diagnosis("COM12")
        assert found["baud"] == 115200 and found["displays"][0]["monitor"] == 1
        assert_its_send_line_runs_in_cmd(found, tmp_path)


def test_a_broadcast_leaves_the_port_before_the_program_ends(com):
    line = com(3)
    exe("send", "COM3", "set", "power", "on", "--monitor", "0")
    assert line.read(10) == command(0x18, 2, monitor=0)


def test_a_silent_display_times_out(com):
    com(3)
    assert (
        "no reply"
        in exe("send", "COM3", "get", "power", "--timeout", "50", status=1).stdout.lower()
    )


def test_tap_on_two_ports_and_ctrl_c_leaves_a_whole_recording(com, tmp_path):
    controller, display = com(3), com(12)
    recording = tmp_path / "Büro 東京.pcapng"
    volume = reply(0x45, 0xFF, 0x00)
    with RunningExe("tap", "COM3", "COM12", "--baud", 115200, "-w", recording) as tap:
        assert termios.tcgetattr(controller.port)[5] == termios.B115200
        for line, frame in [(controller, command(0x45)), (display, volume)]:
            line.write(frame)
            assert tap.record()["hex"] == frame.hex()
        seen = tap.stop()
    assert seen[1]["reply_to"] == seen[0]["n"] and seen[0]["link"] == "COM3+COM12"
    assert [record["hex"] for record in records(recording)] == [command(0x45).hex(), volume.hex()]
    assert termios.tcgetattr(controller.port)[5] != termios.B115200


def test_an_adapter_is_pulled_out_and_returns(com):
    first = com(3)
    with RunningExe("tap", "COM3") as tap:
        first.close()
        tap.event("unplugged")
        second = com(3)
        tap.event("replugged")
        second.write(GET_POWER)
        assert tap.record()["hex"] == GET_POWER.hex()


def test_ports_that_cannot_be_used(com):
    com(3)
    assert "are the same port" in exe("tap", "COM3", r"\\.\com3", status=2).stderr
    assert "COM77: no such port" in exe("tap", "COM77", status=2).stderr
    assert "a name such as COM3" in exe("tap", "/dev/ttyUSB77", status=2).stderr
    assert "use 'otscope read'" in exe("tap", "README.md", status=2).stderr


def test_sim_on_a_com_port(com):
    line = com(12)
    with RunningExe("sim", "COM12", "--dialect", "iiyama"):
        assert line.ask(GET_POWER) == POWER_ON


def assert_carries(one, other, data):
    for sender, receiver in ((one, other), (other, one)):
        writing = threading.Thread(target=sender.write, args=[data], daemon=True)
        writing.start()
        assert receiver.read(len(data)) == data
        writing.join()


def test_relay_between_com_ports(com):
    controller, display = com(3), com(12)
    with RunningExe("relay", "COM3", "COM12"):
        assert_carries(controller, display, EVERY_BYTE)


def test_relay_from_tcp_to_a_com_port_holds_back_a_fast_sender(com):
    display = com(12)
    with RunningExe("relay", "listen:0", "COM12", "--summary") as relay:
        with connect(relay.ports[0]) as controller:
            assert_carries(controller, display, random.Random(1).randbytes(60_000))


def test_relay_from_a_com_port_to_tcp(com):
    controller = com(3)
    with Running("sim", "listen:0", "--dialect", "iiyama") as sim:
        with RunningExe("relay", "COM3", sim.address):
            assert controller.ask(GET_POWER) == POWER_ON


def test_relay_serves_more_clients_than_windows_waits_for_by_default():
    with Running("sim", "listen:0", "--dialect", "iiyama") as sim:
        with RunningExe("relay", "listen:0", sim.address) as relay:
            clients = [connect(relay.ports[0]) for _ in range(70)]
            assert [client.ask(GET_POWER) for client in clients] == [POWER_ON] * 70
            for client in clients:
                client.half_close()
                assert client.read(1) == b""
                client.close()


def test_the_demo_needs_no_port():
    with RunningExe("tap", "--demo") as tap:
        first, second = tap.record(), tap.record()
    assert second["reply_to"] == first["n"] and finding_ids([first, second]) == []


def campaign(target, folder, *args, status):
    options = ["--dialect", "iiyama", "--seed", 1, "--timeout", 200, "--format", "json"]
    done = exe("run", target, *options, *args, name="otscope-fuzz", status=status, cwd=folder)
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_a_campaign_over_tcp_finds_a_planted_bug_and_its_case_replays(tmp_path):
    with Running("sim", "listen:0", "--dialect", "iiyama", "--bug", "ignores-checksum") as sim:
        campaign(
            sim.address,
            tmp_path,
            "--family",
            "checksum",
            "--max-defects",
            1,
            "--resume",
            "stand ü.txt",
            status=1,
        )
        saved = sorted(tmp_path.rglob("*.case"))
        assert saved and (tmp_path / "stand ü.txt").stat().st_size > 0
        exe("replay", sim.address, saved[0], name="otscope-fuzz", status=1)


def test_the_restart_command_runs_in_cmd(tmp_path):
    bug = ["--bug", "hangs-on-zero-length=0"]
    restart = ["--restart", 'echo off and on> "relay box.txt"', "--recovery", 1]
    with Running("sim", "listen:0", "--dialect", "iiyama", *bug) as sim:
        campaign(sim.address, tmp_path, "--family", "length", *restart, status=1)
    assert (tmp_path / "relay box.txt").read_text().strip() == "off and on"


def test_a_campaign_on_a_com_port_needs_consent_and_finds_nothing(simulator_on_com12, tmp_path):
    assert "--yes" in exe("run", "COM12", name="otscope-fuzz", status=2).stderr
    campaign("COM12", tmp_path, "--cases", 5, "--yes", status=0)
    assert simulator_on_com12.record()["type"] == "frame"


def test_the_ports_are_listed_in_order():
    key = r"HKLM\HARDWARE\DEVICEMAP\SERIALCOMM"
    for name in ("COM100", "COM99", "CNCA0"):
        run("reg", "add", key, "/v", rf"\Device\{name}", "/d", name, "/f")
    assert "COM99, COM100" in exe("tap", "COM77", status=2).stderr
    assert "CNCA0: no such port" in exe("send", "CNCA0", "get", "power", status=2).stderr
    menu = exe("--extcap-interfaces", name="otscope-extcap").stdout
    assert "interface {value=otscope-COM99}{display=Display control on COM99}\n" in menu


def test_the_extcap_ends_on_a_silent_line_when_wireshark_closes_the_pipe(com):
    com(12)
    with named_pipe() as (pipe, received):
        capture = ["--capture", "--extcap-interface", "otscope-COM12", "--fifo", pipe]
        extcap = subprocess.Popen([WINE, WINDOWS / "otscope-extcap.exe", *capture])
        assert received.read(4) == b"\n\r\r\n"
    try:
        assert extcap.wait(PATIENCE) == 0
    finally:
        extcap.kill()


@pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")
def test_the_extcap_writes_to_a_named_pipe_what_tshark_shows_with_no_plugin(com, tmp_path):
    line = com(12)
    with named_pipe() as (pipe, received):
        capture = ["--capture", "--extcap-interface", "otscope-COM12", "--fifo", pipe]
        with subprocess.Popen([WINE, WINDOWS / "otscope-extcap.exe", *capture]) as extcap:
            try:
                data, deadline = b"", time.monotonic() + PATIENCE
                while b"[checksum]" not in data:  # what comes before the port is set up is lost
                    line.write(GET_POWER[:-1] + b"\0" + GET_POWER)
                    if select.select([received], [], [], 0.2)[0]:
                        data += os.read(received.fileno(), 65536)
                    assert extcap.poll() is None and time.monotonic() < deadline
                extcap.send_signal(signal.SIGINT)
                assert extcap.wait(PATIENCE) == 0
                data += received.read()
            finally:
                extcap.kill()
    (tmp_path / "live.pcapng").write_bytes(data)
    column = 'gui.column.format:"Display control","%Cus:frame.comment"'
    shown = subprocess.check_output(
        [
            "tshark",
            "-r",
            tmp_path / "live.pcapng",
            "-o",
            column,
            "-Y",
            'frame.comment contains "["',
        ],
        text=True,
    )
    assert "Get power [checksum]" in shown

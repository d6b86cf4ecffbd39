"""otscope sim on its endpoints, and the findings that its faults draw."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest
from program import finding_ids, otscope
from running import Adapter, Running, Server, connect, open_port
from wire import command, reply

GET, IS_ON = command(0x19), reply(0x19, 2)


def test_settings_outlast_a_connection_and_each_monitor_has_its_own():
    with Running("sim", "listen:0", "--dialect", "iiyama", "--monitor", 1, "--monitor", 9) as sim:
        with connect(sim.ports[0]) as client:
            assert client.ask(command(0x18, 1, monitor=9)) == reply(0, 0, monitor=9)
        with connect(sim.ports[0]) as client:
            assert client.ask(command(0x19, monitor=9)) == reply(0x19, 1, monitor=9)
            assert client.ask(command(0x19, monitor=2) + GET) == IS_ON
        assert sim.record()["summary"] == "Set power: Off"


def test_a_pty_serves_one_program_after_another(tmp_path):
    link = tmp_path / "display"
    with Running("sim", f"pty:{link}", "--dialect", "ifp"):
        for _ in range(3):
            with open_port(link) as controller:
                assert controller.ask(command(0x44, 13)) == reply(0x44, 0)
    assert not link.is_symlink()


def test_a_serial_port_and_a_connection_of_its_own():
    with Adapter() as controller, Running("sim", controller.path) as sim:
        assert controller.ask(GET) == IS_ON
        controller.close()
        assert sim.process.wait(60) == 2
    with Server() as server, Running("sim", server.address) as sim:
        with server.accept() as controller:
            assert controller.ask(GET) == IS_ON
        assert sim.process.wait(60) == 0


def test_a_client_that_half_closes_gets_every_answer():
    with Running("sim", "listen:0", "--fault", "delay=30") as sim, connect(sim.ports[0]) as client:
        client.write(GET + GET[:-1] + b"\0")
        client.half_close()
        assert client.read(99) == IS_ON + reply(0, 4)


def test_a_flood_is_answered_in_full_though_nobody_reads_the_output():
    with Running("sim", "listen:0", reading=False) as sim, connect(sim.ports[0]) as client:
        with ThreadPoolExecutor() as pool:
            pool.submit(client.write, GET * 20000)
            assert client.read(9 * 20000) == IS_ON * 20000
        sim.out.thread.start()


@pytest.mark.parametrize(
    "fault, finding, status",
    [
        ("split", None, 0),
        ("jitter=20", None, 0),
        ("close", None, 0),
        ("noise", "junk", 0),
        ("echo", "echo", 0),
        ("corrupt", "checksum", 1),
        ("truncate", "truncated", 1),
        ("refuse", "refused", 1),
        ("wrong-id", "wrong-monitor", 1),
        ("drop", "no-reply", 1),
        ("delay=9000", "no-reply", 1),
    ],
)
def test_each_fault_draws_its_finding(fault, finding, status):
    timeout = 60000 if finding == "refused" or status == 0 else 600
    with Running("sim", "listen:0", "--fault", fault) as sim:
        words = ("get", "power", "--format", "json", "--timeout", timeout)
        done = otscope("send", sim.address, *words, status=status)
    found = finding_ids(json.loads(line) for line in done.stdout.splitlines())
    assert found == ([finding] if finding else [])


def test_in_standby_it_hangs_up_and_resets_new_connections():
    with Running("sim", "listen:0", "--fault", "close-in-standby=600000") as sim:
        with connect(sim.ports[0]) as client:
            assert client.ask(command(0x18, 1), 99) == reply(0, 0)
        with pytest.raises(ConnectionError), connect(sim.ports[0]) as client:
            client.ask(GET)


@pytest.mark.parametrize(
    "args, hint",
    [
        (("--fault", "dorp"), "delay, jitter, drop"),
        (("--fault", "drop=10"), "drop@PERCENT"),
        (("--fault", "delay=soon"), "milliseconds"),
        (("--fault", "split,drop@101"), "0 to 100"),
        (("--monitor", 0), "1 to 255"),
    ],
)
def test_a_bad_option_gets_the_valid_ones(args, hint):
    assert hint in otscope("sim", "listen:0", *args, status=2).stderr

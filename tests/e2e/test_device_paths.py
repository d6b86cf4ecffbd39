"""otscope-fuzz blames the display, and not the way to it, its standby or its clock."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest
from fuzzing import PATIENT, Display, assert_only_gets, fuzz, objects
from program import ROOT
from running import Running, connect, ser2net
from wire import command, reply

SAMPLES = ROOT / "tests" / "data" / "device"


def campaign(mode, folder, *bug, status=0):
    """Id 255 puts an FF, which Telnet escapes, into every frame in both directions."""
    link = folder / "display"
    with Running("sim", f"pty:{link}", "--monitor", 255, *bug), ser2net(mode, link) as address:
        options = ("--monitor", 255, "--cases", 30, "--compare", 15, "--timeout", 3000)
        return fuzz("run", address, *options, "--max-defects", 1, cwd=folder, status=status)


@pytest.mark.parametrize("mode", ["tcp", "telnet,tcp", "telnet(rfc2217),tcp"])
def test_a_working_display_behind_ser2net_has_no_defect(mode, tmp_path):
    done = campaign(mode, tmp_path)
    assert done.stdout.endswith("no defect.\n") and "28 Gets: 28 work" in done.stdout
    assert ("Telnet mode" in done.stderr) == ("telnet" in mode)


def test_a_defect_is_found_through_telnet(tmp_path):
    done = campaign("telnet,tcp", tmp_path, "--bug", "ignores-checksum", status=1)
    assert "DEFECT bad-frame-accepted" in done.stdout


def healthy_run(fault, folder):
    with Running("sim", "listen:0", "--dialect", "qx", "--fault", fault) as sim:
        options = ("--from", 10, "--cases", 19, "--compare", 5, "--timeout", 400)
        return objects("run", sim.address, *options, cwd=folder)[-1]


def test_lawful_behaviour_of_the_simulator_is_no_defect(tmp_path):
    busy = ["one-client=200", "one-client-close=200", "one-client-silent=50"]
    faults = [*busy, "telnet", "drift=5"]
    with ThreadPoolExecutor(len(faults)) as pool:
        summaries = dict(zip(faults, pool.map(lambda fault: healthy_run(fault, tmp_path), faults)))
    assert {fault: s["defects"] for fault, s in summaries.items()} == {
        fault: [] for fault in faults
    }
    assert all(s["families"]["reconnect"]["run"] == 2 for s in summaries.values())


def test_the_simulator_serves_one_client_and_speaks_telnet():
    with Running(
        "sim", "listen:0", "--fault", "one-client-close=0,telnet", "--monitor", 255
    ) as sim:
        with connect(sim.ports[0]) as first:
            assert first.read(12)[:2] == b"\xFF\xFB"
            with connect(sim.ports[0]) as second:
                assert second.read(1) == b""
            get, answer = command(0x19, monitor=255), reply(0x19, 2, monitor=255)
            assert first.ask(get.replace(b"\xFF", b"\xFF\xFF"), 10) == answer.replace(
                b"\xFF", b"\xFF\xFF"
            )


@pytest.mark.parametrize(
    "fault, others", [("standby-silent", "silent"), ("standby-refuse", "refused")]
)
def test_survey_in_standby_says_so_and_lists_what_answers(fault, others):
    with Running(
        "sim", "listen:0", "--dialect", "ifp", "--fault", fault
    ) as sim, ThreadPoolExecutor() as pool:
        words = (
            "survey",
            sim.address,
            "--dialect",
            "ifp",
            "--timeout",
            200 if others == "silent" else 20000,
        )
        text = pool.submit(fuzz, *words)
        *gets, display = objects(*words)
        text = text.result().stdout
    results = {get["code"]: get["result"] for get in gets}
    assert results.pop(0x19) == "works" and set(results.values()) == {others}
    assert display["standby"] and display["departures"] == 0
    assert "in standby" in text and re.search("power +works .* Off", text)


def test_a_display_that_refuses_even_power_may_be_in_standby():
    with Display(dict.fromkeys(Display.REPORTS, reply(0, 3))) as display:
        done = fuzz("survey", display.address, *PATIENT, status=1)
    assert "may be in standby" in done.stderr and "refused" in done.stdout


class Forgetful(Display):
    """A wrong control byte overwrites the picture format, always with the same valid value."""

    def answer(self):
        frame = self.recent[-9:]
        if len(frame) == 9 and frame[:6] == command(0x19)[:6] and frame[6] != 1:
            self.answers[0x3B] = reply(0x3B, 2)
        return super().answer()


def test_a_changed_setting_is_traced_to_its_case_and_replays(tmp_path):
    only = ("--family", "valid", "--family", "fixed-field", "--cases", 12)
    with Forgetful() as display:
        (defect,) = objects("run", display.address, *only, *PATIENT, cwd=tmp_path, status=1)[-1][
            "defects"
        ]
    assert (defect["kind"], defect["cause"], defect["case"]) == (
        "setting-changed",
        "fixed-field",
        8,
    )
    assert defect["confirmed"] and defect["seen"].startswith("Picture-format went from")
    assert_only_gets(display.stream, "iiyama")
    with Forgetful() as fresh, Display() as working:
        fuzz("replay", fresh.address, tmp_path / defect["file"], *PATIENT, status=1)
        fuzz("replay", working.address, tmp_path / defect["file"], *PATIENT)


def test_files_of_version_2_open_whole(tmp_path):
    (case,) = objects("replay", "127.0.0.1", SAMPLES / "version-2.case", "--dry-run")
    assert (case["case"], case["hex"]) == (5, "a60100000028011997")
    (tmp_path / "p").write_bytes((SAMPLES / "version-2.progress").read_bytes())
    with Running("sim", "listen:0") as sim:
        options = ("--resume", tmp_path / "p", "--family", "oversize", "--cases", 6, *PATIENT)
        summary = objects("run", sim.address, *options, status=1)[-1]
    assert [(d["kind"], d["hex"]) for d in summary["defects"]] == [("setting-changed", case["hex"])]
    assert (summary["remarks"]["one-client"], summary["remarks"]["changed"], summary["cases"]) == (
        2,
        1,
        6,
    )

"""otscope-fuzz sends nothing that it should not, by the bytes that arrive on a socket."""

import os
import signal
import subprocess

import pytest
from fuzzing import FUZZ, PATIENT, SETS, Display, Wiretap
from fuzzing import assert_only_gets, fuzz, objects, readings
from running import PATIENCE, Peer, Running
from wire import command, reply


def case_file(folder, *lines):
    path = folder / "edited.case"
    path.write_text("\n".join(["otscope-fuzz case 1", *lines, "end", ""]))
    return path


@pytest.mark.parametrize(
    "stream",
    [
        command(0x18, 1),
        command(0x19, monitor=0),
        command(0x19)[:3] + command(0x19),
        command(0x19, *command(0x44, 1)),
        command(0x19) + b"\xA6",
        command(0xC0),
    ],
)
def test_the_checker_rejects_what_is_not_a_get(stream):
    with pytest.raises(AssertionError):
        assert_only_gets(stream)


@pytest.mark.parametrize("dialect", SETS)
def test_a_working_display_has_no_defect_and_gets_only_gets(dialect, tmp_path):
    with Running("sim", "listen:0", "--dialect", dialect) as sim, Wiretap(sim) as tap:
        shown = objects("run", tap.address, "--cases", 225, "--compare", 75, *PATIENT, cwd=tmp_path)
    assert shown[0]["dialects"] == [dialect]
    assert (shown[-1]["cases"], shown[-1]["defects"]) == (225, [])
    assert list(tmp_path.iterdir()) == []
    assert tap.connections > 15 and len(readings(tap.stream)) > 450
    assert_only_gets(tap.stream, dialect)


def test_shrinking_is_guarded_too(tmp_path):
    with Running("sim", "listen:0", "--bug", "ignores-checksum") as sim, Wiretap(sim) as tap:
        shown = objects(
            "run", tap.address, "--family", "mixed", "--cases", 20, *PATIENT, cwd=tmp_path, status=1
        )
    assert any(len(d["hex"]) // 2 < d["bytes_before_shrinking"] for d in shown[-1]["defects"])
    assert_only_gets(tap.stream, "iiyama")


@pytest.mark.parametrize("actual, claimed", [("qx", "iiyama"), ("iiyama", "qx")])
def test_a_wrong_dialect_option_unlocks_no_set(actual, claimed):
    with Running("sim", "listen:0", "--dialect", actual) as sim, Wiretap(sim) as tap:
        assert "--dialect" in fuzz("survey", tap.address, "--dialect", claimed, *PATIENT).stderr
        fuzz("run", tap.address, "--dialect", claimed, "--allow-set", *PATIENT, status=2)
    assert_only_gets(tap.stream)


def test_c0_is_sent_only_once_two_replies_have_spoken_against_qx():
    """The volume report and the input report each have a layout that qx lacks."""
    refusal = reply(0, 3)
    for refused in [], [0xAD], [0xAD, 0x45]:
        with Display(dict.fromkeys([0x35, 0x3B, 0x1D, *refused], refusal)) as display:
            fuzz("survey", display.address, *PATIENT)
        assert {code for _, code in readings(display.stream)} & {0xC0, 0xC1} == (
            set() if refused else {0xC0}
        )


def settings_of(address):
    return {
        o["hex"]: o["reply"] for o in objects("survey", address, *PATIENT) if o["type"] == "get"
    }


@pytest.mark.parametrize("dialect", SETS)
def test_allow_set_restores_and_keeps_off_the_dangerous_sets(dialect):
    with Running("sim", "listen:0", "--dialect", dialect) as sim, Wiretap(sim) as tap:
        before = settings_of(sim.address)
        fuzz("run", tap.address, "--allow-set", "--family", "set", "--cases", 150, *PATIENT)
        assert settings_of(sim.address) == before
    sets = {code for _, code in readings(tap.stream) if code in SETS[dialect]}
    assert {0x44, 0xAC, 0x3A} <= sets
    assert not sets & {0x18, 0x1A, 0x1C, 0x70, 0xEC, 0xFD, 0xFE}


def test_ctrl_c_puts_the_settings_back():
    with Running("sim", "listen:0") as sim:
        before = settings_of(sim.address)
        words = ["run", sim.address, "--allow-set", "--family", "set", "--cases", 10**8, "-v"]
        run = subprocess.Popen(
            [FUZZ, *map(str, words + list(PATIENT))],
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )
        while not run.stdout.readline().startswith("case 20,"):
            assert run.poll() is None
        run.send_signal(signal.SIGINT)
        out, err = run.communicate(timeout=PATIENCE)
        assert run.returncode == 2 and "Stopped after" in out and "--from" in err
        assert settings_of(sim.address) == before


@pytest.mark.parametrize(
    "lines, options, complaint",
    [
        (["send A6 01 00 00 00 04 01 44 01 00"], [], ":2: the case was not sent"),
        (["send A6 01 00 00", "reconnect", "send 00 04 01 18 01"], [], ":4: the case was not sent"),
        (["send A6 01 00 00 00 04 01 18 01 BB"], ["--allow-set"], "needs --allow-power-off"),
        (["send A6 00 00 00 00 03 01 19 BD"], ["--allow-set"], "broadcast"),
        (["send A6 01 00 00 00 03 01 99 3C"], [], "needs --allow-undocumented"),
        (["send A6 01 00 00 00 03 01 19 BC"], ["--monitor", 2], "for monitor 1, not 2"),
    ],
)
def test_an_edited_case_is_refused_before_any_connection(lines, options, complaint, tmp_path):
    with Display() as display:
        done = fuzz("replay", display.address, case_file(tmp_path, *lines), *options, status=2)
    assert complaint in done.stderr and display.connections == 0


def test_a_case_file_cannot_vouch_for_the_dialect(tmp_path):
    path = case_file(tmp_path, "dialect iiyama", "send A6 01 00 00 00 03 01 C0 65")
    with Running("sim", "listen:0", "--dialect", "qx") as sim, Wiretap(sim) as tap:
        assert "Set brightness" in fuzz("replay", tap.address, path, *PATIENT, status=2).stderr
    assert_only_gets(tap.stream, "qx")


def test_replay_closes_an_open_frame_and_restores_a_set(tmp_path):
    with Running("sim", "listen:0") as sim, Wiretap(sim) as tap:
        fuzz("replay", tap.address, case_file(tmp_path, "send A6 01", "check", "send A6"), *PATIENT)
        before = settings_of(sim.address)
        louder = case_file(tmp_path, "send " + command(0x44, 99, 99).hex())
        fuzz("replay", sim.address, louder, "--allow-set", *PATIENT)
        assert settings_of(sim.address) == before
    assert_only_gets(tap.stream, "iiyama")


def unproven(display):
    """The test's own loopback port, in a spelling that otscope-fuzz does not take on trust."""
    return f"127.1:{display.port}"


@pytest.mark.parametrize("subcommand", ["survey", "run", "replay"])
def test_beyond_loopback_nothing_happens_without_consent(subcommand, tmp_path):
    more = [case_file(tmp_path, "send 00")] if subcommand == "replay" else []
    with Display() as display:
        refused = fuzz(subcommand, unproven(display), *more, status=2)
        dry = fuzz(subcommand, unproven(display), *more, "--dry-run", "-w", tmp_path / "dry.pcapng")
    assert "will:" in refused.stderr and "--yes" in refused.stderr and refused.stdout == ""
    assert "would:" in dry.stderr and dry.stdout != ""
    assert display.connections == 0 and not (tmp_path / "dry.pcapng").exists()


def test_a_device_that_is_no_pty_needs_consent(tmp_path):
    os.mkfifo(tmp_path / "line")
    assert "--yes" in fuzz("run", tmp_path / "line", status=2).stderr


@pytest.mark.parametrize("typed, status", [(b"yes\n", 0), (b"no\n", 2), (b"\n", 2)])
def test_consent_is_typed_on_a_terminal(typed, status):
    master, terminal = os.openpty()
    with Display() as display, Peer(master) as user, Peer(terminal):
        words = [FUZZ, "survey", unproven(display), "--pace", 0, *PATIENT]
        run = subprocess.Popen(
            list(map(str, words)), stdin=terminal, stderr=terminal, stdout=subprocess.DEVNULL
        )
        screen = b""
        while not screen.endswith(b"go on: "):
            screen += user.read(1)
        assert display.connections == 0
        user.write(typed)
        assert run.wait(PATIENCE) == status
    assert display.connections == (status == 0)


def test_yes_is_consent_and_the_plan_is_still_shown():
    with Display() as display:
        done = fuzz("run", unproven(display), "--yes", "--pace", 0, "--cases", 3, *PATIENT)
    assert "send 3 cases" in done.stderr and display.connections == 1


@pytest.mark.parametrize(
    "options, complaint",
    [
        (["--monitor", 0], "--monitor"),
        (["--monitor", 0xA6], "broadcast"),
        (["--allow-factory-reset"], "needs --allow-set"),
        (["--family", "lock", "--allow-set"], "needs --allow-lock"),
    ],
)
def test_unsafe_options_are_refused(options, complaint):
    with Display() as display:
        assert complaint in fuzz("run", display.address, *options, status=2).stderr
    assert display.connections == 0


def test_it_does_not_listen():
    assert "whoever connects" in fuzz("run", "listen:0", status=2).stderr

"""The console in a real terminal: view, tap and relay under tmux."""

import os
import re
import resource
import signal
import subprocess
import termios
import time
from pathlib import Path

import pytest
from program import OTSCOPE, ROOT, otscope, records, summary
from running import Adapter, Peer, Server, connect
from tmux import Terminal, eventually
from wire import ACK, PSH, Capture, command, pcap, reply, tcp_packet

GET_POWER, POWER_IS_ON = command(0x19), reply(0x19, 2)
STALE_CHECKSUM = bytes.fromhex("A6 01 00 00 00 04 01 18 02 BB")
COLOUR = re.compile(r"\x1b\[(\d+;)*[349][0-8](;\d+)*m")


@pytest.fixture
def terminal(tmp_path):
    opened = Terminal(tmp_path)
    yield opened
    opened.close()


def conversation(polls=20):
    """Records 1 to 4 are a model and a volume, and the last but three has a wrong checksum."""
    capture = Capture()
    link = capture.connect()
    exchanges = [
        (command(0xA1, 0), reply(0xA1, *b"LH4354UHS-B1AG")),
        (command(0x45), reply(0x45, 77, 77)),
        *[(GET_POWER, POWER_IS_ON)] * polls,
        (STALE_CHECKSUM, reply(0, 0)),
        (command(0x19, monitor=2), reply(0x19, 1, monitor=2)),
    ]
    for asked, answered in exchanges:
        link.send(">", asked)
        link.send("<", answered)
    return capture


@pytest.fixture
def viewing(terminal, tmp_path):
    conversation().save(tmp_path / "site.pcap")
    terminal.run("otscope view site.pcap")
    terminal.expect("48 frames", "q quit")
    return terminal


class Line:
    """Two ptys under a tap."""

    def __init__(self):
        self.controller, self.display = Adapter(), Adapter()

    def close(self):
        self.controller.close()
        self.display.close()

    def tap(self, terminal, options="", before=""):
        terminal.run(
            before + "otscope tap {} {} " + options, self.controller.path, self.display.path
        )
        terminal.expect("LIVE", "listening to")

    def poll(self, times=1):
        for _ in range(times):
            self.controller.write(GET_POWER)
            self.display.write(POWER_IS_ON)


@pytest.fixture
def line():
    made = Line()
    yield made
    made.close()


def test_80x24_holds_the_conversation_the_fields_and_the_displays(viewing):
    viewing.press("j", "j", "j")
    viewing.expect(
        re.compile(r"4  22:13:20\.083 +1 ← Volume: 77%.* 20\.0 ms"),
        "Record 4: reply from monitor 1",
        "answers #3",
        re.compile(r"4D  \w+ +77%"),
        re.compile(r"1 +On +\? +77% +LH4354UHS-B1AG +iiyama"),
        re.compile(r"2 +Off "),
        "48 frames  1 error  0 warnings",
    )
    viewing.press("q")
    assert viewing.status() == 0
    viewing.expect("48 frames", "should be B8")


def test_problems_search_filters_and_pages(viewing):
    steps = [
        (["e"], ["Record 45:", "should be B8"]),
        (["e"], ["No problem below"]),
        (["Tab"], ["Record 46:"]),
        (["Tab", "Enter"], [re.compile("Corrected +A6 01 00 00 00 04 01 18 02 B8")]),
        (["q", "Home", "NPage"], ["Record 10:"]),
        (["/", "volumx", "BSpace", "e", "Enter"], ["Record 3:", "from the first row"]),
        (["n"], ["Record 4:"]),
        (["m", "2", "Enter"], ["Only monitor 2 (2 rows)", "Record 47:"]),
        (["m", "Enter", "p"], ["Only problems (1 row)", "Record 45:"]),
        (["Escape"], ["Esc show all"]),
        (["Escape"], ["Conversation"]),
        (["End"], ["Record 48:"]),
        (["d"], ["192.0.2.7, monitor 2"]),
        (["c"], [re.compile(r"checksum +1 +45 ")]),
        (["?"], ["Pause or resume", "from the controller"]),
    ]
    for keys, expected in steps:
        viewing.press(*keys)
        viewing.expect(*expected)


def test_keys_that_terminfo_does_not_list(viewing):
    viewing.press("p")
    viewing.press("-l", "\x1b[99;9e")
    viewing.press("p")
    viewing.press("-l", "\x1b[F\x1b[A")
    viewing.expect("Conversation", "Record 47:")


def test_each_reading_is_shown_where_dialects_differ(terminal, tmp_path):
    (tmp_path / "lone.bin").write_bytes(bytes.fromhex("21 01 00 00 04 01 C1 00 E4"))
    terminal.run("otscope view lone.bin")
    terminal.expect("As qx:", "brightness", "As ifp:", "Completed")


def test_it_follows_a_resize_down_to_nothing_and_back(viewing):
    usual = viewing.screen()
    viewing.resize(200, 80)
    viewing.expect(
        re.compile(r"Get power +A6 01 00 00 00 03 01 19 BC"), re.compile("^ +48  ", re.M)
    )
    viewing.resize(40, 8)
    viewing.expect("Get model", "q quit", without="Record")
    for size in (1, 1), (5, 2), (2, 30):
        viewing.resize(*size)
        viewing.press("j", "k")
    viewing.resize(80, 24)
    viewing.expect(usual)


@pytest.mark.parametrize(
    "line, coloured",
    [
        ("otscope view site.pcap", True),
        ("NO_COLOR=1 otscope view site.pcap", False),
        ("otscope view --color never site.pcap", False),
        ("TERM=vt100 otscope view site.pcap", False),
    ],
)
def test_without_colour_signs_and_inverse_video_tell_it_all(terminal, tmp_path, line, coloured):
    conversation(polls=0).save(tmp_path / "site.pcap")
    terminal.run(line)
    terminal.expect("× checksum", "q quit")
    screen = terminal.screen("-e")
    assert bool(COLOUR.search(screen)) == coloured
    assert re.search(r"\x1b\[(\d+;)*7(;\d+)*m.* 1  22:13:20.023", screen)


def test_a_locale_without_unicode_gets_ascii(terminal, tmp_path):
    conversation().save(tmp_path / "café.pcap")
    terminal.run("clear; LANG=C otscope view caf*.pcap")
    screen = terminal.expect("1 > Get volume", "1 < Volume", r"caf\xC3\xA9.pcap", "q quit")
    assert screen.isascii()


def test_escape_sequences_from_the_wire_and_in_file_names_stay_text(terminal, tmp_path):
    capture = Capture()
    link = capture.connect()
    link.send(">", command(0xA1, 0))
    link.send("<", reply(0xA1, *b"\x1b]2;wire\x07"))
    capture.save(tmp_path / "\x1b]2;name\x07.pcap")
    title = terminal.ask("#{pane_title}")
    terminal.run("otscope view *.pcap")
    terminal.expect(r"Model: \x1B]2;wire\x07", r"\x1B]2;name\x07")
    assert terminal.ask("#{pane_title}") == title


@pytest.mark.parametrize("ending", ["q", "C-c", signal.SIGTERM, signal.SIGHUP])
@pytest.mark.parametrize("subcommand", ["tap", "view"])
def test_the_terminal_comes_back_with_a_summary(terminal, line, tmp_path, subcommand, ending):
    if subcommand == "tap":
        line.tap(terminal)
        line.poll(times=24)
    else:
        conversation().save(tmp_path / "site.pcap")
        terminal.run("otscope view site.pcap")
    terminal.expect("48 frames", "q quit")
    assert terminal.stty() != terminal.modes
    if isinstance(ending, str):
        terminal.press(ending)
    else:
        os.kill(terminal.child(), ending)
    assert terminal.status() == 0
    terminal.expect("48 frames (24 commands, 24 replies)")


@pytest.mark.parametrize("fatal", [signal.SIGQUIT, signal.SIGABRT, signal.SIGSEGV])
def test_the_terminal_comes_back_after_a_crash(viewing, fatal):
    resource.prlimit(viewing.child(), resource.RLIMIT_CORE, (0, 0))
    os.kill(viewing.child(), fatal)
    assert viewing.status() != 0


def has_ended(pid):
    try:
        return ") Z " in Path(f"/proc/{pid}/stat").read_text()
    except OSError:
        return True


def test_it_ends_with_its_terminal_even_under_nohup(terminal, line):
    terminal.tmux("new-window", "-d", "dash")
    line.tap(terminal, before="trap '' HUP; ")
    pid = terminal.child()
    terminal.tmux("kill-pane")
    eventually(lambda: has_ended(pid))


def test_suspending_gives_the_terminal_back_and_bg_goes_on_capturing(terminal, line, tmp_path):
    line.tap(terminal, "-w line.pcapng")
    terminal.press("C-z")
    assert terminal.status() == 128 + signal.SIGTSTP
    terminal.run("bg")
    line.poll()
    eventually(lambda: len(records(tmp_path / "line.pcapng", status=None)) == 2)
    assert terminal.status() == 0
    terminal.resize(100, 30)
    terminal.run("fg")
    screen = terminal.expect("2 frames", "q quit")
    assert screen.splitlines()[29].endswith("q quit")
    terminal.press("Up")
    terminal.expect("PAUSED", "Record 1:")
    terminal.press("q")
    assert terminal.status() == 0


def test_capture_goes_on_while_paused_and_scrollback_is_bounded(terminal, line):
    line.tap(terminal, "--scrollback 50 --timeout 60000")
    line.poll()
    terminal.expect("Record 2:")
    terminal.press("Space", "C-s")
    terminal.expect("PAUSED")
    line.poll(times=10)
    terminal.expect("PAUSED +20", "22 frames", "Record 2:")
    terminal.press("Space")
    terminal.expect("LIVE", "Record 22:")
    line.poll(times=39)
    terminal.expect("100 frames", "51 older rows dropped")


def test_a_time_out_shows_when_it_happens_and_then_nothing_wakes_up(terminal, line):
    line.tap(terminal, "--timeout 100")
    line.controller.write(GET_POWER)
    terminal.expect("! no-reply")
    threads = list(Path(f"/proc/{terminal.child()}/task").iterdir())

    def activity():
        switches = [re.findall(r"ctxt_switches.*", (t / "status").read_text()) for t in threads]
        return switches, [(t / "stat").read_text().split()[13:15] for t in threads]

    def sleeps_for_a_second():
        before = activity()
        time.sleep(1.1)
        return activity() == before

    eventually(sleeps_for_a_second)


def test_a_terminal_that_stops_reading_does_not_stop_the_recording(terminal, line, tmp_path):
    line.tap(terminal, "-w line.pcapng --timeout 60000")
    with Peer(os.open(terminal.ask("#{pane_tty}"), os.O_WRONLY | os.O_NOCTTY)) as screen:
        termios.tcflow(screen.fd, termios.TCOOFF)
        for polls in 1, 2, 3:
            line.poll()
            eventually(lambda: len(records(tmp_path / "line.pcapng", status=None)) == 2 * polls)
            time.sleep(0.1)  # so that a redraw falls due
        terminal.expect("0 frames")
        termios.tcflow(screen.fd, termios.TCOON)
    terminal.expect("6 frames", "Record 6:")


def test_what_a_closed_line_gave_can_still_be_browsed(terminal, line):
    line.tap(terminal)
    line.poll()
    terminal.expect("2 frames")
    line.close()
    terminal.expect("ENDED")
    terminal.press(":", "1", "Enter")
    terminal.expect("Record 1:")
    terminal.press("q")
    assert terminal.status() == 0


def test_a_recording_that_fails_is_told_at_once(terminal, line):
    line.tap(terminal, "-w line.pcapng", before="ulimit -f 4; ")
    line.poll(times=50)
    terminal.expect("INCOMPLETE", "line.pcapng", "100 frames")
    terminal.press("q")
    assert terminal.status() == 2
    terminal.expect(re.compile("otscope: .*line.pcapng"))


def test_a_limit_on_file_sizes_does_not_cut_the_screen_off(terminal, tmp_path):
    conversation().save(tmp_path / "site.pcap")
    terminal.run("ulimit -f 1; otscope view site.pcap")
    terminal.expect("48 frames", "q quit")


def test_view_follows_a_pipe_and_takes_keys_from_the_terminal(terminal, tmp_path):
    packets = conversation().packets
    first = pcap(packets[:7])
    os.mkfifo(tmp_path / "pipe")
    terminal.run("otscope view - < pipe")
    with open(tmp_path / "pipe", "wb", buffering=0) as pipe:
        terminal.expect("Waiting for traffic")
        pipe.write(first)
        terminal.expect("LIVE", "standard input", "Record 4:")
        terminal.press("Up")
        terminal.expect("PAUSED")
        pipe.write(pcap(packets)[len(first) :])
        terminal.expect("PAUSED +44", "Record 3:")
    terminal.expect("ENDED")
    terminal.press("q")
    assert terminal.status() == 0


@pytest.mark.parametrize("key", ["q", "C-c"])
def test_view_can_be_left_while_its_pipe_is_silent(terminal, tmp_path, key):
    os.mkfifo(tmp_path / "pipe")
    terminal.run("otscope view - < pipe")
    with open(tmp_path / "pipe", "wb", buffering=0) as pipe:
        pipe.write(pcap(conversation().packets))
        terminal.expect("48 frames")
        terminal.press(key)
        assert terminal.status() == 0


def test_every_record_of_a_large_file_can_be_reached(terminal, tmp_path):
    (tmp_path / "week.bin").write_bytes((GET_POWER + POWER_IS_ON) * 20_000 + STALE_CHECKSUM)
    terminal.run("otscope view week.bin")
    terminal.expect("40,001 frames", "Record 1:", without="READING")
    terminal.press("/", "checksum", "Enter")
    terminal.expect("Record 40001:")
    terminal.press(":", "20000", "Enter")
    terminal.expect("Record 20000:", "answers #19999")


def test_a_damaged_file_shows_what_it_has_and_says_so(terminal, tmp_path):
    (tmp_path / "cut.pcap").write_bytes(pcap(conversation().packets)[:-20])
    terminal.run("otscope view cut.pcap")
    terminal.expect("INCOMPLETE", "47 frames", re.compile(r"^ cut\.pcap", re.M))
    terminal.press("q")
    assert terminal.status() == 2
    terminal.expect("otscope: cut.pcap")


@pytest.mark.parametrize(
    "line, message",
    [
        ("otscope view missing.pcap", "missing.pcap"),
        ("otscope view", "view needs a FILE"),
        ("otscope tap --demo -w no/such/folder.pcapng", "folder.pcapng"),
        ("otscope tap --demo /dev/null", "takes no port"),
    ],
)
def test_a_failure_at_the_start_leaves_its_message_in_sight(terminal, line, message):
    terminal.run(line)
    terminal.expect(re.compile(f"^otscope: .*{message}", re.M))
    assert terminal.status() == 2


def test_a_mistyped_file_does_not_cost_an_earlier_recording(terminal, tmp_path):
    (tmp_path / "good.pcapng").write_text("earlier")
    terminal.run("otscope view typo.pcap -w good.pcapng")
    terminal.expect("otscope: typo.pcap")
    assert terminal.status() == 2 and (tmp_path / "good.pcapng").read_text() == "earlier"


def test_options_choose_rows_and_the_exit_status(terminal, tmp_path):
    conversation().save(tmp_path / "site.pcap")
    terminal.run("otscope view --monitor 1 --problems --fail-on error site.pcap")
    terminal.expect("46 frames", "Only problems (1 row)")
    terminal.press("p", "G")
    terminal.expect("Filtered by --monitor", "Record 46:")
    terminal.press("q")
    assert terminal.status() == 1


def test_view_prints_as_read_does_where_there_can_be_no_console(terminal):
    capture = ROOT / "corpus" / "clients" / "iobroker.pcap"
    assert otscope("view", capture).stdout == otscope("read", capture).stdout
    for line in "TERM=dumb otscope view {}", "TERM=unheard-of otscope view {}":
        terminal.run("clear; " + line, capture)
        terminal.expect("46 frames (23 commands")
        assert terminal.status() == 0
    terminal.run("clear; otscope view --format json {}", capture)
    terminal.expect('"n":46')


def test_relay_has_the_console_too(terminal):
    with Server() as display:
        terminal.run("otscope relay listen:0 {} --timeout 60000", display.address)
        listening = re.compile(r" i .*?127\.0\.0\.1:(\d+)")
        with connect(int(listening.search(terminal.expect("LIVE", listening))[1])) as controller:
            controller.write(GET_POWER)
            with display.accept() as served:
                assert served.read(len(GET_POWER)) == GET_POWER
                served.write(POWER_IS_ON)
                terminal.expect("→ Get power", "← Power: On", "2 frames")


def test_the_demo_tells_its_story_through_ptys(terminal, tmp_path):
    terminal.run("otscope tap --demo -w demo.pcapng --timeout 5000")
    terminal.expect("× dialect-mismatch", "LH4354UHS-B1AG", re.compile("QX-55 +qx, controlled as"))
    links = {os.readlink(fd) for fd in Path(f"/proc/{terminal.child()}/fd").iterdir()}
    assert (
        len(
            {link for link in links if link.startswith("/dev/pts/")} - {terminal.ask("#{pane_tty}")}
        )
        == 2
    )
    terminal.press("q")
    assert terminal.status() == 0
    told = summary(tmp_path / "demo.pcapng", "--timeout", 5000)
    assert [display["dialects"] for display in told["displays"][:2]] == [["iiyama"], ["qx"]]
    assert told["findings"]["checksum"] == 1


def test_the_demo_prints_lines_into_a_pipe():
    with subprocess.Popen([OTSCOPE, "tap", "--demo"], stdout=subprocess.PIPE, text=True) as tap:
        assert any("Model: LH4354UHS-B1AG" in printed for printed in tap.stdout)
        tap.terminate()
        tap.communicate(timeout=30)
        assert tap.returncode == 0


def test_it_opens_with_what_needs_attention_and_goes_to_where_that_began(terminal, tmp_path):
    capture = Capture()
    well, ill = capture.connect("192.0.2.6"), capture.connect()
    for poll in range(150):
        well.play("> 19: | < 19: 02")
        ill.play("> 19: | wait 60" if 120 <= poll < 130 else "> 19: | < 19: 02 | wait 60")
    capture.save(tmp_path / "site.pcap")
    terminal.run("otscope view site.pcap")
    screen = terminal.expect("590 frames", "1 of 2 displays needs attention", "11-14 22:13:20")
    assert re.match(r" × silent +192\.0\.2\.7 +1  from 11-15 00:13:29", screen.splitlines()[2])
    terminal.press("a")
    terminal.expect("from 2023-11-15 00:13:29 to 00:22:30", "10 attempts in a row failed")
    terminal.press("Enter")
    terminal.expect("Record 483: command", "Only monitor 1 at")


def test_more_addresses_than_are_kept_can_be_browsed(terminal, tmp_path):
    capture = Capture()
    for n in range(20000):
        ends = ("192.0.2.1", 40001), (f"10.0.{n // 250}.{n % 250 + 1}", 5000)
        capture.add(tcp_packet(*ends, 1, 1, PSH | ACK, GET_POWER))
    capture.save(tmp_path / "many.pcap")
    terminal.run("otscope view many.pcap")
    terminal.expect("20,000 frames", without="READING")
    terminal.press("G")
    terminal.expect("10.0.79.250")

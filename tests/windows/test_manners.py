"""otscope.exe behaves like a Windows program, and the zip holds what it should."""

import json
import os
import re
import select
import shutil
import signal
import subprocess
import termios
import tty
import zipfile
from pathlib import PureWindowsPath

import pytest
from program import ROOT, records
from running import PATIENCE, Adapter, Lines
from wine import WINDOWS, WINE, dos_path, exe, named_pipe, run
from wire import command

SAMPLE = ROOT / "corpus" / "samples" / "standby.pcap"
PROGRAMS = ["otscope.exe", "otscope-fuzz.exe", "otscope-extcap.exe"]


def read(*args, **options):
    lines = exe("read", "--format", "json", *args, **options).stdout.splitlines()
    return [json.loads(line) for line in lines]


@pytest.mark.parametrize("program", PROGRAMS)
def test_only_windows_own_dlls_are_needed(program):
    headers = subprocess.check_output(["x86_64-w64-mingw32-objdump", "-p", WINDOWS / program])
    needed = set(re.findall(r"dll name: (\S+)", headers.decode().lower()))
    assert (
        {"kernel32.dll"} <= needed <= {"kernel32.dll", "msvcrt.dll", "ws2_32.dll", "advapi32.dll"}
    )


def test_the_zip():
    with zipfile.ZipFile(WINDOWS / "otscope-windows.zip") as archive:
        for name in PROGRAMS:
            assert archive.read(f"otscope/{name}") == (WINDOWS / name).read_bytes()
        assert (
            archive.read("otscope/otscope.html") == (ROOT / "build/web/otscope.html").read_bytes()
        )
        for name in ("GUIDE.txt", "LICENSE.txt", "THIRD-PARTY.txt"):
            assert b"\r\n" in archive.read(f"otscope/{name}")


def test_paths_with_spaces_and_letters_beyond_ascii(tmp_path):
    folder = tmp_path / "Büro 東京 😀"
    folder.mkdir()
    shutil.copy(SAMPLE, folder / "Łódź 1.pcap")
    written = folder / "écran.pcapng"
    assert read(dos_path(folder / "Łódź 1.pcap"), "-w", dos_path(written)) == records(SAMPLE)
    assert len(records(written)) == len(records(SAMPLE))
    assert (
        "otscope: Ø 東.pcap: cannot open: No such file" in exe("read", "Ø 東.pcap", status=2).stderr
    )


def test_a_path_of_more_than_260_characters(tmp_path):
    folder = tmp_path.joinpath(*["x" * 60] * 5)
    folder.mkdir(parents=True)
    assert read(dos_path(shutil.copy(SAMPLE, folder))) == records(SAMPLE)


def test_wildcards_expand_in_order_also_within_quotes(tmp_path):
    (tmp_path / "my logs").mkdir()
    for name, monitor in (("b.log", 2), ("A.LOG", 1), ("c.log", 3), ("d.txt", 4)):
        (tmp_path / "my logs" / name).write_text(command(0x19, monitor=monitor).hex(" "))
    for pattern, monitors in ((r"my logs\*.log", [1, 2, 3]), ("my logs/?.t*", [4])):
        found = read(pattern, cwd=tmp_path)
        assert [record["monitor"] for record in found if record["type"] == "frame"] == monitors
    assert "*.pcap: cannot open: No such" in exe("read", "*.pcap", cwd=tmp_path, status=2).stderr


@pytest.mark.parametrize("ending", ["", "\\", '"'])
def test_check_walks_a_folder_however_the_shell_completed_its_name(tmp_path, ending):
    folder = tmp_path / "Meine Geräte"
    (folder / "Säle").mkdir(parents=True)
    (folder / "Säle" / "drücken.py").write_text('send(b"\\xa6\\x01\\0\\0\\0\\x03\\x01\\x19\\xbd")')
    done = exe("check", "--format", "json", dos_path(folder) + ending, status=1)
    (record,) = map(json.loads, done.stdout.splitlines())
    assert PureWindowsPath(record["file"]) == PureWindowsPath(
        dos_path(folder), "Säle", "drücken.py"
    )
    assert record["mend"] == command(0x19).hex()


def test_dialect_files_are_found_under_appdata(prefix):
    (roaming,) = prefix.glob("drive_c/users/*/AppData/Roaming")
    folder = roaming / "otscope" / "dialects"
    folder.mkdir(parents=True, exist_ok=True)
    text = exe("dialects", "--export", "qx").stdout.replace("\ndialect qx", "\ndialect lobby")
    (folder / "lobby.dialect").write_text(text, newline="\r\n")
    try:
        assert bytes.fromhex(exe("build", "get", "power", "--dialect", "lobby").stdout) == command(
            0x19
        )
        assert "AppData\\Roaming\\otscope\\dialects" in exe("dialects").stdout
    finally:
        shutil.rmtree(folder)


def test_a_command_line_that_is_printed_runs_in_cmd(tmp_path):
    capture = tmp_path / "R&D (old).cap"
    capture.write_bytes(b"snoop\0\0\0" + bytes(64))
    advice = exe("read", capture.name, cwd=tmp_path, status=2).stderr.partition(
        "editcap -F pcapng "
    )
    assert advice[2].strip() == '"R&D (old).cap" "R&D (old).cap.pcapng"'
    (tmp_path / "try.bat").write_text(f"@copy {advice[2]}")
    run("cmd", "/c", "try.bat", cwd=tmp_path)
    assert (tmp_path / "R&D (old).cap.pcapng").exists()


def test_the_input_is_not_overwritten_under_another_spelling(tmp_path):
    shutil.copy(SAMPLE, tmp_path / "site.pcap")
    done = exe("read", "site.pcap", "-w", r".\SITE.PCAP", cwd=tmp_path, status=2)
    assert "also the input" in done.stderr
    assert (tmp_path / "site.pcap").read_bytes() == SAMPLE.read_bytes()


def test_a_rotated_recording_goes_on_where_it_ended(tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "lobby-000007.pcapng").touch()
    line = [ROOT / "corpus/clients/iobroker.pcap", "-w", r"old\lobby.pcapng", "--rotate", "4k"]
    read(*line, "--keep", 1, cwd=tmp_path)
    names = sorted(path.name for path in (tmp_path / "old").iterdir())
    assert len(names) == 2 and names[0] == "lobby-000007.pcapng" and names[1] > "lobby-000009"


def test_a_pipe_in_cmd_carries_binary(tmp_path):
    program = dos_path(WINDOWS / "otscope.exe")
    line = f'"{program}" read "{dos_path(SAMPLE)}" -w - | "{program}" read --format json -'
    (tmp_path / "pipe.bat").write_text(f"@echo off\r\n{line}\r\n")
    lines = run("cmd", "/c", "pipe.bat", cwd=tmp_path).stdout.splitlines()
    assert [json.loads(line).get("hex") for line in lines] == [
        r.get("hex") for r in records(SAMPLE)
    ]


def test_a_pipe_is_followed_while_it_is_open_and_ctrl_c_gives_the_summary():
    with named_pipe(SAMPLE) as (pipe, _):
        line = [WINE, WINDOWS / "otscope.exe", "read", pipe]
        with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
            out = Lines(process.stdout)
            out.thread.start()
            try:
                out.find("Set power")
            finally:
                process.send_signal(signal.SIGINT)
            out.find(r"\d+ frames")
            assert process.wait(PATIENCE) == 0


@pytest.mark.parametrize(
    "line, way_round",
    [
        ("tap -i 1", 'cmd /c "dumpcap -q -i 1 -w - | otscope read -"'),
        ("sim pty:display", "listen:5000"),
        ("relay pty:display 127.0.0.1:1", "virtual COM ports"),
    ],
)
def test_what_is_left_out_gives_the_way_round(line, way_round):
    assert way_round in exe(*line.split(), status=2).stderr


@pytest.mark.parametrize("name", ["otscope", "otscope-fuzz"])
def test_the_examples_in_the_help_are_for_cmd_and_powershell(name):
    listing = exe("--help", name=name).stdout.partition("Subcommands:")[2].partition("\n\n")[0]
    helps = [exe(word, "--help", name=name).stdout for word in re.findall(r"\n  (\w+)", listing)]
    lines = re.findall(
        r"(?m)^ +((?:otscope|cmd|ssh)\b.*)", "".join(h.partition("Examples:")[2] for h in helps)
    )
    assert any(" COM3" in line for line in lines)
    assert [line for line in lines if re.search(r"/dev/|/tmp/|'|&$|^[^\"]*-w - \|", line)] == []


class Window(Adapter):
    """A program in a console that it has for itself, as after a double click."""

    def __init__(self, *args):
        super().__init__()
        tty.setraw(self.port)
        termios.tcsetwinsize(self.port, (50, 200))
        streams = dict(stdin=self.port, stdout=self.port, stderr=self.port)
        line = ["setsid", "--ctty", WINE, WINDOWS / "otscope.exe", *args]
        self.process, self.shown = subprocess.Popen(line, **streams), b""

    def expect(self, text):
        """Wine moves the cursor in the place of some spaces, so they do not count."""
        wanted = text.replace(" ", "").encode()
        while wanted not in re.sub(rb"\x1b\[[\d;?]*[a-zA-Z]|\s", b"", self.shown):
            assert select.select([self.fd], [], [], PATIENCE)[0], self.shown
            self.shown += os.read(self.fd, 65536)

    def __exit__(self, *failure):
        self.process.kill()
        self.process.wait()
        self.close()


@pytest.mark.parametrize("dropped, shows", [([], "Subcommands"), ([dos_path(SAMPLE)], "frames")])
def test_a_double_click_or_a_dropped_file_leaves_the_window_open(dropped, shows):
    with Window(*dropped) as window:
        window.expect(shows)
        window.expect(dos_path(WINDOWS / "otscope.html"))
        window.expect("Press a key")
        assert window.process.poll() is None
        window.write(b"x")
        window.process.wait(PATIENCE)


def test_the_terminal_gets_unicode_and_view_says_that_it_has_no_console():
    with Window("view", "Büro-Łódź.pcap") as window:
        window.expect("no full-screen console")
        window.expect("Büro-Łódź.pcap: cannot open")


def test_pasting_into_the_terminal_ends_with_ctrl_d():
    with Window("explain") as window:
        window.expect("Ctrl-D")
        window.write(b"A6 01 00 00 00 03 01 19 BC\r")
        window.expect("19 BC")
        window.write(b"\x04")
        window.expect("Checksum")
        assert window.process.wait(PATIENCE) == 0

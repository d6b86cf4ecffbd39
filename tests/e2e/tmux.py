"""A real terminal for tests: tmux, with a shell that leaves the terminal's modes alone."""

import os
import re
import shlex
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from program import OTSCOPE, ROOT
from running import PATIENCE


def eventually(check, explain=lambda: ""):
    """Returns the first true value of check()."""
    deadline = time.monotonic() + PATIENCE
    while not (result := check()):
        assert time.monotonic() < deadline, f"waited in vain:\n{explain()}"
        time.sleep(0.01)
    return result


class Terminal:
    def __init__(self, folder, width=80, height=24):
        # A socket's path has to be short, and pytest's folders are not.
        self.home = tempfile.mkdtemp()
        self.env = {k: v for k, v in os.environ.items() if not re.match("LC_|NO_COLOR|TMUX|ENV", k)}
        self.env.update(LANG="C.UTF-8", TZ="UTC", PATH=f"{OTSCOPE.parent}:{os.environ['PATH']}")
        self.env[
            "LSAN_OPTIONS"
        ] = f"print_suppressions=0:suppressions='{ROOT}/tests/e2e/leaks.supp'"
        self.tmux(
            *("-f", "/dev/null", "start-server", ";", "set", "-g", "status", "off", ";"),
            *("new-session", "-d", "-x", width, "-y", height, "-c", folder),
            *("env", "PS1=$ ", "dash", "-i"),
        )
        self.expect("$")
        self.modes = self.stty()

    def close(self):
        self.tmux("kill-server")
        shutil.rmtree(self.home)

    def tmux(self, *args):
        command = ["tmux", "-u", "-S", f"{self.home}/socket", *map(str, args)]
        return subprocess.run(
            command, env=self.env, check=True, capture_output=True
        ).stdout.decode()

    def ask(self, variables):
        return self.tmux("display-message", "-p", variables).strip()

    def stty(self):
        return subprocess.check_output(["stty", "-g", "-F", self.ask("#{pane_tty}")])

    def screen(self, *options):
        return self.tmux("capture-pane", "-p", *options)

    def press(self, *keys):
        self.tmux("send-keys", *keys)

    def run(self, line, *words):
        """Types a shell line; each {} in it stands for one of the words."""
        self.press("-l", line.format(*(shlex.quote(str(word)) for word in words)) + "\n")

    def resize(self, width, height):
        self.tmux("resize-window", "-x", width, "-y", height)

    def expect(self, *wanted, without=None):
        """Waits for a screen that has each text or compiled pattern, and returns it."""

        def matching_screen():
            screen = self.screen()
            found = (w in screen if isinstance(w, str) else w.search(screen) for w in wanted)
            return all(found) and (without is None or without not in screen) and screen

        return eventually(matching_screen, lambda: f"{wanted}, without {without}\n{self.screen()}")

    def child(self):
        """The process id of the otscope that the shell runs."""
        shell = self.ask("#{pane_pid}")
        for stat in Path("/proc").glob("[0-9]*/stat"):
            try:
                pid, name, parent = re.match(r"(\d+) \((.*)\) . (\d+)", stat.read_text()).groups()
            except OSError:
                continue
            if parent == shell and name == "otscope":
                return int(pid)
        raise AssertionError("otscope is not running")

    def status(self):
        """Waits for the program to end or stop, checks the terminal, and returns its status."""
        eventually(lambda: self.ask("#{pane_current_command}") == "dash", self.screen)
        mark = f"status{time.monotonic_ns()}="
        self.press("-l", f"echo {mark}$?\n")
        pattern = re.compile(mark + r"(\d+)")
        status = int(pattern.search(self.expect(pattern)).group(1))
        assert self.ask("#{alternate_on} #{cursor_flag} #{keypad_cursor_flag}") == "0 1 0"
        assert self.stty() == self.modes
        return status

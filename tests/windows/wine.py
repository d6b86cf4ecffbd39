"""Runs the Windows programs under Wine."""

import contextlib
import os
import shutil
import subprocess
from pathlib import Path
from unittest import mock

import running
from program import ROOT

WINDOWS = ROOT / "build" / "windows"
PREFIX = WINDOWS / "wine"
# Debian's /usr/bin/wine is a script that takes longer than most of our runs.
WINE = shutil.which("wine64", path="/usr/lib/wine") or "wine"


def run(program, *args, stdin=b"", status=0, cwd=ROOT, **environment):
    """Runs a program to its end and checks its exit status, unless that is None."""
    done = subprocess.run(
        [WINE, program, *map(str, args)],
        input=stdin,
        capture_output=True,
        cwd=cwd,
        env={**os.environ, **environment},
        timeout=4 * running.PATIENCE,
    )
    assert status in (None, done.returncode), (done.returncode, done.stdout[-999:], done.stderr)
    return done


def exe(*args, name="otscope", **options):
    done = run(WINDOWS / f"{name}.exe", *args, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def dos_path(path):
    return "Z:" + str(Path(path).absolute()).replace("/", "\\")


class RunningExe(running.Running):
    """Wine turns the SIGINT that stops it into Ctrl+C."""

    def __init__(self, *args, **options):
        with mock.patch.object(running, "OTSCOPE", WINDOWS / "otscope.exe"):
            super().__init__(*args, wrapper=[WINE], **options)


@contextlib.contextmanager
def named_pipe(*sent):
    """A pipe's name, and a stream of what is written to it. Wine's cmd has files for its pipes."""
    line = [WINE, WINDOWS / "tests" / "windows" / "pipe_server.exe", *sent]
    with subprocess.Popen(line, stdout=subprocess.PIPE, bufsize=0) as server:
        try:
            yield server.stdout.readline().decode().strip(), server.stdout
        finally:
            server.kill()

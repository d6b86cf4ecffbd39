"""Gives Wine a prefix of its own, and one server for all the tests."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[1] / "e2e"))


@pytest.fixture(scope="session", autouse=True)
def prefix():
    from wine import PREFIX, WINE

    os.environ.update(
        WINEPREFIX=str(PREFIX),
        WINEDEBUG="-all",
        WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=d",
        TZ="Europe/Berlin",
        LC_ALL="C.UTF-8",
    )
    os.environ.pop("DISPLAY", None)
    PREFIX.mkdir(exist_ok=True)
    # Wine's services outlive the program that starts them, and would hold a test's pipes open.
    quiet = dict(stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    subprocess.run(["wineserver", "--persistent=300"], check=True, **quiet)
    try:
        subprocess.run([WINE, "cmd", "/c", "exit"], check=True, timeout=600, **quiet)
        yield PREFIX
    finally:
        subprocess.run(["wineserver", "--kill"], **quiet)


@pytest.fixture
def com():
    """Plugs in a COM port of this number, which is a pty, and returns the far end of its cable."""
    from running import Adapter
    from wine import PREFIX

    adapters = []

    def plug(number):
        link = PREFIX / "dosdevices" / f"com{number}"
        link.unlink(missing_ok=True)  # Wine has linked the first few to this machine's own ports
        adapters.append(Adapter(link))
        return adapters[-1]

    yield plug
    for adapter in adapters:
        adapter.close()

"""The unit tests pass, and otscope.exe prints byte for byte what the Linux program prints."""

import gzip
import re
import subprocess

import cases
import pytest
from program import OTSCOPE, ROOT
from wine import WINDOWS, run

UNIT_TESTS = sorted(WINDOWS.glob("tests/*/test_*.exe"))
FILES = [
    path.relative_to(ROOT)
    for folder in ("corpus/samples", "corpus/clients", "tests/data/logs", "tests/data/recordings")
    for path in sorted((ROOT / folder).rglob("*"))
    if path.is_file() and path.suffix not in (".py", ".pyc", ".md")
]


def assert_alike(*args, cwd=ROOT, stdin=b""):
    linux = subprocess.run([OTSCOPE, *args], input=stdin, capture_output=True, cwd=cwd, timeout=300)
    windows = run(WINDOWS / "otscope.exe", *args, stdin=stdin, status=None, cwd=cwd)
    assert linux.stdout or linux.stderr
    assert windows.stderr.decode() == linux.stderr.decode()
    assert windows.stdout == linux.stdout
    assert windows.returncode == linux.returncode


def test_there_is_something_to_compare():
    assert len(UNIT_TESTS) > 15 and len(FILES) > 20 and len(cases.CASES) > 20


@pytest.mark.parametrize("program", UNIT_TESTS, ids=lambda path: path.stem)
def test_unit(program):
    # Wine takes the zone from TZ when it starts. This one is two hours ahead all the year.
    assert b"PASSED" in run(program, TZ="Africa/Johannesburg").stdout


@pytest.mark.parametrize("path", FILES, ids=str)
@pytest.mark.parametrize("style", ["text", "json"])
def test_samples_and_logs(path, style):
    assert_alike("read", "--format", style, path)


@pytest.mark.parametrize("case", cases.CASES, ids=lambda case: case.case)
def test_cases(case, tmp_path):
    assert_alike(*case.arguments(tmp_path), cwd=cases.FOLDER)


@pytest.mark.parametrize(
    "line",
    [
        "commands",
        "dialects --export iiyama",
        "dialects --format json",
        "check tests/cases/code",
        "commands --format json",
        "build set power on --notation crestron",
        "explain A6 01 00 00 00 03 01 19 BD",
        "read --format csv corpus/samples/standby.pcap",
        "read --color always -v corpus/samples/dialect-mismatch.pcap",
        "read --summary --format json corpus/clients/iobroker.pcap",
        "read corpus/samples/noisy-serial.pcapng -w -",
        "view corpus/samples/standby.pcap",
        "read corpus no-such-file",
    ],
)
def test_other_subcommands_and_outputs(line):
    assert_alike(*line.split())


def test_the_report():
    line = ["report", "corpus/samples/standby.pcap"]
    pages = subprocess.check_output([OTSCOPE, *line]), run(WINDOWS / "otscope.exe", *line).stdout
    # The systems have their own names for the time zone.
    linux, windows = (re.sub(rb"(, from [\d :.-]+)[^\n]*", rb"\1", page) for page in pages)
    assert b"<svg" in linux and windows == linux


@pytest.mark.parametrize("cut", [None, 10, 30, 1000])
@pytest.mark.parametrize("packed", [False, True])
def test_a_capture_on_standard_input_whole_or_cut_off(cut, packed):
    data = (ROOT / "corpus/clients/iobroker.pcap").read_bytes()[:cut]
    assert b"\x1a" in data and b"\n" in data or cut, "text mode would end or change these"
    assert_alike("read", "-", stdin=gzip.compress(data) if packed else data)


@pytest.mark.parametrize(
    "time", ["2026-01-15 12:00", "2026-03-29 03:00", "2026-10-25 03:00", "2040-07-01 12:00"]
)
@pytest.mark.parametrize("style", ["text", "json"])
def test_local_time_in_summer_and_winter(time, style):
    log = f"{time}:00.250 TX A6 01 00 00 00 03 01 19 BC\n"
    assert_alike("read", "--format", style, stdin=log.encode())

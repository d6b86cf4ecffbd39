"""Includes point one way, only tap/platform knows the system, and the core needs no library."""

import json
import os
import re
import subprocess
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest
from program import BUILD, ROOT, SANITIZED

# Each folder may include its own headers and those of the layers before its own.
LAYERS = [
    ["dissector/core"],
    ["dissector/dialects"],
    ["dissector/stream"],
    ["dissector/wireshark", "tap/platform"],
    ["tap/base"],
    ["tap/session"],
    ["tap/port", "tap/input", "tap/output"],
    ["tap/live"],
    ["tap/options", "tap/console", "tap/sim"],
    ["tap/cli", "tap/extcap", "fuzz/device"],
    ["tap/web"],
]
RANK = {folder: n for n, layer in enumerate(LAYERS) for folder in layer}
SOURCES = {
    str(path.relative_to(ROOT)): path.read_text()
    for top in ("dissector", "tap", "fuzz/device")
    for path in (ROOT / top).rglob("*.[ch]")
}
ISO_C = """assert ctype errno float inttypes limits math stdalign stdarg stdatomic stdbool stddef
    stdint stdio stdlib stdnoreturn string time wchar"""
LIBRARIES = "pcap/pcap pcap zlib curses ncurses term"
PURE_FUNCTIONS = "mem(chr|cmp|cpy|move|set)|bcmp|str(chr|rchr|cmp|ncmp|len|spn|cspn|str|pbrk)"


def folder_of(path):
    return path.rpartition("/")[0]


def includes():
    for source, text in SOURCES.items():
        for name in re.findall(r'#include "(.*\.h)"', text):
            places = [f"{top}/{name}" for top in (folder_of(source), "dissector", "tap", "fuzz")]
            yield source, next(place for place in places if place in SOURCES)


def circle(edges):
    """One circle in a graph, or None."""
    graph = {}
    for a, b in edges:
        graph.setdefault(a, set()).update({b} - {a})
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1]
    return None


def test_includes_point_one_way():
    crossings = {tuple("/".join(path.split("/")[:2]) for path in pair) for pair in includes()}
    assert ("tap/cli", "dissector/core") in crossings
    assert [(a, b) for a, b in crossings if a != b and RANK[b] >= RANK[a]] == []
    assert [(a, b) for a, b in crossings if a.startswith("dissector") and b[0] != "d"] == []


def test_no_files_include_each_other_in_a_circle():
    """A header and the source file of its name count as one."""
    assert circle([("a", "b"), ("b", "c"), ("c", "a")])
    assert circle((a[:-2], b[:-2]) for a, b in includes()) is None


@pytest.mark.skipif(SANITIZED, reason="the same in every build")
def test_no_files_call_each_other_in_a_circle():
    """Files that share one header can do that without any circle of includes."""
    compiled = json.loads((BUILD / "compile_commands.json").read_text())
    objects = [
        Path(each["directory"], re.search(r" -o (\S+)", each["command"])[1])
        for each in compiled
        if os.path.relpath(each["file"], ROOT) in SOURCES
    ]
    listing = subprocess.check_output(["nm", "-APg", *objects], text=True)
    symbols = [(file, *rest.split()[:2]) for file, rest in re.findall(r"(.*): (.*)", listing)]
    homes = {name: file for file, name, kind in symbols if kind != "U"}
    calls = [(file, homes[name]) for file, name, kind in symbols if kind == "U" and name in homes]
    assert len(calls) > 1000
    assert circle(calls) is None


def test_no_two_folders_side_by_side_include_each_other():
    folders = [(folder_of(a), folder_of(b)) for a, b in includes()]
    assert circle((a, b) for a, b in folders if folder_of(a) == folder_of(b)) is None


def test_only_the_platform_folder_knows_the_system():
    allowed = f"{ISO_C} {LIBRARIES}".split()
    for source, text in SOURCES.items():
        if not source.startswith(("tap/platform", "dissector/wireshark")):
            assert set(re.findall(r"#include <(.*)\.h>", text)) <= set(allowed), source
            assert not re.search(r"#\s*(el)?if.*(_WIN|__linux|__wasm|__wasi|__unix)", text), source


@pytest.mark.skipif(SANITIZED, reason="sanitizers add symbols; the release build checks this")
def test_the_core_calls_only_pure_functions_and_has_no_mutable_globals():
    library = BUILD / "dissector" / "libotsc_core.a"
    symbols = subprocess.check_output(["nm", "--format=sysv", library], text=True)
    rows = [[cell.strip() for cell in line.split("|")] for line in symbols.splitlines()]
    rows = [row for row in rows if len(row) == 7]
    called = {row[0] for row in rows if row[2] == "U" and not row[0].startswith("otsc_")}
    compilers = r"__stack_chk_\w+|_GLOBAL_OFFSET_TABLE_|__assert_fail"
    allowed = rf"(__)?({PURE_FUNCTIONS})(_chk)?|{compilers}"
    assert "strlen" in called and not re.fullmatch(allowed, "strdup")
    assert [name for name in called if not re.fullmatch(allowed, name)] == []
    mutable = (".data", ".bss", ".data.rel", ".data.rel.local")
    assert [row[0] for row in rows if row[6] in mutable] == []

"""Includes point one way, and the core stays fit for a microcontroller."""

import re
import subprocess

import pytest
from program import BUILD, ROOT, SANITIZED

# Each folder may include its own headers and those of the layers before its own.
LAYERS = [
    ["dissector/core"],
    ["dissector/dialects"],
    ["tap/session"],
    ["tap/port", "dissector/wireshark"],
    ["tap/input", "tap/output", "tap/sim"],
    ["tap/options", "tap/console", "tap/demo"],
    ["tap/cli", "tap/extcap", "fuzz/device"],
]


def test_includes_point_one_way():
    rank = {folder.split("/")[1]: n for n, layer in enumerate(LAYERS) for folder in layer}
    crossings = set()
    for folder in sum(LAYERS, []):
        for source in (ROOT / folder).rglob("*.[ch]"):
            for other in re.findall(r'#include "(\w+)/', source.read_text()):
                crossings.add((folder.split("/")[1], other))
    assert ("cli", "core") in crossings
    assert [(a, b) for a, b in crossings if a != b and rank[b] >= rank[a]] == []


@pytest.mark.skipif(SANITIZED, reason="sanitizers add symbols; the release build checks this")
def test_the_core_calls_only_string_functions_and_has_no_mutable_globals():
    library = BUILD / "dissector" / "libotsc_core.a"
    symbols = subprocess.check_output(["nm", "--format=sysv", library], text=True)
    rows = [[cell.strip() for cell in line.split("|")] for line in symbols.splitlines()]
    rows = [row for row in rows if len(row) == 7]
    called = {row[0] for row in rows if row[2] == "U" and not row[0].startswith("otsc_")}
    allowed = r"(__)?(mem|str)\w+|__stack_chk_\w+|_GLOBAL_OFFSET_TABLE_"
    assert "strlen" in called
    assert [name for name in called if not re.fullmatch(allowed, name)] == []
    assert [
        row[0] for row in rows if row[6] in (".data", ".bss", ".data.rel", ".data.rel.local")
    ] == []

"""Every command line that a finding prints runs, and every output gives the same frame."""

import html
import json
import re
import shlex
from functools import cache

import pytest
from cases import CASES, listed
from program import otscope, records
from wire import Capture, command, reply

MODELS = {"iiyama": b"LH4354", "pd": b"PD-55Q", "qx": b"QX-55"}


@cache
def examples(dialect):
    rows = otscope("commands", "--dialect", dialect, "--format", "json").stdout.splitlines()
    return [bytes.fromhex(json.loads(row)["example"]) for row in rows]


def introduce(link, display):
    if display == "ifp":
        link.send(">", command(0xAD))
        link.send("<", reply(0xAD, 0x0D, 0, 0, 0))
    else:
        code, item = (0xA2, 1) if display == "qx" else (0xA1, 0)
        link.send(">", command(code, item))
        link.send("<", reply(code, *MODELS[display]))


def test_every_command_line_in_a_finding_runs_as_printed(tmp_path):
    capture = Capture()
    dialects = [*MODELS, "ifp"]
    for n, display in enumerate(dialects):
        link = capture.connect(f"192.0.2.{10 + n}")
        introduce(link, display)
        for frame in (frame for speaker in dialects for frame in examples(speaker)):
            link.send(">", frame, after=1)
            link.send(">", frame[:-1] + bytes([frame[-1] ^ 0x55]), after=1)
    found = records(capture.save(tmp_path / "all.pcap"))
    texts = {finding["text"] for record in found for finding in record.get("findings", [])}
    subcommands = "|".join(re.findall(r"^  ([a-z]+)  ", otscope("--help").stdout, re.M))
    lines = {line for text in texts for line in re.findall(f"otscope (?:{subcommands}) .*", text)}
    assert len(lines) >= len(dialects) - 1
    for line in lines:
        assert otscope(*shlex.split(line)[1:]).stdout


@pytest.mark.parametrize(
    "case",
    [
        c
        for c in CASES
        if c.is_conversation and c.mends not in ("-", "none") and " or " not in c.mends
    ],
    ids=lambda case: case.case,
)
def test_text_and_report_give_the_frame_that_json_gives(case, tmp_path):
    path = case.arguments(tmp_path)[-1]
    options = case.run.split()[1:]
    text = otscope("read", *options, path).stdout
    page = html.unescape(otscope("report", *options, path, "-o", "-").stdout)
    for mend in listed(case.mends):
        spaced = bytes.fromhex(mend).hex(" ").upper()
        assert spaced in text and spaced in page

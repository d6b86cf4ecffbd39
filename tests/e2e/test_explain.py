"""`otscope explain`."""

import csv
import json
import re

import pytest

from program import ROOT, finding_ids, otscope
from wire import command, reply


def explained(*args, **options):
    """What it prints, with runs of spaces as two."""
    return re.sub("  +", "  ", otscope("explain", *args, **options).stdout)


def as_json(*args):
    lines = otscope("explain", "--format=json", *args).stdout.splitlines()
    return [json.loads(line) for line in lines]


def test_each_part_stands_beside_its_bytes():
    shown = explained(*command(0xAC, 6, 0, 0, 0, monitor=3).hex(" ").split())
    assert shown.startswith("Set input source: HDMI 2\n")
    assert "\n  03  Monitor ID  3\n" in shown and "\n  06  Source  HDMI 2\n" in shown
    assert "A good frame in iiyama, ifp and pd." in shown and "Corrected" not in shown


def test_a_wrong_byte_is_marked_and_the_frame_corrected():
    shown = explained("A6 01 00 00 00 04 01 18 02 BB")
    assert re.findall(r"^! (\S+)", shown, re.M) == ["BB"]
    assert "error checksum: " in shown and "good frame" not in shown
    assert "Corrected frame: A6 01 00 00 00 04 01 18 02 B8\n" in shown
    otscope("explain", "--fail-on=error", "A6 01 00 00 00 04 01 18 02 BB", status=1)


def test_a_frame_in_disguise_is_shown_as_it_was_meant():
    shown = explained("C2 A6 01 00 00 00 04 01 18 02 C2 B8")
    assert "What was meant:\n  A6  Header" in shown
    assert "Corrected frame: A6 01 00 00 00 04 01 18 02 B8\n" in shown


def test_each_dialect_gets_its_reading_unless_the_command_or_an_option_decides():
    either = reply(0xC1, 0).hex()
    assert re.search("In qx: .*[Bb]rightness", explained(either))
    assert re.search("In ifp: .*language", explained(either))
    for args in ["--dialect=qx", either], [command(0xC1).hex(), either]:
        assert "rightness" in explained(*args) and "language" not in explained(*args)


def test_a_list_of_frames_is_not_blamed_for_being_no_conversation():
    frames = [command(0x18, 1), command(0x18, 2), command(0x18, 2), reply(0, 0), reply(0x19, 2)]
    found = as_json(*(frame.hex() for frame in frames))
    assert (len(found), finding_ids(found)) == (5, [])


def test_the_parts_of_every_frame_in_the_manuals_cover_its_bytes():
    with open(ROOT / "tests" / "vectors" / "manual-examples.tsv", encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["verdict"] == "good"]
    for dialect in {row["dialect"] for row in rows}:
        frames = [row["frame"] for row in rows if row["dialect"] == dialect]
        found = as_json("--dialect", dialect, "\n".join(frames))
        joined = [{p["offset"]: p["hex"] for p in r["parts"]}.values() for r in found]
        assert [bytes.fromhex("".join(parts)) for parts in joined] == [*map(bytes.fromhex, frames)]


def test_bytes_may_come_on_standard_input():
    assert explained(stdin=b"0xA6,0x01,0,0,0,0x03,0x01,0x19,0xBC\r\n").startswith("Get power\n")


@pytest.mark.parametrize(
    "args, stdin, cause",
    [(["hello"], b"", "otscope: "), ([], command(0x19), "binary"), ([__file__], b"", "is a file")],
)
def test_what_is_no_bytes_is_refused(args, stdin, cause):
    done = otscope("explain", *args, stdin=stdin, status=2)
    assert cause in done.stderr and done.stdout == ""

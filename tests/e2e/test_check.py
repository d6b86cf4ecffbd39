"""`otscope check`, and `read` and `explain` on source files and lists."""

import csv
import json
import os
import random
import re
import shlex
import subprocess
import sysconfig
from urllib.parse import unquote

import pytest
from program import OTSCOPE, ROOT, finding_ids, otscope, records
from source_notations import NOTATIONS
from wire import command, reply

SAMPLES = ROOT / "tests" / "cases" / "code"
ON, HDMI_2, VOLUME = command(0x18, 2), command(0xAC, 6, 0, 0, 0), command(0x44, 0x32, 0x32)
GOOD = "A6 01 00 00 00 04 01 18 02 B8"
BAD = "A6 01 00 00 00 07 01 AC 06 00 00 00 08"
BAD_ESCAPED = "".join("\\x" + byte for byte in BAD.split())
BAD_LIST = ", ".join("0x" + byte for byte in BAD.split())
XOR = "def seal(body):\n    return reduce(lambda a, b: a ^ b, body)\n"


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode() if isinstance(text, str) else text)
    return folder


def checked(*args, status=None):
    lines = otscope("check", "--format=json", *args, status=status).stdout.splitlines()
    return [json.loads(line) for line in lines]


def by_file(folder, files, see):
    """What `see` makes of each file's records. One run checks them all."""
    found = checked(write(folder, files))
    return {name: see([r for r in found if r["file"] == f"{folder}/{name}"]) for name in files}


def sarif(*args, status=None):
    return json.loads(otscope("check", "--format=sarif", *args, status=status).stdout)["runs"][0]


def apply_fixes(folder):
    for result in reversed(sarif(folder)["results"]):
        for fix in result.get("fixes", []):
            (change,) = fix["artifactChanges"]
            (replacement,) = change["replacements"]
            path = unquote(change["artifactLocation"]["uri"].removeprefix("file://"))
            with open(path, encoding="utf-8", newline="") as file:
                lines = file.readlines()
            region = replacement["deletedRegion"]
            lines[region["startLine"] - 1 : region["endLine"]] = [  # noqa: E203
                lines[region["startLine"] - 1][: region["startColumn"] - 1],
                replacement["insertedContent"]["text"],
                lines[region["endLine"] - 1][region["endColumn"] - 1 :],  # noqa: E203
            ]
            with open(path, "w", encoding="utf-8", newline="") as file:
                file.writelines(lines)


def in_all_notations(data):
    return {name: notation(data) + "\n" for name, notation in NOTATIONS.items()}


@pytest.mark.parametrize("frame", [ON, HDMI_2, command(0x19, monitor=200), reply(0x19, 2)])
def test_a_good_frame_is_found_in_every_notation(frame, tmp_path):
    files = in_all_notations(frame)
    found = by_file(tmp_path, files, lambda some: [(r["hex"], finding_ids([r])) for r in some])
    assert found == dict.fromkeys(files, [(frame.hex(), [])])


def with_length(frame, change):
    body = frame[:5] + bytes([frame[5] + change]) + frame[6:-1]
    return body + bytes([frame[-1] ^ frame[5] ^ body[5]])


@pytest.mark.parametrize(
    "wrong, right, finding",
    [
        (HDMI_2[:-1] + b"\x08", HDMI_2, "checksum"),
        (VOLUME[:-1] + b"\x41", VOLUME, "checksum"),
        (with_length(command(0x19), 1), command(0x19), "length"),
        (with_length(ON, -1), ON, "length"),
        (ON[:2] + ON[3:], ON, "length"),
        (ON[:2] + b"\0" + ON[2:], ON, "length"),
        (HDMI_2[:-2] + HDMI_2[-1:], HDMI_2, "truncated"),
    ],
)
def test_a_fault_is_corrected_in_every_notation(wrong, right, finding, tmp_path):
    files = in_all_notations(wrong)
    found = by_file(tmp_path, files, lambda some: [(finding_ids([r]), r.get("mend")) for r in some])
    assert found == dict.fromkeys(files, [([finding], right.hex())])
    apply_fixes(tmp_path)
    fixed = {name: (tmp_path / name).read_text() for name in files}
    if len(wrong) == len(right):
        assert fixed == in_all_notations(right)
    else:  # the lines may break elsewhere, and indexes are left for a person to renumber
        found = by_file(tmp_path, fixed, lambda some: [r["hex"] for r in some])
        assert found == {**dict.fromkeys(files, [right.hex()]), "stores.cs": [wrong.hex()]}


@pytest.mark.parametrize("frame", [ON, command(0xAC, 0x0D, 0, 0, 0)])
def test_a_checksum_that_code_appends_is_no_fault_in_any_notation(frame, tmp_path):
    files = {name: text + XOR for name, text in in_all_notations(frame[:-1]).items()}
    found = by_file(tmp_path, files, lambda some: [(r["hex"], finding_ids([r])) for r in some])
    assert found == dict.fromkeys(files, [(frame.hex(), [])])


def manual_examples():
    with open(ROOT / "tests" / "vectors" / "manual-examples.tsv", encoding="utf-8") as table:
        return list(csv.DictReader(table, delimiter="\t"))


def test_no_start_of_a_good_frame_is_damaged_where_code_may_finish_it(tmp_path):
    frames = {bytes.fromhex(row["frame"]) for row in manual_examples() if row["verdict"] == "good"}
    frames |= {command(0xAC, source, 0, 0, 0) for source in range(0x30)}
    frames |= {command(0x44, level, level) for level in range(101)}
    starts = {frame[:size].hex() for frame in frames for size in range(1, len(frame))}
    files = {"starts.py": "".join(f'"{start}",\n' for start in sorted(starts)) + XOR}
    files["fillers.py"] = "".join(f'"{frame[:-1].hex()}00",\n' for frame in frames) + XOR
    found = checked(write(tmp_path, files))
    assert {ON.hex(), HDMI_2.hex(), VOLUME.hex()} <= {r["hex"] for r in found}
    assert [
        r["hex"] for r in found if {"checksum", "length", "truncated"} & {*finding_ids([r])}
    ] == []


def test_every_example_in_the_manuals_gets_the_manuals_verdict(tmp_path):
    rows = manual_examples()
    write(tmp_path, {"all.py": "".join(f'send("{row["frame"]}")\n' for row in rows)})
    found = {r["packet"]: set(finding_ids([r])) for r in checked(tmp_path)}
    damaged = [bool(found[n + 1] & {"checksum", "length", "truncated"}) for n in range(len(rows))]
    assert damaged == [row["verdict"] != "good" for row in rows]


NO_FAULTS = {
    "id.py": "f = [0xA6, self.id, 0, 0, 0, 4, 1, 0x18, 2, 0xB8]",
    "value.py": "f = [0xA6, 1, 0, 0, 0, 5, 1, 0x44, level, 0x32, 0xE7]",
    "hexlike.js": "const f = [0xA6, 1, 0, 0, 0, 5, 1, 0x44, a, b, cc];",
    "last.c": "uint8_t f[] = {0xA6, 1, 0, 0, 0, 5, 1, 0x44, 0x32, 0x32, cs};",
    "sum.c": "uint8_t f[] = {0xA6, 1, 0, 0, 0, 4, 1, 0x18, 2, 0xA6 ^ 1 ^ 4 ^ 1 ^ 0x18 ^ 2};",
    "operand.c": "uint8_t f[] = {0xA6, 1, 0, 0, 0, 4, 1, 0x18, 1 + on, 0xB9 - on};",
    "length.ts": "const f = [0xa6, 1, 0, 0, 0, 3 + data.length, 1, 0x18, ...data];",
    "constant.cs": "byte[] f = { Header, 0x01, 0x00, 0x00, 0x00, 0x04, 0x01, 0x18, 0x02, 0xB8 };",
    "prepended.py": 'HEAD = 0xA6\nON = b"\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x02\\xb8"',
    "format.py": 'f = f"A6 01 00 00 00 05 01 44 {v:02X} {v:02X} {cs:02X}"',
    "percent.py": 'f = "A601000000050144%02X%02X%02X" % (v, v, cs)',
    "bytes.py": 'f = b"\\xa6\\x01\\x00\\x00\\x00\\x04\\x01\\x18%c%c" % (v, cs)',
    "plus.py": 'f = b"\\xa6\\x01\\x00\\x00\\x00\\x04\\x01\\x18" + bytes([v]) + b"\\x00"',
    "lists.py": "f = [0xA6, 1, 0, 0, 0, 7, 1, 0xAC, 0x0D] + tail",
    "prefix.py": f'HDMI = "A6010000000701AC0D"\nON = "{GOOD}"\nGET = "A601000000030119BC"',
    "dots.lua": 'f = "A6" .. id .. "00000004011802" .. cs',
    "concat.lua": 'f = "\\166\\1\\0\\0\\0\\4\\1\\24" .. string.char(v) .. "\\0"',
    "variable.sh": 'printf "\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x$v\\x$cs" > /dev/ttyS0',
    "braces.sh": 'printf "\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18${v}${cs}" > /dev/ttyS0',
    "printf.sh": "printf '\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x02%b' $cs > /dev/ttyS0",
    "quotes.sh": "printf '\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x02'\"$cs\" > /dev/ttyS0",
    "dollar.ps1": "$f = 0xA6,0x01,0x00,0x00,0x00,0x05,0x01,0x44,$a,$b,$cc",
    "amx.axs": 'SEND_STRING dv, "$A6,$01,$00,$00,$00,$05,$01,$44,nLevel,nLevel,$00"',
    "make.usp": 'MAKESTRING(tx$, "\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18%s%s", a$, b$);',
    "chr.usp": 'tx$ = "\\xA6" + CHR(id) + "\\x00\\x00\\x00\\x04\\x01\\x18\\x02\\xB8";',
    "jinja.yaml": "data: [0xA6, 1, 0, 0, 0, 5, 1, 0x44, '{{ v }}', '{{ v }}', 0]",
    "lambda.yaml": "- uart.write: !lambda return {0xA6, 1, 0, 0, 0, 5, 1, 0x44, (uint8_t)x, 0, 0};",
    "names.md": "`A6 xx 00 00 00 04 01 18 02 yy`, `A6 01 00 00 00 05 01 44 dd dd cc`",
    "marks.md": "A6 01 00 00 00 04 01 18 02 ??\nA6 01 00 00 00 04 01 18 <state> [xor]",
    "cells.md": f"| A6 | 01 | 00 | 00 | 00 | 03 | 01 | 19 | | BC |\n\n{GOOD}\n\n{GOOD}",
    "letters.xml": "<on>A601000000040118XXYY</on>",
    "escapes.xml": "<a>\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\xNN</a>",
    "filler.c": "uint8_t f[] = {0xA6, 1, 0, 0, 0, 4, 1, 0x18, 0, 0};\nf[8] = on;\nf[9] ^= f[i];",
    "patched.c": "byte f[10] = {0xA6, 1, 0, 0, 0, 4, 1, 0x44, 1, 0x12};\nf[9] = Checksum(f, 9);",
    "sliced.py": f"ON = bytes([0xA6, 1, 0, 0, 0, 4, 1, 0x18, 2, 0])\n{XOR}",
    "octal.c": "uint8_t f[] = {0xA6, 01, 00, 00, 00, 04, 01, 030, 02, 0xB8};",
    "checksum.md": "A6 01 00 00 00 04 01 18 02 CC",
    "helper.py": 'port.write(finish(b"\\xa6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x02"))',
    "helper.sh": "send_it '\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x02' /dev/ttyS0",
    "helper.cs": "byte[] f = {0xA6, 1, 0, 0, 0, 4, 1, 0x18, 2, 0};\nf[9] = Util.Last(f);",
    "room.c": "uint8_t f[16] = {0xA6, 1, 0, 0, 0, 4, 1, 0x18, 2, 0xB8, 0, 0, 0, 0, 0, 0};",
    "size.c": "struct cmd on = {10, 0xA6, 1, 0, 0, 0, 4, 1, 0x18, 2, 0xB8, 500};",
    "bodies.json": '{"on": "A60100000004011802", "off": "A60100000004011801"}',
    "refusal.py": 'NAK = b"!\\x01\\x00\\x00\\x04\\x01\\x00\\x03&"\nOK = "2101000004010000"',
    "flat.c": "byte all[] = {0xA6,1,0,0,0,3,1,0x19,0xBC,\n0xA6,1,0,0,0,3,1,0x45,0xE0};",
    "numbered.txt": f"1 {GOOD}\n2 A6 01 00 00 00 03 01 19 BC\n3 end",
    "ignored.py": f'BROKEN = "{BAD}"  # otscope-ignore',
}


def test_templates_and_unfinished_frames_are_no_faults(tmp_path):
    assert by_file(tmp_path, NO_FAULTS, finding_ids) == dict.fromkeys(NO_FAULTS, [])


SEALED = f'a = "{GOOD}"\nb = "A6 01 00 00 00 03 01 19 BC"\n'
FAULTS = {
    "sent.sh": ("printf '\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x02' > /dev/ttyS0", "truncated"),
    "sent.yaml": ("- uart.write: [0xA6, 1, 0, 0, 0, 4, 1, 0x18, 2]", "truncated"),
    "odd-one-out.py": (SEALED + 'c = "A6 01 00 00 00 04 01 18 01"', "truncated"),
    "stub.py": (SEALED + 'c = "A6 01 00 00 00 07 01 AC 06 00"', "truncated"),
    "zero.py": (SEALED + 'c = "A6 01 00 00 00 07 01 AC 06 00 00 00 00"\n' + XOR, "checksum"),
    "long-body.py": (f'c = b"\\xa6\\x01\\x00\\x00\\x00\\x04\\x01\\x19"\n{XOR}', "length"),
    "short-body.py": (f"a = [166,1,0,0,0,3,1,25]\nc = [166,1,0,0,0,3,1,24,2]\n{XOR}", "length"),
    "value-body.py": (f'c = "A6 01 00 00 00 04 01 18 07"\n{XOR}', "value-range"),
    "no-code.json": ("[166, 1, 0, 0, 0, 5, 1, 50, 50, 231]", "truncated"),
    "value.json": (json.dumps(list(command(0x44, 200, 200))), "value-range"),
    "code.lua": (f'c = "{command(0x07, 1).hex()}"', "unknown-command"),
    "header.js": ("send([0x01, 0x00, 0x00, 0x00, 0x03, 0x01, 0x19, 0x1A]);", "header-missing"),
    "first.js": ("h = 0xA6; send([0xA5, 1, 0, 0, 0, 3, 1, 0x19, 0xBC]);", "header-missing"),
    "utf8.c": ('"\\xC2\\xA6\\x01\\x00\\x00\\x00\\x04\\x01\\x18\\x02\\xC2\\xB8"', "mangled"),
    "ending.usp": ('t$ = "\\xA6\\x01\\x00\\x00\\x00\\x03\\x01\\x19\\xBC\\r\\n";', "line-ending"),
    "reply.lua": ('if data == "21010000040119023F" then', "checksum"),
    "digits.js": ('Buffer.from("A6010000000401182B8", "hex")', "junk"),
    "runs-on.lua": ('c = "A6010000000301AD55C3"', "length"),
    "url.js": (f'get("http://192.0.2.7/#a", [{BAD_LIST}]);', "checksum"),
    "glob.sh": (f"ls /dev/* # */\ncurl \\\n  --data '{BAD_ESCAPED}' a/*/b", "checksum"),
    "string.py": (f"print('# it\\'s'); send(\n'{BAD}')", "checksum"),
    "heading.md": (f"# Don't forget {BAD}", "checksum"),
    "pointer.c": (f'void (*f)(void);\nchar *a = "{BAD}";\nint g(char *);', "checksum"),
    "after.c": (f'/* a */ send("{BAD}"); /* b */', "checksum"),
}


def test_faults_are_found_beside_what_excuses_others(tmp_path):
    files = {name: text for name, (text, _) in FAULTS.items()}
    found = by_file(
        tmp_path, files, lambda some: finding_ids(r for r in some if "in_comment" not in r)
    )
    assert found == {name: [finding] for name, (_, finding) in FAULTS.items()}


def test_no_fix_is_given_where_the_meaning_is_open(tmp_path):
    files = {name: FAULTS[name][0] for name in ("digits.js", "runs-on.lua")}
    assert [r.keys() & {"mend", "fix"} for r in checked(write(tmp_path, files))] == [set(), set()]


def test_the_fix_of_a_body_has_no_checksum(tmp_path):
    (found,) = checked(write(tmp_path, {"a.py": FAULTS["long-body.py"][0]}))
    assert found["fix"] == 'b"\\xa6\\x01\\x00\\x00\\x00\\x03\\x01\\x19"' and found["checksum_added"]


COMMENTS = {
    "hash.py": f"x = 1  # was {BAD}",
    "docstring.py": f'def f():\n    """Sends\n    {BAD}\n    """',
    "line.js": f"send(a); // don't use [{BAD_LIST}]",
    "block.cs": f"/*\n old = {{ {BAD_LIST} }};\n*/",
    "off.c": f"#if 0\nchar a[] = {{{BAD_LIST}}};\n#endif",
    "dashes.lua": f'--old = "{BAD}"',
    "long.lua": f'--[[\nold = "{BAD}"\n]]',
    "block.ps1": f"<#\n$old = {BAD_LIST}\n#>",
    "hash.yaml": f"#- uart.write: [{BAD_LIST}]",
    "markup.xml": f"<!--\n<a>{BAD}</a>\n-->",
    "markup.md": f"<!-- {BAD} -->",
    "fenced.md": f"```sh\n# {BAD}\n```",
    "stars.axs": f"(*\n  {BAD}\n*)",
    "slashes.usp": f'//tx$ = "{BAD_ESCAPED}";',
    "quote.vb": f"Send(a) ' {BAD}",
    "batch.bat": f"REM {BAD}",
    "unnamed": f"x = 1 -- {BAD}",
}


def test_a_frame_in_a_comment_gets_only_a_note(tmp_path):
    found = by_file(tmp_path, COMMENTS, lambda some: [r["findings"][0]["severity"] for r in some])
    assert found == dict.fromkeys(COMMENTS, ["note"])
    assert "error" not in otscope("check", tmp_path).stdout
    otscope("check", "--fail-on=note", tmp_path, status=1)


def test_a_fault_is_printed_as_a_compiler_does():
    path = SAMPLES / "screen.yaml"
    first = otscope("check", path, status=1).stdout.splitlines()[0]
    fixed = "[0xA6, 0x01, 0x00, 0x00, 0x00, 0x07, 0x01, 0xAC, 0x06, 0x00, 0x00, 0x00, 0x0B]"
    assert first.startswith(f"{path}:28:22: error: ") and first.endswith(" [checksum]")
    assert fixed in first


@pytest.mark.parametrize(
    "level, statuses", [(None, (1, 1)), ("note", (1, 1)), ("error", (0, 1)), ("never", (0, 0))]
)
def test_fail_on_moves_the_line(level, statuses, tmp_path):
    write(tmp_path, {"warning": command(0x44, 200, 200).hex(), "error": BAD})
    for name, status in zip(("warning", "error"), statuses):
        otscope("check", *(["--fail-on", level] if level else []), tmp_path / name, status=status)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.encode("cp1252"),
        lambda text: text.replace(" ", "\xa0").encode(),
        lambda text: text.encode() + bytes(20),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(save, tmp_path):
    write(tmp_path, {"a.ps1": save(f"# Bildschirm\n\n$größe = {BAD_LIST}\n")})
    assert [(r["packet"], r["column"], r["mend"]) for r in checked(tmp_path)] == [
        (3, 10, HDMI_2.hex())
    ]


def test_a_file_longer_than_what_is_held_at_once_keeps_its_line_numbers(tmp_path):
    write(tmp_path, {"a.py": ("x" * 999 + "\n") * 9000 + f'a = "{BAD}"\n'})
    assert [r["packet"] for r in checked(tmp_path, status=1)] == [9001]


def test_the_dialect_is_that_of_most_frames(tmp_path):
    qx = [command(0xAC, 0x22, 0, 0, 0), command(0xC0, 50), command(0x34, 0x20)]
    write(tmp_path, {"a.py": sends(ON, *qx, HDMI_2)})
    said = otscope("check", tmp_path).stdout
    assert re.search(r"5 frames, written for qx\. But 1 frame, on line 5, .*iiyama", said)
    found = checked("--dialect=qx", tmp_path, status=1)
    assert [r["packet"] for r in found if "findings" in r] == [5]


def sends(*frames):
    return "".join(f'send("{frame.hex()}")\n' for frame in frames)


def test_a_driver_for_a_further_dialect_is_judged_in_that(tmp_path):
    hdmi, unlabelled = command(0xAC, 6, 2, 1, 0), command(0xAC, 6, 3, 0, 0)
    write(tmp_path, {"a.py": sends(unlabelled, ON, hdmi, command(0x3C, 1, 2, 0, 0))})
    lines = otscope("check", tmp_path, status=1).stdout.splitlines()
    assert ":1:7: warning: In bdm, " in lines[0] and lines[1].endswith("written for bdm.")


def test_a_draft_is_suggested_and_its_frames_are_not_corrected(tmp_path):
    keys = [command(0xB0, 0, key) for key in (0x67, 0x6C, 0x1C)]
    write(tmp_path, {"a.py": sends(ON, command(0xAC, 0x0D), *keys)})
    assert "draft: try --dialect hisense." in otscope("check", tmp_path, status=1).stdout
    assert [r for r in checked(tmp_path) if "mend" in r] == []
    otscope("check", "--dialect=hisense", tmp_path)


def test_a_variable_id_does_not_hide_the_dialect():
    template = b"f = [0xA6, id, 0, 0, 0, 7, 1, 0xAC, 0x22, 0, 0, 0]"
    assert "stdin: 1 template, written for qx." in otscope("check", "-", stdin=template).stdout


BUILDERS = {
    "list.ts": "const f = [0xa6, id, 0, 0, 0, data.length + 2, 1, ...data];",
    "head.cs": "class Monitor { byte[] head = { 0xA6, 1, 0, 0, 0 }; void F() { sum ^= b; } }",
    "header.py": "HEADER = 0xA6  # of the display\n" + XOR,
    "fields.py": 'HEADER = b"\\xA6"\nCATEGORY = b"\\0"\n' + XOR,
    "indexed.js": "f[0] = 166;\nf[1] = monitor;\nf[n] = checksum(f);",
    "string.axs": 'cmd = "$A6,id,$00,$00,$00,LENGTH_ARRAY(data)+2,$01,data"',
}


@pytest.mark.parametrize("name", BUILDERS)
def test_code_that_builds_frames_is_told_how_to_try_it(name, tmp_path):
    said = otscope("check", write(tmp_path, {name: BUILDERS[name]})).stdout
    assert re.search(r":1: .*Length.*'otscope sim .*'otscope relay ", said)


def test_the_simulator_starts_as_advised():
    said = otscope("check", SAMPLES / "timer.py").stdout
    words = shlex.split(re.search("'otscope (sim .*?)'", said)[1].replace(":5000", ":0"))
    quiet = subprocess.DEVNULL
    with subprocess.Popen([OTSCOPE, *words], stdout=quiet, stderr=subprocess.PIPE) as sim:
        first = sim.stderr.readline()
        sim.terminate()
    assert b"127.0.0.1:" in first
    assert "sim" not in otscope("check", SAMPLES / "screen.yaml", status=1).stdout


def test_folders_are_walked_in_order_without_what_is_not_source(tmp_path):
    skipped = {".git/a": BAD, "b/node_modules/a.js": BAD, "a.bin": b"\0\1" + BAD.encode()}
    write(tmp_path, {"z.py": BAD, "b/c/d.py": BAD, ".github/a.yml": BAD, "empty": "", **skipped})
    (tmp_path / "b" / "loop").symlink_to(tmp_path)
    (tmp_path / "dangling").symlink_to("nowhere")
    os.mkfifo(tmp_path / "pipe")
    names = [os.path.relpath(r["file"], tmp_path) for r in checked(f"{tmp_path}/", status=1)]
    assert names == [".github/a.yml", "b/c/d.py", "z.py"]


def test_what_cannot_be_checked_is_named_and_the_rest_is_checked(tmp_path):
    write(tmp_path, {"a\x1b.py": BAD, "a.pcap": b"\xd4\xc3\xb2\xa1\2\0\4\0"})
    done = otscope("check", tmp_path / "missing", tmp_path, status=2)
    assert "missing: cannot open" in done.stderr and "a\\x1B.py:1:1: error" in done.stdout
    assert "otscope read" in otscope("check", tmp_path / "a.pcap", status=2).stderr


def test_unrelated_source_gets_nothing(tmp_path):
    rng = random.Random(1)
    small = [0, 0, 0, 0, 1, 1, 2, 3, 4, 5]
    rows = [[33, *rng.choices(small, k=rng.randrange(4, 12))] for _ in range(5000)]
    noise = [[rng.choice([0xA6, 0x21]), *rng.randbytes(rng.randrange(6, 20))] for _ in range(5000)]
    tables = {
        "small.py": "\n".join(map(str, rows)),
        "noise.c": "\n".join("{" + ", ".join(map(hex, row)) + "}," for row in noise),
        "makers": "88:A6:EF:00:00:00/28 Display Checksum Inc.",
        "style.js": "header.style = {display: 1, width: 166}; a ^= b;",
        "guid.c": "{0xA6, 0x01, 0, 0, 0, 0, 0, 0, 0xC0, 0, 0, 0, 0, 0, 0, 0x46}",
    }
    library = sysconfig.get_path("stdlib")
    trees = [write(tmp_path, tables), "/usr/include/linux", f"{library}/encodings"]
    done = otscope("check", "--fail-on=note", *trees)
    assert done.stdout + done.stderr == ""


def test_sarif_has_what_its_schema_requires(tmp_path):
    write(tmp_path, {"a b#.c": f"// {BAD}\nbyte a[] = {{{BAD_LIST}}};\n"})
    done = subprocess.run(
        [OTSCOPE, "check", "--format=sarif", ".", "missing"], cwd=tmp_path, capture_output=True
    )
    log = json.loads(done.stdout)
    (run,) = log["runs"]
    assert (done.returncode, log["version"], run["tool"]["driver"]["name"]) == (
        2,
        "2.1.0",
        "otscope",
    )
    assert [rule["id"] for rule in run["tool"]["driver"]["rules"]] == ["checksum"]
    assert [(r["ruleId"], r["level"]) for r in run["results"]] == [
        ("checksum", "note"),
        ("checksum", "error"),
    ]
    assert "{{0xA6, " in run["results"][1]["message"]["text"]
    assert run["results"][1]["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "a%20b%23.c"},
        "region": {
            "startLine": 2,
            "startColumn": 13,
            "endLine": 2,
            "endColumn": 13 + len(BAD_LIST),
        },
    }
    (invocation,) = run["invocations"]
    assert invocation["executionSuccessful"] is False
    assert [note["level"] for note in invocation["toolExecutionNotifications"]] == ["note", "error"]
    assert sarif(write(tmp_path / "clean", {"a": "text"}), status=0)["results"] == []


OK, REFUSED = reply(0, 0).hex(" "), reply(0, 3).hex(" ")
QX_HDMI, OFF = command(0xAC, 0x22, 0, 0, 0).hex(" "), command(0x18, 1).hex(" ")
LISTINGS = {
    "labels": f"On: {GOOD}\nOff: {OFF}\nHDMI: {QX_HDMI}\nUp: {GOOD}\nOK: {OK}\nNo: {REFUSED}\n",
    "titles": f"Power on\n{GOOD}\n\nStandby\n{OFF}\n\nAccepted\n{OK}\n\nRefused\n{REFUSED}\n",
    "bare": f"{GOOD}\n{OFF}\n{QX_HDMI}\n{OK}\n{REFUSED}\n",
    "table": f"| on | {GOOD} | {OK} |\n| off | {OFF} | {REFUSED} |\n",
    "document": f'Spec\n```\n- hex: "{GOOD}"\n- hex: "{OFF}"\n- hex: "{GOOD}"\n- hex: "{OK}"\n```',
    "constants": f'ON = "{GOOD}"\nREFUSED = "{REFUSED}"\n',
    "code": f'import serial\ndef on():\n    send("{GOOD}")\n    if read() == "{REFUSED}": f(10)\n',
}


@pytest.mark.parametrize("name", LISTINGS)
def test_read_and_explain_invent_no_conversation(name, tmp_path):
    text = LISTINGS[name]
    explained = otscope("explain", "--format=json", stdin=text.encode()).stdout.splitlines()
    path = write(tmp_path, {"a.txt": text}) / "a.txt"
    for found in records(path), records("-", stdin=text.encode()), [*map(json.loads, explained)]:
        assert len(found) == len(re.findall("a6 01|21 01", text.lower()))
        assert [r for r in found if r.keys() & {"reply_to", "refers_to", "findings"}] == []
    done = otscope("read", path)
    assert not re.search("answered|displays", done.stdout + done.stderr)
    assert "not a conversation" in done.stderr


@pytest.mark.parametrize(
    "text",
    [
        f"{GOOD}\n{REFUSED}\n",
        f"Power on: {GOOD}\nAnswer: {REFUSED}\n",
        f"request = {GOOD}\nanswer = {REFUSED}\n" * 2,
        f"TX = {GOOD}\nRX = {REFUSED}\n",
        f"10:00:01.100 data = {GOOD}\n10:00:01.120 data = {REFUSED}\n",
    ],
)
def test_a_short_conversation_is_still_one(text):
    assert [r.get("reply_to") for r in records("-", stdin=text.encode())][:2] == [None, 1]


def test_a_word_for_a_side_does_not_make_source_a_log(tmp_path):
    text = f'tx$ = "{GOOD}";\ntx$ = "{OFF}";\nrx$ = "{OK}";\nrx$ = "{REFUSED}";\n'
    found = records(write(tmp_path, {"a.usp": text}) / "a.usp")
    assert [r.keys() & {"reply_to", "findings"} for r in found] == [set()] * 4


def test_read_sends_a_driver_without_whole_frames_to_check(tmp_path):
    path = write(tmp_path, {"a.ts": BUILDERS["list.ts"]}) / "a.ts"
    assert "otscope check" in otscope("read", path, status=2).stderr

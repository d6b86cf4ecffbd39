#!/usr/bin/python3
"""Writes the field reference of docs/wireshark.md from what the built plugin registers.

scripts/wireshark_fields.py BUILD_DIR          prints the page as it should be
scripts/wireshark_fields.py BUILD_DIR --write  and saves it
"""

import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
PAGE = ROOT / "docs" / "wireshark.md"
MARK = "<!-- From here on, scripts/wireshark_fields.py writes this page. -->\n"
TYPES = {
    "FT_STRING": "text",
    "FT_BYTES": "bytes",
    "FT_FRAMENUM": "packet",
    "FT_RELATIVE_TIME": "seconds",
    "FT_UINT8": "number",
    "FT_INT32": "number",
}


class Field(NamedTuple):
    name: str
    kind: str
    blurb: str


def registered(build: str) -> list[Field]:
    command = [str(ROOT / "scripts" / "tshark-with-plugin"), build, "-G", "fields"]
    listing = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    rows = (line.split("\t") for line in listing.splitlines() if "\totsc." in line)
    return [Field(row[2], row[3], row[7]) for row in rows if row[0] == "F"]


def shared_table(fields: list[Field]) -> list[str]:
    rows = [f"| `{f.name}` | {TYPES[f.kind]} | {f.blurb} |" for f in fields if f.blurb]
    return [
        "### Fields of every frame",
        "",
        "| field | type | meaning |",
        "| --- | --- | --- |",
        *rows,
    ]


def describe(value: Field, fields: list[Field]) -> str:
    parts = [f for f in fields if f.name.startswith(value.name + ".")]
    flags = [f"`.{f.name.split('.')[-1]}`" for f in parts if f.kind == "FT_BOOLEAN"]
    notes = ["text"] if value.kind == "FT_STRING" else []
    notes += ["named"] if len(flags) < len(parts) else []
    notes += ["flags " + " ".join(flags)] if flags else []
    return f"`.{value.name.split('.')[2]}`" + (f" ({'; '.join(notes)})" if notes else "")


def value_table(fields: list[Field]) -> list[str]:
    settings: dict[str, list[str]] = {}
    for field in fields:
        words = field.name.split(".")
        if len(words) == 3 and words[1] != "status" and field.kind in TYPES and not field.blurb:
            settings.setdefault(".".join(words[:2]), []).append(describe(field, fields))
    rows = [f"| `{name}` | {', '.join(values)} |" for name, values in sorted(settings.items())]
    return ["### Values", "", "| setting | its fields |", "| --- | --- |", *rows]


def main() -> int:
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--write"]):
        print(__doc__, file=sys.stderr)
        return 2
    fields = registered(sys.argv[1])
    reference = "\n".join(["", *shared_table(fields), "", *value_table(fields), ""])
    page = PAGE.read_text().partition(MARK)[0] + MARK + reference
    if sys.argv[2:]:
        PAGE.write_text(page)
    else:
        sys.stdout.write(page)
    return 0


if __name__ == "__main__":
    sys.exit(main())

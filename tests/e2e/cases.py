"""The diagnosis cases in tests/cases, and their runner. CONTRIBUTING.md has the format."""

import csv
import json
import re
import shlex
import subprocess
from dataclasses import dataclass

from program import OTSCOPE, ROOT
from wire import Capture

FOLDER = ROOT / "tests" / "cases"


@dataclass
class Case:
    case: str
    run: str
    input: str
    exit: str
    frames: str
    findings: str
    mends: str
    says: str
    never_says: str
    why: str
    answers: str = "-"

    @property
    def is_conversation(self):
        return self.input[0] in "<>"

    @property
    def has_records(self):
        return self.run.split()[0] in ("read", "check", "explain")

    def arguments(self, scratch):
        """What follows the program's name. It runs in FOLDER."""
        words = shlex.split(self.run)
        if self.has_records:
            words[1:1] = ["--format", "json"]
        if not self.is_conversation:
            return words if self.input == "-" else [*words, self.input]
        capture = Capture()
        capture.connect().play(self.input)
        return [*words, str(capture.save(scratch / f"{self.case}.pcap"))]


def rows(table):
    lines = (line for line in table.read_text().splitlines() if line and line[0] != "#")
    return csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)


CASES = [Case(**row) for table in sorted(FOLDER.glob("*.tsv")) for row in rows(table)]


def listed(cell):
    return [] if cell == "none" else cell.lower().split()


def run(case, scratch):
    """The finished process, its records, and all that it said in words."""
    done = subprocess.run(
        [OTSCOPE, *case.arguments(scratch)],
        cwd=FOLDER,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=120,
    )
    records = [json.loads(line) for line in done.stdout.splitlines() if case.has_records]
    said = [finding["text"] for record in records for finding in record.get("findings", [])]
    said += [record.get("summary", "") for record in records]
    return done, records, "\n".join([*said, "" if case.has_records else done.stdout, done.stderr])


def check(case, scratch):
    done, records, said = run(case, scratch)
    assert str(done.returncode) in case.exit.split(), said
    if case.frames != "-":
        assert [r["hex"] for r in records if r["type"] == "frame"] == listed(case.frames)
    if case.findings != "-":
        found = {finding["id"] for record in records for finding in record.get("findings", [])}
        optional = {word[:-1] for word in listed(case.findings) if word.endswith("?")}
        assert found - optional == {w for w in listed(case.findings) if not w.endswith("?")}, said
    if case.mends != "-":
        ways = [set(listed(way)) for way in case.mends.split(" or ")]
        assert {record["mend"] for record in records if "mend" in record} in ways, said
    if case.answers != "-":
        pairs = [f"{r['n']}:{r['reply_to']}" for r in records if "reply_to" in r]
        assert pairs == listed(case.answers)
    assert case.says == "-" or re.search(case.says, said, re.I | re.S), said
    assert case.never_says == "-" or not re.search(case.never_says, said, re.I), said

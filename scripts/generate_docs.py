"""Rewrites the parts of the README and the docs that come from the built program.

usage: generate_docs.py BUILD_DIR [--check]

A table stands between <!-- generated: NAME --> and <!-- end -->. A console block that follows
<!-- run --> holds commands, which are run from the project's root, and what they print.
"""

import difflib
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import command_tables

ROOT = Path(__file__).resolve().parents[1]
TABLES = {"reference": command_tables.reference, "comparison": command_tables.comparison}
TABLE = re.compile(r"(<!-- generated: (\w+) -->\n).*?(<!-- end -->\n)", re.DOTALL)
SAMPLE = re.compile(r"(<!-- run -->\n```console\n)(.*?)(```\n)", re.DOTALL)


def output_of(command: str, build: Path) -> str:
    environment = {"PATH": f"{build / 'bin'}:{os.defpath}", "TZ": "UTC", "LC_ALL": "C.UTF-8"}
    done = subprocess.run(
        command, shell=True, cwd=ROOT, env=environment, capture_output=True, encoding="utf-8"
    )
    if done.stderr:
        sys.exit(f"{command}: {done.stderr}")
    return done.stdout


def rerun(sample: str, build: Path) -> str:
    commands = [line for line in sample.splitlines() if line.startswith("$ ")]
    return "\n".join(f"{line}\n{output_of(line[2:], build)}" for line in commands)


def regenerate(page: str, build: Path) -> str:
    def table(match: re.Match[str]) -> str:
        lines = output_of("otscope commands --format json", build).splitlines()
        return match[1] + TABLES[match[2]]([json.loads(line) for line in lines]) + match[3]

    page = TABLE.sub(table, page)
    return SAMPLE.sub(lambda match: match[1] + rerun(match[2], build) + match[3], page)


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[2:] not in ([], ["--check"]):
        sys.exit(__doc__)
    stale = False
    for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
        old = path.read_text(encoding="utf-8")
        new = regenerate(old, Path(sys.argv[1]).resolve())
        if new != old and sys.argv[2:]:
            lines = old.splitlines(keepends=True), new.splitlines(keepends=True)
            sys.stdout.writelines(difflib.unified_diff(*lines, path.name, "the program"))
            stale = True
        elif new != old:
            path.write_text(new, encoding="utf-8")
    if stale:
        sys.exit("The docs differ from the program. Run ./dev docs.")


if __name__ == "__main__":
    main()

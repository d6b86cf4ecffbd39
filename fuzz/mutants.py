"""Plants bugs in a copy of the source, one at a time, and times how soon a harness finds each.

usage: mutants.py [WORD...]     only the bugs whose harness or description has one of the words

Each bug is looked for twice: from the kept corpus, where it must be found, and from the dictionary
alone, which shows what the mutator and the properties find by themselves.
"""

import filecmp
import re
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from dataclasses import dataclass
from pathlib import Path

from runs import ROOT, build, fuzzer, options_of

COPY = ROOT / "build" / "mutants"
SECONDS_FROM_CORPUS, SECONDS_FROM_NOTHING = 120, 20


@dataclass
class Bug:
    what: str
    harness: str
    file: str
    right: str
    wrong: str

    def planted(self) -> str:
        source = (ROOT / self.file).read_text()
        if source.count(self.right) != 1:
            sys.exit(f"{self.file} must hold '{self.right}' exactly once")
        return source.replace(self.right, self.wrong)


def update_copy() -> None:
    """Touches only what differs, so that little is built again."""
    shutil.rmtree(COPY / "corpus", ignore_errors=True)

    def copy(source: str, target: str) -> None:
        if not Path(target).exists() or not filecmp.cmp(source, target, shallow=False):
            shutil.copy(source, target)

    ignored = shutil.ignore_patterns("build", ".git")
    shutil.copytree(ROOT, COPY, ignore=ignored, copy_function=copy, dirs_exist_ok=True)


def hunt(harness: str, seconds: int, from_corpus: bool) -> str | None:
    """How long it took until a property failed; None if none did."""
    with tempfile.TemporaryDirectory() as work:
        options = [*options_of(COPY), "-print_final_stats=1", f"-max_total_time={seconds}"]
        corpus = [str(COPY / "corpus" / "fuzz" / harness)] if from_corpus else []
        command = ["env", "ASAN_OPTIONS=symbolize=0", fuzzer(COPY, harness), *options, work]
        start = time.monotonic()
        done = subprocess.run(command + corpus, cwd=work, capture_output=True, errors="replace")
    if done.returncode == 0:
        return None
    runs = re.search(r"number_of_executed_units: (\d+)", done.stderr)
    if runs is None:
        sys.exit(done.stderr)
    return f"{time.monotonic() - start:.1f} s, {int(runs[1]):,} inputs"


def try_bug(bug: Bug) -> bool:
    (COPY / bug.file).write_text(bug.planted())
    build(COPY, [bug.harness])
    found = hunt(bug.harness, SECONDS_FROM_CORPUS, True)
    unaided = hunt(bug.harness, SECONDS_FROM_NOTHING, False) or f"not in {SECONDS_FROM_NOTHING} s"
    shutil.copyfile(ROOT / bug.file, COPY / bug.file)
    print(f"| {bug.what} | `{bug.harness}` | {found or '**not found**'} | {unaided} |", flush=True)
    return found is not None


def main() -> None:
    listed = tomllib.loads((ROOT / "fuzz" / "planted_bugs.toml").read_text())["bug"]
    words = sys.argv[1:] or [""]
    bugs = [Bug(**bug) for bug in listed if any(w in bug["what"] + bug["harness"] for w in words)]
    if not bugs:
        sys.exit(__doc__)
    update_copy()
    harnesses = sorted({bug.harness for bug in bugs})
    build(COPY, harnesses)
    for harness in harnesses:
        if hunt(harness, 2, True) is not None:
            sys.exit(f"The harness {harness} fails with no bug planted.")
    print("| planted bug | harness | from the corpus | from no corpus |")
    print("| --- | --- | --- | --- |")
    caught = [try_bug(bug) for bug in bugs]
    if not all(caught):
        sys.exit(f"{caught.count(False)} of {len(bugs)} bugs were not found.")


if __name__ == "__main__":
    main()

"""Plants bugs in a copy of the source, one at a time, and times how soon a harness finds each.

usage: mutants.py [SECONDS]     how long to look for each bug; 300 by default

Each bug is looked for twice: from the kept corpus, as ./dev fuzz does, and from the dictionary
alone with no corpus, which shows what the mutator and the properties find by themselves.
"""

import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from planted_bugs import BUGS, Bug

ROOT = Path(__file__).resolve().parents[1]


def build(copy: Path, target: str) -> None:
    command = f"source scripts/packages.sh && source scripts/builds.sh && build fuzz {target}"
    done = subprocess.run(["bash", "-c", command], cwd=copy, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)


def hunt(copy: Path, harness: str, seconds: int, corpus: list[Path]) -> str | None:
    """How long it took until a property failed; None if none did."""
    fuzzers = copy / "build" / "fuzz"
    with tempfile.TemporaryDirectory() as work:
        options = ["-seed=1", "-max_len=4096", "-timeout=20", "-print_final_stats=1"]
        options += [f"-max_total_time={seconds}", f"-dict={fuzzers}/from-tables/frames.dict"]
        command = [str(fuzzers / "bin" / f"fuzz_{harness}"), *options, work, *map(str, corpus)]
        start = time.monotonic()
        done = subprocess.run(command, cwd=work, capture_output=True, text=True, errors="replace")
    if done.returncode == 0:
        return None
    runs = re.search(r"number_of_executed_units: (\d+)", done.stderr)
    if runs is None:
        sys.exit(done.stderr)
    return f"{time.monotonic() - start:.1f} s, {int(runs[1]):,} inputs"


def kept_corpus(harness: str) -> list[Path]:
    return [ROOT / "corpus" / "fuzz" / harness]


def try_bug(copy: Path, bug: Bug, seconds: int) -> bool:
    (copy / bug.file).write_text(bug.planted_in((ROOT / bug.file).read_text()))
    build(copy, f"fuzz_{bug.harness}")
    corpora: list[list[Path]] = [kept_corpus(bug.harness), []]
    found = [hunt(copy, bug.harness, seconds, corpus) for corpus in corpora]
    shutil.copyfile(ROOT / bug.file, copy / bug.file)
    cells = " | ".join(result or f"**not in {seconds} s**" for result in found)
    print(f"| {bug.what} | `{bug.harness}` | {cells} |", flush=True)
    return found[0] is not None


def main() -> None:
    if len(sys.argv) > 2 or not all(word.isdigit() for word in sys.argv[1:]):
        sys.exit(__doc__)
    seconds = int(sys.argv[1]) if sys.argv[1:] else 300
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / "source"
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns("build", ".git"))
        for harness in sorted({bug.harness for bug in BUGS}):
            build(copy, f"write_seeds fuzz_{harness}")
            if hunt(copy, harness, 5, kept_corpus(harness)) is not None:
                sys.exit(f"The harness {harness} fails with no bug planted.")
        print("| planted bug | harness | from the corpus | from no corpus |")
        print("| --- | --- | --- | --- |")
        caught = [try_bug(copy, bug, seconds) for bug in BUGS]
    if not all(caught):
        sys.exit(f"{caught.count(False)} of {len(BUGS)} bugs were not found.")


if __name__ == "__main__":
    main()

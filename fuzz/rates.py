"""Measures how many inputs a second the harnesses try, beside those of another commit.

usage: rates.py COMMIT [SECONDS]     each harness of each commit runs for 30 seconds by default

Each fuzzes from its own corpus with its own options. Shorter inputs alone would raise that rate, so
both also replay the other commit's corpus.
"""

import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from runs import ROOT, build, fuzzer, options_of

TARGETS = {"framer": 5, "analyzer": 5, "text": 5, "capture": 10, "outputs": 10}


def timed(command: list[str]) -> tuple[float, str]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    log = subprocess.run(command, capture_output=True, text=True, errors="replace", check=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, log.stderr


def rate(tree: Path, harness: str, seconds: int) -> float:
    with tempfile.TemporaryDirectory() as work:
        options = [*options_of(tree), f"-max_total_time={seconds}", f"-artifact_prefix={work}/"]
        corpus = str(tree / "corpus" / "fuzz" / harness)
        spent, log = timed([fuzzer(tree, harness), *options, work, corpus])
    return int(re.findall(r"^Done (\d+) runs", log, re.MULTILINE)[0]) / spent


def replay_time(tree: Path, harness: str, corpus: Path) -> float:
    return timed([fuzzer(tree, harness), "-runs=3", *map(str, corpus.iterdir())])[0]


def main() -> None:
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    commit, seconds = sys.argv[1], int(sys.argv[2]) if sys.argv[2:] else 30
    other = ROOT / "build" / f"commit-{commit}"
    if not other.exists():
        files = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        other.mkdir(parents=True)
        subprocess.run(["tar", "-x", "-C", other], input=files, check=True)
    for tree in other, ROOT:
        build(tree, list(TARGETS))
    print(f"| harness | inputs a second | at {commit} | ratio | aim | on the same inputs |")
    print("| --- | --- | --- | --- | --- | --- |")
    for harness, aim in TARGETS.items():
        theirs, ours = (rate(tree, harness, seconds) for tree in (other, ROOT))
        corpus = other / "corpus" / "fuzz" / harness
        same = replay_time(other, harness, corpus) / replay_time(ROOT, harness, corpus)
        ratio = f"{ours / theirs:.1f}x | {aim}x{'' if ours >= aim * theirs else ', **missed**'}"
        print(f"| `{harness}` | {ours:,.0f} | {theirs:,.0f} | {ratio} | {same:.1f}x |", flush=True)


if __name__ == "__main__":
    main()

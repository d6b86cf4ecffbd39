"""Builds and names the fuzzers of a source tree, for mutants.py and rates.py."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def build(tree: Path, harnesses: list[str]) -> None:
    targets = " ".join(["write_seeds", *(f"fuzz_{name}" for name in harnesses)])
    command = f"source scripts/packages.sh && source scripts/builds.sh && build fuzz {targets}"
    done = subprocess.run(["bash", "-c", command], cwd=tree, capture_output=True, text=True)
    if done.returncode != 0:
        sys.exit(done.stderr)


def fuzzer(tree: Path, harness: str) -> str:
    return str(tree / "build" / "fuzz" / "bin" / f"fuzz_{harness}")


def options_of(tree: Path) -> list[str]:
    """Those of its ./dev fuzz, with a fixed seed. Release 0.1.0 has no file for them."""
    path = tree / "fuzz" / "options"
    lines = path.read_text().splitlines() if path.exists() else ["-max_len=4096 -timeout=20"]
    words = [word for line in lines if not line.startswith("#") for word in line.split()]
    return [*words, "-seed=1", f"-dict={tree}/build/fuzz/from-tables/frames.dict"]

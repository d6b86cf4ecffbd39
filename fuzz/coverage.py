"""Sums up `llvm-cov export -summary-only` from stdin, and fails if a part misses its target."""

import json
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
TARGETS = {"lines": 95, "branches": 90}
PARTS = ["dissector/core", "tap/input"]
# It opens a network interface and parses nothing; the end-to-end tests run it.
NO_PARSERS = {"tap/input/sniffer.c"}


def percent(files: list[Any], measure: str) -> float:
    covered = sum(file["summary"][measure]["covered"] for file in files)
    return float(100 * covered / sum(file["summary"][measure]["count"] for file in files))


def main() -> None:
    files = {
        str(Path(file["filename"]).resolve().relative_to(ROOT)): file
        for file in json.load(sys.stdin)["data"][0]["files"]
        if Path(file["filename"]).resolve().is_relative_to(ROOT)
    }
    missed = []
    print("| part | lines | branches |\n| --- | --- | --- |")
    for part in PARTS:
        own = [
            file for name, file in files.items() if name.startswith(part) and name not in NO_PARSERS
        ]
        figures = {measure: percent(own, measure) for measure in TARGETS}
        print(f"| `{part}` | {figures['lines']:.1f}% | {figures['branches']:.1f}% |")
        missed += [f"{TARGETS[m]}% of {m} in {part}" for m in TARGETS if figures[m] < TARGETS[m]]
    if missed:
        sys.exit(f"Below the target: {', '.join(missed)}.")


if __name__ == "__main__":
    main()

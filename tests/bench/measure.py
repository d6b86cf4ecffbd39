"""Runs commands, and takes the medians of their time and peak memory."""

import os
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Callable, Sequence

Command = Sequence[str | Path]


@dataclass
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float


def cost_of(command: Command, stdin: IO[bytes] | None = None) -> Cost:
    """GNU time starts the command, because a child of Python begins with Python's peak memory."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        subprocess.run(
            ["/usr/bin/time", "-f", "%U %S %M", "-o", usage.name, *command],
            stdin=stdin or subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "TZ": "UTC"},
            check=True,
        )
        seconds = time.perf_counter() - start
        user, system, kilobytes = map(float, usage.read().split())
    return Cost(seconds, user + system, kilobytes / 1024)


def in_turn(commands: Sequence[Command]) -> list[Cost]:
    return [cost_of(command) for command in commands]


def sharing_a_core(commands: Sequence[Command]) -> list[Cost]:
    """For long runs, between which the machine's speed drifts. Only their CPU times compare."""
    pin: Command = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0)))]
    with ThreadPoolExecutor(len(commands)) as pool:
        return list(pool.map(cost_of, ([*pin, *command] for command in commands)))


def medians(
    rounds: int, *commands: Command, run: Callable[[Sequence[Command]], list[Cost]] = in_turn
) -> list[Cost]:
    runs = [run(commands) for _ in range(rounds)]
    return [
        Cost(
            statistics.median(cost.seconds for cost in costs),
            statistics.median(cost.cpu_seconds for cost in costs),
            statistics.median(cost.megabytes for cost in costs),
        )
        for costs in zip(*runs)
    ]

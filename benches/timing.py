"""Timing that is fair on a machine whose speed drifts: the runners take turns."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

Run = Callable[[int], tuple[int, object]]
"""Takes a seed. Returns the units of work done (edges, or calls) and the result to keep alive."""


_SLOW_NANOSECONDS = 2e9


class Timed(NamedTuple):
    """The result of a run that has timed itself, so that starting its process is not counted."""

    seconds: float


def in_turns(runs: Sequence[Run], rounds: int) -> list[float]:
    """The median nanoseconds per unit of each run.

    Every timed call follows an untimed one of its own, so that nobody pays for memory that the
    system has taken back meanwhile. A run of over two seconds, which that cannot sway, has only
    its first call untimed. Freeing the result is not timed.
    """
    times: list[list[float]] = [[] for _ in runs]
    latest = [0.0 for _ in runs]
    for seed in range(1, rounds + 1):
        for number, run in enumerate(runs):
            if latest[number] < _SLOW_NANOSECONDS:
                run(0)
            started = time.perf_counter_ns()
            units, result = run(seed)
            passed = time.perf_counter_ns() - started
            latest[number] = 1e9 * result.seconds if isinstance(result, Timed) else passed
            times[number].append(latest[number] / units)
            del result
    return [statistics.median(own) for own in times]


def peak_mib(statement: str) -> float:
    """The peak resident memory of a new interpreter that runs `statement`. Linux only."""
    code = f"import exactgraph as xg\n{statement}\nprint(open('/proc/self/status').read())"
    status = subprocess.run(
        [sys.executable, "-c", code], check=True, capture_output=True, text=True
    )
    return int(status.stdout.split("VmHWM:")[1].split()[0]) / 1024


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a Markdown table."""
    print(f"\n## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |", flush=True)

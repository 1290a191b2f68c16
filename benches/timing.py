"""Timing that is fair on a machine whose speed drifts: the runners take turns."""

import statistics
import time
from collections.abc import Callable, Sequence

Run = Callable[[int], tuple[int, object]]
"""Takes a seed. Returns the units of work done (edges, or calls) and the result to keep alive."""


def in_turns(runs: Sequence[Run], rounds: int) -> list[float]:
    """The median nanoseconds per unit of each run.

    Every timed call follows an untimed one of its own, so that nobody pays for memory that the
    system has taken back meanwhile. Freeing the result is not timed.
    """
    times: list[list[float]] = [[] for _ in runs]
    for seed in range(1, rounds + 1):
        for run, own in zip(runs, times, strict=True):
            run(0)
            started = time.perf_counter_ns()
            units, result = run(seed)
            own.append((time.perf_counter_ns() - started) / units)
            del result
    return [statistics.median(own) for own in times]


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a Markdown table."""
    print(f"\n## {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |", flush=True)

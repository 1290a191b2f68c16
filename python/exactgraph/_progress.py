"""A one-line progress bar on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext

_WIDTH = 30
_REDRAW_SECONDS = 0.1


class ProgressBar:
    """Call it with the fraction done; `close` it to end the line."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        self._drawn: float | None = None

    def __call__(self, done: float) -> None:
        now = time.monotonic()
        if self._drawn is not None and now - self._drawn < _REDRAW_SECONDS and done < 1:
            return
        self._drawn = now
        elapsed = now - self._started
        bar = ("#" * int(done * _WIDTH)).ljust(_WIDTH, ".")
        left = f", {elapsed / done - elapsed:.0f} s left" if 1e-9 < done < 1 else ""
        line = f"[{bar}] {done:4.0%} in {elapsed:.0f} s{left}"
        print(f"\r{line:<70}", end="", file=sys.stderr, flush=True)

    def close(self) -> None:
        if self._drawn is not None:
            print(file=sys.stderr, flush=True)
            self._drawn = None


def step(report: Callable[[float], object], start: float, end: float) -> Callable[[float], object]:
    """A progress callback for one step, which maps 0..1 to `start`..`end` of the whole."""
    return lambda done: report(start + (end - start) * done)


def reporting(wanted: bool) -> AbstractContextManager[ProgressBar | None]:
    """A bar, if one is `wanted`, that is full once the block has succeeded."""
    return _shown() if wanted else nullcontext()


@contextmanager
def _shown() -> Iterator[ProgressBar]:
    with closing(ProgressBar()) as bar:
        yield bar
        bar(1.0)

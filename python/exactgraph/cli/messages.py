"""What the command line says on standard error."""

import logging
import math
import shlex
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction

from .._messages import Message, Option
from .._scalars import Exact
from ..adapters.tables import RENUMBER

# The command line's wording for advice that names a Python function rather than a keyword.
_CALLS = {
    RENUMBER.name: "--renumber or --ids-out FILE",
    "read_edges": "chung-lu --like",
    "BipartiteChungLu.like": "bipartite-chung-lu --like",
    "ChungLu(weights, in_weights=..., scale=...)": "--weights, --in-weights and --scale",
    "BipartiteChungLu(weights1, weights2, scale=...)": "--weights1, --weights2 and --scale",
}


def say(line: str) -> None:
    """Write a line to standard error. If that fails, drop it: the edges must not be affected."""
    if sys.stderr is not None:
        with suppress(OSError):
            print(line, file=sys.stderr, flush=True)


def flag_of(name: str) -> str:
    """The option for a Python argument."""
    return "--" + name.replace("_", "-")


def report(kind: str, problem: BaseException | str) -> None:
    """Print the library's error or warning, with its keywords spelled as options."""
    if isinstance(problem, OSError) and problem.strerror:
        problem = Message(problem.strerror, path=str(problem.filename or "the output"))
    message = problem.args[0] if isinstance(problem, BaseException) and problem.args else problem
    text = message.worded(_spelled) if isinstance(message, Message) else str(problem)
    say(f"exactgraph: {kind}: {text}")


def _spelled(option: Option) -> str:
    """An option as it is typed in a shell."""
    if option.name in _CALLS:
        return _CALLS[option.name]
    if isinstance(option.value, bool):
        return flag_of(option.name if option.value else f"no_{option.name}")
    if option.value is None:
        return " ".join(filter(None, [flag_of(option.name), option.placeholder]))
    return f"{flag_of(option.name)} {shlex.quote(str(option.value))}"


@contextmanager
def plain_notes(quiet: bool) -> Iterator[None]:
    """Show each warning as one line and, unless `quiet`, what the library logs."""
    logger, handler = logging.getLogger("exactgraph"), logging.StreamHandler()
    level = logger.level
    if not quiet:
        logger.setLevel(logging.INFO)
        logger.addHandler(handler)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: report("warning", message)
            yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def distance(bound: Exact) -> str:
    """How near a graph's law is to its model's."""
    if not bound:
        return "exact"
    ratio = Fraction(bound)
    bits = math.log2(ratio.denominator) - math.log2(ratio.numerator)
    return f"within 2^-{math.floor(bits)} of the model"


def size(count: float) -> str:
    """A number of bytes, to three digits."""
    for unit in ("B", "kB", "MB", "GB", "TB", "PB"):
        if count < 999.5:
            return f"{count:.3g} {unit}"
        count /= 1000
    return f"{count:.3g} EB"

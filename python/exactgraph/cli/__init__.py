"""The `exactgraph` command: from its arguments to an exit status, never to a traceback."""

import io
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from .._floats import default_floats
from ..dataset import DatasetError
from ..writers.sharing import broken_pipes
from .messages import plain_notes, report, say
from .parser import build_parser

FAILURE = 1
BAD_INPUT = 2
INTERRUPTED = 128 + signal.SIGINT

_BAD_INPUTS = (
    ValueError,
    TypeError,
    FileExistsError,
    FileNotFoundError,
    IsADirectoryError,
    NotADirectoryError,
)


@default_floats
def main(argv: Sequence[str] | None = None) -> int:
    """Run the command with `argv`, or with the process's arguments, and return its exit status."""
    try:
        with _orderly_termination():
            status = _run(sys.argv[1:] if argv is None else argv)
        if sys.stdout is not None:
            with broken_pipes(sys.stdout):
                sys.stdout.flush()
        return status
    except BrokenPipeError:  # The reader, such as `head`, has closed the pipe.
        return 0
    except KeyboardInterrupt:
        say("exactgraph: interrupted")
        return INTERRUPTED
    except _BAD_INPUTS as error:
        report("error", error)
        return BAD_INPUT
    except (OSError, ImportError, DatasetError) as error:
        report("error", error)
        return FAILURE
    except MemoryError as error:
        report("error", str(error) or "out of memory")
        return FAILURE
    except Exception as error:  # Dask raises exception classes of its own.
        report("error", f"{type(error).__name__}: {error}")
        return FAILURE
    finally:
        _drop_unwritable_output()


def _run(argv: Sequence[str]) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):  # A file name need not be valid text.
        sys.stdout.reconfigure(errors="backslashreplace")
    parser = build_parser()
    if not argv:
        say(parser.format_help().rstrip())
        return BAD_INPUT
    try:
        args = parser.parse_args(argv)
        with plain_notes(args.quiet):
            args.run(args)
    except SystemExit as stop:
        return int(stop.code or 0)
    return 0


@contextmanager
def _orderly_termination() -> Iterator[None]:
    """On SIGTERM, which batch systems send, remove unfinished files as on Ctrl-C."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, previous)


def _drop_unwritable_output() -> None:
    """Discard output that failed, or Python's flush at exit would report the error again."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())

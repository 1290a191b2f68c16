"""Tests that signal, fork, limit or could crash their process, each run in a fresh one."""

import ctypes
import faulthandler
import functools
import inspect
import os
import runpy
import subprocess
import sys
import tempfile
from pathlib import Path

HANG_SECONDS = 120
SKIPPED = 77  # The exit status of a child that cannot do its test on this system.


def isolated(test):
    """Run `test` in a new interpreter and an empty folder. Its arguments must be literals."""

    @functools.wraps(test)
    def launch(**arguments):
        call = f"run({inspect.getfile(test)!r}, {test.__name__!r}, {arguments!r})"
        paths = os.pathsep.join([str(Path(__file__).parent), *sys.path])
        with tempfile.TemporaryDirectory() as folder:
            child = subprocess.run(
                [sys.executable, "-c", f"from isolation import run; {call}"],
                cwd=folder,
                env=os.environ
                | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1", "RUST_BACKTRACE": "0"},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=2 * HANG_SECONDS,
            )
        if child.returncode == SKIPPED:
            import pytest

            pytest.skip("needs Linux, to limit or measure memory")
        assert child.returncode == 0, child.stderr[-4000:].decode(errors="replace")

    return launch


def run(file, name, arguments):
    """The child's side of `isolated`. A crash or a hang shows where it happened."""
    faulthandler.enable()
    faulthandler.dump_traceback_later(HANG_SECONDS, exit=True)
    inspect.unwrap(runpy.run_path(file)[name])(**arguments)


def skip_under_wine(reason):
    if sys.platform == "win32" and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version"):
        import pytest

        pytest.skip(f"under Wine, {reason}")


def status(field):
    """A number that Linux keeps on this process. Sizes are in KiB."""
    if sys.platform != "linux":
        sys.exit(SKIPPED)
    return int(Path("/proc/self/status").read_text().partition(f"\n{field}:")[2].split()[0])


def cap_memory(room):
    """Let this process map only `room` more bytes."""
    limit = 1024 * status("VmSize") + room
    import resource  # Windows has none.

    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))

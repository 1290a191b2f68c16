"""Files that other processes may have open, and pipes that they may have closed.

Unix lets any file be moved or removed. Windows refuses while the file is open, unless each opener
allowed it, which Python's `open` does not. It never replaces an open file, and it will not open one
that is being moved. So this module opens files with removal allowed, and retries refused calls.
"""

import errno
import os
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any, BinaryIO, TypeVar

WINDOWS = sys.platform == "win32"

_PATIENCE_SECONDS = 10.0  # Enough for another job or a virus scanner to close a file.
_Result = TypeVar("_Result")


def retried(call: Callable[[], _Result]) -> _Result:
    """The result of `call`, which is repeated for a while if Windows denies it access."""
    waited = 0.0
    while True:
        try:
            return call()
        except PermissionError as error:
            if not WINDOWS:
                raise
            if waited >= _PATIENCE_SECONDS:
                error.strerror = f"{error.strerror} (another program may have the file open)"
                raise
        # The pauses grow to 0.1 s. They are random so that jobs do not keep colliding.
        pause = min(0.002 + waited, 0.1) * (os.urandom(1)[0] + 1) / 256
        time.sleep(pause)
        waited += pause


def open_shared(path: Path) -> BinaryIO:
    """Open a file to read, and leave other jobs free to move or remove it."""
    return retried(lambda: open(path, "rb", opener=opener))


def read_shared(path: Path) -> bytes:
    """The contents of a file that other jobs may be replacing."""
    with open_shared(path) as file:
        return file.read()


@contextmanager
def broken_pipes(file: IO[Any]) -> Iterator[None]:
    """Turn the EINVAL that Windows gives for a write to a closed pipe into `BrokenPipeError`."""
    try:
        yield
    except OSError as error:
        if WINDOWS and error.errno == errno.EINVAL and _is_pipe(file):
            raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from None
        raise


def _is_pipe(file: IO[Any]) -> bool:
    try:
        return stat.S_ISFIFO(os.fstat(file.fileno()).st_mode)
    except (AttributeError, OSError, ValueError):  # It has no descriptor.
        return False


if sys.platform == "win32":
    import ctypes
    import msvcrt
    from ctypes.wintypes import DWORD, HANDLE, LPCWSTR, LPVOID

    _READ, _WRITE, _DELETE = 0x8000_0000, 0x4000_0000, 0x1_0000
    _SHARE_NOTHING, _SHARE_ALL = 0, 7
    _CREATE_NEW, _OPEN_EXISTING = 1, 3
    _DELETE_ON_CLOSE = 0x400_0000

    _create_file = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
    _create_file.argtypes = LPCWSTR, DWORD, DWORD, LPVOID, DWORD, DWORD, HANDLE
    _create_file.restype = HANDLE

    def _open(path: Path | str, access: int, sharing: int, creation: int, flags: int = 0) -> int:
        name = os.fspath(path)
        handle = _create_file(name, access, sharing, None, creation, flags, None)
        if handle == HANDLE(-1).value:
            error = ctypes.WinError(ctypes.get_last_error())
            raise OSError(error.errno, error.strerror, name)
        return msvcrt.open_osfhandle(handle, os.O_NOINHERIT)

    def opener(path: Path | str, flags: int) -> int:
        """An opener for `open` in the modes "rb" and "x+b", which allows the file's removal."""
        if flags & os.O_CREAT:
            return _open(path, _READ | _WRITE, _SHARE_ALL, _CREATE_NEW)
        if Path(path).is_dir():  # Windows would deny access, which looks like a busy file.
            raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR), os.fspath(path))
        return _open(path, _READ, _SHARE_ALL, _OPEN_EXISTING)

    def lock(descriptor: int, *, shared: bool) -> None:
        """Do nothing: on Windows, `remove_unless_locked` already fails on any open file."""

    def remove_unless_locked(path: Path) -> None:
        """Remove the file, or raise `OSError` if any process has it open."""
        os.close(_open(path, _DELETE, _SHARE_NOTHING, _OPEN_EXISTING, _DELETE_ON_CLOSE))

else:
    import fcntl

    opener = None

    def lock(descriptor: int, *, shared: bool) -> None:
        """Mark the file as in use until it is closed, if its file system has locks."""
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_SH if shared else fcntl.LOCK_EX)

    def remove_unless_locked(path: Path, access: int = os.O_RDONLY) -> None:
        """Remove the file, or raise `OSError` if any process has locked it."""
        descriptor = os.open(path, access)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            path.unlink()
        except OSError as error:
            if error.errno != errno.EBADF or access != os.O_RDONLY:
                raise
            remove_unless_locked(path, os.O_WRONLY)  # NFS gives this lock only to a writer.
        finally:
            os.close(descriptor)

"""Opening the output: a regular file is replaced atomically, a pipe or device is written to."""

import errno
import io
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, cast

from .atomic import exists_error, sweep, whole_file
from .sharing import broken_pipes

_MOST_LINKS = 40


@contextmanager
def opened(place: Path | BinaryIO, *, overwrite: bool) -> Iterator[BinaryIO]:
    """A binary file for `place`. It can seek only if this function created it."""
    if not isinstance(place, Path):
        yield cast(BinaryIO, forward := _Forward(place))
        forward.flush()
    elif is_stream(place):
        # Reopening /dev/stdout would truncate a file that the shell is appending to.
        descriptor = _descriptor(place)
        name = place if descriptor is None else descriptor
        with open(name, "wb", closefd=descriptor is None) as out:
            yield cast(BinaryIO, _Forward(out))
    else:
        path = place.resolve() if place.is_symlink() else place
        if not overwrite and path.exists():
            raise exists_error(place)
        sweep(path.parent, [path.name])
        with whole_file(path, overwrite=overwrite) as file:
            yield file


def is_stream(path: Path) -> bool:
    """Whether `path` is a pipe, a device or one of this process's open descriptors."""
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        return False
    return not stat.S_ISDIR(mode) and (not stat.S_ISREG(mode) or _descriptor(path) is not None)


def folder_of(place: Path | BinaryIO) -> Path | None:
    """The folder in which a file is made for `place`, unless it is a stream."""
    if not isinstance(place, Path) or is_stream(place):
        return None
    return (place.resolve() if place.is_symlink() else place).parent


def on_one_disk(first: Path, second: Path) -> bool:
    """Whether two existing folders share their free space."""
    return first.stat().st_dev == second.stat().st_dev


def _descriptor(path: Path) -> int | None:
    """The N of the /dev/fd/N that `path` is or links to."""
    tables = {Path("/dev/fd").resolve(), Path("/proc/self/fd").resolve()}
    for _ in range(_MOST_LINKS):
        if path.name.isdecimal() and path.parent.resolve() in tables:
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


class _Forward:
    """Wraps a stream or the caller's file. It retries partial writes, and never seeks or closes."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file

    def seekable(self) -> bool:
        return False

    def flush(self) -> None:
        if hasattr(self._file, "flush"):
            with broken_pipes(self._file):
                self._file.flush()

    def write(self, data: Any) -> int:
        with broken_pipes(self._file):
            return self._write_all(data)

    def _write_all(self, data: Any) -> int:
        if not isinstance(self._file, io.RawIOBase):
            self._file.write(data)
            return len(data)
        rest = memoryview(data)
        while rest:  # An unbuffered file may take only a part.
            taken = self._file.write(rest)
            if taken is None:
                raise BlockingIOError(errno.EAGAIN, "the output is non-blocking and full")
            rest = rest[taken:]
        return len(data)

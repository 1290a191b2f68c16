"""Files that appear whole or not at all.

A file is written under a hidden name beside its own, then moved into place. Its writer keeps the
hidden file locked, which is how a later run tells work in progress from what a killed run left.
"""

import errno
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

if sys.platform != "win32":
    import fcntl

_SCRATCH = re.compile(r"\.(.*)\.[0-9a-f]{16}\.exactgraph-tmp", re.DOTALL)
_NAME_CHARACTERS = 50  # Four bytes each still leave a hidden name under the usual 255.


@contextmanager
def whole_file(path: Path, *, overwrite: bool) -> Iterator[BinaryIO]:
    """A file that becomes `path` if the block succeeds. A replaced file passes on its mode."""
    with scratch_file(path) as scratch:
        with scratch.open("wb") as out:
            with suppress(OSError):  # There is no old file, or the file system has no modes.
                scratch.chmod(stat.S_IMODE(path.stat().st_mode) & 0o777)
            yield out
            out.flush()
            os.fsync(out.fileno())
        if overwrite:
            scratch.replace(path)
        else:
            _publish_new(scratch, path)


@contextmanager
def scratch_file(path: Path) -> Iterator[Path]:
    """An empty hidden file beside `path`, gone after the block. Its errors name `path`."""
    scratch = path
    try:
        while True:
            token = os.urandom(8).hex()
            scratch = path.with_name(f".{path.name[:_NAME_CHARACTERS]}.{token}.exactgraph-tmp")
            with _lock(scratch, os.O_CREAT | os.O_EXCL, wait=True):
                if scratch.exists():  # Unless a sweep took it in the instant before the lock.
                    yield scratch
                    return
    except OSError as error:
        if error.errno and error.filename in (None, scratch, str(scratch)):
            raise OSError(error.errno, error.strerror, str(path)) from None
        raise
    finally:
        if scratch != path:
            with suppress(OSError):
                scratch.unlink()


def sweep(folder: Path, names: Iterable[str]) -> None:
    """Remove the hidden files that killed runs left while writing `names` in `folder`."""
    stems = {name[:_NAME_CHARACTERS] for name in names}
    with suppress(OSError):
        entries = os.listdir(folder)  # noqa: PTH208 (A Path for each is slow in a big folder.)
        for match in filter(None, map(_SCRATCH.fullmatch, entries)):
            if match[1] in stems and (path := folder / match[0]).is_file():
                with suppress(OSError), _lock(path, 0, wait=False) as locked:
                    if locked:
                        path.unlink()


def exists_error(path: Path) -> FileExistsError:
    """The refusal to replace `path`."""
    return FileExistsError(errno.EEXIST, "File exists, and overwrite is not set", str(path))


def _publish_new(scratch: Path, path: Path) -> None:
    try:
        os.link(scratch, path)  # Unlike a rename, this fails if another writer came first.
    except OSError:  # That, or the file system has no hard links.
        if os.path.lexists(path):
            raise exists_error(path) from None
        scratch.rename(path)


@contextmanager
def _lock(path: Path, flags: int, *, wait: bool) -> Iterator[bool]:
    """Open `path` and try to lock it for the block. Not every file system can."""
    descriptor = os.open(path, os.O_WRONLY | flags, 0o666)
    if sys.platform == "win32":  # There an open file cannot be removed, which is lock enough.
        os.close(descriptor)
        yield True
        return
    try:
        locked = False
        with suppress(OSError):
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
            locked = True
        yield locked
    finally:
        os.close(descriptor)

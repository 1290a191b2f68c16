"""Files that appear whole or not at all.

A file is written under a hidden name beside its own, then moved into place. Its writer keeps the
hidden file locked, which is how a later run tells work in progress from what a killed run left.

The hidden file is opened once, for the lock and the data alike. SMB refuses a write to a file that
was locked through another opening, and a mounted object store empties the file for each opening.
"""

import errno
import io
import os
import re
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

from .._messages import Message, Option

if sys.platform != "win32":
    import fcntl

_SCRATCH = re.compile(r"\.(.*)\.[0-9a-f]{16}\.exactgraph-tmp", re.DOTALL)
_NAME_CHARACTERS = 50  # Four bytes each still leave a hidden name under the usual 255.


class Scratch(io.BufferedWriter):
    """A new hidden file, at `path`, that can become `target`."""

    def __init__(self, path: Path, target: Path) -> None:
        super().__init__(io.FileIO(path, "x+"))  # NFS gives a shared lock only to a reader.
        self.path, self.target = path, target

    def seekable(self) -> bool:
        """Whether written bytes can be rewritten. Some mounts allow the seek but not the write."""
        return self._rewritable

    @cached_property
    def _rewritable(self) -> bool:
        with suppress(OSError), scratch_file(self.target) as trial:
            trial.write(b"00")
            trial.flush()
            trial.seek(0)
            trial.write(b"1")
            trial.close()
            return True
        return False

    def finish(self) -> None:
        """Store the data and let others read it. Some file systems report a failure only now."""
        if not self.closed:
            self.flush()
            os.fsync(self.fileno())
            _lock(self.fileno(), shared=True)
            self.close()

    def publish(self, *, overwrite: bool) -> None:
        """Finish the file and move it into place."""
        self.finish()
        if overwrite:
            self.path.replace(self.target)
            return
        try:
            os.link(self.path, self.target)  # Unlike a rename, this fails if another came first.
        except OSError:  # That, or the file system has no hard links.
            if os.path.lexists(self.target):
                raise exists_error(self.target) from None
            self.path.rename(self.target)


@contextmanager
def whole_file(path: Path, *, overwrite: bool) -> Iterator[BinaryIO]:
    """A file that becomes `path` if the block succeeds. A replaced file passes on its mode."""
    with scratch_file(path) as scratch:
        yield scratch
        scratch.publish(overwrite=overwrite)


@contextmanager
def scratch_file(target: Path) -> Iterator[Scratch]:
    """An empty hidden file beside `target`, gone after the block. Its errors name `target`."""
    while True:
        token = os.urandom(8).hex()
        path = target.with_name(f".{target.name[:_NAME_CHARACTERS]}.{token}.exactgraph-tmp")
        try:
            with ExitStack() as cleanup:
                cleanup.callback(_discard, path)
                scratch = Scratch(path, target)
                if sys.platform != "win32":  # A duplicate keeps the lock once the file is closed.
                    cleanup.callback(os.close, os.dup(scratch.fileno()))
                cleanup.callback(_abandon, scratch)
                _lock(scratch.fileno(), shared=False)
                if path.exists():  # Unless a sweep took it in the instant before the lock.
                    with suppress(OSError):  # There is no old file, or no modes here.
                        path.chmod(stat.S_IMODE(target.stat().st_mode) & 0o777)
                    yield scratch
                    return
        except OSError as error:
            if error.errno and error.filename in (None, path, str(path)):
                raise OSError(error.errno, error.strerror, str(target)) from None
            raise


def sweep(folder: Path, names: Iterable[str]) -> None:
    """Remove the hidden files that killed runs left while writing `names` in `folder`."""
    with suppress(OSError):
        for path in _scratches(folder, names):
            with suppress(OSError):
                _remove_unless_locked(path)


def revoke(folder: Path, names: Iterable[str]) -> None:
    """Remove the hidden files of `names` even from live writers, which then cannot publish them."""
    for path in _scratches(folder, names):
        path.unlink(missing_ok=True)


def exists_error(path: Path) -> FileExistsError:
    """The refusal to replace `path`."""
    cause = Message("File exists, and ", Option("overwrite"), " is not set")
    return FileExistsError(errno.EEXIST, cause, str(path))


def _scratches(folder: Path, names: Iterable[str]) -> list[Path]:
    stems = {name[:_NAME_CHARACTERS] for name in names}
    entries = os.listdir(folder)  # noqa: PTH208 (A Path for each is slow in a big folder.)
    matches = filter(None, map(_SCRATCH.fullmatch, entries))
    return [
        path for match in matches if match[1] in stems and (path := folder / match[0]).is_file()
    ]


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _abandon(scratch: Scratch) -> None:
    with suppress(OSError):  # It would hide the error that left the file open.
        scratch.close()


if sys.platform == "win32":  # There an open file cannot be removed, which is lock enough.

    def _lock(descriptor: int, *, shared: bool) -> None:
        pass

    def _remove_unless_locked(path: Path) -> None:
        path.unlink()

else:

    def _lock(descriptor: int, *, shared: bool) -> None:
        with suppress(OSError):  # Not every file system can.
            fcntl.flock(descriptor, fcntl.LOCK_SH if shared else fcntl.LOCK_EX)

    def _remove_unless_locked(path: Path, access: int = os.O_RDONLY) -> None:
        descriptor = os.open(path, access)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            path.unlink()
        except OSError as error:
            if error.errno != errno.EBADF or access != os.O_RDONLY:
                raise
            _remove_unless_locked(path, os.O_WRONLY)  # NFS gives this lock only to a writer.
        finally:
            os.close(descriptor)

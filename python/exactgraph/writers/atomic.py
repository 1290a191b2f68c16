"""Files that appear whole or not at all.

A file is written under a hidden name in the same folder, then moved into place. The writer keeps
the hidden file locked, so a later run can tell work in progress from a killed run's leftovers.

The hidden file is opened once, for the lock and the data alike. SMB refuses a write to a file that
was locked through another descriptor, and a mounted object store truncates the file at each open.
"""

import errno
import io
import os
import re
import stat
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import BinaryIO

from .._messages import Message, Option
from . import sharing

_SCRATCH = re.compile(r"\.(.*)\.[0-9a-f]{16}\.exactgraph-tmp", re.DOTALL)
_REMOVED = "_removed"  # The stem of the hidden name that a file has while Windows removes it.
_NAME_CHARACTERS = 50  # At 4 bytes a character, a hidden name still fits the usual 255 bytes.


class Scratch(io.BufferedWriter):
    """A new hidden file, at `path`, that can become `target`."""

    def __init__(self, path: Path, target: Path) -> None:
        # It is opened to read too, as NFS gives a shared lock only to a reader.
        super().__init__(io.FileIO(path, "x+", opener=sharing.opener))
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
        """Sync and close, keeping a shared lock. Some file systems report write errors only now."""
        if not self.closed:
            self.flush()
            os.fsync(self.fileno())
            sharing.lock(self.fileno(), shared=True)
            self.close()

    def publish(self, *, overwrite: bool) -> None:
        """Finish the file and move it into place."""
        self.finish()
        if overwrite:
            sharing.retried(lambda: self.path.replace(self.target))
        elif sharing.WINDOWS:  # On Windows a rename fails if the target exists.
            try:
                sharing.retried(lambda: self.path.rename(self.target))
            except FileExistsError:
                raise exists_error(self.target) from None
        else:
            try:
                os.link(self.path, self.target)  # Unlike a rename, this fails if the target exists.
            except OSError:  # The target exists, or the file system has no hard links.
                if os.path.lexists(self.target):
                    raise exists_error(self.target) from None
                self.path.rename(self.target)


@contextmanager
def whole_file(path: Path, *, overwrite: bool) -> Iterator[BinaryIO]:
    """A file that becomes `path` if the block succeeds, with the mode of any file it replaces."""
    with scratch_file(path) as scratch:
        yield scratch
        scratch.publish(overwrite=overwrite)


@contextmanager
def scratch_file(target: Path) -> Iterator[Scratch]:
    """An empty hidden file beside `target`, gone after the block. Its errors name `target`."""
    while True:
        path = _hidden(target)
        try:
            with ExitStack() as cleanup:
                cleanup.callback(_discard, path)
                scratch = Scratch(path, target)
                # A duplicate keeps the lock once the file is closed.
                cleanup.callback(os.close, os.dup(scratch.fileno()))
                cleanup.callback(_abandon, scratch)
                sharing.lock(scratch.fileno(), shared=False)
                if path.exists():  # Otherwise `sweep` removed it before it was locked: retry.
                    _copy_mode(target, path)
                    yield scratch
                    return
        except OSError as error:
            if error.errno and error.filename in (None, path, str(path)):
                raise OSError(error.errno, error.strerror, str(target)) from None
            raise


def sweep(folder: Path, names: Iterable[str]) -> None:
    """Remove the hidden files that killed runs left while writing `names` in `folder`."""
    with suppress(OSError):
        for path in _scratches(folder, [*names, _REMOVED]):
            with suppress(OSError):
                sharing.remove_unless_locked(path)


def revoke(folder: Path, names: Iterable[str]) -> None:
    """Remove the hidden files of `names` even from live writers, which then cannot publish them."""
    for path in _scratches(folder, names):
        remove_file(path)


def remove_file(path: Path) -> None:
    """Remove a file if it exists. Its name is free at once, even if another job has it open."""
    with suppress(FileNotFoundError):
        if sharing.WINDOWS:  # Rename first: Windows can hold a deleted file's name until it closes.
            _discard(sharing.retried(lambda: path.rename(_hidden(path.with_name(_REMOVED)))))
        else:
            path.unlink()


def exists_error(path: Path) -> FileExistsError:
    """The refusal to replace `path`."""
    cause = Message("File exists, and ", Option("overwrite"), " is not set")
    return FileExistsError(errno.EEXIST, cause, str(path))


def _hidden(target: Path) -> Path:
    token = os.urandom(8).hex()
    return target.with_name(f".{target.name[:_NAME_CHARACTERS]}.{token}.exactgraph-tmp")


def _copy_mode(old: Path, new: Path) -> None:
    if not sharing.WINDOWS:  # Windows has only a read-only flag, which would block removal.
        with suppress(OSError):  # There is no old file, or this file system has no modes.
            new.chmod(stat.S_IMODE(old.stat().st_mode) & 0o777)


def _scratches(folder: Path, names: Iterable[str]) -> list[Path]:
    stems = {name[:_NAME_CHARACTERS] for name in names}
    entries = os.listdir(folder)  # noqa: PTH208 (A Path for each is slow in a big folder.)
    matches = filter(None, map(_SCRATCH.fullmatch, entries))
    paths = [folder / match[0] for match in matches if match[1] in stems]
    return list(filter(os.path.isfile, paths))  # `Path.is_file` can raise for a busy file.


def _discard(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _abandon(scratch: Scratch) -> None:
    with suppress(OSError):  # An error from `close` would hide the one that is being raised.
        scratch.close()

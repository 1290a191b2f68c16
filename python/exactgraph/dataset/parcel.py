"""Carrying a job to the workers of an executor, and calling it off."""

import functools
import hashlib
import pickle
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from .._shards import check_worker
from ..writers.atomic import remove_file, scratch_file
from ..writers.sharing import open_shared, read_shared
from .job import Job, Task
from .part import Part
from .replacing import PARCEL

_POLL_SECONDS = 0.25

_unpacking = threading.Lock()


@dataclass(frozen=True)
class Parcel:
    """A job left in the dataset's folder, which every worker sees.

    A task carries only this address. A worker process unpacks the job, with its model, once, and
    works on it only while the file is there.
    """

    path: Path
    sha256: str
    stream_version: int

    def run(self, task: Task, index: int, known: Part | None) -> Any:
        """The result of `task` on a worker, or None if the job is called off."""
        check_worker(self.stream_version)
        with _unpacking:
            job = _unpack(self)
        due = 0.0

        def poll(done: float) -> None:
            nonlocal due
            if done >= 1 or time.monotonic() >= due:
                due = time.monotonic() + _POLL_SECONDS
                try:
                    open_shared(self.path).close()  # NFS would answer `exists` from its cache.
                except FileNotFoundError:
                    raise CancelledError from None

        with suppress(CancelledError):  # Dask would log it once for each part.
            return task(job, index, known, poll)
        return None

    def call_off(self) -> None:
        """Stop the job on every worker."""
        with suppress(OSError):
            remove_file(self.path)


@contextmanager
def packed(job: Job) -> Iterator[Parcel]:
    """A parcel of `job` that lasts for the block."""
    with scratch_file(job.folder / PARCEL) as scratch:
        data = pickle.dumps(job)
        scratch.write(data)
        scratch.finish()
        parcel = Parcel(scratch.path, hashlib.sha256(data).hexdigest(), job.plan.stream_version)
        del data  # It may be gigabytes.
        yield parcel


@functools.lru_cache(maxsize=1)
def _unpack(parcel: Parcel) -> Job:
    try:
        data = read_shared(parcel.path)
    except FileNotFoundError:
        raise FileNotFoundError(
            f"a worker cannot see the files in {parcel.path.parent}; "
            "the folder must be on a file system that all workers share"
        ) from None
    # Others may be able to write to the folder, so only the caller's own bytes are unpickled.
    if hashlib.sha256(data).hexdigest() != parcel.sha256:
        raise OSError(f"{parcel.path} was changed while the workers were using it")
    job: Job = pickle.loads(data)
    return job.sharing_the_machine()

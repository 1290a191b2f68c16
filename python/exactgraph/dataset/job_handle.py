"""Sending a job to an executor's workers through a file, and cancelling it."""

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
from .replacing import JOB_FILE

_POLL_SECONDS = 0.25

_loading = threading.Lock()


@dataclass(frozen=True)
class JobHandle:
    """The path and checksum of a pickled `Job` in the dataset's folder, which all workers see.

    Tasks carry only this handle, so each worker process loads the job and its model once. Removing
    the file cancels the job.
    """

    path: Path
    sha256: str
    stream_version: int

    def run(self, task: Task, index: int, known: Part | None) -> Any:
        """The result of `task` on a worker, or None if the job is cancelled."""
        check_worker(self.stream_version)
        with _loading:
            job = _load(self)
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

    def cancel(self) -> None:
        """Stop the job on every worker."""
        with suppress(OSError):
            remove_file(self.path)


@contextmanager
def stored(job: Job) -> Iterator[JobHandle]:
    """Pickle `job` into a hidden file that lasts for the block, and yield its handle."""
    with scratch_file(job.folder / JOB_FILE) as scratch:
        data = pickle.dumps(job)
        scratch.write(data)
        scratch.finish()
        handle = JobHandle(scratch.path, hashlib.sha256(data).hexdigest(), job.plan.stream_version)
        del data  # It may be gigabytes.
        yield handle


@functools.lru_cache(maxsize=1)
def _load(handle: JobHandle) -> Job:
    try:
        data = read_shared(handle.path)
    except FileNotFoundError:
        raise FileNotFoundError(
            f"a worker cannot see the files in {handle.path.parent}; "
            "the folder must be on a file system that all workers share"
        ) from None
    # Others may be able to write to the folder, so only the caller's own bytes are unpickled.
    if hashlib.sha256(data).hexdigest() != handle.sha256:
        raise OSError(f"{handle.path} was changed while the workers were using it")
    job: Job = pickle.loads(data)
    return job.sharing_the_machine()

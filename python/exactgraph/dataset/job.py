"""The writing of parts, as the same task in this process or in another."""

import functools
import hashlib
import pickle
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .._drawable import Drawable
from .._options import Options
from .._shards import check_worker
from ..writers.atomic import scratch_file, whole_file
from ..writers.formats import BY_NAME
from ..writers.source import Source
from .manifest import save_receipt
from .part import Part
from .plan import Plan

PARCEL = "_model"

_unpacking = threading.Lock()


@dataclass(frozen=True)
class Job:
    """What the parts of one dataset have in common."""

    folder: Path
    plan: Plan
    model: Drawable
    options: Options

    def ensure_part(
        self, index: int, known: Part | None, report: Callable[[float], object] = lambda done: None
    ) -> Part:
        """Write one part and its receipt, unless the file already matches the record `known`."""
        if known and not known.fault(self.folder, lambda: report(0.0)):
            return known
        options = self.options._replace(shard=(index, self.plan.shards))
        path = self.folder / self.plan.part_name(index)
        with whole_file(path, overwrite=True) as out:
            edge_count = BY_NAME[self.plan.format].write(Source(self.model, options, report), out)
        part = Part.of(path, edge_count)
        save_receipt(self.folder, part)
        return part


@dataclass(frozen=True)
class Parcel:
    """A job left in the dataset's folder, which every worker sees.

    A task carries only this address. A worker process unpacks the job, with its model, once.
    """

    path: Path
    sha256: str
    stream_version: int

    def ensure_part(self, index: int, known: Part | None) -> Part:
        """`Job.ensure_part`, on a worker."""
        check_worker(self.stream_version)
        with _unpacking:
            job = _unpack(self)
        return job.ensure_part(index, known)


@contextmanager
def packed(job: Job) -> Iterator[Parcel]:
    """A parcel of `job` that lasts for the block."""
    with scratch_file(job.folder / PARCEL) as path:
        yield Parcel(path, _pack(job, path), job.plan.stream_version)


def _pack(job: Job, path: Path) -> str:
    data = pickle.dumps(job)
    path.write_bytes(data)
    return hashlib.sha256(data).hexdigest()


@functools.lru_cache(maxsize=1)
def _unpack(parcel: Parcel) -> Job:
    try:
        data = parcel.path.read_bytes()
    except FileNotFoundError:
        raise FileNotFoundError(
            f"a worker cannot see the files in {parcel.path.parent}; "
            "the folder must be on a file system that all workers share"
        ) from None
    # Others may be able to write to the folder, so only the caller's own bytes are unpickled.
    if hashlib.sha256(data).hexdigest() != parcel.sha256:
        raise OSError(f"{parcel.path} was changed while the workers were using it")
    job: Job = pickle.loads(data)
    return job

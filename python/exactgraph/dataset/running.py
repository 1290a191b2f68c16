"""Running a job's parts on threads or on the caller's executor."""

import dataclasses
import queue
import threading
from collections.abc import Callable, Mapping
from concurrent import futures
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import TypeAlias, TypeVar

from ..writers.source import writing_threads
from .job import Job
from .parcel import packed
from .part import Part
from .replacing import ReplacedError

Tasks: TypeAlias = Mapping[int, Part | None]
"""The shards to see to, each with its record if it has one."""

_Report: TypeAlias = Callable[[float], object]
_Result = TypeVar("_Result")

_STOP_SECONDS = 60
_STOP_SECONDS_ON_CTRL_C = 2


def run(job: Job, tasks: Tasks, executor: Executor | None, report: _Report) -> list[Part]:
    """See to every task, calling `report` with the fraction done."""
    threads = job.options.threads
    if executor is None:
        budget = writing_threads(threads)
        workers = min(budget, len(tasks))
        with ThreadPoolExecutor(workers) as pool:
            each = threads if workers == 1 else budget // workers
            return _on_threads(_with_threads(job, each), tasks, pool, report)
    job = _with_threads(job, threads or 1)  # The executor is what runs parts side by side.
    if isinstance(executor, ThreadPoolExecutor):
        return _on_threads(job, tasks, executor, report)
    with packed(job) as parcel:
        parts = _gather(executor, parcel.ensure_part, tasks, parcel.call_off, report)
    if None in parts:
        raise ReplacedError(job.folder)
    return [part for part in parts if part]


def _with_threads(job: Job, threads: int | None) -> Job:
    return dataclasses.replace(job, options=job.options._replace(threads=threads))


def _on_threads(job: Job, tasks: Tasks, pool: Executor, report: _Report) -> list[Part]:
    """Threads share the model, report progress within a part, and can be stopped within one."""
    stopped, turn = threading.Event(), threading.Lock()
    fractions = dict.fromkeys(tasks, 0.0)
    total = 0.0

    def advance(index: int, fraction: float) -> None:
        nonlocal total
        if stopped.is_set():
            raise futures.CancelledError
        with turn:
            total += fraction - fractions[index]
            fractions[index] = fraction
            report(min(total / len(tasks), 1.0))

    def task(index: int, known: Part | None) -> Part:
        part = job.ensure_part(index, known, partial(advance, index))
        advance(index, 1.0)
        return part

    return _gather(pool, task, tasks, stopped.set)


def _gather(
    executor: Executor,
    task: Callable[[int, Part | None], _Result],
    tasks: Tasks,
    stop: Callable[[], object],
    report: _Report = lambda done: None,
) -> list[_Result]:
    """The results of all tasks, or the first error. The executor is left usable either way."""
    submitted: list[Future[_Result]] = []
    finished: queue.SimpleQueue[Future[_Result]] = queue.SimpleQueue()
    try:
        for index, known in tasks.items():
            submitted.append(executor.submit(task, index, known))
            submitted[-1].add_done_callback(finished.put)
        for count in range(1, len(tasks) + 1):
            _next(finished).result()
            report(count / len(tasks))
    except BaseException as error:
        stop()
        _outwait(
            submitted, _STOP_SECONDS if isinstance(error, Exception) else _STOP_SECONDS_ON_CTRL_C
        )
        raise
    return [future.result() for future in submitted]


def _next(finished: queue.SimpleQueue[_Result]) -> _Result:
    """Wait for the next item in short spells, since Ctrl-C does not end a wait on Windows."""
    while True:
        with suppress(queue.Empty):
            return finished.get(timeout=0.1)


def _outwait(stopped: list[Future[_Result]], seconds: float) -> None:
    """Wait for tasks that were told to stop. The limit is for a cluster that has lost its workers.

    Dask's futures never show as running, and one that is cancelled runs on unseen. So tasks are
    cancelled early only on an executor that is seen to tell the two apart.
    """
    if any(future.running() for future in stopped):
        stopped = [future for future in stopped if not future.cancel()]
    try:
        futures.wait([future for future in stopped if not future.cancelled()], seconds)
    finally:
        for future in stopped:
            future.cancel()

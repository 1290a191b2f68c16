"""Running a job's tasks on threads or on the caller's executor."""

import dataclasses
import queue
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent import futures
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeAlias, TypeVar

from .. import _native
from .._budget import Budget
from .._options import Options
from .job import Job, Report, Task
from .job_handle import JobHandle, stored
from .part import Part
from .replacing import ReplacedError
from .threads import next_item, on_threads

Items: TypeAlias = Mapping[int, Part | None]
"""The indices to run a task on, each with its part's record if it has one."""

Run: TypeAlias = Callable[[Task, Items, Report], list[Any]]
"""Does a task for each item, reports the fraction done, and gives the results in order."""

_Result = TypeVar("_Result")

_MOST_DEFAULT_THREADS = 16
_STOP_SECONDS = 60
_STOP_SECONDS_ON_CTRL_C = 2


@contextmanager
def running(job: Job, executor: Executor | None) -> Iterator[Run]:
    """Yield a function that runs the job's tasks. The block may call it several times."""
    if executor is None:
        yield partial(_run_here, job)
        return
    # The executor supplies the parallelism, so each task gets one thread by default.
    job = dataclasses.replace(job, options=job.options._replace(threads=job.options.threads or 1))
    if isinstance(executor, ThreadPoolExecutor):
        yield partial(_run_on_pool, job.sharing_the_machine(), executor)
        return
    with stored(job) as handle:
        yield partial(_run_elsewhere, handle, executor)


def divided(options: Options, budget: Budget, tasks: int) -> tuple[int, Options, Budget]:
    """How many `tasks` this process does at once, and the threads and memory of each."""
    threads = min(_native.cpus(), options.threads or _MOST_DEFAULT_THREADS)
    if (workers := min(threads, tasks)) <= 1:
        return 1, options, budget
    memory = budget.memory and max(budget.memory // workers, 1)
    each = budget._replace(memory=memory, sorts=workers)
    return workers, options._replace(threads=threads // workers), each


class _SharedTasks:
    """Tasks on threads of this process. They can report progress, and be stopped, mid-part."""

    def __init__(self, job: Job, task: Task, items: Items, report: Report) -> None:
        self._job, self._task, self._items, self._report = job, task, items, report
        self._fractions, self._total = dict.fromkeys(items, 0.0), 0.0
        self._stopped, self._turn = False, threading.Lock()

    def run(self, index: int) -> Any:
        result = self._task(self._job, index, self._items[index], partial(self._advance, index))
        self._advance(index, 1.0)
        return result

    def stop(self) -> None:
        self._stopped = True

    def _advance(self, index: int, fraction: float) -> None:
        if self._stopped:
            raise futures.CancelledError
        with self._turn:
            self._total += fraction - self._fractions[index]
            self._fractions[index] = fraction
            self._report(min(self._total / len(self._items), 1.0))


def _run_here(job: Job, task: Task, items: Items, report: Report) -> list[Any]:
    workers, options, budget = divided(job.options, job.budget, len(items))
    tasks = _SharedTasks(
        dataclasses.replace(job, options=options, budget=budget), task, items, report
    )
    return on_threads(tasks.run, list(items), workers, tasks.stop)


def _run_on_pool(job: Job, pool: Executor, task: Task, items: Items, report: Report) -> list[Any]:
    tasks = _SharedTasks(job, task, items, report)
    return _gather(pool, lambda index, _: tasks.run(index), items, tasks.stop)


def _run_elsewhere(
    handle: JobHandle, executor: Executor, task: Task, items: Items, report: Report
) -> list[Any]:
    results = _gather(executor, partial(handle.run, task), items, handle.cancel, report)
    if None in results:
        raise ReplacedError(handle.path.parent)
    return results


def _gather(
    executor: Executor,
    task: Callable[[int, Part | None], _Result],
    tasks: Items,
    stop: Callable[[], object],
    report: Report = lambda done: None,
) -> list[_Result]:
    """The results of all tasks, or the first error. The executor is left usable either way."""
    submitted: list[Future[_Result]] = []
    finished: queue.SimpleQueue[Future[_Result]] = queue.SimpleQueue()
    try:
        for index, known in tasks.items():
            submitted.append(executor.submit(task, index, known))
            submitted[-1].add_done_callback(finished.put)
        for count in range(1, len(tasks) + 1):
            next_item(finished).result()
            report(count / len(tasks))
    except BaseException as error:
        stop()
        _wait_for_stopped(
            submitted, _STOP_SECONDS if isinstance(error, Exception) else _STOP_SECONDS_ON_CTRL_C
        )
        raise
    return [future.result() for future in submitted]


def _wait_for_stopped(stopped: list[Future[_Result]], seconds: float) -> None:
    """Wait for tasks that were told to stop. The limit is for a cluster that has lost its workers.

    Dask's futures never report that they are running, and cancelling one does not stop it: it only
    ends the wait for it. So pending tasks are cancelled first only if some future reports running.
    """
    if any(future.running() for future in stopped):
        stopped = [future for future in stopped if not future.cancel()]
    try:
        futures.wait([future for future in stopped if not future.cancelled()], seconds)
    finally:
        for future in stopped:
            future.cancel()

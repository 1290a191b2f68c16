"""Tasks on threads of this process, which Ctrl-C can stop at any instant.

`ThreadPoolExecutor` is avoided: Ctrl-C can leave one of its locks held, and it then hangs.
"""

from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from threading import Thread
from typing import TypeVar

_Result = TypeVar("_Result")


def on_threads(
    task: Callable[[int], _Result], numbers: Sequence[int], count: int, stop: Callable[[], object]
) -> list[_Result]:
    """The result of `task` for each number, from `count` threads.

    After the first error it calls `stop`, which must end the tasks soon, and waits for them.
    """
    if count == 1:
        return list(map(task, numbers))
    waiting, results = deque(numbers), dict[int, _Result]()
    outcomes: SimpleQueue[BaseException | None] = SimpleQueue()

    def serve() -> None:
        try:
            while (number := _claim(waiting)) is not None:
                results[number] = task(number)
            outcomes.put(None)
        except BaseException as error:
            outcomes.put(error)

    workers = [Thread(target=serve, daemon=True) for _ in range(count)]
    try:
        for worker in workers:
            worker.start()
        for _ in workers:
            if error := next_item(outcomes):
                raise error
    except BaseException:
        waiting.clear()
        stop()
        raise
    finally:
        for worker in workers:
            with suppress(RuntimeError):  # It was never started.
                worker.join()
    return [results[number] for number in numbers]


def next_item(items: SimpleQueue[_Result]) -> _Result:
    """Wait for the next item with short timeouts: on Windows, Ctrl-C does not interrupt a wait."""
    while True:
        with suppress(Empty):
            return items.get(timeout=0.1)


def _claim(waiting: deque[int]) -> int | None:
    with suppress(IndexError):
        return waiting.popleft()
    return None

"""Distributing one graph's shards to workers."""

from . import _native
from ._scalars import count

MAX_SHARDS = 100_000


def shard_count(name: str, value: object) -> int:
    """The number of shards, checked."""
    return count(name, value, least=1, most=MAX_SHARDS)


def check_worker(stream_version: int) -> None:
    """Refuse to draw a shard that would belong to another graph than the caller's."""
    if stream_version != _native.STREAM_VERSION:
        raise RuntimeError(
            f"a worker's exactgraph has stream version {_native.STREAM_VERSION} and the caller's "
            f"has {stream_version}; install the same exactgraph everywhere"
        )

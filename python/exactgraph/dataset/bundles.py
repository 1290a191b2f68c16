"""The files that carry each shard's edges to the parts of a dataset by vertex.

A first round draws each shard once and writes it as a bundle: its entries, sorted and indexed by
part. Each part then reads only its own entries, so the total work is linear in the edges.

A bundle's name has its plan's checksum and the file appears atomically, so any job may write or use
it. Bundles are only a cache: a part that finds one missing draws the graph itself.
"""

import random
import re
from collections.abc import Iterable
from pathlib import Path

from .._drawable import Drawable
from ..writers.atomic import sweep
from .manifest import digest
from .plan import DatasetPlan
from .replacing import listing, remove

FEW_PARTS = 2
"""Up to this many parts, drawing the whole graph for each is quicker than writing bundles."""

# The fewest edges for each part in each bundle, so that seeking to them costs less than reading.
_LEAST_EDGES = 4096
_NAME = re.compile(r"_bundle-\d+-of-\d+-[0-9a-f]{16}")


def bundle_count(model: Drawable, parts: int) -> int:
    """The number of shards to draw the graph in."""
    return int(min(max(model.expected_edges() // (_LEAST_EDGES * parts), 1), parts))


def bundle_names(plan: DatasetPlan, count: int) -> tuple[str, ...]:
    """The file name of each shard's bundle."""
    owner = digest(plan)[:16]
    return tuple(f"_bundle-{index:05}-of-{count:05}-{owner}" for index in range(count))


def writing_order(count: int, job: int) -> list[int]:
    """The order in which one of many jobs writes the missing bundles: its own, then at random.

    Jobs that run at once then seldom write the same one, and none has to wait for another.
    """
    order = list(range(count))
    random.Random(job).shuffle(order)
    return sorted(order, key=lambda index: index != job)


def remove_bundles(folder: Path, keep: Iterable[str] = ()) -> None:
    """Remove all bundles except those in `keep`, and the hidden files of killed bundle writers."""
    names = {match[0] for match in map(_NAME.search, listing(folder)) if match}
    if names:
        sweep(folder, names)
        remove(folder, names.difference(keep))

"""The `verify` command."""

from argparse import Namespace

from .. import dataset
from .._paths import checked_path
from .messages import counted, distance


def verify(given: Namespace) -> None:
    """Check a dataset and say what it holds."""
    if not checked_path("folder", given.folder).is_dir():
        raise ValueError(f"{given.folder} is not a folder")
    found = dataset.verify(given.folder)
    if not given.quiet:
        print(
            f"{found.path} is sound: {counted(found.edge_count, 'edge', 'edges')} as "
            f"{found.format}, {distance(found.tv_bound)}, seed {found.seed}"
        )

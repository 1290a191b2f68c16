"""The `verify` command."""

from argparse import Namespace

from .. import dataset
from .._messages import counted
from .._paths import checked_path
from .messages import distance


def verify(args: Namespace) -> None:
    """Check a dataset and say what it holds."""
    if not checked_path("folder", args.folder).is_dir():
        raise ValueError(f"{args.folder} is not a folder")
    found = dataset.verify(args.folder)
    if not args.quiet:
        print(
            f"{found.path} is sound: {counted(found.edge_count, 'edge')} as "
            f"{found.format}, {distance(found.tv_bound)}, seed {found.seed}"
        )

"""What `--dry-run` prints."""

from .._messages import warn
from .._options import Options
from ..dataset.forecast import check_room as check_dataset_room
from ..dataset.forecast import sorting_needs
from ..models import Model
from ..writers import Target
from ..writers.file import check_room
from ..writers.formats import BY_NAME
from .messages import size
from .vertices import without_ids


def forecast(model: Model, options: Options, target: Target, shards: int | None) -> None:
    """Print what the output and any sort will take. Then refuse it if the disk is too small."""
    format, content = BY_NAME[target.format], target.content(model, options)
    edges = model.expected_edges() / (options.shard or (0, 1))[1]
    ids = "" if model.ids is None else ", in the ids of its input"
    print(f"model: {without_ids(model)!r}{ids}")
    print(f"vertices: {model.n}")
    print(f"expected edges: {round(edges) if edges >= 1000 else edges:.15g}")
    _print_bytes("bytes", format.size(content))
    if shards is None:
        needs, bundles = format.needs(content), 0.0
    else:
        needs, bundles = sorting_needs(model, options, target, shards)
    if needs.memory:
        _print_bytes("memory", needs.memory)
        _print_bytes("scratch", needs.scratch + bundles)
    if warning := format.warning(content):
        warn(warning, UserWarning)
    if shards is None:
        check_room(content, target)
    elif target.by_vertex:
        check_dataset_room(model, options, target, shards)


def _print_bytes(what: str, count: float) -> None:
    print(f"expected {what}: {round(count):.15g} ({size(round(count))})")

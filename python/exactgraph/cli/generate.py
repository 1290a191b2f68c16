"""What every model's command does once the model is made."""

import os
import sys
import time
from argparse import Namespace
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

from .._extras import require
from .._options import Options
from .._shards import shard_count
from ..models import Model
from ..writers import Target, Written, estimated_bytes
from .messages import counted, distance, say, size
from .picture import check_plot, save_plot
from .vertices import in_own_ids, save_vertex_files, vertex_files

_CONNECT_SECONDS = 10
_TEXT_FORMATS = (None, "tsv", "txt", "csv", "mtx", "metis", "el", "wel")


def generate(given: Namespace) -> None:
    """Write the graph, its picture or its forecast."""
    shards = _shards(given)
    if given.shard and given.seed is None:
        raise ValueError("--shard needs --seed, so that all parts belong to one graph")
    sampling = {name: getattr(given, name) for name in ("method", "epsilon", "threads", "dtype")}
    seed = Options.checked(given.seed, shard=given.shard, **sampling).seed
    place = _place(given)
    target = Target.checked(place, given.format, folder=shards is not None)
    if given.plot is not None:
        check_plot(given)

    model = _derived(given.build(given), given)
    target.check_holds(model, split=bool(shards or given.shard))
    named = in_own_ids(model, given, target.format)
    files = vertex_files(given, model, named, target.format)
    if given.dry_run:
        model.stream(seed, **sampling)  # It refuses what a real run would, and draws nothing.
        return _forecast(given, named, place, shards)

    # Shown first, a fresh seed survives a broken pipe. A dataset's manifest holds its own.
    if given.seed is None and shards is None:
        say(f"seed {seed}")
    to_terminal = not isinstance(place, str) and place.isatty()
    only_plot = to_terminal and given.plot is not None and given.output is None
    watched = not given.quiet and sys.stderr is not None and sys.stderr.isatty()
    sampling["progress"] = watched and (only_plot or not to_terminal)  # Not among the edges.
    if not only_plot:
        started = time.monotonic()
        with _executor(given.scheduler) as executor:
            written = named.write(
                place,
                seed if shards is None else given.seed,
                format=given.format,
                shards=shards,
                executor=executor,
                overwrite=given.overwrite,
                shard=given.shard,
                **sampling,
            )
        seed = written.seed
        if not given.quiet:
            say(_summary(given, model, written, time.monotonic() - started))
        elif given.seed is None and shards is not None:
            say(f"seed {seed}")
    save_vertex_files(files, given.overwrite)
    if given.plot is not None:
        save_plot(given, model, seed, sampling)
        if not given.quiet:
            say(f"drew {given.plot}")


def _derived(model: Model, given: Namespace) -> Model:
    if given.shuffle is not None:
        model = model.shuffled(given.shuffle)
    return model if given.edge_weights is None else model.with_edge_weights(given.edge_weights)


def _shards(given: Namespace) -> int | None:
    """The number of parts, if the output is a dataset."""
    shards, path = given.shards, given.output
    if shards is not None:
        shard_count("--shards", shards)
        if given.shard and given.shard[1] != shards:
            raise ValueError(f"K of --shard I/K must equal --shards {shards}, got {given.shard[1]}")
        if path == "-" or (path is None and not given.dry_run):
            raise ValueError("--shards needs a folder: add -o FOLDER")
    elif given.shard and path and (path.endswith(("/", os.sep)) or Path(path).is_dir()):
        shards = given.shard[1]
    if given.scheduler is not None and shards is None:
        raise ValueError("--scheduler needs --shards K and -o FOLDER")
    return None if shards is None else int(shards)


def _place(given: Namespace) -> str | BinaryIO:
    if given.output not in (None, "-"):
        return str(given.output)
    if given.shards is not None:  # A dry run needs no folder.
        return os.curdir
    if sys.stdout is None:
        raise OSError("standard output is closed; add -o FILE")
    if given.format not in _TEXT_FORMATS and sys.stdout.isatty() and not given.dry_run:
        raise ValueError(f"--format {given.format} is not for a terminal; add -o FILE")
    return sys.stdout.buffer


@contextmanager
def _executor(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    distributed: Any = require("distributed", "dask")
    try:
        distributed.comm.get_address_host_port(address)  # A client would be slow to give up.
    except (ValueError, NotImplementedError):
        raise ValueError(f"--scheduler must be like tcp://HOST:8786, got {address!r}") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise OSError(f"no Dask scheduler answers at {address}") from None
    with client:
        if not client.nthreads():
            say(f"waiting for a worker to join {address}")
        yield client.get_executor()


def _forecast(given: Namespace, model: Model, place: str | BinaryIO, shards: int | None) -> None:
    share = given.shard[1] if given.shard else 1
    edges = model.expected_edges() / share
    total = estimated_bytes(model, place, given.format, given.dtype, shards=shards) // share
    print(f"model: {model!r}")
    print(f"vertices: {model.n}")
    print(f"expected edges: {round(edges) if edges >= 1000 else edges:.15g}")
    print(f"expected bytes: {total:.15g} ({size(total)})")


def _summary(given: Namespace, model: Model, written: Written, seconds: float) -> str:
    noun = "arc" if model.directed else "edge"
    part = " of shard {}/{}".format(*given.shard) if given.shard else ""
    return (
        f"wrote {counted(written.edge_count, noun, noun + 's')}{part} on "
        f"{counted(model.n, 'vertex', 'vertices')} to {written.path or 'standard output'} in "
        f"{seconds:.2f} s; {distance(written.tv_bound)}, seed {written.seed}"
    )

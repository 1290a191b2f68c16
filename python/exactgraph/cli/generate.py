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
from .._messages import counted
from .._options import Options
from .._shards import shard_count
from ..models import Model
from ..writers import Target, Written
from .forecast import forecast
from .messages import distance, say
from .picture import check_plot, save_plot
from .vertices import save_vertex_files, vertex_files, without_ids, written_ids

_CONNECT_SECONDS = 10
_TEXT_FORMATS = (None, "tsv", "txt", "csv", "mtx", "metis", "el", "wel")


def generate(args: Namespace) -> None:
    """Write the graph, its picture or its forecast."""
    shards = _shards(args)
    if args.shard and args.seed is None:
        raise ValueError("--shard needs --seed, so that all parts belong to one graph")
    sampling = {name: getattr(args, name) for name in ("method", "epsilon", "threads", "dtype")}
    sorting = {name: getattr(args, name) for name in ("partition", "memory", "scratch")}
    options = Options.checked(args.seed, shard=args.shard, **sampling)
    seed = options.seed
    place = _place(args)
    target = Target.checked(place, args.format, folder=shards is not None, **sorting)
    if args.plot is not None:
        check_plot(args)

    built = args.build(args)
    model = _derived(built, args)
    target.check_holds(model, split=bool(shards or args.shard), dtype=args.dtype)
    files = vertex_files(args, built, model, target.format)
    if args.dry_run:
        model.stream(seed, **sampling)  # It refuses what a real run would, and draws nothing.
        return forecast(model, options, target, shards)

    # Show a fresh seed first, in case the pipe breaks. A dataset's manifest records its seed.
    if args.seed is None and shards is None:
        say(f"seed {seed}")
    to_terminal = not isinstance(place, str) and place.isatty()
    only_plot = to_terminal and args.plot is not None and args.output is None
    watched = not args.quiet and sys.stderr is not None and sys.stderr.isatty()
    sampling["progress"] = watched and (only_plot or not to_terminal)  # No bar amid edges.
    if not only_plot:
        started = time.monotonic()
        with _executor(args.scheduler) as executor:
            written = model.write(
                place,
                seed if shards is None else args.seed,
                format=args.format,
                shards=shards,
                executor=executor,
                overwrite=args.overwrite,
                shard=args.shard,
                **sorting,
                **sampling,
            )
        seed = written.seed
        if not args.quiet:
            say(_summary(args, model, written, time.monotonic() - started))
        elif args.seed is None and shards is not None:
            say(f"seed {seed}")
    save_vertex_files(files, args.overwrite)
    if args.plot is not None:
        save_plot(args, model, seed, sampling)
        if not args.quiet:
            say(f"drew {args.plot}")


def _derived(built: Model, args: Namespace) -> Model:
    """The model to write. The ids are added last, so that a shuffle reassigns them."""
    model, ids = without_ids(built), written_ids(args, built.ids)
    if args.shuffle is not None:
        model = model.shuffled(args.shuffle)
    if args.edge_weights is not None:
        model = model.with_edge_weights(args.edge_weights)
    return model if ids is None else model.with_ids(ids)


def _shards(args: Namespace) -> int | None:
    """The number of parts, if the output is a dataset."""
    shards, path = args.shards, args.output
    if shards is not None:
        shard_count("--shards", shards)
        if args.shard and args.shard[1] != shards:
            raise ValueError(f"K of --shard I/K must equal --shards {shards}, got {args.shard[1]}")
        if path == "-" or (path is None and not args.dry_run):
            raise ValueError("--shards needs a folder: add -o FOLDER")
    elif args.shard and path and (path.endswith(("/", os.sep)) or Path(path).is_dir()):
        shards = args.shard[1]
    if args.scheduler is not None and shards is None:
        raise ValueError("--scheduler needs --shards K and -o FOLDER")
    return None if shards is None else int(shards)


def _place(args: Namespace) -> str | BinaryIO:
    if args.output not in (None, "-"):
        return str(args.output)
    if args.shards is not None:  # A dry run needs no folder.
        return os.curdir
    if sys.stdout is None:
        raise OSError("standard output is closed; add -o FILE")
    if args.format not in _TEXT_FORMATS and sys.stdout.isatty() and not args.dry_run:
        raise ValueError(f"--format {args.format} is not for a terminal; add -o FILE")
    return sys.stdout.buffer


@contextmanager
def _executor(address: str | None) -> Iterator[Executor | None]:
    if address is None:
        yield None
        return
    distributed: Any = require("distributed", "dask")
    try:
        distributed.comm.get_address_host_port(address)  # Fails sooner than a client.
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


def _summary(args: Namespace, model: Model, written: Written, seconds: float) -> str:
    noun = "arc" if model.directed or args.partition == "vertex" else "edge"
    part = " of shard {}/{}".format(*args.shard) if args.shard else ""
    return (
        f"wrote {counted(written.edge_count, noun)}{part} on "
        f"{counted(model.n, 'vertex', 'vertices')} to {written.path or 'standard output'} in "
        f"{seconds:.2f} s; {distance(written.tv_bound)}, seed {written.seed}"
    )

"""The command `inhomogeneous`."""

import io
import zipfile
from argparse import ArgumentParser, Namespace
from typing import Any

from ... import models
from ..._extras import require
from ...readers.errors import about
from ...readers.source import contents
from ..inputs import Inputs, add_dialect
from .command import Command, add_directed_and_loops, model_group


def _options(parser: ArgumentParser) -> None:
    add = model_group(parser).add_argument
    add("--p", required=True, metavar="MATRIX", help='"a,b;c,d", a FILE, or a sparse .npz or .mtx')
    add("--columns", metavar="A,B", help="the columns of that file, or a range: 1-24")
    add_directed_and_loops(add)
    add("--bipartite", action="store_true", help="rows are one side, and columns the other")
    add_dialect(parser)


def _build(args: Namespace) -> models.Model:
    if args.p.lower().removesuffix(".gz").endswith((".npz", ".mtx")):
        if args.columns is not None:
            raise ValueError(f"--columns needs a table, but {args.p} holds a sparse matrix")
        p = _sparse(args.p)
    else:
        p = Inputs(args).array("p", columns="columns")
    return models.Inhomogeneous(
        p, directed=args.directed, loops=args.loops, bipartite=args.bipartite
    )


def _sparse(path: str) -> Any:
    """What `scipy.sparse.save_npz` or a Matrix Market writer has stored."""
    require("scipy", "scipy")
    from scipy.io import mmread
    from scipy.sparse import load_npz

    try:
        if path.lower().endswith(".npz"):
            return load_npz(path)
        with about(path):
            return mmread(io.BytesIO(contents(path)))
    except (OSError, ValueError, KeyError, EOFError, TypeError, zipfile.BadZipFile) as error:
        cause = getattr(error, "strerror", None) or error
        raise ValueError(f"cannot read {path} as a sparse matrix: {cause}") from None


INHOMOGENEOUS = Command(
    "a matrix with a probability for each pair",
    "The pair (u, v) is an edge with probability p[u, v], where rows and columns count from 0. An\n"
    "undirected graph needs a symmetric matrix.",
    ('--p "0,0.5,0.1;0.5,0,0.9;0.1,0.9,0" --seed 1',),
    _options,
    _build,
)

"""A dataset that `Model.write` made: a folder, perhaps in an archive, of parts and a manifest."""

import json
import re
from dataclasses import replace
from typing import Any

import numpy as np

from ..._messages import counted
from ..edge_list import EdgeList
from ..errors import InputError, about
from ..ids import IdCells
from . import matrix_market
from .assemble import from_ends, from_positions
from .edge_table import has_two_sides, nonzero_rows, read_ends
from .form import Fit, Form, GraphFile, Reading, declared

_PART = re.compile(r"((?:.*/)?)part-(\d{1,18})-of-(\d{1,18})\.[^/]*")


def _parts(source: GraphFile) -> list[re.Match[str]]:
    found = filter(None, map(_PART.fullmatch, source.file.members or ()))
    return sorted(found, key=lambda part: int(part[2]))


def _recognise(source: GraphFile) -> Fit | None:
    return declared(source.file.is_folder or len({part[1] for part in _parts(source)}) == 1)


def _read(source: GraphFile) -> Reading:
    parts = _parts(source)
    numbers, totals = ({int(part[group]) for part in parts} for group in (2, 3))
    if totals != {len(parts)} or len(numbers) < len(parts):
        raise InputError(f"is {'a folder, but ' * source.file.is_folder}not a finished dataset")
    manifest = _manifest(source, parts[0][1])
    ends, kept, first, bipartite = [], [], None, source.bipartite
    for part in parts:
        each = replace(source, file=source.file.member(part[0]), form=None)
        with about(each.path):
            if matrix_market.FORM.recognise(each):
                first = matrix_market.FORM.read(each).graph
                ends.append(IdCells(first.edges))
                continue
            ends.append(read_ends(each)[0].cells)
            if source.nonzero is not None and len(ends[-1].codes):
                kept.append(nonzero_rows(each))
            if each.file.table is not None:
                manifest.setdefault("directed", each.file.table.directed)
                bipartite = has_two_sides(each)

    cells, n, directed = IdCells.joined(ends, axis=0), manifest.get("n"), manifest.get("directed")
    numbered = isinstance(n, int) and not _has_ids(manifest.get("model"))
    if first is not None:
        directed = first.directed if directed is None else directed
        graph = EdgeList(cells.codes, first.ids, directed, first.n1, listed=True)
    elif numbered and not source.bipartite and cells.are_below(manifest["n"]):
        graph = from_positions(cells.codes, [manifest["n"]], 0, directed)
    elif source.bipartite and manifest.get("partition") == "vertex" and not directed:
        raise InputError("has each edge in both directions, so its columns are not two sides")
    else:
        graph = from_ends(cells, bipartite, directed)
    edges = graph.edges[np.concatenate(kept)] if kept else graph.edges
    if manifest.get("partition") == "vertex" and not directed:  # It has each edge both ways.
        edges = edges[edges[:, 0] <= edges[:, 1]]
    return Reading.of(graph.with_edges(edges), f"a dataset of {counted(len(parts), 'part')}")


def _manifest(source: GraphFile, folder: str) -> dict[str, Any]:
    """What the manifest says, or nothing if only the parts were copied."""
    if (unpack := (source.file.members or {}).get(f"{folder}_manifest.json")) is None:
        return {}
    try:
        manifest = json.loads(unpack())
        if manifest["directed"] in (True, False) and manifest["n"] >= 0:
            return dict(manifest)
    except (ValueError, TypeError, KeyError, RecursionError):
        pass
    raise InputError("has a damaged _manifest.json")


def _has_ids(model: Any) -> bool:
    """Whether a model, as a manifest describes it, or one that it derives from has ids."""
    while isinstance(model, dict) and isinstance(parameters := model.get("parameters"), dict):
        if "ids" in parameters:
            return True
        model = parameters.get("model")
    return False


FORM = Form(("dataset",), "a dataset", _recognise, _read, unmistakable=True, has_values=True)

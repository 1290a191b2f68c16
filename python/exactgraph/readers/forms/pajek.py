"""Pajek: sections that start with *Vertices, *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix.

networkx's reader is not used: it takes lists for single edges, gives a file with both arcs and
edges one direction, and merges the vertices that share a label, all without a warning.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._messages import counted
from ..errors import InputError, error_at
from ..ids import IdCells
from ..rows import Row, Text
from ..signs import Span, is_nonzero, text_signs
from .assemble import from_positions, is_symmetric, positions, with_ids, with_sides
from .form import Fit, Form, GraphFile, Reading, declared

_NOUN = "a Pajek file"
_START = re.compile(r"(?mi)^[ \t]*\*vertices[ \t]+\d")
_SECTION = re.compile(r"(?m)^[ \t]*\*([A-Za-z]+)(.*)\n?")
_SIZES = re.compile(r"\s*(\d{1,18})(?:\s+(\d{1,18}))?\s*")
_NOT_THE_GRAPH = ("partition", "vector", "cluster", "permutation", "hierarchy")


class _Section(NamedTuple):
    keyword: str
    rest: str
    line: int
    body: Text


def _recognise(source: GraphFile) -> Fit | None:
    return declared(_START.search(source.top))


def _sections(text: Text) -> Iterator[_Section]:
    """The sections of the network. A project file has others after them."""
    starts, line, offset = [*_SECTION.finditer(text.lines)], text.first, 0
    for start, end in zip(starts, [*(s.start() for s in starts[1:]), None], strict=False):
        line, offset = line + text.lines.count("\n", offset, start.start()), start.start()
        body = Text(text.lines[start.end() : end], line + 1, " ", "%#", guessed=text.guessed)
        yield _Section(start[1].lower(), start[2], line, body)


def _read(source: GraphFile) -> Reading:
    networks: list[list[_Section]] = []
    skipping = False
    for section in _sections(source.file.as_text()):
        if section.keyword in ("network", *_NOT_THE_GRAPH):
            skipping = section.keyword != "network"
        elif not skipping and (section.keyword == "vertices" or not networks):
            networks.append([section])
        elif not skipping:
            networks[-1].append(section)
    if len(networks) > 1:
        raise error_at(networks[1][0].line, "a second network starts here; save each by itself")
    if not networks or not (counts := _SIZES.fullmatch(networks[0][0].rest)):
        raise InputError("has no line such as '*Vertices 5', as a Pajek file does")
    (vertices, *sections), n, n1 = networks[0], int(counts[1]), int(counts[2] or 0)
    sided = 0 < n1 < n and source.bipartite is not False

    links: dict[bool, list[NDArray[np.int64]]] = {
        d: [np.empty((0, 2), np.int64)] for d in (False, True)
    }
    for section in sections:
        directed, pairs = _links(source.path, section, n, n1)
        links[directed].append(pairs)
    edges, arcs = np.concatenate(links[False]), np.concatenate(links[True])
    directed = bool(len(arcs)) or {s.keyword for s in sections} in ({"arcs"}, {"arcslist"})
    if sided:
        pairs = np.sort(np.concatenate([arcs, edges]), axis=1)
        if (pairs[:, 0] >= n1).any() or (pairs[:, 1] < n1).any():
            raise error_at(vertices.line, "declares two sides, but an edge lies within one")
        pairs[:, 1] -= n1
        graph = from_positions(pairs, [n1, n - n1], 1, None)
        graph.ids[n1:] += n1
    else:
        back = edges[edges[:, 0] != edges[:, 1], ::-1] if directed else arcs
        pairs = np.concatenate([arcs, edges, back])
        graph = with_sides(from_positions(pairs, [n], 1, directed), source.bipartite)
    labels = _labels(vertices.body, n)
    if labels is not None:
        cut = n if graph.n1 is None else graph.n1
        graph = with_ids(graph, labels[:cut], labels[cut:])
    return Reading.of(graph, _NOUN)


def _links(path: str, section: _Section, n: int, n1: int) -> tuple[bool, NDArray[np.int64]]:
    """Whether a section holds arcs, and their ends from 0."""
    keyword, body = section.keyword, section.body
    if keyword == "matrix":
        shape = (n1, n - n1) if 0 < n1 < n else (n, n)
        signs = text_signs(body, Span(0, max(shape[1], 1), whole_rows=True), 0)[0]
        if signs.shape != shape:
            raise error_at(
                section.line, f"expected {counted(shape[0], 'row')}, but found {len(signs):,}"
            )
        pairs = np.argwhere(is_nonzero(signs)).astype(np.int64)
        pairs[:, 1] += n - shape[1]
        if is_symmetric(pairs, n):
            return False, pairs[pairs[:, 0] <= pairs[:, 1]]
        return True, pairs
    if keyword in ("edges", "arcs"):
        ends = body.ids(path, [0, 1])[0]
    elif keyword in ("edgeslist", "arcslist"):
        lists = body.lists(path)
        ends = IdCells(abs(lists.cells.codes[lists.arcs()]), lists.cells.strings)
    else:
        raise error_at(section.line, f"*{keyword} is no section of a network")
    return keyword.startswith("arcs"), positions(ends, [n], f"the vertices 1 to {n}")


def _labels(body: Text, n: int) -> list[str] | None:
    """The vertices' labels, if each has one of its own. Otherwise their numbers are the ids."""
    labels = {}
    for row in map(Row.of, body.scanner()):
        if row.comment or row.blank:
            continue
        number = row.cells[0]
        if not (number.isdecimal() and len(number) < 19 and 1 <= int(number) <= n):
            raise error_at(row.line, f"{row.shown} does not start with a vertex from 1 to {n}")
        labels[int(number)] = "".join(row.cells[1:2])
    if len(set(filter(None, labels.values()))) < n:
        return None
    return [labels[number + 1] for number in range(n)]


FORM = Form(("pajek",), _NOUN, _recognise, _read, unmistakable=True)

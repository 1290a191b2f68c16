"""DIMACS: comments after c, the problem `p edge n m`, and a line `e u v` or `a u v` for each edge.

The PACE challenges leave out the e.
"""

import re

from ..._messages import counted
from ..errors import InputError, error_at
from .assemble import from_positions, positions, with_sides
from .form import Fit, Form, GraphFile, Reading, declared

_NOUN = "a DIMACS file"
_PROBLEM = re.compile(r"(?m)^[ \t]*p[ \t]+([a-z]+)[ \t]+(\d{1,18})[ \t]+(\d{1,18})\b.*")
_KINDS = {"edge", "edges", "col", "clq", "sp", "max", "min", "asn", "mat", "tw", "td", "ds", "cep"}
_NOT_EDGES = "cnvdx%#"  # Comments, and lines about vertices or parameters.


def _recognise(source: GraphFile) -> Fit | None:
    problem = _PROBLEM.search(source.top)
    if not problem or problem[1] not in _KINDS:
        return None
    above = source.top[: problem.start()].split("\n")
    return declared(all(line.lstrip()[:1] in "c%#" for line in above))


def _read(source: GraphFile) -> Reading:
    text = source.file.as_text()
    if not (problem := _PROBLEM.search(text.lines)):
        raise InputError("has no line such as 'p edge 5 4', as a DIMACS file does")
    line = text.first + text.lines.count("\n", 0, problem.start())
    n, m = int(problem[2]), int(problem[3])
    text = text._replace(delimiter=" ", comments=_NOT_EDGES, quotes=False)
    first = re.compile(r"\n[ \t]*([ea\d])").search(text.lines, problem.end())
    letter = first[1] if first and first[1] in "ea" else ""
    ends = text.ids(source.path, [1, 2] if letter else [0, 1], after=line)[0]
    if letter and text.ids(source.path, [0], after=line)[0].strings != [letter]:
        raise InputError(f"has lines that start with neither {letter!r} nor a letter of DIMACS's")
    # Files that list each edge both ways differ in what they count.
    if len(ends.codes) != m and (letter == "a" or len(ends.codes) not in (2 * m, m / 2)):
        raise error_at(line, f"counts {counted(m, 'edge')}, but has {len(ends.codes):,}")
    edges = positions(ends, [n], f"the vertices 1 to {n}")
    graph = from_positions(edges, [n], 1, letter == "a")
    return Reading.of(with_sides(graph, source.bipartite), _NOUN)


FORM = Form(("dimacs",), _NOUN, _recognise, _read)

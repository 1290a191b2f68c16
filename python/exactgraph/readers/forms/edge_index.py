"""An edge in each column, as PyTorch Geometric holds a graph: the sources, then the targets."""

import numpy as np

from ..cells import counts_up, is_number
from ..columns import ENDS
from ..errors import InputError
from ..grid import BinaryGrid, Grid
from ..ids import INTEGRAL, IdCells
from ..rows import SAMPLE_CELLS, Row
from .assemble import from_ends
from .form import Evidence, Fit, Form, GraphFile, Reading

_NOUN = "an edge index, with an edge in each column"


def _body(grid: Grid) -> tuple[list[Row], int]:
    """The rows of the ends, and the first column of edges. pandas adds a header and an index."""
    rows = grid.rows
    if len(rows) < 2:
        return rows, 0
    top = rows[0].cells[:SAMPLE_CELLS]
    indexed = not top[0] and grid.headed is not False
    if grid.headed or indexed or (grid.headed is None and len(rows) > 2 and counts_up(top, 0)):
        rows = rows[1:]
    return rows, int(indexed or None not in ENDS.find([row.cells[0] for row in rows[:2]]))


def _recognise(source: GraphFile) -> Fit | None:
    grid = source.grid
    rows, start = _body(grid)
    if len(rows) not in (2, 3) or len({len(row.cells) for row in rows}) > 1:
        return None
    us, vs = (row.cells[start:SAMPLE_CELLS] for row in rows[:2])
    numbers = sum(map(is_number, us + vs))
    if len(us) < 3 or grid.height(rows) > 3 or not all(us + vs):
        return None
    if numbers and not all(map(INTEGRAL.fullmatch, us + vs)):
        return None
    if len(rows) == 3:  # The third may be edge weights.
        return Fit(Evidence.FAIR) if len(us) >= 8 and "0" not in rows[2].cells[start:] else None
    if len({*us, *vs}) <= 2 or (len(us) < 5 and us[2:] == vs[2:]):
        return None
    # The two rows of a matrix would give many edges at the vertex 0, and loops.
    zeros = [sum(not cell.strip("0.e+") for cell in cells) / len(us) for cells in (us, vs)]
    loops = sum(u == v for u, v in zip(us, vs, strict=True)) / len(us)
    binary = isinstance(grid, BinaryGrid)
    if len(us) < 5 or (min(zeros) > 0.15 and (loops or source.bipartite)):
        return Fit(Evidence.FAIR)
    sure = binary or len(us) >= 8 or source.bipartite or {*us} & {*vs}
    return Fit(Evidence.STRONG if sure else Evidence.FAIR)


def _read(source: GraphFile) -> Reading:
    grid = source.grid
    rows, start = _body(grid)
    if len(rows) not in (2, 3):
        raise InputError("does not have two rows, as an edge index does")
    codes, strings = grid.rows_as_ids(start, rows[0].line - 1)
    order = [0, 1] if ENDS.find([row.cells[0] for row in rows[:2]]) != (1, 0) else [1, 0]
    ends = IdCells(np.column_stack([codes[at] for at in order]), strings)
    return Reading.of(from_ends(ends, source.bipartite), "an edge index")


FORM = Form(("edge-index",), _NOUN, _recognise, _read)

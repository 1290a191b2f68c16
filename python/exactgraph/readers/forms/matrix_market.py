"""Matrix Market: a banner, the size, and then the entries, counting from 1."""

import re

import numpy as np
from numpy.typing import NDArray

from ..._messages import counted
from ..errors import InputError, error_at
from ..rows import Text
from ..signs import MISSING, ZERO, Span, is_nonzero, text_signs
from .assemble import from_positions, not_two_sides, positions
from .form import Fit, Form, GraphFile, Reading, declared

_NOUN = "a Matrix Market file"
_BANNER = re.compile(r"\s*%%?MatrixMarket(.*)", re.IGNORECASE)


def _recognise(source: GraphFile) -> Fit | None:
    return declared(_BANNER.match(source.top))


def _read(source: GraphFile) -> Reading:
    text = source.file.as_text()._replace(delimiter=" ", comments="%")
    if not (banner := _BANNER.match(source.top)):
        raise error_at(text.first, "expected %%MatrixMarket")
    words = banner[1].lower().split()
    sparse, general = "coordinate" in words, "general" in words
    size = next((row for row in text.sample() if not row.comment), None)
    if not size or len(size.cells) != 2 + sparse or not all(map(_is_count, size.cells)):
        wanted = "rows, columns and entries" if sparse else "rows and columns of a dense matrix"
        raise error_at(size.line if size else text.first, f"expected the {wanted}")
    rows, columns, *count = map(int, size.cells)
    if sparse:
        entries = _listed(source, text, size.line, (rows, columns), count[0])
    else:
        entries = _dense(text, size.line, (rows, columns), words)
    bipartite = rows != columns if source.bipartite is None else source.bipartite
    if bipartite and not general:
        if source.form != "biadjacency":
            raise not_two_sides()
        entries = np.concatenate([entries, entries[entries[:, 0] != entries[:, 1], ::-1]])
    sizes = [rows, columns] if bipartite else [max(rows, columns)]
    return Reading.of(from_positions(entries, sizes, 1, general), _NOUN)


def _is_count(cell: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,18}", cell))


def _listed(
    source: GraphFile, text: Text, line: int, shape: tuple[int, int], count: int
) -> NDArray[np.int64]:
    ends = text.ids(source.path, [0, 1], after=line)[0]
    if len(ends.codes) != count:
        raise error_at(
            line, f"counts {counted(count, 'entry', 'entries')}, but has {len(ends.codes):,}"
        )
    entries = positions(ends, shape, f"rows 1 to {shape[0]} and columns 1 to {shape[1]}")
    if source.nonzero is None:
        return entries
    if str(source.nonzero) != "2":
        raise InputError(f"there is no column {source.nonzero!r}; the values are at position 2")
    kept: NDArray[np.bool_] = text_signs(text, Span(2, 3), line)[0][:, 0] != ZERO
    return entries[kept]


def _dense(text: Text, line: int, shape: tuple[int, int], words: list[str]) -> NDArray[np.int64]:
    """The values come column by column. Unless it is "general", only the lower triangle's do."""
    signs = text_signs(text, Span(0, 1 + ("complex" in words), whole_rows=True), line)[0]
    (rows, columns), skew = shape, int("skew-symmetric" in words)
    count = rows * columns if "general" in words else (rows - skew) * (rows - skew + 1) // 2
    if len(signs) != count or MISSING in signs or ("general" not in words and rows != columns):
        raise error_at(line, f"counts {counted(count, 'number')}, but others follow")
    kept = np.flatnonzero(is_nonzero(signs).any(axis=1))
    if "general" in words:
        return np.column_stack(np.divmod(kept, max(rows, 1))[::-1])
    return np.column_stack(np.triu_indices(rows, skew)[::-1])[kept].astype(np.int64)


FORM = Form(("mtx",), _NOUN, _recognise, _read, unmistakable=True, has_values=True)

"""Delimited text, from its first line to its numbers."""

import re
from typing import Any

from numpy.typing import NDArray

from .. import _native
from .._messages import Option, counted
from .body import read_body
from .cells import is_number, unbracketed
from .columns import listed, positions
from .delimiter import find_delimiter
from .dialect import Dialect
from .errors import READ_EDGES, error_at, log, on_line, refusal, warn_at
from .ids import IdCells
from .layout import TableLayout, find_layout
from .numbers import find_decimal, numbers
from .rows import Text
from .shapes import check_header_order, check_shape
from .table import Selection, Table, arranged
from .totals import not_totals

_COUNTS = re.compile(r"(\s*)(\d{1,18})[ \t]+(\d{1,9})[ \t]*\n(.*)")


def read_text(path: str, text: Text, dialect: Dialect, selection: Selection) -> Table:
    """The chosen columns, as a two-dimensional array."""
    if text.lines.startswith("%%MatrixMarket"):
        raise refusal("is a Matrix Market file; if it is a graph, read it with ", READ_EDGES)
    if strict := _pasted(text) or _word2vec(text, dialect, selection):
        text, layout = strict
        dialect = Dialect(header=False, totals="keep", decimal=dialect.decimal or ".")
    else:
        if not text.delimiter:
            text = text._replace(delimiter=find_delimiter(text, dialect.decimal, selection))
        layout = find_layout(path, text.sample(), dialect.header, selection.mentioned)
        text = text.below(layout.start - 1)
    with on_line(layout.line):
        ids, counts = selection.special(layout.names)
        if selection.columns is None:
            chosen = layout.value_columns(path, selection.vector, ids, counts)
        else:
            chosen = positions(selection.columns, layout.names, ranges=not selection.vector)

    size = 16.0 * (text.lines.count("\n") + 1) * (len(chosen) + 0.5)
    _native.check_memory("its numbers", min(size, 12.0 * len(text.lines)))
    # Columns left out only because they began empty must stay empty.
    spare = layout.unused() if selection.columns is None else []
    body = read_body(text, len(layout.names), chosen + counts, spare)
    values = numbers(body, dialect.decimal or find_decimal(body, text.delimiter), selection.whole)
    kept = not_totals(values, body, text, dialect.totals)
    values, first, last = values[kept], body.line_of(0), body.line_of(-1)

    if gaps := body.gaps:
        more = f", like {len(gaps) - 1:,} more" if len(gaps) > 1 else ""
        warn_at(
            path, gaps[0], f"this blank row is skipped{more}; write 0 if it stands for a vertex"
        )
    if dialect.header is None and not any(layout.names) and _starts_with_shape(values):
        warn_at(
            path,
            first,
            "this row is read as values; pass ",
            Option("skip_rows", first),
            " if it counts the rows below, or ",
            Option("header", False),
            " if it holds values",
        )
    cells, keys = None, []
    if ids:
        codes, spelled = text.ids(path, ids)[0]
        cells = IdCells(codes[kept], spelled)
    elif not counts:
        keys = check_shape(path, layout, chosen, values, lambda at: text.ids(path, [at])[0])
    table = arranged(values, cells, bool(counts))._replace(keys=keys)
    names = [layout.names[at] for at in chosen]
    check_header_order(path, first, names, keys, len(values))
    under = f" under {listed(names)}" if all(names) else ""
    log.info(
        f"{path}: {counted(table.values.size, 'value')}{under}, from lines {first:,} to {last:,}"
    )
    return table


def _pasted(text: Text) -> tuple[Text, TableLayout] | None:
    """The rows and layout of an array in brackets."""
    if not (rows := unbracketed(text.lines)):
        return None
    text = Text(rows.replace(",", " "), text.first, " ", comments="")
    sample = text.sample()
    return text, TableLayout(text.first, [""] * len(sample[0].cells), sample, labelled=False)


def _word2vec(
    text: Text, dialect: Dialect, selection: Selection
) -> tuple[Text, TableLayout] | None:
    """The rows and layout of an embedding: the counts n and d, then an id and d numbers a row."""
    top = _COUNTS.match(text.lines)
    if not top or dialect.header is not None:
        return None
    if len(cells := top[4].split()[1:]) != int(top[3]) or not all(map(is_number, cells)):
        return None
    n, d, line = int(top[2]), int(top[3]), text.first + top[1].count("\n")
    text = text.below(line)._replace(delimiter=" ", comments="", quotes=False)  # Any word.
    found = sum(1 for _ in re.finditer(r"(?m)^[^\S\n]*\S", text.lines))
    if d < 2 and (found != n or selection.id_column is None):  # It may be a row like the others.
        return None
    if found != n:
        raise error_at(line, f"counts {counted(n, 'vector')}, as word2vec does, but has {found:,}")
    return text, TableLayout(line + 1, [""] * (d + 1), text.sample(), labelled=True)


def _starts_with_shape(values: NDArray[Any]) -> bool:
    rows, width = values.shape
    return rows > 3 and values[0].tolist() in ([rows - 1], [rows - 1, width])

"""Cytoscape's simple interaction format: a vertex, a relation, and any number of targets."""

import numpy as np

from ..cells import is_number, is_word
from ..columns import ENDS
from ..errors import InputError, error_at
from ..rows import Text
from .assemble import from_lists
from .form import Evidence, Fit, Form, GraphFile, Reading, declared

_NOUN = "a SIF file"
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # Those of Cytoscape's manual.


def _cut(source: GraphFile) -> Text:
    """The text, split at tabs if it has any, so that an id can contain spaces."""
    text = source.file.as_text()
    return text._replace(delimiter=text.delimiter or ("\t" if "\t" in source.top else " "))


def _recognise(source: GraphFile) -> Fit | None:
    if source.file.ending == "sif" or source.file.text is None:
        return declared(source.file.text)
    try:
        rows = [row.cells[: row.filled] for row in _cut(source).sample() if not row.comment]
    except InputError:  # Its quotes fit another delimiter.
        return None
    full = [cells for cells in rows if len(cells) > 1]
    relations = {cells[1] for cells in full}
    if not full or min(map(len, full)) < 3 or not all(map(is_word, relations)):
        return None
    sources, targets = {cells[0] for cells in rows}, {c for cells in full for c in cells[2:]}
    if relations & (sources | targets) or None not in ENDS.find(full[0]):
        return None
    if relations <= _RELATIONS:
        return Fit(Evidence.STRONG)
    if 2 * len(relations) > len(full) or any(cell.startswith("{") for cell in targets):
        return None
    if any(map(is_number, targets)) and not all(map(str.isdecimal, sources | targets)):
        return None
    shared = not sources.isdisjoint(targets)
    if source.bipartite or "," in "".join(sources):
        return None
    if shared and (len(relations) == 1 or not any(map(is_number, targets))):
        return Fit(Evidence.STRONG)
    return Fit(Evidence.FAIR) if shared or len(relations) == 1 else None


def _read(source: GraphFile) -> Reading:
    text = _cut(source)
    lists = text.lists(source.path, text.header_line(source.file.dialect.header))
    for line in lists.lines[np.flatnonzero(lists.lengths == 2)[:1]]:
        raise error_at(int(line), "this row has a relation but no target")
    return Reading.of(from_lists(lists, 1, source.bipartite), _NOUN)


FORM = Form(("sif",), _NOUN, _recognise, _read)

"""How much a table looks like a dense matrix, rather than edges with further columns."""

import re

import numpy as np
from numpy.typing import NDArray

from ..cells import counts_up, is_number
from .form import Evidence
from .frame import Frame


def label_key(label: str) -> str:
    """A label without what R does to column names: it writes "a b" as "a.b", and "1" as "X1"."""
    return re.sub(r"[\W_]+|^x(?=[\d\W])", "", label.casefold())


def are_placeholders(labels: list[str]) -> bool:
    """Whether labels only number the rows or columns, as pandas's 0, 1, ... and R's V1, V2, ..."""
    numbers = [re.sub(r"^(V|X|column_|\[,?)|,?\]$", "", label) for label in labels]
    return counts_up(numbers, 0) or counts_up(numbers, 1)


def evidence_of(frame: Frame, bipartite: bool | None) -> Evidence | None:
    """The evidence for a matrix, from its labels and its first values."""
    values, labels, header = frame.values(), frame.row_labels(), frame.header
    regular = sum(len(row.cells) == len(frame.rows[-1].cells) for row in frame.rows)
    if frame.width < 2 or regular < 0.8 * len(frame.rows):
        return None
    if np.isnan(values).mean() > 0.1:
        return _among_words(values)
    if len(set(labels)) < 0.8 * len(labels):
        return None
    words = bool(labels) and not all(map(is_number, labels))
    if header and len(labels) > 1 and (words or len(labels) > 3):
        keys = set(map(label_key, header))
        square = frame.height == frame.width
        if (words or square) and all(label_key(label) in keys for label in labels):
            return Evidence.DECLARED
    if frame.rows[0].cells[frame.span.start : frame.span.start + 1] in (["True"], ["False"]):
        return Evidence.STRONG
    if words:
        return _below_words(frame, values)
    if header and frame.corner == "" and all(map(is_number, header)) and not counts_up(header, 0):
        return Evidence.STRONG
    evidence = _of_numbers(values, frame.height, frame.width)
    if bipartite and not evidence and frame.width > 2 and frame.height < 2 * frame.width:
        # A small matrix of two sides has no diagonal or symmetry by which to know it.
        evidence = Evidence.FAIR if frame.height < 3 or (values[:, 2:] == 0).any() else None
    if labels and frame.corner != "" and frame.width < 4 and evidence:
        return Evidence.WEAK  # The labels may be the first ends of a tree's edges.
    return evidence


def _among_words(values: NDArray[np.float64]) -> Evidence | None:
    """The evidence if words are mixed in: extra columns or headers, which cannot be read."""
    block = values[:, np.isnan(values).mean(axis=0) < 0.5]
    block = block[~np.isnan(block).any(axis=1)]
    varied = np.count_nonzero((block == 0).any(axis=0) & block.any(axis=0))
    return Evidence.FAIR if varied > 2 and np.mean(block == 0) > 0.3 else None


def _below_words(frame: Frame, values: NDArray[np.float64]) -> Evidence | None:
    """The evidence if each row is a word and numbers. As edges, every word would have degree 1."""
    columns = values.shape[1]
    with_zeros = np.count_nonzero((values == 0).any(axis=0))
    stems = {label.rstrip("0123456789") for label in frame.header or ()}
    framed = frame.corner == "" or (len(stems) == 1 and columns > 2)
    if with_zeros >= max(2, columns / 2) or (framed and (with_zeros or columns > 3)):
        return Evidence.STRONG
    if np.isin(values, (0, 1)).all() and (frame.header or columns > 2):
        return Evidence.STRONG
    wide = columns > (2 if frame.header else 3)
    return Evidence.FAIR if framed or with_zeros or wide or len(stems) == 1 else None


def _of_numbers(values: NDArray[np.float64], height: int, width: int) -> Evidence | None:
    """The evidence if all cells are numbers. In an edge list the first two columns stand out."""
    zero, ends = values == 0, values[:, :2]
    if np.isin(values, (-1, 0, 1)).all():
        return Evidence.STRONG if height * width > 6 or height > 2 else Evidence.FAIR
    if height == width > 2:
        corner = values[: min(values.shape), : min(values.shape)]
        hollow, symmetric = not np.diagonal(corner).any(), (corner == corner.T).all()
        if hollow or (symmetric and width > 3):
            return Evidence.STRONG if symmetric or width > 3 else Evidence.FAIR
    fractions = (ends % 1 != 0).any()
    if fractions and (zero[:, :2].any() or width > 4):
        return Evidence.STRONG

    empty_pairs = np.count_nonzero(zero[:, :2].all(axis=1))
    if width == 2:
        return Evidence.STRONG if empty_pairs > 1 and zero.mean(axis=0).min() > 0.3 else None
    in_ends, in_rest = zero[:, :2].mean(axis=0), zero[:, 2:].mean()
    columns_with_zeros = np.count_nonzero(zero[:, 2:].any(axis=0))
    varied = np.count_nonzero(zero[:, 2:].any(axis=0) & ~zero[:, 2:].all(axis=0))
    if min(*in_ends, in_rest) >= 0.15 and (empty_pairs > 1 or (width > 4 and height > 2)):
        return Evidence.STRONG
    distinct = len({(u, v) for u, v in ends.tolist() if u != v})
    odd = distinct < 0.9 * len(ends)  # As edges, it would have loops or repeats.
    if width >= 8 and height <= 20 * width:
        unlike = not odd and in_ends.mean() < in_rest / 3
        sparse = 3 * columns_with_zeros >= values.shape[1] and not unlike
        return Evidence.STRONG if sparse and height > 2 else Evidence.FAIR
    if fractions and len(set(ends.ravel().tolist())) == ends.size:
        return Evidence.FAIR
    short = height <= 10 * width
    if (short and varied + (in_ends.any() and (odd or width > 3)) > 1) or (
        empty_pairs > 1 and in_rest > 0.05
    ):
        return Evidence.FAIR
    return None

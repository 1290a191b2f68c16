"""Guesses at what a cell holds. They guide detection, and are never used to parse values."""

import re
import unicodedata

_NUMBER = re.compile(
    r"[-+−]?(?:\d{1,3}(?:[.,'’\s]\d{3})+|\d*)(?:[.,．]\d+|\.)?(?<=[\d.])(?:[eE][-+−]?\d+)?"
)
_MISSING = re.compile(
    r"[-+<]?(?:n[./]?a\.?|nan|null|none|nil|inf|infinity|missing|unknown|true|false|\\N)>?"
    r"|#(?:N/A|NV|[A-ZÄÖÜ/0]+[!?])",
    re.IGNORECASE,
)
_WORD = re.compile(r"[\W_]*[^\W\d_]|\d+ [^\W\d]+ [^\W\d]")
_BRACKETED = re.compile(
    r"\s*(?:[a-z.]+(?=\())?([\[({][-+\d.eE/^*_,;\s\[\](){}]*)(?:dtype=[\w.]+)?[\])}];?\s*"
)


def is_number(cell: str) -> bool:
    """Whether `cell` is a number in some notation."""
    return len(cell) < 1000 and bool(_NUMBER.fullmatch(cell))


def has_fraction(cell: str) -> bool:
    """Whether `cell` is a number with a point or a comma."""
    return is_number(cell) and bool(re.search("[.,]", cell))


def is_missing(cell: str) -> bool:
    """Whether `cell` is what a program or a person writes in place of a value."""
    return bool(_MISSING.fullmatch(cell))


def is_word(cell: str) -> bool:
    """Whether `cell` could be a name or a title, rather than a damaged or missing value."""
    return bool(_WORD.match(cell)) and not is_missing(cell)


def counts_up(cells: list[str], start: int) -> bool:
    """Whether `cells` are `start`, `start` + 1, and so on."""
    return all(cell == str(number) for number, cell in enumerate(cells, start))


def unbracketed(text: str) -> str | None:
    """The rows of an array as NumPy, Python, JSON, MATLAB or SNAP print it, a line each."""
    if not (match := _BRACKETED.fullmatch(text)) or not re.search(r"\d", match[1]):
        return None
    rows = match[1]
    # A newline continues the row if there are inner brackets, trailing commas or uneven lines.
    uneven = len({len(line.split()) for line in rows[1:].strip().split("\n")}) > 1
    if re.search(r"[\])}][,;\s]*[\[({]|, *\n", rows) or (uneven and ";" not in rows):
        rows = rows.replace("\n", " ")
    rows = re.sub(r"[\[({]", "", rows)
    return "\n".join(filter(None, (row.strip(", \t") for row in re.split(r"[\])};\n]", rows))))


def folded(name: str) -> str:
    """`name` normalised for comparison: its case, Unicode form, and spaces, _ and -."""
    return re.sub(r"[\s_-]+", " ", unicodedata.normalize("NFKC", name).casefold()).strip()

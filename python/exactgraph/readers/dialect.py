"""What a caller can state about a text file, instead of leaving it to detection."""

from dataclasses import dataclass

from .._scalars import choice, count, flag, shown

DECIMALS = (".", ",")
TOTALS = ("skip", "keep")


@dataclass(frozen=True, kw_only=True)
class Dialect:
    """The options that all the readers share. None means detect it, or refuse if in doubt.

    Attributes:
        delimiter: The character between cells. A space stands for any run of blanks.
        decimal: The decimal mark, "." or ",". The other one may then group thousands.
        header: Whether the first full row names the columns. False also rules out a title.
        skip_rows: Lines to ignore at the top.
        skip_footer: Lines to ignore at the end, not counting blank ones after them.
        totals: Whether to "skip" or "keep" the rows that look like totals.
        comments: The characters that start a comment line, or "" for none.
        encoding: The name of a Python codec.
    """

    delimiter: str | None = None
    decimal: str | None = None
    header: bool | None = None
    skip_rows: int = 0
    skip_footer: int = 0
    totals: str | None = None
    comments: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        for name in ("delimiter", "comments", "encoding"):
            if not isinstance(value := getattr(self, name), str | None):
                raise TypeError(f"{name} must be a string, got {shown(value)}")
            if any("\ud800" <= character <= "\udfff" for character in value or ""):
                raise ValueError(f"{name} must be valid text, got {shown(value)}")
        for name in ("skip_rows", "skip_footer"):
            vars(self)[name] = count(name, getattr(self, name))
        for name, choices in (("decimal", DECIMALS), ("totals", TOTALS)):
            if getattr(self, name) is not None:
                choice(name, getattr(self, name), choices)
        if self.header is not None:
            vars(self)["header"] = flag("header", self.header)
        if self.delimiter is not None and (
            len(self.delimiter) != 1 or self.delimiter in '"\r\n.+-eE0123456789'
        ):
            raise ValueError(
                "delimiter must be one character that is not a quote, a line end or part of a "
                f"number, got {shown(self.delimiter)}"
            )
        if self.encoding is not None:
            try:
                "0".encode(self.encoding)
            except (LookupError, ValueError):
                raise ValueError(
                    f"encoding must be the name of a text codec, got {shown(self.encoding)}"
                ) from None

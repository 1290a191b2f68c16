"""The memory that a sort may use, and the folder where it spills the rest."""

import errno
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import NamedTuple

from . import _native
from ._messages import Message, Option
from ._paths import checked_path
from ._scalars import count, shown

_SIZE = re.compile(r"(\d{1,20}\.?\d{0,20}(?:e\d{1,2})?) ?(?:([kmgtp])(i?b)?|b)?", re.ASCII)
_MOST_BYTES = 2**63 - 1


class Budget(NamedTuple):
    """Checked limits of a sort. Picklable.

    Attributes:
        memory: The most bytes, or None for four fifths of what is available.
        scratch: The folder for what does not fit.
        sorts: How many sorts share the available memory.
    """

    memory: int | None = None
    scratch: Path = Path()
    sorts: int = 1

    @classmethod
    def checked(cls, memory: object, scratch: object, default: Path | None = None) -> "Budget":
        """Validate `memory` and `scratch`. Scratch defaults to `default`, or the current folder."""
        most = None if memory is None else byte_count("memory", memory)
        if scratch is None:
            return cls(most, default or _working_folder())
        budget = cls(most, checked_path("scratch", scratch))
        budget.check_folder()
        return budget

    def check_folder(self) -> None:
        """Refuse a scratch folder that does not exist."""
        if not self.scratch.is_dir():
            cause = Message("No such folder, which ", Option("scratch"), " needs")
            raise NotADirectoryError(errno.ENOTDIR, cause, str(self.scratch))

    def check_room(self, size: float) -> None:
        """Refuse a scratch folder that cannot be written to, or lacks `size` bytes."""
        with self.advising():
            _native.check_scratch(self, size)

    @contextmanager
    def advising(self) -> Iterator[None]:
        """Add the options that would help to any error of the scratch folder."""
        try:
            yield
        except OSError as error:
            if error.filename != str(self.scratch) or isinstance(error.strerror, Message):
                raise
            scratch, memory = Option("scratch", placeholder="DIR"), Option("memory")
            advice = Message("; spill to another disk with ", scratch, ", or raise ", memory)
            raise OSError(
                error.errno, Message(f"{error.strerror}", advice), error.filename
            ) from None


def byte_count(name: str, value: object) -> int:
    """A number of bytes, or a size such as "4G". K, M, G and KiB are powers of 1024; kB of 1000."""
    if isinstance(value, str):
        if not (match := _SIZE.fullmatch(value.strip().lower())):
            raise ValueError(f"{name} must be a size such as 4G or 500MB, got {shown(value)}")
        power = " kmgtp".index(match[2] or " ")
        value = int(Fraction(match[1]) * (1000 if match[3] == "b" else 1024) ** power)
    elif isinstance(value, float) and 1 <= value <= _MOST_BYTES:
        value = int(value)
    return min(count(name, value, least=1, most=None), _MOST_BYTES)


def _working_folder() -> Path:
    """The current folder, or if that is read-only the temporary one, which is often in RAM."""
    if os.access(os.curdir, os.W_OK):
        return Path()
    import tempfile

    return Path(tempfile.gettempdir())

"""From a path or stream to bytes, and from bytes to text. Nothing else decodes."""

import codecs
import importlib
import io
import os
import sys
from collections.abc import Callable
from typing import IO, Any, TypeAlias

from .. import _native
from .._paths import checked_path
from .._scalars import shown
from .errors import ENCODING, InputError, error_at

PathOrFile: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_PIECE = 2**22
_TRIAL = 2**28
_COMPRESSED = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\0": "lzma"}
_FOREIGN = {
    b"PK\x03\x04": "a spreadsheet, .npz or other zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x89HDF": "an HDF5 file",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive",
    **{bytes([0x80, protocol]): "a pickle" for protocol in range(2, 6)},
}
_MARKS = {  # UTF-32 comes first: its little-endian mark begins with UTF-16's.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def name_of(source: PathOrFile) -> str:
    """What messages call `source`."""
    if isinstance(source, str | os.PathLike):
        return "standard input" if source == "-" else os.fspath(source)
    return str(getattr(source, "name", "input"))


def contents(source: PathOrFile) -> bytes:
    """All of `source`, decompressed. It is read once and never sought, so pipes work."""
    if source == "-":
        if sys.stdin is None:
            raise InputError("is closed")
        source = sys.stdin.buffer
    if isinstance(source, str | os.PathLike):
        with checked_path("path", source).open("rb") as file:
            _check_size(size := os.fstat(file.fileno()).st_size)
            data = file.read() if size else _all(file)
    elif isinstance(source, io.BytesIO):
        data = source.read()  # It needs no copy.
    elif hasattr(source, "read"):
        data = _all(source)
    else:
        raise TypeError(f"path must be a path or an open file, got {shown(source)}")
    for magic, module in _COMPRESSED.items():
        if data.startswith(magic):
            return _decompressed(data, module)
    return data


def _check_size(size: float, held: int = 0) -> None:
    """The bytes of a file and its text are in memory together. `held` of them are already."""
    try:
        _native.check_memory("reading it", 2.0 * size - held)
    except MemoryError:
        raise MemoryError(
            f"holds about {size / 1e6:,.0f} MB or more, and an input may take at most half the "
            "memory that is available"
        ) from None


def _all(stream: IO[Any], done: Callable[[], float] = lambda: 1) -> bytes:
    """The rest of `stream`. A long one is judged early, by the fraction of it that is `done`."""
    whole = io.BytesIO()
    while piece := stream.read(_PIECE):
        whole.write(piece.encode() if isinstance(piece, str) else piece)
        size = whole.tell()
        _check_size(size / done() if size > _TRIAL else size, held=size)
    return whole.getvalue()


def _decompressed(data: bytes, module: str) -> bytes:
    opened, packed = importlib.import_module(module).open, io.BytesIO(data)
    try:
        return _all(opened(packed), lambda: packed.tell() / len(data))
    except MemoryError:
        raise
    except Exception as error:  # Each module has its own, with no common base.
        raise InputError(f"is a damaged {module} file: {error}") from None


def decoded(data: bytes, encoding: str | None) -> tuple[str, bool]:
    """The text of a file, with "\\n" between its lines, and whether its code page is a guess."""
    for magic, kind in _FOREIGN.items():
        if data.startswith(magic):
            raise InputError(f"is {kind}; save the numbers as CSV or .npy")
    encoding, guessed = encoding or _marked_encoding(data), False
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise error_at(line, f"is not valid {encoding}; pass ", ENCODING) from None
        # Numbers are the same in every legacy code page: a wrong guess can only garble names.
        text, guessed = data.decode("cp1252", "replace"), True
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise error_at(line, "a NUL byte shows that this is neither text nor a .npy file")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").removesuffix("\x1a"), guessed  # DOS ends a file with Ctrl-Z.


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # In UTF-16 every digit and delimiter has a zero byte, and always on the same side.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if 4 * abs(even - odd) > min(len(data), 4096):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None

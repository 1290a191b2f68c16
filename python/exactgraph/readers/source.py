"""From a path or stream to bytes, and from bytes to text. Nothing else decodes."""

import codecs
import errno
import io
import os
import re
import sys
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, TypeAlias, TypeGuard

from .._paths import checked_path
from .._scalars import shown
from .archives import Members, listing, members_of
from .compression import check_size, decompressed, read_all
from .errors import ENCODING, InputError, error_at

PathOrFile: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_XML_ENCODING = re.compile(rb"""<\?xml[^>]{1,100}encoding\s*=\s*["']([\w.-]{1,40})""")
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"\x89HDF": "an HDF5 file",
    b"ARROW1\0\0": "a Feather or Arrow file",
    b"7z\xbc\xaf": "a 7-Zip archive",
    b"Rar!\x1a": "a RAR archive",
    b"MATLAB 5.0": "a MATLAB file",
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


def is_path(source: PathOrFile) -> TypeGuard[str | os.PathLike[str]]:
    """Whether `source` is a path, rather than standard input or an open file."""
    return isinstance(source, str | os.PathLike) and source != "-"


def contents(source: PathOrFile) -> bytes:
    """All of `source`, decompressed. It is read once, with no seeking, so pipes work.

    A path may go on into an archive, as in data.zip/edges.txt.
    """
    if isinstance(source, str) and source == "-":
        if sys.stdin is None:
            raise InputError("is closed")
        source = sys.stdin.buffer
    if is_path(source):
        data = _stored(checked_path("path", source))
    elif isinstance(source, io.BytesIO):
        data = source.read()  # It needs no copy.
    elif hasattr(source, "read"):
        data = read_all(source)
    else:
        raise TypeError(f"path must be a path or an open file, got {shown(source)}")
    return decompressed(data)


def _stored(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            check_size(size := os.fstat(file.fileno()).st_size)
            return file.read() if size else read_all(file)
    except (NotADirectoryError, FileNotFoundError):  # Windows raises the second.
        archive = next(filter(Path.is_file, path.parents), None)
        if archive is None or (members := members_of(contents(archive))) is None:
            raise
    if (name := path.relative_to(archive).as_posix()) not in members:
        cause = f"the archive has no such member, only {listing(sorted(members))}"
        raise FileNotFoundError(errno.ENOENT, cause, str(path))
    return members[name]()


def folder_members(source: PathOrFile) -> Members | None:
    """The files in `source`, or None if it is not a folder."""
    if not is_path(source) or not (folder := checked_path("path", source)).is_dir():
        return None
    return {path.name: partial(_stored, path) for path in folder.iterdir()}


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
    if (xml := _XML_ENCODING.match(data)) and not xml[1].lower().startswith(b"utf"):
        with suppress(LookupError, ValueError):
            "<".encode(encoding := xml[1].decode())
            return encoding
    # In UTF-16 every digit and delimiter has a zero byte, and always on the same side.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if 4 * abs(even - odd) > min(len(data), 4096):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None

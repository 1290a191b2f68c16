"""The members of zip and tar archives. They are unpacked in memory, and never onto the disk."""

import copy
import io
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Collection
from functools import partial
from typing import TypeAlias

from .._scalars import shown
from .compression import check_size, damaged, decompress, read_all
from .errors import InputError

Members: TypeAlias = dict[str, Callable[[], bytes]]
"""For each name, the function that unpacks that member."""

_LISTED = 12
_ZIP_CODECS = {12: "bz2", 14: "lzma", 93: "Zstandard", 95: "lzma"}
_NOT_DATA = re.compile(
    r"(^|/)(\.[^/.][^/]*|__MACOSX)(/|$)"
    r"|(^|/)(read.?me|licen[cs]e|copying|citation|changelog|thumbs\.db|(meta|ent)\.)[^/]*$"
    r"|\.(md|rst|pdf|html?|docx?|bib|png|jpe?g|svg|properties|sha\d+|md5)$",
    re.IGNORECASE,
)


def members_of(data: bytes) -> Members | None:
    """The regular files in `data`, or None if it is not an archive."""
    if data.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _zip_members(data)
    return _tar_members(data) if data[257:263] in (b"ustar\0", b"ustar ") else None


def only_member(path: str, names: Collection[str]) -> str:
    """The one member that is not a readme or the like. Graphalytics's two files count as one."""
    data = [
        name
        for name in names
        if not _NOT_DATA.search(name) and not (name.endswith(".v") and f"{name[:-1]}e" in names)
    ]
    if len(data) == 1:
        return data[0]
    if not names:
        raise InputError("is an empty archive")
    choices = sorted(data or names)
    raise InputError(
        f"holds {'several files' if data else 'no data, only'}: {listing(choices)}; name one "
        f"after the archive, as in {shown(path + '/' + choices[0])}"
    )


def listing(names: list[str]) -> str:
    """The first few `names`, for a message."""
    more = f" and {len(names) - _LISTED:,} more" if len(names) > _LISTED else ""
    return ", ".join(repr(name[-200:]) for name in names[:_LISTED]) + more


def _named(entries: list[tuple[str, Callable[[], bytes]]]) -> Members:
    """The members by name. If a name repeats the later one wins, as in extraction."""
    return {name.removeprefix("./"): unpack for name, unpack in entries}


def _zip_members(data: bytes) -> Members:
    with damaged("zip archive, spreadsheet or .npz file"):
        archive = zipfile.ZipFile(io.BytesIO(data))
    if {"[Content_Types].xml", "content.xml"}.intersection(archive.namelist()):
        raise InputError("is a spreadsheet or another office document; save the table as CSV")
    files = (info for info in archive.infolist() if not info.filename.endswith("/"))
    return _named([(info.filename, partial(_unzipped, archive, info)) for info in files])


def _unzipped(archive: zipfile.ZipFile, info: zipfile.ZipInfo) -> bytes:
    if info.flag_bits & 1:
        raise InputError("is encrypted; unpack it first")
    check_size(info.file_size)
    with damaged("zip archive"):
        if (codec := _ZIP_CODECS.get(info.compress_type)) is None:
            return read_all(archive.open(info))
        # `zipfile` cannot limit the output of these codecs, so it only fetches the raw bytes.
        raw = copy.copy(info)
        raw.compress_type, raw.file_size = zipfile.ZIP_STORED, info.compress_size
        del raw.CRC
        packed = archive.read(raw)
        if info.compress_type == zipfile.ZIP_LZMA:  # Give it the header of a .lzma file.
            size = b"\xff" * 8 if info.flag_bits & 2 else info.file_size.to_bytes(8, "little")
            packed = packed[4:9] + size + packed[9:]
        if zlib.crc32(data := decompress(packed, codec)) != info.CRC:
            raise ValueError("a checksum does not match")
        return data


def _tar_members(data: bytes) -> Members:
    with damaged("tar archive"):
        archive = tarfile.TarFile(fileobj=io.BytesIO(data))
        files = [info for info in archive if info.isfile()]

    def unpacked(info: tarfile.TarInfo) -> bytes:
        check_size(info.size)  # A sparse member can be larger than its archive.
        with damaged("tar archive"):
            return read_all(archive.extractfile(info))

    return _named([(info.name, partial(unpacked, info)) for info in files])

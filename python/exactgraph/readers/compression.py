"""Reading and decompressing bytes, within the limit on an input's size."""

import importlib
import io
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .. import _native
from .errors import InputError

MOST_LAYERS = 4
"""The deepest nesting of archives or compression. It is bounded since a file can contain itself."""

_PIECE = 2**22
_TRIAL = 2**28
_MAGIC = {
    "gzip": rb"\x1f\x8b",
    "bz2": rb"BZh",
    "lzma": rb"\xfd7zXZ\0",
    "Zstandard": rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18",  # Or a skippable frame.
}


def check_size(size: float, held: int = 0) -> None:
    """Refuse a file unless its bytes and its text both fit in memory. `held` bytes are loaded."""
    try:
        _native.check_memory("reading it", 2.0 * size - held)
    except MemoryError:
        raise MemoryError(
            f"holds about {size / 1e6:,.0f} MB or more, and an input may take at most half the "
            "memory that is available"
        ) from None


def read_all(stream: Any, done: Callable[[], float] = lambda: 1) -> bytes:
    """The rest of `stream`. Its size is extrapolated from the fraction `done`, to refuse early."""
    whole = io.BytesIO()
    while piece := stream.read(_PIECE):
        whole.write(piece.encode() if isinstance(piece, str) else piece)
        size = whole.tell()
        check_size(size / done() if size > _TRIAL else size, held=size)
    return whole.getvalue()


def decompressed(data: bytes) -> bytes:
    """`data` without the layers of compression that its first bytes show."""
    for _ in range(MOST_LAYERS + 1):
        codec = next((name for name, magic in _MAGIC.items() if re.match(magic, data)), None)
        if codec is None:
            return data
        data = decompress(data, codec)
    raise InputError(f"is compressed more than {MOST_LAYERS} times over")


def decompress(data: bytes, codec: str) -> bytes:
    """Undo one of gzip, bz2, lzma and Zstandard."""
    with damaged(f"{codec} file"):
        if codec == "Zstandard":
            frames = _native.ZstdReader(data)
            return read_all(frames, lambda: frames.used() / len(data))
        packed = io.BytesIO(data)
        stream = importlib.import_module(codec).open(packed)
        return read_all(stream, lambda: packed.tell() / len(data))


@contextmanager
def damaged(kind: str) -> Iterator[None]:
    """Turn a decompressor's exception into a refusal. The libraries share no base class."""
    try:
        yield
    except (MemoryError, InputError, ImportError, Warning):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise InputError(f"is a damaged {kind}: {cause}") from None

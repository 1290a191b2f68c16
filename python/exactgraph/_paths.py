"""Path arguments."""

import os
import re
from pathlib import Path

from ._scalars import shown


def checked_path(name: str, value: object) -> Path:
    """The local path that `value` names."""
    if not isinstance(value, str | bytes | os.PathLike):
        raise TypeError(f"{name} must be a str or a Path, got {shown(value)}")
    text = os.fsdecode(value)
    if not text or "\0" in text or re.match(r"[a-z][a-z0-9+]+://", text) or not _encodes(text):
        raise ValueError(f"{name} must name a local file or folder, got {text!r}")
    return Path(os.path.expanduser(text))  # noqa: PTH111 (Path's own refuses a name like "~x".)


def _encodes(text: str) -> bool:
    """Whether the file system's encoding can represent the text."""
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        return False
    return True

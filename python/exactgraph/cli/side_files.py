"""The files that a command writes beside the edges. Their paths are checked before sampling."""

from argparse import Namespace
from pathlib import Path

from .._paths import checked_path
from .messages import flag_of


def side_path(args: Namespace, option: str) -> Path:
    """The path of `option`. Its folder must exist, and no other output may have the same path."""
    flag, text = flag_of(option), getattr(args, option)
    path = checked_path(flag, text)
    if text == "-":
        raise ValueError(f"{flag} needs a file; standard output is for the edges")
    if not path.parent.is_dir():
        raise ValueError(f"{flag} needs the folder {path.parent}, which does not exist")
    for other in ("output", "plot", *args.vertex_files):
        place = other != option and vars(args).get(other)
        if place and checked_path(flag_of(other), place).resolve() == path.resolve():
            raise ValueError(f"{flag} and {flag_of(other)} are both {text!r}")
    if path.is_dir():
        raise taken(path, option)
    return path


def taken(path: Path, option: str) -> FileExistsError:
    """The refusal to replace `path`."""
    return FileExistsError(
        f"{path} exists; choose another {flag_of(option)} file, or set --overwrite"
    )

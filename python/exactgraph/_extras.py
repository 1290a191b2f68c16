"""Optional packages, imported when used."""

import importlib
from typing import Any


def require(module: str, extra: str) -> Any:
    """Import `module`, or say which extra installs it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise ImportError(
            f"this needs {module.partition('.')[0]}, from the extra exactgraph[{extra}]. "
            f"In the clone, run: pip install '.[{extra}]'"
        ) from error

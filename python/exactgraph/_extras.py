"""Optional packages, imported when used."""

import importlib
from typing import Any


def require(module: str, extra: str) -> Any:
    """Import `module`, or say which extra installs it, or that its installation is broken."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        if isinstance(error, ModuleNotFoundError) and error.name in (package, module):
            advice = f"from the extra exactgraph[{extra}]. In the clone, run: "
            advice += f"pip install '.[{extra}]'"
        else:
            advice = f"which is installed, but importing {module} failed: {error}"
        raise ImportError(f"this needs {package}, {advice}") from error

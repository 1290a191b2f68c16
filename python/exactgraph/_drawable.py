"""A model, as the parts that come before `models` see it."""

from typing import Any, Protocol

from . import _native


class Drawable(Protocol):
    """All that writing, or sharing out, needs of a model."""

    n: int
    directed: bool
    loops: bool
    _core: _native.Model

    def expected_edges(self) -> float: ...

    def parameters(self) -> dict[str, Any]: ...

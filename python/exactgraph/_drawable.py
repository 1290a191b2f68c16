"""The interface of a model, for the modules that `models` itself imports."""

from typing import TYPE_CHECKING, Any, Protocol, TypeVar

from numpy.typing import NDArray

from . import _native


class Drawable(Protocol):
    """What sampling, writing and sharding need of a model."""

    @property
    def n(self) -> int: ...

    @property
    def directed(self) -> bool: ...

    @property
    def loops(self) -> bool: ...

    @property
    def edge_weight_law(self) -> Any: ...

    @property
    def _core(self) -> _native.Model: ...

    @property
    def _weight_dtype(self) -> str | None: ...

    @property
    def labels(self) -> NDArray[Any] | None: ...

    @property
    def ids(self) -> NDArray[Any] | None: ...

    @property
    def _file_ids(self) -> Any: ...

    @property
    def positions(self) -> NDArray[Any] | None: ...

    def distances(self, edges: NDArray[Any]) -> NDArray[Any]: ...

    def expected_edges(self) -> float: ...

    def parameters(self) -> dict[str, Any]: ...


if TYPE_CHECKING:  # With a default, annotations may say `Graph` as well as `Graph[Gnp]`.
    import typing_extensions

    AnyModel = typing_extensions.TypeVar("AnyModel", bound=Drawable, default=Any, covariant=True)
else:
    AnyModel = TypeVar("AnyModel")

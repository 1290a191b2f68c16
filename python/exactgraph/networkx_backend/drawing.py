"""What all generators share: making a model or declining the call, and adding the edges."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from .._floats import default_floats
from ..adapters import check_networkx
from ..models import Model

_CHUNK_EDGES = 2**16


def declined(reason: object) -> NotImplementedError:
    """The error that hands a call back to networkx."""
    return NotImplementedError(f"exactgraph cannot draw this exactly: {reason}")


@contextmanager
def declining() -> Iterator[None]:
    """Decline the call if exactgraph refuses a value or its type, since networkx may take it."""
    try:
        yield
    except (ValueError, TypeError, ZeroDivisionError) as error:
        raise declined(error) from error


def model_of(make: Callable[[], Model], directed: Any = False, draws: int = 1) -> Model:
    """The model, if there is one for these arguments and its graph will fit in memory."""
    with declining():
        model = default_floats(make)()
    check_networkx(model.n, draws * round(model.expected_edges()), model.directed or bool(directed))
    return model


def filled(
    graph: Any, model: Model, seed: Any, names: Sequence[Any] | None = None, backward: bool = False
) -> Any:
    """`graph` with the edges of one draw added. Vertex u is `names[u]`, or u."""
    for chunk in model.stream(_key(seed), chunk_edges=_CHUNK_EDGES):
        ends = chunk.T.tolist()[:: -1 if backward else 1]
        if names is not None:
            ends = [[names[vertex] for vertex in end] for end in ends]
        graph.add_edges_from(zip(*ends, strict=True))
    return graph


def _key(seed: Any) -> Any:
    if isinstance(seed, int | None) or hasattr(seed, "getrandbits"):
        return seed
    # networkx's wrapper of a NumPy RandomState offers no bits.
    return int.from_bytes(bytes(int(seed.randrange(256)) for _ in range(16)), "little")

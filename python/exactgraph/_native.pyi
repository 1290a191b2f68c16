from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

_Exact: TypeAlias = float | Fraction
_Doubles: TypeAlias = NDArray[np.float64]
_Places: TypeAlias = NDArray[np.uint32]

__all__ = [
    "MAX_BITS",
    "STREAM_VERSION",
    "Chunks",
    "Model",
    "Sampler",
    "__version__",
    "binomials",
    "check_memory",
    "combination",
    "exact_sum",
    "format_edges",
    "kernel",
    "parse_rational",
    "supported_kernels",
]

__version__: str
MAX_BITS: int
STREAM_VERSION: int

@final
class Model:
    @staticmethod
    def gnp(n: int, p: _Exact, directed: bool, loops: bool) -> Model: ...
    @staticmethod
    def bipartite_gnp(n1: int, n2: int, p: _Exact) -> Model: ...
    @staticmethod
    def gnm(n: int, m: int, directed: bool, loops: bool) -> Model: ...
    @staticmethod
    def bipartite_gnm(n1: int, n2: int, m: int) -> Model: ...
    @staticmethod
    def chung_lu(
        weights: _Doubles, in_weights: _Doubles | None, scale: _Exact, variant: str, loops: bool
    ) -> Model: ...
    @staticmethod
    def bipartite_chung_lu(
        weights1: _Doubles, weights2: _Doubles, scale: _Exact, variant: str
    ) -> Model: ...
    @staticmethod
    def dot_product(
        vectors: _Doubles, in_vectors: _Doubles | None, scale: _Exact, loops: bool
    ) -> Model: ...
    @staticmethod
    def kronecker(
        initiator: _Doubles, k: int, scale: _Exact, variant: str, directed: bool, loops: bool
    ) -> Model: ...
    @staticmethod
    def block_model(
        communities: list[int] | _Places,
        p: _Doubles | tuple[int, _Places, _Places, _Doubles, float],
        weights: tuple[_Doubles | None, _Doubles | None],
        variant: str,
        directed: bool,
        loops: bool,
    ) -> Model: ...
    @property
    def n(self) -> int: ...
    def labels(self) -> NDArray[np.uint32] | None: ...
    def edge_probability(self, u: int, v: int) -> float: ...
    def expected_edges(self) -> float: ...
    def sampler(
        self, seed: int, epsilon: _Exact | None, threads: int | None, shard: tuple[int, int] | None
    ) -> Sampler: ...

@final
class Sampler:
    @property
    def distance_bits(self) -> int | None: ...
    def collect(self, dtype: str, progress: Callable[[float], object] | None) -> NDArray[Any]: ...
    def chunks(self, dtype: str, chunk_edges: int) -> Chunks: ...

@final
class Chunks:
    @property
    def progress(self) -> float: ...
    def next_chunk(self) -> NDArray[Any] | None: ...

def binomials(
    laws: list[tuple[int, _Exact]], count: int, seed: int, epsilon: _Exact | None
) -> NDArray[np.int64] | list[int]: ...
def combination(n: int, k: int, seed: int) -> NDArray[np.int64] | list[int]: ...
def check_memory(what: str, size: float) -> None: ...
def exact_sum(name: str, values: _Doubles) -> tuple[int, int]: ...
def format_edges(edges: NDArray[np.int64], separator: str, first_vertex: int) -> bytes: ...
def kernel() -> str: ...
def supported_kernels() -> list[str]: ...
def parse_rational(name: str, text: str) -> tuple[int, int]: ...

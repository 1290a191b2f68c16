from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar, final

import numpy as np
from numpy.typing import NDArray

_Result = TypeVar("_Result")
_Exact: TypeAlias = float | Fraction
_Doubles: TypeAlias = NDArray[np.float64]
_Array: TypeAlias = NDArray[Any]
_Weighted: TypeAlias = tuple[_Array, _Array | None]
_Rows: TypeAlias = tuple[_Array, _Array, _Array | None]
_Report: TypeAlias = Callable[[float], object] | None
_Degrees: TypeAlias = tuple[_Doubles, _Doubles | None, bool | None]
_Sides: TypeAlias = tuple[_Doubles | None, _Doubles | None]
_Places: TypeAlias = NDArray[np.uint32]

__all__ = [
    "MAX_BITS",
    "STREAM_VERSION",
    "Chunks",
    "DegreeLaw",
    "EdgeWeightLaw",
    "Model",
    "Sampler",
    "Scanner",
    "Shuffle",
    "__version__",
    "binomials",
    "check_memory",
    "combination",
    "cpus",
    "csr",
    "degree_laws",
    "degrees",
    "expected_degrees",
    "expected_density",
    "factorize",
    "fit_blocks",
    "fit_degrees",
    "format_edges",
    "format_rows",
    "gzip_member",
    "held_arrays",
    "in_default_floats",
    "kernel",
    "listed_doubles",
    "parse_numbers",
    "parse_rational",
    "sample_batch",
    "scale_degrees",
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
        weights: _Sides,
        variant: str,
        directed: bool,
        loops: bool,
    ) -> Model: ...
    @property
    def n(self) -> int: ...
    def labels(self) -> NDArray[np.uint32] | None: ...
    @property
    def first_side(self) -> int | None: ...
    def edge_probability(self, u: int, v: int) -> float: ...
    def expected_edges(self) -> float: ...

@final
class Sampler:
    def __new__(
        cls,
        model: Model,
        seed: int,
        epsilon: _Exact | None,
        threads: int | None,
        shard: tuple[int, int] | None,
    ) -> Sampler: ...
    @staticmethod
    def quick(model: Model, seed: object, threads: object) -> NDArray[np.int64] | None: ...
    @property
    def distance_bits(self) -> int | None: ...
    def collect(self, dtype: str, weights: str | None, progress: _Report) -> _Weighted: ...
    def chunks(self, dtype: str, weights: str | None, chunk_edges: int) -> Chunks: ...
    def csr(self, entries: str, dtype: str, weights: str | None, progress: _Report) -> _Rows: ...

@final
class Chunks:
    @property
    def progress(self) -> float: ...
    def next_chunk(self) -> _Weighted | None: ...

@final
class Shuffle:
    def __new__(cls, model: Model, key: int) -> Shuffle: ...
    @property
    def model(self) -> Model: ...
    def permute(self, vertices: NDArray[np.uint64]) -> None: ...

@final
class EdgeWeightLaw:
    @staticmethod
    def integers(low: int, high: int) -> EdgeWeightLaw: ...
    @staticmethod
    def uniform(low: _Exact, high: _Exact, single: bool) -> EdgeWeightLaw: ...
    def on(self, model: Model) -> Model: ...

@final
class DegreeLaw:
    def kinds(self) -> list[list[float]]: ...
    def histogram(self, cuts: list[int]) -> _Doubles: ...

@final
class Scanner:
    def __new__(cls, text: str, first_line: int, syntax: object) -> Scanner: ...
    def __iter__(self) -> Scanner: ...
    def __next__(self) -> tuple[int, list[str], bool, str, int]: ...
    def cut(
        self, width: int, chosen: list[int], spare: list[int], check: Callable[[Any], None]
    ) -> tuple[str, _Array, Any]: ...
    def skip_through(self, line: int) -> None: ...
    def ids(self, chosen: list[int], codes: _Array) -> tuple[list[str] | None, dict[str, Any]]: ...
    def lists(self) -> tuple[_Array, list[str] | None, _Array, _Array]: ...
    def signs(
        self, span: object, other: Callable[[int, str], int]
    ) -> tuple[_Array, list[str], int]: ...

@final
class ZstdReader:
    def __new__(cls, data: bytes) -> ZstdReader: ...
    def read(self, size: int) -> bytes: ...
    def used(self) -> int: ...

def binomials(
    laws: list[tuple[int, _Exact]], count: int, seed: int, epsilon: _Exact | None
) -> NDArray[np.int64] | list[int]: ...
def combination(n: int, k: int, seed: int) -> NDArray[np.int64] | list[int]: ...
def check_memory(what: str, size: float) -> None: ...
def held_arrays(model: Model) -> list[tuple[str, Any]]: ...
def degree_laws(model: Model) -> list[DegreeLaw]: ...
def expected_degrees(model: Model, direction: str) -> _Doubles: ...
def expected_density(model: Model, bins: int) -> tuple[int, _Doubles]: ...
def scale_degrees(given: _Degrees, variant: str) -> tuple[tuple[int, int], str | None]: ...
def fit_degrees(given: _Degrees) -> tuple[_Doubles, Any]: ...
def fit_blocks(
    edges: _Doubles, labels: _Places, directed: bool, degree_corrected: bool
) -> tuple[tuple[_Array, _Array, _Doubles], _Sides, str | None]: ...
def sample_batch(
    models: list[Model],
    seeds: NDArray[np.uint64],
    epsilon: _Exact | None,
    threads: int | None,
    dtype: str,
    weights: str | None,
    progress: _Report,
) -> tuple[_Weighted, NDArray[np.int64]]: ...
def csr(
    n: int,
    edges: _Array,
    weights: _Array | None,
    entries: str,
    n1: int,
    dtype: str,
    threads: int | None,
) -> _Rows: ...
def degrees(n: int, edges: _Array, sources: bool, targets: bool) -> NDArray[np.int64]: ...
def factorize(values: _Array) -> NDArray[np.int64]: ...
def format_edges(
    edges: _Array, weights: _Array | None, separator: str, first_vertex: int
) -> bytes: ...
def format_rows(lengths: _Array, indices: _Array, weights: _Array | None) -> bytes: ...
def gzip_member(data: bytes) -> bytes: ...
def in_default_floats(
    function: Callable[..., _Result], arguments: tuple[Any, ...], keywords: dict[str, Any]
) -> _Result: ...
def cpus() -> int: ...
def kernel() -> str: ...
def supported_kernels() -> list[str]: ...
def parse_numbers(
    cells: str, decimal: str, other: Callable[[int, str], float], values: _Array
) -> None: ...
def listed_doubles(value: object, ndim: int) -> _Doubles | None: ...
def parse_rational(name: str, text: str) -> tuple[int, int]: ...

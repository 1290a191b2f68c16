from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias, TypeVar, final

import numpy as np
from numpy.typing import NDArray

_Result = TypeVar("_Result")
_Exact: TypeAlias = float | Fraction
_Doubles: TypeAlias = NDArray[np.float64]
_Array: TypeAlias = NDArray[Any]
_Weighted: TypeAlias = tuple[_Array, _Array | None]
_Rows: TypeAlias = tuple[_Array, _Array, _Array | None]
_Budget: TypeAlias = tuple[int | None, Path, int]
_Part: TypeAlias = tuple[int, int, tuple[Path, ...]]
_Report: TypeAlias = Callable[[float], object] | None
_Degrees: TypeAlias = tuple[_Doubles, _Doubles | None, bool | None]
_Sides: TypeAlias = tuple[_Doubles | None, _Doubles | None]
_Places: TypeAlias = NDArray[np.uint32]
_Built: TypeAlias = tuple[Model, float | None]

__all__ = [
    "MAX_BITS",
    "STREAM_VERSION",
    "Chunks",
    "CsrChunks",
    "DegreeLaw",
    "EdgeWeightLaw",
    "Ids",
    "Model",
    "QuickSampler",
    "Sampler",
    "Scanner",
    "Shuffle",
    "Writer",
    "ZstdReader",
    "__version__",
    "arrow_stream",
    "binomials",
    "bipartite_spatial",
    "bundle_footprint",
    "check_memory",
    "check_scratch",
    "combination",
    "compressed",
    "cpus",
    "csr",
    "csr_rows",
    "degree_laws",
    "degrees",
    "distances",
    "expected_degrees",
    "expected_density",
    "expected_lengths",
    "factorize",
    "fit_blocks",
    "fit_degrees",
    "for_each_table",
    "format_table",
    "formats",
    "geometric",
    "girg",
    "globe",
    "held_arrays",
    "hyperbolic",
    "in_default_floats",
    "inhomogeneous",
    "kernel",
    "listed_doubles",
    "pair_counts",
    "parse_numbers",
    "parse_rational",
    "part_footprint",
    "positions",
    "sample_batch",
    "scale_degrees",
    "spatial",
    "spatial_law",
    "supported_kernels",
    "write_bundle",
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
    def small_block_model(
        sizes: object, p: object, directed: object, loops: object
    ) -> tuple[Model, tuple[int, ...], NDArray[np.float64]] | None: ...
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
    def edge_probabilities(self, ends: NDArray[np.uint64]) -> NDArray[np.float64]: ...
    def expected_edges(self) -> float: ...

@final
class QuickSampler:
    def __new__(cls, graph_class: type) -> QuickSampler: ...
    def sample(self, model: object, core: Model, seed: object, threads: object, /) -> Any: ...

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
class CsrChunks:
    def __new__(
        cls, sampler: Sampler, dtype: str, weights: str | None, budget: _Budget, progress: _Report
    ) -> CsrChunks: ...
    def next_chunk(self) -> tuple[int, int, _Rows] | None: ...

@final
class Ids:
    def __new__(cls, values: _Array | list[str]) -> Ids: ...
    def lack(self, format: str) -> str | None: ...

@final
class Writer:
    def __new__(
        cls,
        sampler: Sampler,
        format: str,
        ids: Ids | None,
        dtype: str,
        budget: _Budget,
        part: _Part | None,
    ) -> Writer: ...
    def check(self) -> None: ...
    def warning(self, model: Model, edges: int | None) -> str | None: ...
    def estimated_bytes(self) -> float: ...
    def footprint(self) -> tuple[float, float]: ...
    def write(self, out: BinaryIO, report: _Report) -> int: ...
    def write_vertices(self, out: BinaryIO) -> None: ...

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
def inhomogeneous(p: Any, directed: bool, loops: bool, bipartite: bool) -> Model: ...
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
    entries: tuple[str, int],
    rows: tuple[int, int] | None,
    dtype: str,
    threads: int | None,
) -> _Rows: ...
def degrees(n: int, edges: _Array, sources: bool, targets: bool) -> NDArray[np.int64]: ...
def factorize(values: _Array) -> NDArray[np.int64]: ...
def csr_rows(
    sampler: Sampler, rows: tuple[int, int], dtype: str, weights: str | None, progress: _Report
) -> _Rows: ...
def arrow_stream(
    sampler: Sampler,
    dtype: str,
    weights: str | None,
    ids: Ids | None,
    chunk_edges: int,
    main_thread: bool,
) -> object: ...
def formats() -> list[tuple[str, list[str], bool, bool, bool | None, bool, int]]: ...
def format_table(columns: list[Ids], separator: int) -> bytes: ...
def compressed(data: bytes, ending: str) -> bytes: ...
def for_each_table(
    sampler: Sampler,
    part: _Part | None,
    budget: _Budget,
    types: tuple[int, str | None],
    length: int,
    take: Callable[[_Array, _Array, _Array | None], object],
    report: _Report,
) -> int: ...
def part_footprint(sampler: Sampler, part: _Part, budget: _Budget) -> tuple[float, float]: ...
def write_bundle(
    sampler: Sampler, parts: int, budget: _Budget, out: BinaryIO, report: _Report
) -> None: ...
def bundle_footprint(sampler: Sampler, budget: _Budget) -> tuple[float, float, float]: ...
def check_scratch(budget: _Budget, size: float) -> None: ...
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
def spatial(
    positions: _Doubles, weights: _Sides, law: object, directed: bool, loops: bool
) -> _Built: ...
def bipartite_spatial(
    positions: tuple[_Doubles, _Doubles], weights: _Sides, law: object
) -> _Built: ...
def geometric(n: int, mean_degree: float, dim: int, torus: bool, seed: int) -> _Built: ...
def girg(
    n: int, mean_degree: float, exponent: float, alpha: float, dim: int, seed: int
) -> _Built: ...
def hyperbolic(
    n: int, mean_degree: float, exponent: float, temperature: float, seed: int
) -> _Built: ...
def globe(latitude: _Doubles, longitude: _Doubles) -> _Doubles: ...
def positions(model: Model) -> _Doubles | None: ...
def spatial_law(model: Model) -> dict[str, Any]: ...
def distances(model: Model, edges: NDArray[np.uint64]) -> _Doubles: ...
def expected_lengths(model: Model, cuts: list[float]) -> _Doubles: ...
def pair_counts(model: Model, cuts: list[float]) -> _Doubles: ...

"""The options that every way of sampling shares."""

import hashlib
import math
import os
import sys
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np

from . import _native
from ._floats import default_floats
from ._scalars import Exact, choice, count, exact, shown, unboxed

if TYPE_CHECKING:
    from random import Random

    from numpy.random import BitGenerator, Generator, RandomState, SeedSequence

Seed: TypeAlias = (
    "int | np.integer[Any] | SeedSequence | Generator | BitGenerator | RandomState | Random | None"
)
Method: TypeAlias = Literal["exact", "chain"]

DEFAULT_EPSILON = 2.0**-64
DEFAULT_CHUNK_EDGES = 2**20
METHODS = ("exact", "chain")
DTYPES = ("int64", "int32", "uint32", "uint64")

_KEY_BYTES = 16
_KEYS = 256**_KEY_BYTES


class Options(NamedTuple):
    """Checked sampling options, with the seed drawn. Picklable."""

    method: str
    epsilon: Exact
    threads: int | None
    dtype: str
    shard: tuple[int, int] | None
    seed: int

    @classmethod
    def checked(
        cls,
        seed: object,
        method: object = "exact",
        epsilon: object = DEFAULT_EPSILON,
        threads: object = None,
        dtype: object = "int64",
        shard: object = None,
    ) -> "Options":
        """Validate the arguments of `Model.sample` and its relatives."""
        if shard is not None and seed is None:
            raise ValueError("shard needs a seed, so that all parts belong to one graph; got None")
        return cls(
            choice("method", method, METHODS),
            epsilon if epsilon is DEFAULT_EPSILON else _epsilon(epsilon),
            None if threads is None else count("threads", threads, least=1),
            dtype_among(dtype, DTYPES),
            None if shard is None else _shard(shard),
            _seed(seed),  # Last: a refused call must not advance the caller's generator.
        )

    @property
    def key(self) -> int:
        """The 128 bits that key the random streams: the seed, or the hash of a longer one."""
        if self.seed < _KEYS:
            return self.seed
        length = (self.seed.bit_length() + 7) // 8
        digest = hashlib.blake2b(self.seed.to_bytes(length, "little"), digest_size=_KEY_BYTES)
        return int.from_bytes(digest.digest(), "little")

    @property
    def allowance(self) -> Exact | None:
        """The total variation distance that the method is allowed, or None for the exact method."""
        return self.epsilon if self.method == "chain" else None

    def sampler(self, core: _native.Model) -> _native.Sampler:
        """A native sampler of `core` under these options."""
        return _native.Sampler(core, self.key, self.allowance, self.threads, self.shard)

    def validate(self, core: _native.Model) -> Exact:
        """Refuse what streaming `core` would refuse, draw nothing, and return the `tv_bound`."""
        sampler = self.sampler(core)
        sampler.chunks(self.dtype, None, 1)
        return tv_bound(sampler)


def tv_bound(sampler: _native.Sampler) -> Exact:
    """The most that the sampler's law can differ from its model's."""
    bits = sampler.distance_bits
    if bits is None:
        return 0.0
    return math.ldexp(1, -bits) or Fraction(1, 2**bits)  # The float is exact until it is 0.


def _seed(seed: Any) -> int:
    if seed is None:
        return int.from_bytes(os.urandom(_KEY_BYTES), "little")
    if type(seed) is int and 0 <= seed < _KEYS:
        return seed
    if isinstance(unboxed(seed), int | np.integer):
        return count("seed", seed, most=None)
    return int.from_bytes(_random_bytes(seed), "little")


def _random_bytes(source: Any) -> bytes:
    """A key from any source of random bits. This advances the source, unless a `SeedSequence`."""
    if isinstance(source, np.random.SeedSequence):
        return source.generate_state(4).astype("<u4").tobytes()
    if isinstance(source, np.random.BitGenerator):
        source = np.random.Generator(source)
    if isinstance(source, np.random.Generator | np.random.RandomState) or source is np.random:
        return bytes(source.bytes(_KEY_BYTES))
    if hasattr(source, "getrandbits") and not isinstance(source, type):  # Or `random` itself.
        return bytes(source.getrandbits(8 * _KEY_BYTES).to_bytes(_KEY_BYTES, "little"))
    if (torch := sys.modules.get("torch")) and isinstance(source, torch.Generator):
        words = torch.randint(256, (_KEY_BYTES,), generator=source, device=source.device)
        return bytes(words.tolist())
    raise TypeError(
        "seed must be a non-negative int, a random generator of NumPy, PyTorch or Python, a "
        f"SeedSequence, or None, got {shown(source)}"
    )


@default_floats
def _epsilon(value: object) -> Exact:
    epsilon = exact("epsilon", value)
    if not 0 < epsilon < 1:
        raise ValueError(f"epsilon must be above 0 and below 1, got {shown(value)}")
    return epsilon


def dtype_among(value: Any, names: tuple[str, ...]) -> str:
    """The name of a NumPy type, which must be one of `names`."""
    if isinstance(value, str) and value in names:
        return value
    try:
        dtype = np.dtype(value)
    except (TypeError, ValueError, SyntaxError):
        return choice("dtype", value, names)
    return choice("dtype", dtype.name if dtype.isnative else dtype.str, names)


def _shard(value: object) -> tuple[int, int]:
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise TypeError(f"shard must be a pair (i, k), got {shown(value)}")
    parts = count("k of shard=(i, k)", value[1], least=1)
    return count("i of shard=(i, k)", value[0], most=parts - 1), parts

"""Every kind of seed comes down to one integer, which can be read back."""

import random

import exactgraph as xg
import numpy as np
import pytest
from numpy.testing import assert_array_equal

MODEL = xg.Gnm(1000, 50)


@pytest.mark.parametrize(
    "make",
    [
        lambda: 0,
        lambda: 2**128 - 1,
        lambda: 10**5000,
        lambda: np.uint64(2**64 - 1),
        lambda: np.random.default_rng(1),
        lambda: np.random.Generator(np.random.MT19937(1)),
        lambda: np.random.SeedSequence(1),
        lambda: np.random.RandomState(1),
        lambda: np.random.PCG64(1),
        lambda: random.Random(1),
        lambda: np.array(1),
    ],
)
def test_a_seed_stands_for_the_integer_that_is_read_back(make):
    graph = MODEL.sample(make())
    assert type(graph.seed) is int and MODEL.stream(make()).seed == graph.seed
    assert_array_equal(MODEL.sample(graph.seed).edges, graph.edges)
    assert xg.binomial(2**60, 0.5, seed=make()) == xg.binomial(2**60, 0.5, seed=graph.seed)
    assert xg.combination(2**60, 1, seed=make()) == xg.combination(2**60, 1, seed=graph.seed)


def test_fresh_seeds_generators_and_spawned_sequences_give_new_graphs():
    generator, sequence = np.random.default_rng(1), np.random.SeedSequence(1)
    seeds = [None, None, generator, generator, sequence, *sequence.spawn(2)]
    assert len({MODEL.sample(seed).edges.tobytes() for seed in seeds}) == len(seeds)


def test_every_source_of_random_bits_advances():
    sources = [np.random.RandomState(1), np.random.Philox(1), random.Random(1), np.random, random]
    seeds = [MODEL.sample(source).seed for source in [*sources, random.SystemRandom()] * 2]
    assert len(set(seeds)) == len(seeds) and max(seeds) > 2**100


def test_one_seed_couples_models_and_seeds_of_their_own_do_not():
    """Independent counts correlate within 5.5 / √400 of 0, but for a chance below 1e-7 each."""
    sparse, denser = xg.Gnp(1000, 0.01), xg.Gnp(1000, 0.011)
    same = xg.ChungLu.from_degrees([10] * 1000).sample(1).edges
    assert sorted(same.tolist()) == sparse.sample(1).edges.tolist()

    def correlation(seeds):
        counts = [(len(sparse.sample(a).edges), len(denser.sample(b).edges)) for a, b in seeds]
        return np.corrcoef(counts, rowvar=False)[0, 1]

    generator = np.random.default_rng(1)
    assert correlation((seed, seed) for seed in range(400)) > 0.9
    assert abs(correlation((2 * seed, 2 * seed + 1) for seed in range(400))) < 0.275
    assert abs(correlation([(generator, generator)] * 400)) < 0.275


def test_a_bad_option_does_not_advance_a_generator():
    generator = np.random.default_rng(1)
    with pytest.raises(ValueError, match="threads"):
        MODEL.sample(generator, threads=0)
    assert MODEL.sample(generator).seed == MODEL.sample(np.random.default_rng(1)).seed

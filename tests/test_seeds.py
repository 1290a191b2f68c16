"""Every kind of seed comes down to one integer, which can be read back."""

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


def test_a_bad_option_does_not_advance_a_generator():
    generator = np.random.default_rng(1)
    with pytest.raises(ValueError, match="threads"):
        MODEL.sample(generator, threads=0)
    assert MODEL.sample(generator).seed == MODEL.sample(np.random.default_rng(1)).seed

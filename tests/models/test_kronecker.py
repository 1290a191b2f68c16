"""Kronecker's variants as arguments. `tests/law` checks their laws."""

import pickle

import exactgraph as xg
import pytest

INITIATOR = [[0.9, 0.5], [0.5, 0.1]]


def test_the_capped_variant_goes_unsaid():
    """Datasets record `parameters()`, and those written without a variant must still match."""
    model = xg.Kronecker(INITIATOR, 3, variant="capped")
    assert model == xg.Kronecker(INITIATOR, 3) and model.variant == "capped"
    assert list(model.parameters()) == ["initiator", "k", "scale", "directed", "loops"]
    assert repr(model) == "Kronecker(initiator=<array (2, 2)>, k=3, scale=1.0)"


@pytest.mark.parametrize("variant", ["maxent", "poisson"])
def test_another_variant_is_part_of_the_value(variant):
    model = xg.Kronecker(INITIATOR, 3, variant=variant)
    assert model != xg.Kronecker(INITIATOR, 3) != model
    assert pickle.loads(pickle.dumps(model)).variant == variant
    assert f"variant='{variant}'" in repr(model)


def test_an_unknown_variant_is_refused():
    with pytest.raises(ValueError, match=r"variant must .* got 'soft'"):
        xg.Kronecker(INITIATOR, 3, variant="soft")

"""A file that its usual reader would misread is written all the same, with a warning."""

import warnings

import exactgraph as xg
import pytest
from exactgraph.cli import main

SIMPLE, LOOPS = xg.Gnp(9, 1), xg.Gnp(9, 1, loops=True)
MOST = 2**31 - 1


def weighted(model, low, high):
    return model.with_edge_weights(xg.Integers(low, high))


@pytest.mark.parametrize(
    ("model", "name", "limit"),
    [
        (
            SIMPLE.with_edge_weights(xg.Uniform()),
            "g.wel",
            f"GAP.*integers from.*{MOST}, got floats",
        ),
        (weighted(SIMPLE, 1, MOST + 1), "g.wel", f"GAP.*to {MOST}, got integers from 1"),
        (weighted(SIMPLE, -MOST - 2, 0), "g.wel", f"GAP.*from {-MOST - 1} to"),
        (xg.Gnm(MOST + 1, 3), "g.el", f"GAP.*at most {MOST} vertices"),
        (weighted(xg.Gnm(2**40, 3), 1, 9), "g.wel", f"GAP.*at most {MOST} vertices"),
        (LOOPS, "g.sg", "loops, which GAP"),
        (weighted(LOOPS, 1, 9), "g.wsg", "loops, which GAP"),
        (LOOPS, "g.e", "has loops, which.*Graphalytics forbids"),
        (weighted(SIMPLE, -1, 9), "g.e", "has negative edge weights"),
        (LOOPS.with_edge_weights(xg.Uniform(-1e-300, 1)), "g.e", "loops and negative"),
    ],
)
def test_the_warning_names_the_limit(model, name, limit, tmp_path):
    with pytest.warns(UserWarning, match=limit) as caught:
        written = model.write(tmp_path / name, 1)
    assert [warning.filename for warning in caught] == [__file__]
    assert written.edge_count == len(model.sample(1).edges)


@pytest.mark.parametrize(
    ("model", "name"),
    [
        (weighted(xg.Gnm(MOST, 3), -MOST - 1, MOST), "g.wel"),
        (LOOPS, "g.el"),
        (weighted(SIMPLE, 0, 9), "g.e"),
        (SIMPLE.with_edge_weights(xg.Uniform()), "g.e"),
        (xg.Gnm(2**40, 3).with_edge_weights(xg.Uniform()), "g.txt"),
    ],
)
def test_what_the_reader_takes_gets_no_warning(model, name, tmp_path):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        model.write(tmp_path / name, 1)


@pytest.mark.parametrize("options", [[], ["--shards", "3"], ["--dry-run"]])
def test_the_command_line_warns_once(options, tmp_path, capsys):
    words = ["gnm", "--n", "9", "--m", "9", "--edge-weights", "uniform", "--format", "wel"]
    assert main([*words, "-o", str(tmp_path / "g"), *options]) == 0
    assert capsys.readouterr().err.count("warning: GAP will misread") == 1

"""The spatial commands give Python's models, and write their points."""

import math
import re
import shlex

import exactgraph as xg
import numpy as np
import pandas as pd
import pytest
from cli.test_commands import edges, run
from exactgraph.cli.parser import build_parser
from exactgraph.readers import read_matrix
from numpy.testing import assert_array_equal

__all__ = ["run"]

TOWNS = pd.DataFrame(
    {
        "name": ["Bern", "Graz", "Lyon", "Oslo", "Perth"],
        "lat": [46.9, 47.1, 45.8, 59.9, -32.0],
        "lon": [7.4, 15.4, 4.8, 10.8, 115.9],
        "size": [1.3, 2.9, 5.2, 7.1, 22.0],
        "beds": [3.0, 1.0, 4.0, 1.0, 5.0],
    }
)
FLAT, ROUND = TOWNS[["lon", "lat"]], xg.globe(TOWNS.lat, TOWNS.lon)
BY_NAME = "--id-column name --lat-lon lat,lon"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    TOWNS[::-1].to_csv("towns.csv", index=False)
    TOWNS.to_parquet("towns.parquet")
    np.save("flat.npy", FLAT)


@pytest.mark.parametrize(
    ("line", "model"),
    [
        (
            f"spatial --positions towns.csv {BY_NAME} --decay exponential:100 --scale 0.1",
            xg.Spatial(ROUND, xg.ExponentialDecay(100), scale="0.1").with_ids(TOWNS.name),
        ),
        (
            "spatial --positions flat.npy --decay gaussian:0.05 --radius 0.2 --period 360,inf"
            " --directed --metric max",
            xg.Spatial(
                FLAT,
                xg.GaussianDecay(0.05),
                radius=0.2,
                period=[360, math.inf],
                directed=True,
                metric="max",
            ),
        ),
        (
            "spatial --positions towns.parquet --columns lon,lat --weight-column size"
            " --in-weight-column beds --decay power:2 --power inf",
            xg.Spatial(
                FLAT, xg.PowerDecay(2), weights=TOWNS["size"], in_weights=TOWNS.beds, power=math.inf
            ),
        ),
        (
            "spatial --positions 0,1,3 --weights 1,2,3 --period 2pi --variant maxent --loops",
            xg.Spatial([0, 1, 3], weights=[1, 2, 3], period=math.tau, variant="maxent", loops=True),
        ),
        (
            f"bipartite-spatial --positions1 towns.csv --positions2 towns.parquet {BY_NAME}"
            " --weight-column2 beds --radius 500",
            xg.BipartiteSpatial(ROUND, ROUND, weights2=TOWNS.beds, radius=500).with_ids(
                [*TOWNS.name] * 2
            ),
        ),
        (
            "geometric --n 1e2 --mean-degree 4 --dim 3 --torus --seed 7",
            xg.geometric(100, 4, dim=3, torus=True, seed=7),
        ),
        (
            "girg --n 99 --mean-degree 4.1 --alpha inf --seed 7",
            xg.girg(99, 4.1, alpha="inf", seed=7),
        ),
        ("hyperbolic --n 99 --mean-degree 4 --seed 7", xg.hyperbolic(99, 4, seed=7)),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_the_model_is_that_of_python(line, model):
    args = build_parser().parse_args(shlex.split(line))
    assert args.build(args) == model


@pytest.mark.parametrize("ending", ["csv", "tsv", "npy", "parquet"])
def test_the_points_come_out_exactly_and_follow_a_shuffle(run, ending):
    line = f"girg --n 60 --mean-degree 4 --dim 2 --seed 1 --shuffle --positions-out p.{ending}"
    model = xg.girg(60, 4, dim=2, seed=1).shuffled()
    assert edges(run(f"{line} --weights-out w.npy").out) == model.sample(1).edges.tolist()
    assert_array_equal(
        read_matrix(f"p.{ending}", columns=["0-1" if ending == "npy" else "1-2"]), model.positions
    )
    assert_array_equal(np.load("w.npy")[model.permute(range(60))], model.model.weights)


@pytest.mark.parametrize("ending", ["csv", "tsv", "parquet"])
def test_the_vertex_column_of_written_points_is_never_read_as_a_coordinate(run, ending):
    first = run(f"geometric --n 60 --mean-degree 4 --seed 1 --positions-out p.{ending}")
    line = f"spatial --positions p.{ending} --radius {xg.geometric(60, 4, seed=1).radius}"
    assert "--id-column" in run(line, status=2).err
    assert run(f"{line} --id-column 0").out == first.out


def test_edges_and_points_are_in_the_ids_of_the_input(run):
    output = run(f"spatial --positions towns.csv {BY_NAME} --radius 300 --positions-out p.csv")
    assert output.out == "Bern\tLyon\n"
    points = pd.read_csv("p.csv")
    assert points.vertex.tolist() == TOWNS.name.tolist()
    assert_array_equal(read_matrix("p.csv", columns=["x", "y", "z"]), ROUND)


def test_a_fresh_seed_names_the_points_too_and_a_dataset_keeps_it(run):
    line = "hyperbolic --n 200 --mean-degree 4 --quiet"
    first = run(line)
    seed = re.fullmatch(r"seed (\d+)\n", first.err)[1]
    assert run(f"{line} --seed {seed}") == (first.out, "")
    dataset = f"{line} --shards 2 -o graph/ --positions-out p.npy"
    shown = run(dataset).err
    assert run(dataset).err == shown == f"seed {xg.verify('graph').seed}\n"
    assert "--shard needs --seed" in run(f"{line} --shard 0/2", status=2).err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("spatial --positions towns.csv --lat-lon lon,lat", "latitude and longitude seem swapped"),
        ("spatial --positions towns.csv --lat-lon lat", "--lat-lon must name two columns"),
        ("spatial --positions towns.csv --lat-lon lat,lon --period 360", "take no --period"),
        ("spatial --positions 1,2 --lat-lon 0,1", "--lat-lon needs a file"),
        ("spatial --positions towns.csv --weight-column size", "--weight-column needs --columns"),
        ("spatial --positions 0,1 --decay gaussian", "must be exponential:LENGTH, gaussian:SIGMA"),
        ("spatial --positions 0,1 --decay gaussian:-1", "sigma must be above 0"),
        ("spatial --positions 0,1 --radius -1", "radius must be at least 0"),
        ("geometric --n 10 --mean-degree 10", "must be from 0 to 9"),
    ],
)
def test_bad_input_gets_a_clear_error(run, line, message):
    assert message in run(line, status=2).err

"""Errors and warnings have fields, which Python and the command line each word in their own way."""

import pickle
import shlex
import warnings
from pathlib import Path

import exactgraph as xg
import pytest
from exactgraph.cli import main


@pytest.fixture
def said(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def command(line):
        main([*shlex.split(line), "--seed", "1", "--quiet"])
        return capsys.readouterr().err

    return command


def raised(call):
    with warnings.catch_warnings(), pytest.raises((ValueError, MemoryError, Warning)) as caught:
        warnings.simplefilter("error")
        call()
    return caught.value


@pytest.mark.parametrize(
    "folder", ["column=3", "a header=True b", "set directed", "use fit", "with read_edges"]
)
def test_a_path_is_named_as_it_was_given(said, folder):
    path = Path("data", folder, "w.csv")
    assert f"cannot read {path}: No such file" in said(f"chung-lu --weights '{path}'")
    assert f"{path}: No such file" in said(f"gnp --n 3 --p 1 -o '{path}'")
    path.parent.mkdir(parents=True)
    path.write_text("a,b\n5,2\n3,4\n")
    err = said(f"chung-lu --weights 1,2 --in-weights '{path}'")
    assert f"error: {path}: " in err and "with --in-column NAME_OR_POSITION" in err
    path.write_text("node,degree\n2,2\n0,0\n1,2\n")
    err = said(f"chung-lu --weights '{path}'")
    assert f"warning: {path}: " in err and "--id-column node" in err


def test_a_value_is_shown_as_it_was_read(said):
    Path("w.csv").write_text("column=1,set directed\n5,2\n3,4\n")
    assert "('column=1', 'set directed')" in said("chung-lu --weights w.csv")


def test_advice_on_an_option_that_the_command_lacks_is_left_out(said):
    Path("s.csv").write_text("id,size\n2,5\n0,7\n1,9\n")
    err = said("block-model --sizes s.csv --p-in 1 --p-out 0")
    assert "out of order" in err and "id-column" not in err and "id_column" not in err
    assert "--id-column id" in said("chung-lu --weights s.csv")


@pytest.mark.parametrize(
    ("call", "option", "in_python", "line", "in_a_shell"),
    [
        (
            lambda: xg.Kronecker([[1, 1], [0, 1]], 2),
            "directed",
            "(set directed for an asymmetric matrix), got",
            "kronecker --initiator '1,1;0,1' --k 2",
            "(set --directed for an asymmetric matrix), got",
        ),
        (
            lambda: xg.ChungLu.from_degrees([3, 3, 2, 2], variant="maxent"),
            "fit",
            "; use fit to match",
            "chung-lu --degrees 3,3,2,2 --variant maxent",
            "; use --fit to match",
        ),
        (
            lambda: xg.ChungLu.fit([1, 1], in_degrees=[1, 0]),
            "ChungLu(weights, in_weights=..., scale=...)",
            "use ChungLu(weights, in_weights=",
            "chung-lu --degrees 1,1 --in-degrees 1,0",
            "use --weights, --in-weights and --scale\n",
        ),
        (
            lambda: xg.BipartiteChungLu.fit([1, 1], [1]),
            "BipartiteChungLu(weights1, weights2, scale=...)",
            "use BipartiteChungLu(weights1",
            "bipartite-chung-lu --degrees1 1,1 --degrees2 1",
            "use --weights1, --weights2 and --scale\n",
        ),
    ],
)
def test_the_advice_of_the_crate_is_a_field(said, call, option, in_python, line, in_a_shell):
    problem = pickle.loads(pickle.dumps(raised(call)))
    assert [each.name for each in problem.options] == [option] and in_python in str(problem)
    assert in_a_shell in said(line)


def test_advice_that_only_python_meets_is_a_field_too():
    repeats = raised(lambda: xg.BlockModel.fit([(0, 1), (1, 0)], [0, 0]))
    assert [option.name for option in repeats.options] == ["directed"]
    message = raised(lambda: xg.Gnp(2**30, 0.5).sample(1)).args[0]
    assert message.worded(lambda option: f"<{option.name}>").endswith("one <shard> at a time")

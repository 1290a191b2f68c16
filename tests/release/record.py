"""Records what release 0.1.0 offers and stores, for `test_release.py`.

Run it with that release installed, under the oldest supported NumPy: newer ones read its pickles.
"""

import argparse
import contextlib
import hashlib
import importlib
import inspect
import json
import pickle
import shlex
import tempfile
import zipfile
from fractions import Fraction
from pathlib import Path

import exactgraph as xg
import numpy as np
from exactgraph.cli import main
from exactgraph.cli.parser import build_parser
from exactgraph.readers import Dialect

INTERFACE = Path(__file__).with_name("interface.json")
STORED = Path(__file__).with_name("stored.zip")

SEED = 7
DATASET = {"shards": 2, "format": "tsv"}
CHAIN = {"shards": 2, "format": "npy", "dtype": "uint32", "method": "chain", "epsilon": "1/1000"}

_PLUMBING = ("Target", "write_file")  # They pass private types between the package's own modules.

_WEIGHTS = (np.arange(70) % 9 + 1) / 32  # A manifest holds the digest of so long an array.
_VECTORS = _WEIGHTS[:24].reshape(12, 2)
_MIXING = [[0.5, 0.125], [0.125, 0.75]]

MODELS = {
    "gnp": lambda: xg.Gnp(12, 0.25),
    "gnp-directed": lambda: xg.Gnp(2**60, "1e-35", directed=True, loops=True),
    "gnm": lambda: xg.Gnm(12, 20),
    "bipartite-gnp": lambda: xg.BipartiteGnp(5, 7, Fraction(1, 3)),
    "bipartite-gnm": lambda: xg.BipartiteGnm(5, 7, 11),
    "chung-lu": lambda: xg.ChungLu(_WEIGHTS, scale=0.5, variant="poisson"),
    "chung-lu-degrees": lambda: xg.ChungLu.from_degrees([1, 2, 2, 3, 3, 2], loops=True),
    "chung-lu-directed": lambda: xg.ChungLu([1, 2, 3], in_weights=[3, 1, 2], variant="maxent"),
    "dot-product": lambda: xg.DotProduct(_VECTORS, scale=4),
    "dot-product-directed": lambda: xg.DotProduct(_VECTORS, in_vectors=_VECTORS[::-1], scale=4),
    "kronecker": lambda: xg.Kronecker(_MIXING, 4, scale="7/2"),
    "kronecker-directed": lambda: xg.Kronecker([[0.9, 0.5], [0.7, 0.1]], 4, directed=True),
    "block-model": lambda: xg.BlockModel([5, 7], _MIXING),
    "block-model-weights": lambda: xg.BlockModel([30, 40], _MIXING, weights=_WEIGHTS),
    "block-model-directed": lambda: xg.BlockModel([5, 7], _MIXING, directed=True, loops=True),
}

VALUES = {
    "written": lambda: xg.Written(None, "tsv", SEED, 3, 0.0),
    "dialect": lambda: Dialect(delimiter=";", skip_rows=1),
    "error": lambda: xg.DatasetError(Path("graph"), ["one", "two"]),
}

_TABLE = "x,y\n0.5,0.25\n0.75,0.5\n0.25,0.875\n0.625,0.5\n"
_FILES = {
    "table.csv": _TABLE,
    "untidy.csv": "title\n! note\nx;y\n0,5;1\n2,5;2\n1,5;3\n3;1\nend\n",
    "square.csv": "x,y\n0.9,0.5\n0.5,0.3\n",
    "sizes.csv": "size,other\n1,9\n3,9\n",
}
_DIALECT = "--delimiter ';' --decimal , --header --skip-rows 1 --skip-footer 1 --totals keep"
COMMANDS = [
    "gnp --n 1e2 --p 1/30 --directed --loops --threads 1",
    "gnp --n 1000 --p 0.1 --method chain --epsilon 2^-20 --shard 1/3",
    *(f"gnm --n 30 --m 40 --format {name}" for name in ("tsv", "txt", "csv", "mtx", "metis")),
    "gnm --n 30 --m 40 --format npy --dtype uint32 --directed --loops",
    "bipartite --n1 5 --n2 9 --p 0.3",
    "bipartite --n1 5 --n2 9 --m 8",
    "chung-lu --degrees 3,2,2,1,2,3 --variant maxent --loops",
    "chung-lu --degrees 3,2,2,1,2,3 --in-degrees 1,3,3,2,2,2",
    "chung-lu --weights 3,2,2,1 --in-weights 1,2,2,3 --scale 1/8 --variant poisson",
    "chung-lu --weights table.csv --column x --in-column y --scale 2",
    f"chung-lu --weights untidy.csv --column x {_DIALECT} --comments ! --encoding ascii",
    "dot-product --vectors table.csv --columns x,y --scale 1.5 --loops",
    "dot-product --vectors table.csv --columns x --in-vectors table.csv --in-columns y --scale 2",
    "kronecker --initiator '0.9,0.5;0.7,0.1' --k 6 --scale 2 --directed --loops",
    "kronecker --initiator square.csv --columns x,y --k 6",
    "block-model --sizes 10,20 --p '0.5,0.1;0.2,0.3' --directed --loops",
    "block-model --sizes sizes.csv --sizes-column size --p square.csv --columns x,y"
    " --weights table.csv --column y --loops",
]


def output_of(command, folder):
    """The checksum of what a command writes."""
    for name, text in _FILES.items():
        (folder / name).write_text(text)
    words = [str(folder / word) if word in _FILES else word for word in shlex.split(command)]
    assert (
        main([*words, "--seed", str(SEED), "-q", "-o", str(folder / "out.tsv"), "--overwrite"]) == 0
    )
    return hashlib.sha256((folder / "out.tsv").read_bytes()).hexdigest()[:16]


def parameters(function):
    """A signature as in a `def`, with no annotations."""
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    return str(inspect.Signature(bare))


def names():
    """Every public name, with its parameters if it can be called."""
    found = {}
    for package in "", ".dataset", ".models", ".plotting", ".readers", ".writers":
        module = importlib.import_module(f"exactgraph{package}")
        for name in (name for name in module.__all__ if name not in _PLUMBING):
            value, path = getattr(module, name), f"{module.__name__}:{name}"
            is_python = inspect.isfunction(value.__init__ if inspect.isclass(value) else value)
            found[path] = parameters(value) if is_python else None
            if inspect.isclass(value) and package not in (".dataset", ".models"):
                found |= {f"{path}.{member}": text for member, text in _members(value)}
    found["exactgraph.cli:main"] = parameters(main)
    # Only the package makes these.
    return found | dict.fromkeys(["exactgraph:EdgeStream", "exactgraph:Model"])


def _members(cls):
    for name, member in inspect.getmembers(cls):
        function = getattr(member, "fget", member)
        is_ours = str(getattr(function, "__module__", "")).startswith("exactgraph")
        if name[0] != "_" and is_ours and (name in vars(cls) or cls is xg.Model):
            yield name, parameters(member) if callable(member) else None


def flags():
    """For each command and option, whether it is required, whether it is bare, and its choices."""
    [commands] = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    return {
        f"{name} {flag}": [action.required, action.nargs == 0, sorted(action.choices or [])]
        for name, parser in {"exactgraph": build_parser(), **commands.choices}.items()
        for action in parser._actions
        for flag in action.option_strings
    }


def _store(folder):
    for name, make in MODELS.items():
        model = make()
        (folder / f"{name}.pickle").write_bytes(pickle.dumps((model, model.sample(SEED))))
        model.write(folder / name / "finished", SEED, **DATASET)
        model.write(folder / name / "unfinished", SEED, shard=(1, 2), **DATASET)
    MODELS["gnp"]().write(folder / "chain", SEED, shard=(1, 2), **CHAIN)
    for name, make in VALUES.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(make()))


def _record():
    with contextlib.ExitStack() as stack:
        work, stored = (Path(stack.enter_context(tempfile.TemporaryDirectory())) for _ in range(2))
        outputs = {command: output_of(command, work) for command in COMMANDS}
        sections = {"names": names(), "flags": flags(), "outputs": outputs}
        lines = (
            f'"{section}": {{\n'
            + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())
            + "\n}"
            for section, entries in sections.items()
        )
        INTERFACE.write_text("{\n" + ",\n".join(lines) + "\n}\n")
        _store(stored)
        archive = stack.enter_context(zipfile.ZipFile(STORED, "w"))
        for path in sorted(filter(Path.is_file, stored.rglob("*"))):
            entry = zipfile.ZipInfo(path.relative_to(stored).as_posix())
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    _record()

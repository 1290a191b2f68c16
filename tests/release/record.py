"""Records what a release offers and stores, for `test_release.py`.

Run `python -m release.record COMMIT` in `tests`, with that release installed, under the oldest
supported NumPy: newer ones read its pickles.
"""

import argparse
import contextlib
import hashlib
import importlib
import inspect
import json
import pickle
import shlex
import sys
import tempfile
import zipfile
from pathlib import Path

import exactgraph as xg
from exactgraph.cli import main
from exactgraph.cli.parser import build_parser
from release.samples import CHAIN, DATASET, FILES, RELEASES, SEED

_PLUMBING = ("Target", "write_file")  # They pass private types between the package's own modules.


def folder_of(commit):
    """Where a release's `interface.json` and `stored.zip` are."""
    return Path(__file__).with_name(commit)


def run(command, folder, *more):
    """Run a command, with its input files in `folder`."""
    for name, text in FILES.items():
        (folder / name).write_text(text)
    words = [str(folder / word) if word in FILES else word for word in shlex.split(command)]
    assert main([*words, "--seed", str(SEED), "-q", *map(str, more)]) == 0


def output_of(command, folder):
    """The checksum of what a command writes."""
    run(command, folder, "-o", folder / "out.tsv", "--overwrite")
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


def _store(release, folder, work):
    for name, make in release.models.items():
        model = make()
        (folder / f"{name}.pickle").write_bytes(pickle.dumps((model, model.sample(SEED))))
        model.write(folder / name / "finished", SEED, **DATASET)
        model.write(folder / name / "unfinished", SEED, shard=(1, 2), **DATASET)
    for name, command in release.datasets.items():
        run(command, work, "-o", folder / name / "finished", "--shards", 2)
        run(command, work, "-o", folder / name / "unfinished", "--shards", 2, "--shard", "1/2")
    next(iter(release.models.values()))().write(folder / "chain", SEED, shard=(1, 2), **CHAIN)
    for name, make in release.values.items():
        (folder / f"{name}.pickle").write_bytes(pickle.dumps(make()))


def _record(commit):
    release, home = RELEASES[commit], folder_of(commit)
    home.mkdir()
    with contextlib.ExitStack() as stack:
        work, stored = (Path(stack.enter_context(tempfile.TemporaryDirectory())) for _ in range(2))
        outputs = {command: output_of(command, work) for command in release.commands}
        sections = {"names": names(), "flags": flags(), "outputs": outputs}
        lines = (
            f'"{section}": {{\n'
            + ",\n".join(f"  {json.dumps(k)}: {json.dumps(v)}" for k, v in entries.items())
            + "\n}"
            for section, entries in sections.items()
        )
        (home / "interface.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")
        _store(release, stored, work)
        archive = stack.enter_context(zipfile.ZipFile(home / "stored.zip", "w"))
        for path in sorted(filter(Path.is_file, stored.rglob("*"))):
            entry = zipfile.ZipInfo(path.relative_to(stored).as_posix())
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    _record(sys.argv[1])

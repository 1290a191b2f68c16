"""Shared by the tests of files, datasets and Dask."""

import os
import pickle
from concurrent.futures import Executor, Future
from pathlib import Path

import exactgraph as xg
import numpy as np
from exactgraph.writers.formats import BY_NAME

LARGE_WEIGHTS = np.linspace(0.001, 0.01, 50_000)


def suited(model, format):
    """`model`, with edge weights if `format` needs them."""
    return model.with_edge_weights(xg.Integers(1, 255)) if BY_NAME[format].weighted else model


def contents(folder):
    """Every file in a folder, hidden ones too."""
    return {path.name: path.read_bytes() for path in folder.iterdir()}


class Inline(Executor):
    """Runs each task at once, from its pickle, after calling `before`."""

    def __init__(self, before=lambda: None):
        self.before, self.sizes = before, []

    def submit(self, *call):
        data, future = pickle.dumps(call), Future()
        self.sizes.append(len(data))
        self.before()
        task, *arguments = pickle.loads(data)
        future.set_result(task(*arguments))
        return future


class TrackedModel(xg.ChungLu):
    """Notes, in the file that the environment names, each process that it arrives in."""

    VARIABLE = "EXACTGRAPH_TEST_ARRIVALS"

    def __setstate__(self, state):
        with Path(os.environ[self.VARIABLE]).open("a") as log:
            print(os.getpid(), file=log)
        super().__setstate__(state)

    @classmethod
    def arrivals(cls):
        """The process of each arrival since the last call."""
        log = Path(os.environ[cls.VARIABLE])
        processes = [int(line) for line in log.read_text().split()]
        log.unlink()
        return processes

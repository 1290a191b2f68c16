"""Draw the README's picture: python docs/picture.py docs/graph.png"""

import random
import sys

import exactgraph as xg
import numpy as np
from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure


def main(path: str) -> None:
    sizes = [150, 120, 160, 110, 140, 120]
    weights = np.random.default_rng(1).pareto(2.2, sum(sizes)).clip(max=8) + 0.7
    neighbours = np.eye(len(sizes), k=1) + np.eye(len(sizes), k=-1)
    model = xg.BlockModel(sizes, 0.04 * np.eye(len(sizes)) + 0.001 * neighbours, weights=weights)
    graph = model.sample(seed=1)
    assert model.labels is not None

    random.seed(1)  # igraph's layout draws from it.
    joined = graph.degrees() > 0
    start = np.column_stack([10.0 * model.labels, np.random.default_rng(1).normal(size=model.n)])
    places = np.array(graph.to_igraph().layout_fruchterman_reingold(seed=start.tolist()).coords)
    places -= places[joined].mean(axis=0)
    places = places @ np.linalg.svd(places[joined], full_matrices=False).Vh.T
    colours = colormaps["tab10"](model.labels)

    figure = Figure(figsize=(9, 1.9), dpi=110)
    axes = figure.add_axes((0, 0, 1, 1))
    lines = places[graph.edges].tolist()
    axes.add_collection(LineCollection(lines, colors=colours[graph.edges[:, 0]], lw=0.3, alpha=0.4))
    axes.scatter(*places[joined].T, 1.2 * graph.degrees()[joined], colours[joined], lw=0, zorder=2)
    axes.margins(0.02, 0.04)
    axes.set_axis_off()
    figure.savefig(path)


if __name__ == "__main__":
    main(sys.argv[1])

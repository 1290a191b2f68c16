"""The picture of the races."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure


class Race(NamedTuple):
    """One workload's times in nanoseconds per edge: to an edge array, to CSR, and of each peer."""

    name: str
    array: float
    csr: float
    peers: dict[str, float]


def draw(races: list[Race], path: Path) -> None:
    """For each race a group of bars, in edges per second: ours, and below them the peers'."""
    figure = Figure(figsize=(8, 0.75 * len(races) + 1), layout="constrained")
    axes = figure.subplots()
    top, middles = 0, []
    for race in races:
        bars = [
            (f"edge array, {min(race.peers.values()) / race.array:.1f}×", race.array, "#1f6fb2"),
            ("CSR", race.csr, "#8fbbe0"),
            *((name, time, "#b5b5b5") for name, time in race.peers.items()),
        ]
        labels, times, colours = zip(*bars, strict=True)
        drawn = axes.barh(top + np.arange(len(bars)), 1e3 / np.array(times), 0.9, color=colours)
        axes.bar_label(drawn, labels, padding=4, fontsize=9)[0].set_fontweight("bold")
        middles.append(top + (len(bars) - 1) / 2)
        top += len(bars) + 1
    axes.set_yticks(middles, [race.name for race in races])
    axes.invert_yaxis()
    axes.margins(x=0.28, y=0.01)
    axes.set_title("exactgraph (blue) and its peers (grey)", fontsize=11)
    axes.set_xlabel("million edges a second, one thread, model construction included")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)

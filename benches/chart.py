"""The picture of the races."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure


class Race(NamedTuple):
    """One workload's times, in nanoseconds per edge or per call."""

    name: str
    peer_name: str
    ours: float
    peer: float

    @property
    def ratio(self) -> float:
        return self.peer / self.ours


def draw(races: list[Race], path: Path) -> None:
    """Bars of edges per second, ours above the peer's."""
    figure = Figure(figsize=(8, 0.6 * len(races) + 1), layout="constrained")
    axes = figure.subplots()
    rows = np.arange(len(races))
    ours = axes.barh(rows - 0.2, [1e3 / r.ours for r in races], 0.38, color="#1f6fb2")
    peers = axes.barh(rows + 0.2, [1e3 / r.peer for r in races], 0.38, color="#b5b5b5")
    axes.bar_label(ours, [f"exactgraph, {r.ratio:.1f}×" for r in races], padding=4, weight="bold")
    axes.bar_label(peers, [r.peer_name for r in races], padding=4, color="#555555")
    axes.set_yticks(rows, [r.name for r in races])
    axes.invert_yaxis()
    axes.margins(x=0.28)
    axes.set_xlabel("million edges a second, one thread, model construction included")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=110)

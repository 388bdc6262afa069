"""Plots time against size: plot_growth.py CURVES.json PLOT.svg."""

import json
import sys
from pathlib import Path
from typing import TypedDict

from matplotlib import colormaps, rcParams
from matplotlib.figure import Figure

EXACT = ("bfs", "dijkstra")


class Curve(TypedDict):
    family: str
    method: str
    nodes: list[int]
    seconds: list[float]


def plot(curves: list[Curve], path: str) -> None:
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "graphdist", "font.size": 9})
    families = list(dict.fromkeys(curve["family"] for curve in curves))
    methods = list(dict.fromkeys(curve["method"] for curve in curves if curve["method"] not in EXACT))
    figure = Figure(figsize=(11, 7), layout="constrained")
    for place, family in enumerate(families, start=1):
        axes = figure.add_subplot(2, (len(families) + 1) // 2, place)
        for curve in (curve for curve in curves if curve["family"] == family):
            exact = curve["method"] in EXACT
            axes.loglog(
                curve["nodes"],
                curve["seconds"],
                label="exact" if exact else curve["method"],
                color="black" if exact else colormaps["tab20"](methods.index(curve["method"])),
                linewidth=3 if exact else 1.3,
            )
            if exact:
                axes.set_xticks(curve["nodes"], [f"{nodes:,}" for nodes in curve["nodes"]])
        axes.minorticks_off()
        axes.set(title=family, xlabel="nodes", ylabel="seconds")
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside right upper")
    figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    plot(json.loads(Path(sys.argv[1]).read_text()), sys.argv[2])
    print("{}")

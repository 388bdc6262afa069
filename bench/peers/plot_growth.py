"""Plots each method's lead over exact against size: plot_growth.py CURVES.json PLOT.svg."""

import json
import sys
from pathlib import Path
from typing import TypedDict

from matplotlib import colormaps, rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator

COLUMNS = 4
MARKERS = "os^Dv"


class Curve(TypedDict):
    family: str
    method: str
    nodes: list[int]
    seconds: list[float]


def short_time(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds >= 1 else f"{seconds * 1000:.0f} ms"


def plot_family(axes: Axes, curves: list[Curve], methods: list[str]) -> None:
    """The first curve is that of the exact method."""
    exact = curves[0]
    axes.set(xscale="log", yscale="log", title=exact["family"])
    axes.axhline(1, color="black", linewidth=2, label="exact")
    for curve in curves[1:]:
        leads = [whole / own for whole, own in zip(exact["seconds"], curve["seconds"], strict=False)]
        place = methods.index(curve["method"])
        axes.plot(
            curve["nodes"][: len(leads)],
            leads,
            label=curve["method"],
            color=colormaps["tab10"](place % 10),
            marker=MARKERS[(place + place // 10) % len(MARKERS)],
            linestyle="-" if place < 10 else "--",
            linewidth=1.2,
            markersize=4,
        )
    points = zip(exact["nodes"], exact["seconds"], strict=True)
    axes.set_xticks(exact["nodes"], [f"{nodes:,}\n{short_time(seconds)}" for nodes, seconds in points])
    axes.yaxis.set_major_locator(LogLocator(base=2))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda lead, _: f"{lead:.3g}×"))
    axes.minorticks_off()
    axes.grid(axis="y", color="0.9")
    low, high = axes.get_ylim()
    axes.set_ylim(min(low, 0.45), max(high, 2.2))


def plot(curves: list[Curve], path: str) -> None:
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "graphdist", "font.size": 9})
    families: dict[str, list[Curve]] = {}
    for curve in curves:
        families.setdefault(curve["family"], []).append(curve)
    methods = list(dict.fromkeys(curve["method"] for own in families.values() for curve in own[1:]))
    figure = Figure(figsize=(11, 7), layout="constrained")
    rows = len(families) // COLUMNS + 1
    for place, own in enumerate(families.values(), start=1):
        plot_family(figure.add_subplot(rows, COLUMNS, place), own, methods)
    key = figure.add_subplot(rows, COLUMNS, len(families) + 1)
    key.axis("off")
    key.legend(*figure.axes[0].get_legend_handles_labels(), loc="center", frameon=False)
    figure.supxlabel("nodes, and the exact method's time")
    figure.supylabel("speed over exact: above the black line is faster")
    figure.savefig(path, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    plot(json.loads(Path(sys.argv[1]).read_text()), sys.argv[2])
    print("{}")

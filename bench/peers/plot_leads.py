"""Plots graphdist's lead over each peer: plot_leads.py FOLDER PLOT.svg.

The suites leave their leads as comments among the figures of FOLDER's pages.
"""

import re
import sys
from pathlib import Path
from typing import NamedTuple

from matplotlib import rcParams
from matplotlib.figure import Figure

COMMENT = re.compile(r"^<!-- lead: (.+) \| (.+) \| (\S+) -->$", re.MULTILINE)


class Lead(NamedTuple):
    work: str
    peer: str
    ratio: float


def read_leads(folder: Path) -> list[Lead]:
    return [
        Lead(work, peer, float(ratio))
        for page in sorted(folder.glob("*.md"))
        for work, peer, ratio in COMMENT.findall(page.read_text(encoding="utf-8"))
    ]


def plot(leads: list[Lead], path: str) -> None:
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "graphdist", "font.size": 10})
    figure = Figure(figsize=(10, 0.9 + 0.3 * len(leads)), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="times as fast as the peer's best call on all cores")
    bars = axes.barh(
        range(len(leads)), [lead.ratio - 1 for lead in leads], left=1, height=0.65, color="#2b6cb0"
    )
    axes.bar_label(
        bars, [f"{lead.ratio:.{0 if lead.ratio >= 10 else 1}f}× {lead.peer}" for lead in leads], padding=4
    )
    axes.set_yticks(range(len(leads)), [lead.work for lead in leads])
    axes.set_xlim(
        min([1, *(lead.ratio / 2 for lead in leads if lead.ratio < 1)]),
        6 * max([1, *(lead.ratio for lead in leads)]),
    )
    axes.xaxis.set_major_formatter("{x:g}×")
    axes.invert_yaxis()
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, metadata={"Date": None, "Creator": None} if path.endswith(".svg") else None)


if __name__ == "__main__":
    plot(read_leads(Path(sys.argv[1])), sys.argv[2])

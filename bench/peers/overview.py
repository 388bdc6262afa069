"""Sets each work against its fastest peers: overview.py FOLDER.

The suites leave their leads as comments in FOLDER/tables. This draws them as FOLDER/leads.svg, and
rewrites the table between the marks in FOLDER/README.md.
"""

import re
import sys
from pathlib import Path
from typing import NamedTuple

from matplotlib import rcParams
from matplotlib.figure import Figure

COMMENT = re.compile(r"^<!-- lead: (.+) \| (.+) \| (\S+) -->$", re.MULTILINE)
TABLE = re.compile(r"(?<=<!-- leads -->\n).*(?=<!-- end of leads -->)", re.DOTALL)
DATABASE_PEERS = {"pgRouting", "Cypher", "GDS"}
SIDES = {"Fastest library": "#2b6cb0", "Fastest in a database": "#dd8a3c"}


class Lead(NamedTuple):
    ratio: float
    peer: str
    suite: str

    def __str__(self) -> str:
        return f"{self.ratio:,.0f}× {self.peer}" if self.ratio >= 100 else f"{self.ratio:g}× {self.peer}"


def read_leads(tables: Path) -> dict[str, dict[str, Lead]]:
    """Returns each work's least lead on each of the SIDES."""
    library, database = SIDES
    works: dict[str, dict[str, Lead]] = {}
    for page in sorted(tables.glob("*.md")):
        for work, peer, ratio in COMMENT.findall(page.read_text(encoding="utf-8")):
            leads, lead = works.setdefault(work, {}), Lead(float(ratio), peer, page.stem)
            side = database if peer in DATABASE_PEERS else library
            leads[side] = min(lead, leads.get(side, lead))
    return dict(sorted(works.items()))


def table(works: dict[str, dict[str, Lead]]) -> str:
    lines = [f"| Work | {' | '.join(SIDES)} |", "|---|---|---|"]
    for work, leads in works.items():
        cells = [f"[{leads[side]}](tables/{leads[side].suite}.md)" if side in leads else "" for side in SIDES]
        lines.append(f"| {work} | {' | '.join(cells)} |")
    return "\n" + "\n".join(lines) + "\n\n"


def plot(works: dict[str, dict[str, Lead]], path: Path) -> None:
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "graphdist", "font.size": 9})
    figure = Figure(figsize=(10, 0.9 + 0.4 * len(works)), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="times as fast as the peer's best call on all cores")
    height = 0.4
    for order, (side, colour) in enumerate(SIDES.items()):
        # A work's two bars share its row, and a single one takes the middle.
        rows = {
            row + (order - 0.5) * height * (len(leads) - 1): leads[side]
            for row, leads in enumerate(works.values())
            if side in leads
        }
        lengths = [lead.ratio - 1 for lead in rows.values()]
        bars = axes.barh(list(rows), lengths, left=1, height=height, color=colour, label=side)
        axes.bar_label(bars, [str(lead) for lead in rows.values()], padding=4)
    ratios = [lead.ratio for leads in works.values() for lead in leads.values()]
    axes.set_xlim(1 if min(ratios) >= 1 else min(ratios) / 4, 6 * max(ratios))
    axes.set_yticks(range(len(works)), list(works))
    axes.set_ylim(len(works) - 0.4, -0.6)
    axes.xaxis.set_major_formatter("{x:g}×")
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="lower right", frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None} if path.suffix == ".svg" else None)


def main() -> None:
    folder = Path(sys.argv[1])
    works, page = read_leads(folder / "tables"), folder / "README.md"
    text, found = TABLE.subn(lambda _: table(works), page.read_text(encoding="utf-8"))
    if not found:
        sys.exit(f"{page} lacks the lines <!-- leads --> and <!-- end of leads -->")
    page.write_text(text, encoding="utf-8")
    plot(works, folder / "leads.svg")


if __name__ == "__main__":
    main()

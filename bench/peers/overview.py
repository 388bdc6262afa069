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
LIBRARY, POSTGRES, NEO4J = "Fastest library", "In Postgres", "In Neo4j"
DATABASE_PEERS = {"pgRouting": POSTGRES, "Cypher": NEO4J, "GDS": NEO4J}
# Each side's colour.
SIDES = {LIBRARY: "#2b6cb0", POSTGRES: "#dd8a3c", NEO4J: "#4a9a6a"}


class Lead(NamedTuple):
    ratio: float
    peer: str
    suite: str

    def __str__(self) -> str:
        return f"{self.ratio:,.0f}× {self.peer}" if self.ratio >= 100 else f"{self.ratio:g}× {self.peer}"


def read_leads(tables: Path) -> dict[str, dict[str, Lead]]:
    """Returns each work's least lead on each of the SIDES."""
    works: dict[str, dict[str, Lead]] = {}
    for page in sorted(tables.glob("*.md")):
        for work, peer, ratio in COMMENT.findall(page.read_text(encoding="utf-8")):
            leads, lead = works.setdefault(work, {}), Lead(float(ratio), peer, page.stem)
            side = DATABASE_PEERS.get(peer, LIBRARY)
            leads[side] = min(lead, leads.get(side, lead))
    return dict(sorted(works.items(), key=lambda work: work[0].lower()))


def table(works: dict[str, dict[str, Lead]]) -> str:
    lines = [f"| Work | {' | '.join(SIDES)} |", "|---" * (1 + len(SIDES)) + "|"]
    for work, leads in works.items():
        cells = [f"[{leads[side]}](tables/{leads[side].suite}.md)" if side in leads else "" for side in SIDES]
        lines.append(f"| {work} | {' | '.join(cells)} |")
    return "\n" + "\n".join(lines) + "\n\n"


def plot(works: dict[str, dict[str, Lead]], path: Path) -> None:
    rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "graphdist", "font.size": 9})
    figure = Figure(figsize=(10, 0.9 + 0.35 * len(works)), layout="constrained")
    axes = figure.add_subplot(xscale="log", xlabel="times as fast as the peer's best call on all cores")
    rows: dict[str, dict[float, Lead]] = {side: {} for side in SIDES}
    middles, top = [], 0.0
    for leads in works.values():
        for row, side in enumerate(side for side in SIDES if side in leads):
            rows[side][top + row] = leads[side]
        middles.append(top + (len(leads) - 1) / 2)
        top += len(leads) + 0.6
    for side, placed in rows.items():
        lengths = [lead.ratio - 1 for lead in placed.values()]
        bars = axes.barh(list(placed), lengths, left=1, height=0.9, color=SIDES[side], label=side)
        axes.bar_label(bars, [str(lead) for lead in placed.values()], padding=4)
    ratios = [lead.ratio for leads in works.values() for lead in leads.values()]
    axes.set_xlim(1 if min(ratios) >= 1 else min(ratios) / 7, 12 * max(ratios))
    axes.set_yticks(middles, list(works))
    axes.set_ylim(top - 0.6, -1)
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

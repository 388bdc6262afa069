"""Times one library's all-pairs run on the edges that each of some limits allows.

usage: capacity_limits.py igraph|scipy|networkit STEP EDGES...

Each file lists directed, weighted edges, and leaves no node number out. Prints as JSON a list of
what apsp_distances.py would for each, without the cost of starting it each time.
"""

import json
import sys

import numpy as np

from apsp_distances import LIBRARIES, Edges, totals


def main() -> None:
    library, step, *paths = sys.argv[1:]
    runs = []
    for path in paths:
        table = np.loadtxt(path, ndmin=2)
        ends = table[:, :2].astype(np.int64)
        edges = Edges(int(ends.max()) + 1, True, ends, table[:, 2])
        outcome = LIBRARIES[library](edges, list(range(0, edges.nodes, int(step))))
        count, total = (int(each.sum()) for each in totals(outcome.rows))
        runs.append({"AllCores": outcome.all_cores, "Count": count, "Sum": total})
    json.dump(runs, sys.stdout)


if __name__ == "__main__":
    main()

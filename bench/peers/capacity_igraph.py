"""Times one igraph all-pairs run for each of some limits.

Usage: capacity_igraph.py FLIGHTS COLUMN LIMIT... The column is "km", which a limit
bounds from above, or "airlines", which it bounds from below. Prints for each limit
the seconds, and the number and sum of the finite distances between distinct nodes.
"""

import csv
import gzip
import json
import sys
import time

import igraph
import numpy as np


def main() -> None:
    path, column, *limits = sys.argv[1:]
    with gzip.open(path, "rt") as lines:
        flights = list(csv.DictReader(lines))
    sign = 1 if column == "km" else -1

    runs = []
    for limit in map(float, limits):
        usable = [row for row in flights if sign * float(row[column]) <= sign * limit]
        edges = [(row["source"], row["target"], float(row["km"])) for row in usable]
        graph = igraph.Graph.TupleList(edges, directed=True, weights=True)

        start = time.perf_counter()
        rows = graph.distances(weights="weight", algorithm="dijkstra")
        seconds = time.perf_counter() - start

        distances = np.array(rows)
        finite = distances[np.isfinite(distances)]
        runs.append({"seconds": seconds, "connected": finite.size - graph.vcount(), "sum": int(finite.sum())})
    json.dump(runs, sys.stdout)


if __name__ == "__main__":
    main()

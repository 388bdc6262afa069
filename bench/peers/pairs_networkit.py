"""Times loops of NetworKit's BidirectionalBFS over a list of pairs.

Usage: pairs_networkit.py EDGES PAIRS COUNT. Prints the seconds on one core and
on all, and the number and sum of the finite distances, for the first COUNT pairs.
"""

import json
import multiprocessing
import os
import sys
import time
from itertools import islice

import networkit as nk

TRIES = 3

# Forked processes inherit these, so that nothing is copied for them.
GRAPH = nk.graphio.EdgeListReader(" ", 0).read(sys.argv[1])
with open(sys.argv[2]) as lines:
    PAIRS = [[int(node) for node in line.split()] for line in islice(lines, int(sys.argv[3]))]


def search(share: slice) -> tuple[float, list[float]]:
    """Returns the seconds and the distances of a share of the pairs."""
    start = time.perf_counter()
    # A reused object keeps growing, so each pair gets its own.
    found = [nk.distance.BidirectionalBFS(GRAPH, s, t, False).run().getDistance() for s, t in PAIRS[share]]
    return time.perf_counter() - start, found


def main() -> None:
    cores = len(os.sched_getaffinity(0))
    with multiprocessing.get_context("fork").Pool(cores) as pool:
        shares = [slice(core, None, cores) for core in range(cores)]
        tries = [pool.map(search, shares, chunksize=1) for _ in range(TRIES)]
    all_cores = min(max(seconds for seconds, _ in results) for results in tries)
    one_core = min(search(slice(None))[0] for _ in range(TRIES))

    nodes = GRAPH.numberOfNodes()
    finite = [int(distance) for _, found in tries[0] for distance in found if distance < nodes]
    figures = {"allCores": all_cores, "oneCore": one_core, "connected": len(finite), "sum": sum(finite)}
    json.dump(figures, sys.stdout)


if __name__ == "__main__":
    main()

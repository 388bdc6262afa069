"""Times a loop of NetworKit's BidirectionalBFS over a list of pairs.

Usage: pairs_networkit.py EDGES PAIRS COUNT. Prints the seconds, and the number
and sum of the finite distances, for the first COUNT pairs.
"""

import json
import sys
import time
from itertools import islice

import networkit as nk


def main() -> None:
    edges, listed, count = sys.argv[1:]
    graph = nk.graphio.EdgeListReader(" ", 0).read(edges)
    with open(listed) as lines:
        pairs = [[int(node) for node in line.split()] for line in islice(lines, int(count))]

    start = time.perf_counter()
    # A reused object keeps growing, so each pair gets its own.
    distances = [nk.distance.BidirectionalBFS(graph, s, t, False).run().getDistance() for s, t in pairs]
    seconds = time.perf_counter() - start

    finite = [int(distance) for distance in distances if distance < graph.numberOfNodes()]
    json.dump({"seconds": seconds, "connected": len(finite), "sum": sum(finite)}, sys.stdout)


if __name__ == "__main__":
    main()

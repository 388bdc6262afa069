"""Times NetworKit's PrunedLandmarkLabeling on an undirected edge list.

Usage: labels_networkit.py EDGES SOURCE. Prints the seconds of the build, and the
number and sum of the finite distances from SOURCE.
"""

import json
import sys
import time

import networkit as nk


def main() -> None:
    edges, source = sys.argv[1:]
    graph = nk.graphio.EdgeListReader(" ", 0).read(edges)

    start = time.perf_counter()
    labels = nk.distance.PrunedLandmarkLabeling(graph)
    labels.run()
    seconds = time.perf_counter() - start

    distances = (labels.query(int(source), target) for target in graph.iterNodes())
    finite = [distance for distance in distances if distance < graph.numberOfNodes()]
    json.dump({"seconds": seconds, "connected": len(finite), "sum": sum(finite)}, sys.stdout)


if __name__ == "__main__":
    main()

"""Times igraph's reader for edge lists with named nodes."""

import json
import sys
import time

import igraph


def main(path: str) -> None:
    start = time.perf_counter()
    graph = igraph.Graph.Read_Ncol(path, names=True, weights="if_present", directed=False)
    seconds = time.perf_counter() - start
    graph.simplify()
    json.dump({"seconds": seconds, "nodes": graph.vcount(), "edges": graph.ecount()}, sys.stdout)


if __name__ == "__main__":
    main(sys.argv[1])

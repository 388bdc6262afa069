"""Times one library's all-pairs distances, and prints the time and a tally as JSON.

usage: apsp_distances.py igraph|scipy|networkit EDGES NODES directed|undirected STEP

The sources are every STEP-th node. NetworKit gets all cores; the others have no parallel form.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Sources in one call: enough to hide its fixed cost, and few enough to fit in memory.
CELLS_PER_CALL = 1 << 24

# A search does the timed work, and returns a function that fetches the distances.
Fetch = Callable[[], ArrayLike]
Search = Callable[[list[int]], Fetch]


@dataclass
class Edges:
    nodes: int
    directed: bool
    ends: NDArray[np.int64]
    weights: NDArray[np.float64] | None


def with_igraph(edges: Edges) -> Search:
    import igraph

    graph = igraph.Graph(n=edges.nodes, edges=edges.ends.tolist(), directed=edges.directed)
    weights = None if edges.weights is None else edges.weights.tolist()

    def search(sources: list[int]) -> Fetch:
        # The same searches as distances(), without the cost of a Python number for each pair.
        graph.closeness(vertices=sources, weights=weights, mode="out")
        return lambda: graph.distances(source=sources, weights=weights, mode="out")

    return search


def with_scipy(edges: Edges) -> Search:
    from scipy.sparse import csgraph, csr_array

    weights = np.ones(len(edges.ends)) if edges.weights is None else edges.weights
    ends = edges.ends.astype(np.int32)
    matrix = csr_array((weights, (ends[:, 0], ends[:, 1])), shape=(edges.nodes, edges.nodes))
    if not edges.directed:
        matrix = matrix + matrix.T

    def search(sources: list[int]) -> Fetch:
        rows = csgraph.dijkstra(matrix, indices=sources, unweighted=edges.weights is None)
        return lambda: rows

    return search


def with_networkit(edges: Edges) -> Search:
    import networkit

    graph = networkit.Graph(edges.nodes, weighted=edges.weights is not None, directed=edges.directed)
    for i, (tail, head) in enumerate(edges.ends.tolist()):
        graph.addEdge(tail, head, 1.0 if edges.weights is None else edges.weights[i])

    def search(sources: list[int]) -> Fetch:
        finished = networkit.distance.SPSP(graph, sources).run()
        return lambda: finished.getDistances()

    return search


def main() -> None:
    library, path, nodes, direction, step = sys.argv[1:]
    table = np.loadtxt(path, ndmin=2)
    weights = table[:, 2] if table.shape[1] > 2 else None
    edges = Edges(int(nodes), direction == "directed", table[:, :2].astype(np.int64), weights)
    search = {"igraph": with_igraph, "scipy": with_scipy, "networkit": with_networkit}[library](edges)

    sources = list(range(0, edges.nodes, int(step)))
    per_call = max(1, CELLS_PER_CALL // edges.nodes)
    seconds, count, total = 0.0, 0, 0
    for first in range(0, len(sources), per_call):
        start = time.perf_counter()
        fetch = search(sources[first : first + per_call])
        seconds += time.perf_counter() - start
        distances = np.asarray(fetch(), dtype=np.float64)
        finite = distances[distances < 1e300]
        count += finite.size - len(distances)
        total += int(finite.sum())
    json.dump({"Seconds": seconds * edges.nodes / len(sources), "Count": count, "Sum": total}, sys.stdout)


if __name__ == "__main__":
    main()

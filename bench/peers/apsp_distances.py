"""Times one library's all-pairs distances, and prints the times and a tally as JSON.

usage: apsp_distances.py igraph|scipy|networkit|rustworkx EDGES NODES directed|undirected STEP

The tally is that of every STEP-th source. igraph and SciPy search from those alone, once in one
process and once in a process for each core, and their times are scaled to all sources.
NetworKit's fastest classes take no sample, and use all cores by themselves. So do rustworkx's, but for
hops on a large graph, where it too searches from the sample.
"""

import json
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from processes import CORES, FORK, run_on_each_core

TRIES = 2
# A whole matrix takes 8 bytes for each pair, and rustworkx's takes cubic time.
MOST_MATRIX_NODES = 10_000

Rows: TypeAlias = NDArray[np.float64]


@dataclass
class Edges:
    nodes: int
    directed: bool
    ends: NDArray[np.int64]
    weights: NDArray[np.float64] | None


@dataclass
class Outcome:
    one_call: float
    all_cores: float
    rows: Rows


def best_time(work: Callable[[], object], tries: int = TRIES) -> float:
    seconds = []
    for _ in range(tries):
        start = time.perf_counter()
        work()
        seconds.append(time.perf_counter() - start)
    return min(seconds)


def time_on_all_cores(search: Callable[[list[int]], object], sources: list[int]) -> float:
    """Leaves out starting the processes, and collecting their results."""
    barrier = FORK.Barrier(CORES, timeout=600)
    # The workers read the clock themselves: the parent may wake long after they have begun.
    starts, ends = FORK.RawArray("d", TRIES * CORES), FORK.RawArray("d", TRIES * CORES)

    def work(core: int) -> None:
        for place in range(core, TRIES * CORES, CORES):
            barrier.wait()
            starts[place] = time.perf_counter()
            search(sources[core::CORES])
            ends[place] = time.perf_counter()

    run_on_each_core(work)
    first, last = (np.reshape(np.array(times[:]), (TRIES, CORES)) for times in (starts, ends))
    return float(np.min(last.max(axis=1) - first.min(axis=1)))


def from_sample(
    search: Callable[[list[int]], object], edges: Edges, sources: list[int], rows: ArrayLike
) -> Outcome:
    scale = edges.nodes / len(sources)
    one_call = best_time(lambda: search(sources))
    all_cores = min(one_call, time_on_all_cores(search, sources))
    return Outcome(scale * one_call, scale * all_cores, np.asarray(rows, dtype=np.float64))


def with_igraph(edges: Edges, sources: list[int]) -> Outcome:
    import igraph

    graph = igraph.Graph(n=edges.nodes, edges=edges.ends.tolist(), directed=edges.directed)
    weights = None if edges.weights is None else edges.weights.tolist()

    def search(some: list[int]) -> object:
        # The same searches as distances(), without the cost of a Python number for each pair.
        return graph.closeness(vertices=some, weights=weights, mode="out")

    return from_sample(search, edges, sources, graph.distances(source=sources, weights=weights, mode="out"))


def with_scipy(edges: Edges, sources: list[int]) -> Outcome:
    from scipy.sparse import csgraph, csr_array

    weights = np.ones(len(edges.ends)) if edges.weights is None else edges.weights
    ends = edges.ends.astype(np.int32)
    matrix = csr_array((weights, (ends[:, 0], ends[:, 1])), shape=(edges.nodes, edges.nodes))
    if not edges.directed:
        matrix = matrix + matrix.T
    if edges.weights is not None:
        rows = csgraph.dijkstra(matrix, indices=sources)
        return from_sample(lambda some: csgraph.dijkstra(matrix, indices=some), edges, sources, rows)

    def search(some: list[int]) -> None:
        # Several times as fast as dijkstra(unweighted=True). Reading hops off the tree is not timed.
        for source in some:
            csgraph.breadth_first_order(matrix, source)

    rows = [depths(*csgraph.breadth_first_order(matrix, source)) for source in sources]
    return from_sample(search, edges, sources, rows)


def depths(order: NDArray[np.int32], parents: NDArray[np.int32]) -> Rows:
    row = np.full(len(parents), np.inf)
    row[order[0]], rest = 0, order[1:]
    while len(rest) > 0:
        row[rest] = row[parents[rest]] + 1
        rest = rest[np.isinf(row[rest])]
    return row


def with_networkit(edges: Edges, sources: list[int]) -> Outcome:
    import networkit

    graph = networkit.Graph(edges.nodes, weighted=edges.weights is not None, directed=edges.directed)
    for i, (tail, head) in enumerate(edges.ends.tolist()):
        graph.addEdge(tail, head, 1.0 if edges.weights is None else edges.weights[i])

    # Closeness makes the searches of APSP and SPSP, but keeps no distances.
    variant = networkit.centrality.ClosenessVariant.GENERALIZED
    closeness = networkit.centrality.Closeness(graph, False, variant)
    if edges.nodes > MOST_MATRIX_NODES:
        seconds = best_time(closeness.run, tries=1)
    else:
        seconds = min(best_time(closeness.run), best_time(networkit.distance.APSP(graph).run))

    rows = np.asarray(networkit.distance.SPSP(graph, sources).run().getDistances())
    check_closeness(closeness.scores(), sources, rows)
    return Outcome(seconds, seconds, rows)


def with_rustworkx(edges: Edges, sources: list[int]) -> Outcome:
    import rustworkx

    graph = rustworkx.PyDiGraph() if edges.directed else rustworkx.PyGraph()
    graph.add_nodes_from(range(edges.nodes))
    weights = np.ones(len(edges.ends)) if edges.weights is None else edges.weights
    graph.add_edges_from(list(zip(*edges.ends.T.tolist(), weights.tolist(), strict=True)))
    rows = np.full((len(sources), edges.nodes), np.inf)

    if edges.weights is not None:
        for row, source in zip(rows, sources, strict=True):
            found = rustworkx.dijkstra_shortest_path_lengths(graph, source, float)
            row[[source, *found.keys()]] = [0, *found.values()]
        # Weighted closeness makes the searches of all_pairs_dijkstra_path_lengths, and is faster for
        # keeping no distances. It follows edges backwards, and inverts their weights.
        if edges.directed:
            graph.reverse()

        def closeness() -> list[float]:
            scores = rustworkx.newman_weighted_closeness_centrality(graph, lambda w: 1 / w if w else np.inf)
            return list(scores.values())

        check_closeness(closeness(), sources, rows)
        seconds = best_time(closeness)
        return Outcome(seconds, seconds, rows)

    if edges.nodes <= MOST_MATRIX_NODES:
        seconds = best_time(lambda: rustworkx.distance_matrix(graph))
        return Outcome(seconds, seconds, rustworkx.distance_matrix(graph, null_value=np.inf)[sources])

    def search(some: list[int]) -> None:
        for source in some:
            rustworkx.bfs_layers(graph, [source])

    for row, source in zip(rows, sources, strict=True):
        for hops, layer in enumerate(rustworkx.bfs_layers(graph, [source])):
            row[layer] = hops
    return from_sample(search, edges, sources, rows)


def check_closeness(scores: list[float], sources: list[int], rows: Rows) -> None:
    """Holds the call that was timed to the distances that are compared."""
    reached, sums = totals(rows)
    expected = reached**2 / np.maximum(sums, 1) / (len(scores) - 1)
    np.testing.assert_allclose(np.asarray(scores)[sources], expected)


def totals(rows: Rows) -> tuple[NDArray[np.int64], Rows]:
    """Returns how many other nodes each source reaches, and the sum of its distances."""
    finite = rows < 1e300
    return np.count_nonzero(finite, axis=1) - 1, np.sum(rows, axis=1, where=finite)


LIBRARIES = {
    "igraph": with_igraph,
    "scipy": with_scipy,
    "networkit": with_networkit,
    "rustworkx": with_rustworkx,
}


def main() -> None:
    library, path, nodes, direction, step = sys.argv[1:]
    table = np.loadtxt(path, ndmin=2)
    weights = table[:, 2] if table.shape[1] > 2 else None
    edges = Edges(int(nodes), direction == "directed", table[:, :2].astype(np.int64), weights)
    outcome = LIBRARIES[library](edges, list(range(0, edges.nodes, int(step))))
    count, total = (int(each.sum()) for each in totals(outcome.rows))
    times = {"OneCall": outcome.one_call, "AllCores": outcome.all_cores}
    json.dump({**times, "Count": count, "Sum": total}, sys.stdout)


if __name__ == "__main__":
    main()

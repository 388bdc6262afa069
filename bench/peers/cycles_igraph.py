"""The shortest cycle through every node, by loops over igraph: a plain one, and the fastest we found.

usage: cycles_igraph.py EDGES NODES directed|undirected
Prints as JSON the seconds of both, the nodes on a cycle and the sum of their lengths.
The plain loop is timed on a sample and scaled to all nodes and all cores.
"""

import json
import multiprocessing
import os
import sys
import time
from collections.abc import Callable

import igraph
import numpy as np

# Forked workers inherit the part of the graph that lies on cycles.
core = igraph.Graph()
TRIES = 2
SAMPLE = 300
CORES = len(os.sched_getaffinity(0))


def shared_out(lengths_of: Callable[[list[int]], list[int]], nodes: list[int], workers: int) -> list[int]:
    if workers == 1:
        return lengths_of(nodes)
    with multiprocessing.get_context("fork").Pool(workers) as pool:
        parts = pool.map(lengths_of, [nodes[first::workers] for first in range(workers)])
    return [length for part in parts for length in part]


def back_to_predecessor(node: int) -> int:
    return int(min(core.distances(node, core.predecessors(node))[0])) + 1


def from_both_sides(node: int) -> int:
    """Widens the smaller of two frontiers, out of the node and into it, until they meet."""
    ahead, behind = set(core.successors(node)), set(core.predecessors(node))
    forward = backward = 1
    while ahead.isdisjoint(behind):
        if len(ahead) < len(behind):
            forward += 1
            ahead = set(core.neighborhood(node, forward, "out", forward))
        else:
            backward += 1
            behind = set(core.neighborhood(node, backward, "in", backward))
    return forward + backward


def each_from_both_sides(nodes: list[int]) -> list[int]:
    return [from_both_sides(node) for node in nodes]


def directed(graph: igraph.Graph, workers: int) -> list[int]:
    global core
    components = graph.connected_components("strong")
    on_cycle = [node for component in components if len(component) > 1 for node in component]
    core = graph.induced_subgraph(on_cycle)
    return shared_out(each_from_both_sides, list(range(core.vcount())), workers)


def between_neighbors(node: int) -> int:
    """Searches ever larger balls, without the node, for a path between two of its neighbours."""
    neighbors = core.neighbors(node)
    radius = 1
    while True:
        members = np.sort(core.neighborhood(node, order=radius, mindist=1))
        ends = np.searchsorted(members, neighbors).tolist()
        distances = np.array(core.induced_subgraph(members.tolist()).distances(ends, ends), dtype=float)
        np.fill_diagonal(distances, np.inf)
        if distances.min() + 2 <= 2 * radius + 1:
            return int(distances.min()) + 2
        radius += 1


def beyond_triangles(nodes: list[int]) -> list[int]:
    """One bulk call settles the nodes on squares, and only the rest are searched."""
    degrees = np.array(core.degree())
    second_neighbors = core.neighborhood_size(nodes, order=2, mindist=2)
    return [
        between_neighbors(node) if distinct == (degrees[core.neighbors(node)] - 1).sum() else 4
        for node, distinct in zip(nodes, second_neighbors, strict=True)
    ]


def undirected(graph: igraph.Graph, workers: int) -> list[int]:
    global core
    core = graph
    core.delete_edges(core.bridges())
    on_triangle = np.array(core.transitivity_local_undirected(mode="zero")) > 0
    others = np.flatnonzero((np.array(core.degree()) > 0) & ~on_triangle).tolist()
    return [3] * int(on_triangle.sum()) + shared_out(beyond_triangles, others, workers)


def plain_seconds() -> float:
    """Times one search for each node of the core that the fast loop has left."""
    search = back_to_predecessor if core.is_directed() else between_neighbors
    nodes = np.flatnonzero(core.degree()).tolist()
    sample = nodes[:: max(1, len(nodes) // SAMPLE)]
    start = time.perf_counter()
    for node in sample:
        search(node)
    return (time.perf_counter() - start) * len(nodes) / len(sample) / CORES


def main() -> None:
    path, nodes, kind = sys.argv[1:]
    graph = igraph.Graph(int(nodes), np.loadtxt(path, dtype=np.int64), directed=kind == "directed")
    solve, best = directed if graph.is_directed() else undirected, float("inf")
    # Starting the workers can cost more than they save.
    for workers in [1, CORES] * TRIES:
        fresh = graph.copy()
        start = time.perf_counter()
        lengths = solve(fresh, workers)
        best = min(best, time.perf_counter() - start)
    print(json.dumps({"Best": best, "Plain": plain_seconds(), "Count": len(lengths), "Sum": sum(lengths)}))


if __name__ == "__main__":
    main()

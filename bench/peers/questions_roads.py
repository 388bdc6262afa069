"""Times one library's preprocessing and queries on a road map, and prints them as JSON.

usage: questions_roads.py LIBRARY EDGES PAIRS DEPOTS CUSTOMERS RADIUS

The library answers what it has a call for: the listed pairs, the matrix from the depots to the
customers, the catchments, which are that matrix within RADIUS, and the customers within RADIUS of
every node. Each answer is given as the count and the sum of its distances.
"""

import json
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from itertools import chain
from typing import TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csgraph, csr_array

from processes import CORES, FORK, private_stdout, run_on_each_core

# pandana has no matrix, and answers one as a list of pairs, which takes minutes for all depots.
PANDANA_DEPOTS = 10
# SciPy fills a row of all nodes for each depot. A few rows at a time stay in the cache.
SCIPY_ROWS = 4

T = TypeVar("T")
Integers: TypeAlias = NDArray[np.int64]


@dataclass
class Roads:
    # Each row is a tail, a head and a length, and runs both ways.
    edges: Integers
    pairs: Integers
    depots: Integers
    customers: Integers
    radius: int

    def nodes(self) -> int:
        return int(self.edges[:, :2].max()) + 1

    def arcs(self) -> NDArray[np.uint32]:
        """Returns the tails, the heads and the lengths of both directions."""
        return np.ascontiguousarray(np.vstack([self.edges, self.edges[:, [1, 0, 2]]]).T, dtype=np.uint32)

    def matrix(self) -> csr_array:
        tails, heads, lengths = self.arcs().astype(np.int32)
        return csr_array((lengths.astype(np.float64), (tails, heads)))


@dataclass
class Answer:
    work: str
    call: str
    seconds: float
    count: int
    sum: int
    # If set, the answer is that of only so many depots, and the time is not yet scaled.
    depots: int = 0


# The seconds of preprocessing, and the answers.
Outcome: TypeAlias = tuple[float, list[Answer]]


def timed(work: Callable[[], T]) -> tuple[float, T]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def tally(distances: ArrayLike) -> tuple[int, int]:
    whole = np.rint(distances).astype(np.int64)
    return whole.size, int(whole.sum())


def on_all_cores(query: Callable[[Integers], ArrayLike], items: Integers) -> tuple[float, int, int]:
    """Gives a process on each core a share of the items. The slowest counts, without its tally."""
    barrier, results = FORK.Barrier(CORES, timeout=600), FORK.SimpleQueue()

    def work(core: int) -> None:
        barrier.wait()
        seconds, distances = timed(lambda: query(items[core::CORES]))
        results.put((seconds, *tally(distances)))

    run_on_each_core(work)
    seconds, counts, sums = zip(*(results.get() for _ in range(CORES)), strict=True)
    return max(seconds), sum(counts), sum(sums)


def coordinates(roads: Roads) -> NDArray[np.float32]:
    """Places the nodes in a plane by their distances from a few outlying ones (pivot MDS).

    RoutingKit cuts a map along its coordinates, and an edge list has none.
    """
    matrix, pivots = roads.matrix(), 8
    rows = [csgraph.dijkstra(matrix, indices=0)]
    for _ in range(pivots):
        rows.append(csgraph.dijkstra(matrix, indices=np.min(rows, axis=0).argmax()))
    squares = np.square(rows[1:])
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes = np.linalg.svd(squares, full_matrices=False)[2][:2]
    return np.ascontiguousarray(axes / np.abs(axes).max(), dtype=np.float32)


def with_routingkit_cch(roads: Roads) -> Outcome:
    import routingkit_cch as kit

    (tails, heads, lengths), (x, y) = roads.arcs().tolist(), coordinates(roads).tolist()
    ordering, order = timed(lambda: kit.compute_order_inertial(len(x), tails, heads, x, y))
    building, metric = timed(lambda: kit.CCHMetric(kit.CCH(order, tails, heads, False), lengths))

    def pairs(some: Integers) -> list[int]:
        query = kit.CCHQuery(metric)
        return [query.run(source, target).distance for source, target in some.tolist()]

    return ordering + building, [Answer("Pairs", "CCHQuery.run", *on_all_cores(pairs, roads.pairs))]


def with_pyroutingkit(roads: Roads) -> Outcome:
    import pyroutingkit as kit

    (tails, heads, lengths), (x, y) = roads.arcs(), coordinates(roads)
    topology = kit.CCHTopology()
    building, _ = timed(lambda: topology.build(tails, heads, x, y, len(x)))
    metric = kit.CCHMetric(topology)
    weighing, _ = timed(lambda: metric.customize(lengths, thread_count=CORES))
    matrix = on_all_cores(lambda some: metric.distances_many_to_many(some, roads.customers), roads.depots)
    return building + weighing, [Answer("Matrix", "distances_many_to_many", *matrix)]


def with_pandana(roads: Roads) -> Outcome:
    from questions_pandana import new_network

    building, network = timed(lambda: new_network(roads.edges))

    def lengths(sources: Integers, targets: Integers) -> tuple[float, int, int]:
        seconds, distances = timed(lambda: network.shortest_path_lengths(sources, targets))
        return seconds, *tally(distances)

    cross = (side.ravel() for side in np.meshgrid(roads.customers, roads.depots[:PANDANA_DEPOTS])[::-1])
    # The method of this name makes a DataFrame for each depot, which takes longer than the searches.
    nodes = np.arange(roads.nodes())
    seconds, ranges = timed(lambda: network.net.nodes_in_range(roads.depots, roads.radius, 0, nodes))
    # It lists some nodes twice, their true distance first, and some just out of range.
    found = np.array(list(chain.from_iterable(dict(reversed(each)).items() for each in ranges)))
    wanted = np.isin(found[:, 0], roads.customers) & (np.rint(found[:, 1]) <= roads.radius)
    return building, [
        Answer("Pairs", "shortest_path_lengths", *lengths(*roads.pairs.T)),
        Answer("Matrix", "shortest_path_lengths", *lengths(*cross), PANDANA_DEPOTS),
        Answer("Catchments", "nodes_in_range", seconds, *tally(found[wanted, 1])),
    ]


def with_scipy(roads: Roads) -> Outcome:
    matrix = roads.matrix()

    def search(sources: Integers) -> Iterator[NDArray[np.float64]]:
        for some in np.array_split(sources, len(sources) // SCIPY_ROWS):
            yield csgraph.dijkstra(matrix, indices=some, limit=roads.radius)

    def catchments(depots: Integers) -> ArrayLike:
        cells = (rows[:, roads.customers] for rows in search(depots))
        return np.concatenate([each[np.isfinite(each)] for each in cells])

    def count_customers(customers: Integers) -> ArrayLike:
        """Searches from the customers, since they are fewer than the nodes."""
        counts, found = np.zeros(matrix.shape[0], dtype=np.int64), []
        for row in chain.from_iterable(search(customers)):
            near = np.flatnonzero(row <= roads.radius)
            counts[near] += 1
            found.append(row[near])
        return np.concatenate(found)

    within = f"Customers within {roads.radius} of every node"
    return 0, [
        Answer("Catchments", "dijkstra", *on_all_cores(catchments, roads.depots)),
        Answer(within, "dijkstra", *on_all_cores(count_customers, roads.customers)),
    ]


def main() -> None:
    library, *paths, radius = sys.argv[1:]
    edges, pairs, depots, customers = (np.loadtxt(path, dtype=np.int64) for path in paths)
    measure = {
        "pandana": with_pandana,
        "routingkit-cch": with_routingkit_cch,
        "pyroutingkit": with_pyroutingkit,
        "SciPy": with_scipy,
    }[library]
    with private_stdout() as output:
        preprocessing, answers = measure(Roads(edges, pairs, depots, customers, int(radius)))
        json.dump({"Preprocessing": preprocessing, "Answers": [asdict(each) for each in answers]}, output)


if __name__ == "__main__":
    main()

"""Times pandana's nearest_pois and aggregate, and prints the times and the answers as JSON.

usage: questions_pandana.py EDGES DEPOTS COUNT LIMIT CUSTOMERS RADIUS

It finds the COUNT nearest depots of each node within LIMIT, and counts the customers within
RADIUS. pandana uses all cores by itself.
"""

import json
import sys
import time

import numpy as np
import pandana
import pandas as pd
from numpy.typing import NDArray

from processes import private_stdout


def new_network(edges: NDArray[np.int64]) -> pandana.Network:
    """pandana places a depot by its coordinates, so each node gets the point (its number, 0)."""
    table = pd.DataFrame(edges, columns=["tail", "head", "length"])
    x = pd.Series(np.arange(edges[:, :2].max() + 1, dtype=np.float64))
    return pandana.Network(x, 0 * x, table["tail"], table["head"], table[["length"]].astype(np.float64))


def main() -> None:
    edges_path, depots_path, count, limit, customers_path, radius = sys.argv[1:]
    edges = np.loadtxt(edges_path, dtype=np.int64)
    depots, customers = (pd.Series(np.loadtxt(p, dtype=np.int64)) for p in (depots_path, customers_path))
    output = private_stdout()

    start = time.perf_counter()
    network = new_network(edges)
    places = network.nodes_df.loc[depots]
    network.set_pois("depots", float(limit), int(count), places["x"], places["y"])
    network.set(customers)
    built = time.perf_counter()
    nearest = network.nearest_pois(float(limit), "depots", num_pois=int(count))
    found = time.perf_counter()
    within = network.aggregate(float(radius), type="count", decay="flat")
    counted = time.perf_counter()

    times = {"Build": built - start, "NearestSeconds": found - built, "WithinSeconds": counted - found}
    # The lengths are whole, and come back in single precision.
    answers = {"Nearest": np.rint(nearest.to_numpy()).ravel().tolist(), "Within": within.tolist()}
    with output:
        json.dump({**times, **answers}, output)


if __name__ == "__main__":
    main()

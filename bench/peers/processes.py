"""What the peers' scripts share: a process for each core, and an output of their own."""

import multiprocessing
import os
import sys
from collections.abc import Callable
from typing import TextIO

CORES = len(os.sched_getaffinity(0))
# Forked processes inherit the graph, so that nothing is copied for them.
FORK = multiprocessing.get_context("fork")


def run_on_each_core(work: Callable[[int], None]) -> None:
    workers = [FORK.Process(target=work, args=(core,)) for core in range(CORES)]
    for worker in workers:
        worker.start()
    for worker in workers:
        worker.join()
    if any(worker.exitcode != 0 for worker in workers):
        raise RuntimeError("a worker failed")


def private_stdout() -> TextIO:
    """Returns standard output, and sends what a library prints there to standard error."""
    output = os.fdopen(os.dup(sys.stdout.fileno()), "w")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return output

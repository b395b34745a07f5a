"""Mt-KaHyPar (Gottesbüren et al.), with the preset whose result no thread count changes.

It runs in a helper process: it holds the interpreter lock, which Ctrl-C needs, and it takes its
number of threads only once in a process.
"""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from motifsparse_cli.graph import Hypergraph, rounded
from motifsparse_cli.runtime import Ints

BYTES_PER_PIN = 200  # a vertex of a hyperedge, with the Python lists that it passes through


def solve(
    hypergraph: Hypergraph, loads: Ints, count: int, largest: int, seed: int, threads: int
) -> Ints:
    """Each vertex's part. There are `count`, in which the `loads` add up to `largest` at most."""
    import mtkahypar

    library = _initialised(threads)
    context = library.context_from_preset(mtkahypar.PresetType.DETERMINISTIC)
    context.set_partitioning_parameters(count, 0.0, mtkahypar.Objective.CUT)
    context.set_individual_target_block_weights([largest] * count)
    context.logging = False
    # This preset ignores the library's own seed, but not the order of the vertices.
    numbers = np.random.default_rng(seed).permutation(hypergraph.n).astype(np.int32)
    hypergraph = replace(hypergraph, members=numbers[hypergraph.members])
    w, scale = rounded(hypergraph)
    weights = loads[np.argsort(numbers)].tolist(), (w * scale).astype(np.int64).tolist()
    rows = list(hypergraph.rows())
    theirs = library.create_hypergraph(context, hypergraph.n, hypergraph.m, rows, *weights)
    return np.array(theirs.partition(context).get_partition(), np.int32)[numbers]


@cache
def _initialised(threads: int) -> Any:
    import mtkahypar

    return mtkahypar.initialize(threads)

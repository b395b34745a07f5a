"""A quicker product for 4-cycles, bifans and diamonds, under weights that serve for hundreds.

Their pair graph has three kinds of pair: the edges, each core's two vertices, and any two of its
legs. The last weigh the product of the legs' weights, so running sums apply them all.
"""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.motifs.implicit.legs import Legs
from motifsparse_cli.runtime import Floats, Ints, kernel
from motifsparse_cli.runtime.vectors import AHEAD, load, plus, prefetch, store, times


class LegCliques(NamedTuple):
    """The pairs that are no edges of the instances."""

    starts: Ints
    cores: Ints
    across: Floats  # the weight between a core's vertices, unless an edge has it
    ends: Ints  # of the legs
    weights: Floats  # of the legs, each times the root of its core's edge


@kernel
def weigh_legs(part: Legs, w: Floats) -> LegCliques:
    """`w` ends with the edges that weigh 1 and 0."""
    starts, cores, legs = part
    across = np.zeros(len(cores))
    weights = np.empty(len(legs))
    for k in range(len(cores)):
        root = np.sqrt(w[cores[k, 2]])
        earlier = total = 0.0
        for i in range(np.uint64(starts[k]), np.uint64(starts[k + 1])):
            weights[i] = root * w[legs[i, 1]] * w[legs[i, 2]]
            total += earlier * weights[i]
            earlier += weights[i]
        if cores[k, 2] == len(w) - 2:
            across[k] = total
    return LegCliques(starts, cores, across, legs[:, 0].copy(), weights)


@kernel
def add_pulls(part: LegCliques, x: Floats, out: Floats) -> None:
    """Add at each vertex its partners' potentials, times the pairs' weights."""
    starts, cores, across, ends, weights = part
    for k in range(len(cores)):
        later_core = cores[min(k + AHEAD // 4, len(cores) - 1), 1]
        prefetch(x, later_core)
        prefetch(out, later_core)
        a, c = cores[k, 0], cores[k, 1]
        store(out, a, plus(load(out, a), across[k], load(x, c)))
        store(out, c, plus(load(out, c), across[k], load(x, a)))
        first, last = np.uint64(starts[k]), np.uint64(starts[k + 1] - 1)
        earlier = times(weights[first], load(x, ends[first]))
        later = times(weights[last], load(x, ends[last]))
        for step in range(np.uint64(1), np.uint64(starts[k + 1] - starts[k])):
            i, j = first + step, last - step
            store(out, ends[i], plus(load(out, ends[i]), weights[i], earlier))
            store(out, ends[j], plus(load(out, ends[j]), weights[j], later))
            earlier = plus(earlier, weights[i], load(x, ends[i]))
            later = plus(later, weights[j], load(x, ends[j]))


@kernel
def finish_currents(u: Ints, v: Ints, w: Floats, degrees: Floats, x: Floats, out: Floats) -> None:
    """Add the pulls along the edges too, and turn the pulls into currents."""
    for e in range(len(w)):
        store(out, u[e], plus(load(out, u[e]), w[e], load(x, v[e])))
        store(out, v[e], plus(load(out, v[e]), w[e], load(x, u[e])))
    for a in range(len(x)):
        store(out, a, plus(times(degrees[a], load(x, a)), -1, load(out, a)))

"""A set of low conductance around some seeds, at a cost that follows the part that it touches.

PageRank puts the nearby vertices in an order. A sweep finds the first prefix at which conductance
has a clear minimum (Yin, Benson, Leskovec, Gleich); a later one wins only if its cut is lighter.
Flows then find the best subset of a slightly longer prefix (Lang, Rao).
"""

import threading
from typing import NamedTuple

import numpy as np

from motifsparse_cli.analysis.motif_cuts import MotifCuts
from motifsparse_cli.analysis.queries.flow import lightest_side, weight_across
from motifsparse_cli.analysis.queries.pagerank import PageRank, Walk
from motifsparse_cli.cuts.sweep import prefix_cuts
from motifsparse_cli.cuts.weighed import Weighed
from motifsparse_cli.graph import Hypergraph, Pairs
from motifsparse_cli.runtime import Floats, Ints, Mask, kernel

# A minimum is clear if conductance grows so many times before it falls lower; by more for a small
# set, whose conductance each vertex moves by much.
RISE, RISE_PER_VERTEX = 1.15, 0.5
REACH = 10_000  # the most volume that PageRank resolves, in vertices like the seeds or the mean
FINER = 300  # otherwise it resolves so many times the volume of the prefix that is taken
GROWTH = 1.3  # the flows choose among so many times that volume
LARGEST = 0.75  # of the graph's volume; a larger set is not around anything


class Side(NamedTuple):
    vertices: Ints
    cut: float


class Neighbourhood(NamedTuple):
    """Vertex k of the hypergraph is order[k], and its last stands for all the others."""

    order: Ints
    hypergraph: Hypergraph
    volumes: Floats


class LocalClusters:
    """Several threads may ask at once.

    A sparsifier's sweep has false minima, about half as deep as its worst `error`.
    """

    def __init__(self, cuts: MotifCuts, error: float = 0) -> None:
        self._rise = RISE + error / 2
        pairs, w = cuts.pair_graph
        self._volumes = cuts.volumes
        self._walk = Walk.on(pairs, w, self._volumes)
        self._graph = cuts.hypergraph
        self._incidence = self._graph.incidence
        self._total = float(self._volumes.sum())
        self._mean = self._total / np.count_nonzero(self._volumes)
        self._own = threading.local()

    def around(self, seeds: Ints) -> Side:
        near, cuts, size = self._swept(seeds)
        return self._improved(near, len(seeds), Side(np.arange(size), cuts[size - 1]))

    def _swept(self, seeds: Ints) -> tuple[Neighbourhood, Floats, int]:
        """With each prefix's cut, and the length of the best. PageRank is refined as needed."""
        if not hasattr(self._own, "pagerank"):
            self._own.pagerank = PageRank(self._walk)
            self._own.number = np.full(self._graph.n, -1, np.int32)
        pagerank = self._own.pagerank
        pagerank.start(seeds)
        own = float(self._volumes[seeds].sum())
        most = min(REACH * max(self._mean, own / len(seeds)), FINER * self._total)
        resolved = FINER * own
        while True:
            near = self._neighbourhood(pagerank.ranking(own / resolved))
            graph = near.hypergraph
            cuts = prefix_cuts(Weighed(graph, graph.w), np.arange(graph.n))[: graph.n - 1, 0]
            volumes = near.volumes.cumsum()
            stop = max(len(seeds), volumes.searchsorted(LARGEST * self._total))
            profile = self._conductance(cuts, volumes)[len(seeds) - 1 : stop]
            at, is_clear = _first_minimum(profile, self._rise, RISE_PER_VERTEX)
            later = (profile * volumes[len(seeds) - 1 : stop])[at:]  # up to half, the cuts
            if later.min() < later[0] * (1 - 1e-9):
                at += int(later.argmin())
            needed = FINER * volumes[len(seeds) - 1 + at]
            if resolved >= most or (is_clear and resolved >= needed):
                return near, cuts, len(seeds) + at
            resolved = min(most, max(4 * resolved, needed))

    def _neighbourhood(self, order: Ints) -> Neighbourhood:
        graph = self._graph
        whole = graph.starts, graph.members, graph.w
        parts = _touching(*whole, *self._incidence, order, self._own.number)
        return Neighbourhood(order, Hypergraph(len(order) + 1, *parts), self._volumes[order])

    def _conductance(self, cuts: Floats | float, volumes: Floats | float) -> Floats:
        lesser = np.minimum(volumes, self._total - volumes)
        return np.divide(cuts, lesser, out=np.zeros(np.shape(cuts)), where=lesser > 0)

    def _improved(self, near: Neighbourhood, seeds: int, best: Side) -> Side:
        """A set beats the ratio r if cut - r * volume is negative, which a flow minimises.

        For a lower r the best set lies within the last one (Dinkelbach).
        """
        graph, volumes = near.hypergraph, np.append(near.volumes, 0)
        volume = volumes[best.vertices].sum()
        lowest = self._conductance(best.cut, volume)
        region = volumes.cumsum() <= max(volume * (1 + 1e-9), min(GROWTH * volume, self._total / 2))
        region[-1] = False
        while lowest > 0:
            image = np.where(region, np.arange(graph.n), graph.n - 1)
            graph = graph.renamed(image.astype(np.int32))
            supply = np.where(region, lowest * volumes, -np.inf)
            supply[:seeds] = np.inf
            region = _joined_to(seeds, graph, lightest_side(graph, supply))
            cut = weight_across(graph, region)
            conductance = self._conductance(cut, volumes[region].sum())
            if conductance >= lowest * (1 - 1e-9):
                break
            best, lowest = Side(np.flatnonzero(region), cut), conductance
        return Side(np.sort(near.order[best.vertices]), float(best.cut))


def _joined_to(seeds: int, graph: Hypergraph, side: Mask) -> Mask:
    """Less the pieces that hold no seed, which would only lend their low conductance."""
    inner = side[graph.members]
    lowest = np.minimum.reduceat(np.where(inner, graph.members, graph.n - 1), graph.starts[:-1])
    piece = Pairs(graph.n, lowest.repeat(graph.sizes), graph.members).components(inner)
    return side & np.isin(piece, piece[:seeds])


@kernel
def _first_minimum(profile: Floats, rise: float, per_vertex: float) -> tuple[int, bool]:
    """The first clear minimum, or else the least; and whether it is clear."""
    best = 0
    for at, conductance in enumerate(profile):
        if conductance < profile[best]:
            best = at
        if conductance > (rise + per_vertex / (best + 1)) * profile[best] and best:
            return best, True
    return best, profile[best] == 0


@kernel
def _touching(
    starts: Ints,
    members: Ints,
    w: Floats,
    touch_starts: Ints,
    touching: Ints,
    order: Ints,
    number: Ints,
) -> tuple[Ints, Ints, Floats]:
    """The hyperedges at these vertices, as in a Neighbourhood. `number` is all -1, and stays so."""
    rest = len(order)
    pins = 0
    for k, x in enumerate(order):
        number[x] = k
        pins += touch_starts[x + 1] - touch_starts[x]
    own_starts = np.zeros(pins + rest + 1, np.int64)
    own_members = np.empty(2 * (pins + rest), np.int32)
    own_w = np.empty(pins + rest)
    m = filled = 0
    for k, x in enumerate(order):
        alone = 0.0  # the weight of its hyperedges that hold no other of these vertices
        for e in touching[touch_starts[x] : touch_starts[x + 1]]:
            at = filled
            for slot in range(np.uint64(starts[e]), np.uint64(starts[e + 1])):
                other = number[np.uint32(members[slot])]
                if 0 <= other < k:  # it has been taken there
                    break
                own_members[at] = other
                at += other >= 0
            else:
                if at - filled == 1:
                    alone += w[e]
                    continue
                own_members[at] = rest
                filled = at + (at - filled < starts[e + 1] - starts[e])
                own_w[m] = w[e]
                m += 1
                own_starts[m] = filled
        own_members[filled], own_members[filled + 1] = k, rest
        filled += 2
        own_w[m] = alone
        m += 1
        own_starts[m] = filled
    number[order] = -1
    return own_starts[: m + 1], own_members[:filled], own_w[:m]

"""The term of the objective for the cuts of light vertices (see cuts/light.py).

Such a cut is its vertices' instances, less what counts a shared one too often. No later reweighting
mends it, so thinning must see it coming. The close pairs are watched from the start, and larger
sets once a search has found them far off.
"""

from itertools import islice, takewhile
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.tabu import Walk
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.motifs.enumeration.rows import instance_weights
from motifsparse_cli.runtime import Floats, Ints, kernel, starts_of, totals
from motifsparse_cli.sparsify.fitted.watched import WATCHED
from motifsparse_cli.sparsify.problem import Reference

ONSET = 0.85  # the share of the spectral error from which a cut is resisted
URGENT = 1.05  # a cut that is so many times as far off as the spectrum gets ...
LIGHT_FORCE = 6.0  # ... this force. Adam would long remember a stronger one, and freeze its edges
SEARCH_ROUNDS = 5  # from one search to the next
MOST_NEW = 256  # sets from one search
BRISK = Walk(steps=32, patience=4, rise=1e-3, heavy=(0.05, 0.05), reach=4.0)


class Shared(NamedTuple):
    """Instances, once for each watched set that holds several of their vertices."""

    cut: Ints
    times: Floats  # by which the vertices' own weights overcount it
    edges: Ints


class LightCuts:
    def __init__(self, reference: Reference, rng: np.random.Generator) -> None:
        self._light = reference.light
        self._rng = rng
        self._w = reference.w
        self._pair_degree = reference.instances.pair_degree
        self._own = reference.laplacian.degrees / self._pair_degree
        pairs = self._light.close_pairs
        self._sets = Hypergraph.uniform(len(self._own), pairs, np.ones(len(pairs)))
        self._all = self._shared(self._sets)
        self._known: set[bytes] = set()
        self._rounds = 0
        self._is_due = False
        self._before = _cuts(self._sets, self._all, self._own, self._w)

    def follow(self, edges: Ints) -> None:
        """In this round, the draft has these of the original's edges."""
        self._edges = edges
        self._rounds += 1
        self._is_due = self._rounds % SEARCH_ROUNDS == 0
        self._narrow()

    def slopes(self, w: Floats, degrees: Floats, usual_error: float) -> tuple[Floats, Floats]:
        """In the pair graph's degrees, and besides in the edges' log weights."""
        own = degrees / self._pair_degree
        if self._is_due:
            self._is_due = False
            self._search(totals(self._edges, w, len(self._w)), own, WATCHED * usual_error)
        cut, times, edges = self._present
        errors = _cuts(self._sets, self._present, own, w) / self._before - 1
        urgency = np.interp(np.abs(errors) / usual_error, (ONSET, URGENT), (0, 1)) ** 2
        crowding = self._sets.means(self._sets.reweighted(urgency).degrees())
        urgency /= np.maximum(crowding, 1)  # sets that are alike share one force
        slopes = LIGHT_FORCE * np.sign(errors) * urgency / self._before
        rows = np.flatnonzero(slopes.take(cut))
        on_rows = -slopes[cut[rows]] * times[rows] * instance_weights(edges[rows], w)
        on_edges = totals(edges[rows].ravel(), on_rows.repeat(edges.shape[1]), len(w))
        return self._sets.reweighted(slopes).degrees() / self._pair_degree, on_edges

    def _search(self, w: Floats, own: Floats, least_error: float) -> None:
        found = self._light.worst_sets(self._light.sharing(w), own, BRISK, self._rng)
        far = (x for x, _ in takewhile(lambda x: x.push > least_error, found) if len(x) > 1)
        new = list(islice((x for x in far if x.tobytes() not in self._known), MOST_NEW))
        if not new:
            return
        self._known.update(x.tobytes() for x in new)
        starts = starts_of(np.array([len(x) for x in new]))
        sets = Hypergraph(len(own), starts, np.concatenate(new).astype(np.int32), np.ones(len(new)))
        shared = self._shared(sets)
        self._before = np.append(self._before, _cuts(sets, shared, self._own, self._w))
        shared = shared._replace(cut=shared.cut + self._sets.m)
        self._all = Shared(*(np.concatenate(both) for both in zip(self._all, shared, strict=True)))
        self._sets = Hypergraph.joined([self._sets, sets])
        self._narrow()

    def _shared(self, sets: Hypergraph) -> Shared:
        listed, edges = self._light.shared
        cut, row, held = _held(sets.starts, sets.members, *listed.incidence, listed.m)
        return Shared(cut, (held - (held < listed.arity)).astype(np.float32), edges[row])

    def _narrow(self) -> None:
        number = np.full(len(self._w), -1, np.int32)
        number[self._edges] = np.arange(len(self._edges))
        cut, times, edges = self._all
        rows = _whole_rows(edges, number)
        self._present = Shared(cut[rows], times[rows], number.take(edges[rows]))


def _cuts(sets: Hypergraph, shared: Shared, own: Floats, w: Floats) -> Floats:
    overcount = totals(shared.cut, shared.times * instance_weights(shared.edges, w), sets.m)
    return sets.sizes * sets.means(own) - overcount


@kernel
def _held(
    starts: Ints, members: Ints, touch_starts: Ints, touching: Ints, rows: int
) -> tuple[Ints, Ints, Ints]:
    """Each set and row that have several vertices in common, and how many."""
    counts = np.zeros(rows, np.int32)
    found = []
    for k in range(len(starts) - 1):
        vertices = members[starts[k] : starts[k + 1]]
        for x in vertices:
            for row in touching[touch_starts[x] : touch_starts[x + 1]]:
                counts[row] += 1
        for x in vertices:
            for row in touching[touch_starts[x] : touch_starts[x + 1]]:
                if counts[row] > 1:
                    found.append((np.int32(k), np.int32(row), counts[row]))
                counts[row] = 0
    out = np.empty((3, len(found)), np.int32)
    for i, (cut, row, held) in enumerate(found):
        out[0, i], out[1, i], out[2, i] = cut, row, held
    return out[0], out[1], out[2]


@kernel
def _whole_rows(edges: Ints, number: Ints) -> Ints:
    """Those whose edges all have a number."""
    rows = np.empty(len(edges) + 1, np.int64)
    count = 0
    for row in range(len(edges)):
        least = 0
        for k in range(edges.shape[1]):
            least = min(least, number[np.uint32(edges[row, k])])
        rows[count] = row
        count += least == 0
    return rows[:count]

"""Builds links from listed instances, a few pairs at a time, and bounds their maximum cuts."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import Pairs
from motifsparse_cli.motifs.enumeration.matcher import Batch
from motifsparse_cli.runtime import (
    Executor,
    Floats,
    Ints,
    Mask,
    distinct,
    inverse_permutation,
    kernel,
    split,
    starts_of,
)
from motifsparse_cli.verify.proofs.links.max_cut import MAX_VERTICES, max_cut_bound, workspace

MAX_ROWS = 1 << 21  # of one link, and about of all that a thread holds
WORK_PER_ROW = 40
SPARSE = 50_000  # a link with fewer rows than its vertices cubed over this is not worth eliminating


class Source(NamedTuple):
    """Instances to build links from."""

    around: Callable[[Ints], Iterator[Batch]]  # see Sums.around
    arity: int
    counts: Ints  # how many hold each pair
    weights: Floats  # of each edge, in the original and in the sparsifier


class _Rows(NamedTuple):
    """Link k is that of root[k] and partner[k]. It has a row for each instance, from starts[k]."""

    root: Ints
    partner: Ints
    starts: Ints
    others: Ints  # an instance's other vertices; -1 pads those of a smaller one
    weights: Floats  # its weight in the original and in the sparsifier


class ListedLinks:
    """A pair's link is built from the instances at its *root*: the end of lesser degree."""

    def __init__(self, pairs: Pairs, degrees: Floats, lean: float, executor: Executor) -> None:
        self._executor = executor
        rank = inverse_permutation(np.argsort(degrees, kind="stable"))
        turned = rank[pairs.u] > rank[pairs.v]
        self.root = np.where(turned, pairs.v, pairs.u)
        self._partner = np.where(turned, pairs.u, pairs.v)
        self._by_root = np.argsort(self.root, kind="stable")
        # Two pairs divide their common terms in inverse proportion to their vertices' lightness.
        self._lightness = np.maximum(degrees / degrees.max(), 1e-100) ** -lean

    def bounds(self, source: Source, mixes: Floats, wanted: Mask) -> Floats:
        """For each mix (x, y) and wanted pair, where an instance weighs x before + y after.

        The bound is infinite for a link that is too large to hold.
        """
        out = np.zeros((len(mixes), len(wanted)))
        huge = source.counts > MAX_ROWS
        out[:, wanted & huge] = np.inf
        built = wanted & ~huge & (source.counts > 0)
        chosen = self._by_root[built[self._by_root]]

        def bound(ids: Ints) -> None:
            rows = self._rows(source, ids)
            out[:, ids] = _bound_links(rows, mixes, self._lightness, workspace())

        work = WORK_PER_ROW * float(source.counts[chosen].sum())
        self._executor.each(bound, list(self._parts(chosen, source.counts[chosen])), work)
        return out

    def _parts(self, chosen: Ints, counts: Ints) -> Iterator[Ints]:
        """Whole roots, as far as they fit: one that is divided is listed once for each part."""
        firsts = np.append(np.flatnonzero(np.diff(self.root[chosen], prepend=-1)), len(chosen))
        starts = starts_of(counts)
        for first, stop in split(WORK_PER_ROW * np.diff(starts[firsts]).astype(float)):
            marks = np.arange(starts[firsts[first]], starts[firsts[stop]], MAX_ROWS)
            ends = distinct(np.append(starts.searchsorted(marks), firsts[stop]))
            yield from (chosen[low:high] for low, high in pairwise(ends.tolist()))

    def _rows(self, source: Source, ids: Ints) -> _Rows:
        starts = starts_of(source.counts[ids])
        others = np.full((starts[-1], source.arity - 2), -1, np.int32)
        rows = _Rows(self.root[ids], self._partner[ids], starts, others, np.empty((starts[-1], 2)))
        cursor = starts[:-1].copy()
        link_at = np.zeros(len(self._lightness), np.int32)
        for batch in source.around(distinct(rows.root)):
            _enter(*batch, source.weights, rows, cursor, link_at)
        assert np.array_equal(cursor, starts[1:]), "a link's instances were miscounted"
        return rows


@kernel
def _enter(
    vertices: Ints, edges: Ints, edge_weights: Floats, rows: _Rows, cursor: Ints, link_at: Ints
) -> None:
    """Enter each instance in the links of its first vertex with each of its others."""
    roots, partners, starts, others, weights = rows
    root = first = stop = -1
    for i in range(len(vertices)):
        if vertices[i, 0] != root:
            root = vertices[i, 0]
            first = int(np.searchsorted(roots, root))
            stop = int(np.searchsorted(roots, root + 1))
            for link in range(first, stop):
                link_at[partners[link]] = link + 1
        before = after = 1.0
        for k in range(edges.shape[1]):
            before *= edge_weights[np.uint32(edges[i, k]), 0]
            after *= edge_weights[np.uint32(edges[i, k]), 1]
        for k in range(1, vertices.shape[1]):
            link = link_at[np.uint32(vertices[i, k])] - 1
            if first <= link < stop:  # else the mark is another root's
                at = np.uint64(min(cursor[link], starts[link + 1] - 1))
                cursor[link] += 1
                weights[at, 0] = before
                weights[at, 1] = after
                for j in range(1, vertices.shape[1] - 1):
                    others[at, j - 1] = vertices[i, j + (j >= k)]


@kernel
def _bound_links(rows: _Rows, mixes: Floats, lightness: Floats, space: Floats) -> Floats:
    out = np.zeros((len(mixes), len(rows.root)))
    number = np.zeros(len(lightness), np.int32)  # within the link, from 1
    members = np.empty(len(lightness), np.int32)
    entries = np.empty(MAX_VERTICES**2)
    for link in range(len(rows.root)):
        others = rows.others[rows.starts[link] : rows.starts[link + 1]]
        weights = rows.weights[rows.starts[link] : rows.starts[link + 1]]
        size = _number_members(others, number, members)
        held = size if size <= MAX_VERTICES and size**3 <= SPARSE * len(others) else 0
        matrix = entries[: held * held].reshape(held, held)
        own = lightness[rows.root[link]] + lightness[rows.partner[link]]
        for k in range(len(mixes)):
            if _has_positive(weights, mixes[k]):
                matrix[:] = 0
                free = _add_rows(others, weights, mixes[k], own, lightness, number, matrix)
                out[k, link] = min(free, max_cut_bound(matrix, space)) if held else free
        for i in range(size):
            number[members[i]] = 0
    return out


@kernel
def _number_members(others: Ints, number: Ints, members: Ints) -> int:
    """In rising order, so that the bound does not depend on the order of the rows."""
    size = 0
    for x in others.ravel():
        if x >= 0 and not number[np.uint32(x)]:
            number[x] = 1
            members[size] = x
            size += 1
    # Insertion: they come nearly sorted, and a link's vertices are a small part of its cost.
    for i in range(size if size <= MAX_VERTICES else 0):
        x = members[i]
        while i and members[i - 1] > x:
            members[i] = members[i - 1]
            i -= 1
        members[i] = x
    for i in range(size):
        number[members[i]] = i + 1
    return size


@kernel
def _has_positive(weights: Floats, mix: Floats) -> bool:
    for row in range(len(weights)):
        if mix[0] * weights[row, 0] + mix[1] * weights[row, 1] > 0:
            return True
    return False


@kernel
def _add_rows(
    others: Ints,
    weights: Floats,
    mix: Floats,
    own: float,
    lightness: Floats,
    number: Ints,
    matrix: Floats,
) -> float:
    """Add the link to the matrix, unless that is empty. Return the sum of the rows' own bounds."""
    free = 0.0
    for row in range(len(others)):
        count = others.shape[1]  # r - 2
        while others[row, count - 1] < 0:
            count -= 1
        most_cut = count * count // 4
        weight = mix[0] * weights[row, 0] + mix[1] * weights[row, 1]
        weight /= (count + 1) * (2 * count if weight > 0 else count + 1 + most_cut)
        largest = total = 0.0
        for i in range(1, count):
            for j in range(i):
                x, y = np.uint32(others[row, i]), np.uint32(others[row, j])
                theirs = lightness[x] + lightness[y]
                share = 2 * theirs / (own + theirs)
                largest = max(largest, share)
                total += share
                if len(matrix):
                    a, b = max(number[x], number[y]), min(number[x], number[y])
                    matrix[np.uint32(a - 1), np.uint32(b - 1)] += weight * share
        free += max(weight, 0.0) * min(total, most_cut * largest)
    return free

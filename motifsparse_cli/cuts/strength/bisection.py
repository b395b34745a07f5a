"""A hyperedge's strength: the largest minimum cut of an induced sub-hypergraph that holds it.

A threshold splits the hyperedges into weak and strong. The strong ones keep their strengths when
the weak are removed, and the weak ones keep theirs when the strong are contracted. So the range of
strengths is bisected, and each hyperedge takes part in only logarithmically many splits.
"""

import math
from itertools import chain
from typing import NamedTuple

import numpy as np

from motifsparse_cli.cuts.strength.splitting import minimum_cut, rounding, weak_hyperedges
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Executor, Floats, Ints, group_by

# With so few vertices, or a range so narrow, minimum cuts are quicker than more bisection.
FEW_VERTICES = 8
NARROW = 1 / 256  # of a doubling
THREADED_MEMBERS = 20_000  # in the mean part; tinier ones would only fight over the interpreter


class _Part(NamedTuple):
    hypergraph: Hypergraph
    ids: Ints  # its hyperedges' numbers in the whole
    low: float  # strengths are at least unit * 2^low, where the unit is the least weight ...
    high: float  # ... and, where exact, below unit * 2^high


def strengths(hypergraph: Hypergraph, executor: Executor, exact: bool = False) -> Floats:
    """Exact, or else the last doubling threshold passed: never higher, rounding aside."""
    result = hypergraph.w.copy()
    if not hypergraph.m:
        return result
    unit = float(hypergraph.w.min())
    top = math.floor(math.log2(hypergraph.degrees().max()) - math.log2(unit) + 1e-9) + 1

    def refine(part: _Part) -> list[_Part]:
        """The parts that remain of this one; what is settled goes into the result."""
        width = part.high - part.low
        if not exact and width <= 1:
            result[part.ids] = np.maximum(result[part.ids], unit * 2**part.low)
            return []
        if exact and (width < NARROW or part.hypergraph.n <= FEW_VERTICES):
            return _split_at_minimum_cuts(part, result)
        middle = part.low + (width // 2 if width >= 2 else width / 2)
        return _split_at(part, unit * 2**middle, middle, exact)

    parts = [_Part(hypergraph, np.arange(hypergraph.m), 0, top)]
    while parts:
        members = sum(len(part.hypergraph.members) for part in parts)
        work = 50 * members if members > THREADED_MEMBERS * len(parts) else 0
        parts = list(chain.from_iterable(executor.each(refine, parts, work)))
    return result


def _split_at(part: _Part, threshold: float, middle: float, exact: bool) -> list[_Part]:
    """The strong hyperedges alone, and the weak ones with the strong contracted."""
    hypergraph = part.hypergraph
    weak = weak_hyperedges(hypergraph, threshold, exact)
    if not weak.any():
        return [part._replace(low=middle)]
    if weak.all():
        return [part._replace(high=middle)]
    strong = hypergraph.subgraph(~weak)
    lower, crossing = hypergraph.subgraph(weak).contracted(strong.components())
    # A hyperedge given up with a certificate may lie inside a strong component after all.
    inside = ~weak
    inside[np.flatnonzero(weak)[~crossing]] = True
    upper = _Part(hypergraph.subgraph(inside).compacted(), part.ids[inside], middle, part.high)
    return [upper, _Part(lower, part.ids[~inside], part.low, middle)] if lower.m else [upper]


def _split_at_minimum_cuts(part: _Part, result: Floats) -> list[_Part]:
    """Settle the hyperedges that are just as strong as their component's minimum cut."""
    hypergraph = part.hypergraph
    component = hypergraph.components()[hypergraph.members[hypergraph.starts[:-1]]]
    starts, order = group_by(component, hypergraph.n)
    parts = []
    for c in np.flatnonzero(np.diff(starts) > 1):  # one alone is as strong as it is heavy
        rows = order[starts[c] : starts[c + 1]]
        piece = hypergraph.subgraph(rows).compacted()
        ids = part.ids[rows]
        least = minimum_cut(piece)
        weak = weak_hyperedges(piece, least * (1 + 4 * rounding(piece)), exact=True)
        result[ids[weak]] = least
        if not weak.all():
            parts.append(
                part._replace(hypergraph=piece.subgraph(~weak).compacted(), ids=ids[~weak])
            )
    return parts

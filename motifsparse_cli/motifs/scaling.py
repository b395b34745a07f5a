"""Keeps products of edge weights inside the range of a float.

Weights are divided by a power of two, which is exact, and results are multiplied back.
"""

from typing import Generic, NamedTuple

import numpy as np

from motifsparse_cli.errors import LimitError, advice, option
from motifsparse_cli.graph import Kind
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.runtime import Floats, Ints

# Products lie within 2^(±MAX_SPAN / 2), so that their sums and their ratios are floats too.
MAX_SPAN = 900


def scale_exponent(motifs: list[Motif], *weights: Floats) -> int:
    """The k for which products of weights / 2^k are safe; zeros do not count.

    A hypergraph has no motif.
    """
    present = np.concatenate([w[w > 0] for w in weights])
    if not len(present):
        return 0
    low, high = np.log2(present.min()), np.log2(present.max())
    factors, name = max(((len(x.edges), x.name) for x in motifs), default=(1, "a hypergraph"))
    if (high - low) * factors > MAX_SPAN:
        digits = MAX_SPAN / factors * np.log10(2)
        raise LimitError(
            f"weights run from {present.min():.3g} to {present.max():.3g}, too wide for floating "
            f"point: for {name} the largest may be 1e{digits:.0f} times the smallest; "
            "drop the lightest edges" + advice(f", or use {option('unweighted')}")
        )
    return round((low + high) / 2)


class Scaled(NamedTuple, Generic[Kind]):
    graph: Kind  # with weights in units of 2^exponent
    exponent: int


def scaled(graph: Kind, motifs: list[Motif]) -> Scaled[Kind]:
    exponent = scale_exponent(motifs, graph.w)
    return Scaled(graph.reweighted(np.ldexp(graph.w, -exponent)), exponent)


def fits(values: Floats, exponent: int | Ints) -> bool:
    """Whether values * 2^exponent can be held at full precision."""
    if np.ndim(exponent) == 0 and values.any():  # the extremes settle it
        values = np.array([values.min(initial=np.inf, where=values > 0), values.max()])
    powers = (np.frexp(values)[1] + exponent)[values > 0]
    return bool(np.all((powers > -1021) & (powers <= 1024)))


def unscale(values: Floats, exponent: int | Ints) -> Floats:
    """values * 2^exponent, or a refusal if that would lose precision."""
    if not fits(values, exponent):
        large = (np.frexp(values)[1] + exponent)[values > 0].max() > 1024
        raise LimitError(
            f"some results are too {'large' if large else 'small'} for floating point; "
            "multiply the input's weights by a constant that brings them nearer to 1"
        )
    return np.ldexp(values, exponent)

"""The weight across real cuts, for a motif that is a core with two legs. Nothing is subtracted."""

import numpy as np

from motifsparse_cli.motifs.implicit.legs import Legs
from motifsparse_cli.motifs.implicit.motif_form import Layout
from motifsparse_cli.runtime import Floats, Ints, kernel
from motifsparse_cli.runtime.vectors import WIDTH, load, plus, store, times, where


def cuts_of_two_legs(
    layout: Layout, w: Floats, sides: Ints, first: int, stop: int, out: Floats
) -> None:
    """Add these parts' weight across len(out) cuts. Bit k of sides[vertex] is for the k-th."""
    for part in layout.parts(first, stop):
        for bit in range(0, len(out), WIDTH):
            lanes = out[bit : bit + WIDTH]
            lanes += _cut_sums(part, w, sides, bit)[: len(lanes)]


@kernel
def _cut_sums(part: Legs, w: Floats, sides: Ints, bit: int) -> Floats:
    """A leg that a cut parts from the core crosses with every earlier one; else with such ones."""
    starts, cores, legs = part
    out = np.zeros((1, WIDTH))
    zeros = total = load(out, 0)
    ones = load(np.ones((1, WIDTH)), 0)
    width = legs.shape[1]
    for k in range(len(cores)):
        side = sides[cores[k, 0]]
        split = side ^ sides[cores[k, 1]]
        crossing = zeros
        for own in range(1, width, 2):
            other = width - 1 - own
            earlier = 0.0
            earlier_astray = zeros
            for i in range(np.uint64(starts[k]), np.uint64(starts[k + 1])):
                astray = (split | (side ^ sides[legs[i, 0]])) >> bit
                partners = where(astray, times(earlier, ones), earlier_astray)
                crossing = plus(crossing, w[legs[i, own]] * w[legs[i, own + 1]], partners)
                weight = w[legs[i, other]] * w[legs[i, other + 1]]
                earlier_astray = where(astray, plus(earlier_astray, weight, ones), earlier_astray)
                earlier += weight
        total = plus(total, w[cores[k, 2]], crossing)
    store(out, 0, total)
    return out[0]

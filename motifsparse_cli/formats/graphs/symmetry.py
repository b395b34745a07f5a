"""Whether the entries of an adjacency structure mirror each other."""

import numpy as np

from motifsparse_cli.runtime import Floats, Ints


def unmirrored(u: Ints, v: Ints, w: Floats | None) -> Ints:
    """Entries at which the structure and its transpose, both sorted, differ."""
    forward, backward = np.lexsort((v, u)), np.lexsort((u, v))
    differs = (u[forward] != v[backward]) | (v[forward] != u[backward])
    if w is not None:  # a NaN has an error of its own
        differs |= ~np.isclose(w[forward], w[backward], 0, 0, equal_nan=True)
    return forward[differs]

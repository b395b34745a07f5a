"""Shows that a large Laplacian with signed weights is positive, except with a tiny probability.

After k Lanczos steps from a random start, an extreme Ritz value misses its end of the spectrum by
more than e times the spectrum's width with probability at most 1.648 sqrt(n) exp(-(2k - 1) sqrt(e))
(Kuczyński, Woźniakowski). The matrix is whitened by the approximate factor, which keeps the signs
of its eigenvalues whatever the factor's error, and needs no inner solves.

The theorem is for exact arithmetic. The guards against rounding here are margins, not proofs.
"""

import math

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal

from motifsparse_cli.linalg import Laplacian, currents
from motifsparse_cli.runtime import Floats, Mask

FAILURE_PROBABILITY = 1e-9
MAX_TESTS = 1000  # the probability covers this many tests: all that one motif's proof can take
MISS = 0.002  # e, above
MAX_STIFFNESS = 1e16  # beyond it, rounding in the solves could pass for a margin


def is_positive(laplacian: Laplacian, w: Floats, within: Mask, rng: np.random.Generator) -> bool:
    """Whether it is so on the components `within`; w must be zero elsewhere."""
    factor = laplacian.factor
    free = within & (factor.scale > 0)
    odds = 2 * MAX_TESTS * 1.648 * math.sqrt(free.sum()) / FAILURE_PROBABILITY
    steps = math.ceil((math.log(odds) / math.sqrt(MISS) + 1) / 2)
    vector: Floats = rng.standard_normal(len(free)) * free
    vector /= np.linalg.norm(vector)
    previous = np.zeros_like(vector)
    diagonal = []
    beside = [0.0]  # the off-diagonal
    for _ in range(steps):
        image = factor.whiten(currents(laplacian.pairs, w, factor.potentials(vector)))
        image -= beside[-1] * previous
        diagonal.append(image @ vector)
        image -= diagonal[-1] * vector
        beside.append(float(np.linalg.norm(image)))
        if not math.isfinite(beside[-1]):
            return False
        if beside[-1] == 0:
            break
        previous, vector = vector, image / beside[-1]
    ritz = eigvalsh_tridiagonal(np.array(diagonal), np.array(beside[1:-1]))
    width = (ritz[-1] - ritz[0]) / (1 - 2 * MISS)
    return bool(ritz[0] > MISS * width)

"""Shows that a large Laplacian with signed weights is positive, except with a tiny probability.

After k Lanczos steps from a random start, an extreme Ritz value misses its end of the spectrum by
more than e times the spectrum's width with probability at most 1.648 sqrt(n) exp(-(2k - 1) sqrt(e))
(Kuczyński, Woźniakowski). The matrix is whitened by the approximate factor, which keeps the signs
of its eigenvalues whatever the factor's error, and needs no inner solves.

The theorem is for exact arithmetic. The guards against rounding here are margins, not proofs.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal

from motifsparse_cli.linalg import Laplacian
from motifsparse_cli.runtime import Floats, Mask

FAILURE_PROBABILITY = 1e-9
MAX_TESTS = 1000  # the probability covers this many tests: all that one motif's proof can take
MISSES = tuple(0.002 * 1.4**k for k in reversed(range(12)))  # e, above; a clear gap is shown early
MAX_STIFFNESS = 1e16  # beyond it, rounding in the solves could pass for a margin


def is_positive(
    laplacian: Laplacian,
    product: Callable[[Floats], Floats],
    within: Mask,
    rng: np.random.Generator,
) -> bool:
    """Whether the matrix with this product is so, on the Laplacian's components `within`."""
    factor = laplacian.factor
    free = within & (factor.scale > 0)
    chances = 2 * MAX_TESTS * len(MISSES)  # to err: at either end, in any test, at any look
    odds = chances * 1.648 * math.sqrt(free.sum()) / FAILURE_PROBABILITY
    looks = {math.ceil((math.log(odds) / math.sqrt(miss) + 1) / 2): miss for miss in MISSES}
    vector: Floats = rng.standard_normal(len(free)) * free
    vector /= np.linalg.norm(vector)
    previous = np.zeros_like(vector)
    diagonal = []
    beside = [0.0]  # the off-diagonal
    for step in range(1, max(looks) + 1):
        image = factor.whiten(product(factor.potentials(vector))) * free
        image -= beside[-1] * previous
        diagonal.append(image @ vector)
        image -= diagonal[-1] * vector
        beside.append(float(np.linalg.norm(image)))
        if not math.isfinite(beside[-1]):
            return False
        is_complete = beside[-1] == 0  # further steps would find nothing new
        if is_complete or step in looks:
            miss = MISSES[-1] if is_complete else looks[step]
            ritz = eigvalsh_tridiagonal(np.array(diagonal), np.array(beside[1:-1]))
            width = (ritz[-1] - ritz[0]) / (1 - 2 * miss)
            if ritz[0] > miss * width:
                return True
            # More steps only widen the range, so the last look would fail too.
            if is_complete or ritz[0] <= MISSES[-1] * (ritz[-1] - ritz[0]):
                return False
        previous, vector = vector, image / beside[-1]
    return False

"""The one scale of what is large.

*Haste* is 1 for a small job, and grows with the root of a larger one's size. Whatever trades time
for a slightly smaller result or a slightly closer estimate divides its steps, or multiplies its
tolerance, by it. No bound depends on it. `--effort quick` adds haste at any size.
"""

import math

SMALL = 100_000  # vertex pairs
TERMS_PER_PAIR = 50  # terms of a sum over instances that cost a run about as much as one pair
MOST = 6  # so that quality does not fade away on the largest graphs
QUICK = 4


def haste(pairs: float, quick: bool = False) -> float:
    """For a job that passes over so many vertex pairs, again and again."""
    by_size = min(max(1, math.sqrt(pairs / SMALL)), MOST)
    return min(QUICK * by_size, 2 * MOST) if quick else by_size

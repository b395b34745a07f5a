"""Sorts a root's wedges by their far ends. A *bucket* holds those with one end."""

import numpy as np

from motifsparse_cli.runtime import Ints, kernel


@kernel
def sort_wedges(
    first_starts: Ints,
    onward_starts: Ints,
    ends: Ints,
    root: int,
    limit: int,
    filled: int,
    spans: Ints,
    wedges: Ints,
    far_ends: Ints,
) -> int:
    """A counting sort of the wedges from the root to ends under `limit`; returns how many ends.

    It touches only the ends that it meets, since a pass over all would cost n for each root.
    """
    count = 0
    for first in range(first_starts[root], first_starts[root + 1]):
        middle = ends[first]
        for last in range(np.uint64(onward_starts[middle]), np.uint64(onward_starts[middle + 1])):
            end = ends[last]
            if end >= limit:
                break
            far_ends[np.uint64(count)] = end
            count += int(spans[end, 1] == 0 and end != root)
            spans[end, 1] += 1
    for end in far_ends[:count]:
        size = spans[end, 1]
        spans[end, 0] = spans[end, 1] = filled
        filled += size
    spans[root, 1] = filled  # the wedges that lead back go last, and are forgotten
    for first in range(first_starts[root], first_starts[root + 1]):
        middle = ends[first]
        for last in range(np.uint64(onward_starts[middle]), np.uint64(onward_starts[middle + 1])):
            end = ends[last]
            if end >= limit:
                break
            at = spans[end, 1]
            wedges[at, 0], wedges[at, 1], wedges[at, 2] = middle, first, last
            spans[end, 1] = at + 1
    spans[root, 1] = 0
    return count

"""A root's neighbourhood as small matrices, and the placements of the core in it."""

from typing import NamedTuple

import numpy as np

from motifsparse_cli.graph import first_from
from motifsparse_cli.motifs.closed.terms import APART, Host
from motifsparse_cli.runtime import Floats, Ints, Mask, kernel


class Cone(NamedTuple):
    """The roles are the root, the rest of the core, x and y."""

    kinds: Ints  # [i, j]: of the dyad from role i to role j
    above: Mask  # [i, j]: role j takes a higher position than role i, to meet an instance once
    twins: bool  # a symmetry swaps x and y
    upward: bool  # the root is the lowest vertex of every instance
    has_cells: bool


@kernel
def neighbourhood(host: Host, cone: Cone, root: int) -> Ints:
    """The root and the neighbours that can share an instance with it, rising; or none, if few."""
    first, stop = host.row_starts[root], host.row_starts[root + 1]
    middle = first_from(host.neighbours, first, stop, root)
    first = middle if cone.upward else first
    out = np.empty(1 + stop - first, np.int64)
    out[middle - first] = root
    for slot in range(first, stop):
        out[slot - first + int(slot >= middle)] = host.neighbours[slot]
    return out if len(out) >= len(cone.kinds) else out[:0]


@kernel
def list_cells(host: Host, cone: Cone, first: int, stop: int, u: Ints, v: Ints) -> None:
    """All pairs of each neighbourhood, as its lower triangle has them."""
    cell = 0
    for root in range(first, stop):
        vertices = neighbourhood(host, cone, root)
        for i in range(len(vertices)):
            for j in range(i):
                u[cell], v[cell] = host.vertex[vertices[i]], host.vertex[vertices[j]]
                cell += 1


@kernel
def local_dyads(host: Host, vertices: Ints, index_of: Ints) -> Ints:
    """[kind, i, j]: the dyad between two of the vertices, or the one that weighs 0.

    `index_of` is all zeros before and after. It counts from the end, so that other vertices land
    in a spare last column, with no branch.
    """
    starts, ends = host.starts, host.ends
    size = len(vertices)
    dyads = np.full((len(starts), size, size + 1), len(ends) + 1, np.uint32)
    for i in range(size):
        index_of[vertices[i]] = size - i
    for kind in range(len(starts)):
        for i in range(size):
            first, stop = starts[kind, vertices[i]], starts[kind, vertices[i] + 1]
            row = dyads[kind, i]
            if stop - first < 16 * size:
                for dyad in range(
                    np.uint64(first_from(ends, first, stop, vertices[0])), np.uint64(stop)
                ):
                    row[np.uint32(size - index_of[ends[dyad]])] = dyad
                continue
            for j in range(size):  # a hub's row is searched, not read
                first = first_from(ends, first, stop, vertices[j])
                if first < stop and ends[first] == vertices[j]:
                    row[j] = first
    for i in range(size):
        index_of[vertices[i]] = 0
    return dyads


@kernel
def local_weights(dyads: Ints, w: Floats) -> Floats:
    """A matrix for each kind of dyad; the last, for APART, is 1 off its diagonal."""
    kinds, size, _ = dyads.shape
    out = np.ones((kinds + 1, size, size))
    for i in range(size):
        out[APART, i, i] = 0
        for kind in range(kinds):
            for j in range(size):
                out[kind, i, j] = w[dyads[kind, i, j]]
    return out


@kernel
def cores_within(cone: Cone, weights: Floats, root: int) -> Ints:
    """The placements of the core that have weight, as rows of indices in the neighbourhood."""
    size = weights.shape[1]
    cores = np.full((1, len(cone.kinds) - 2), root, np.int32)
    for role in range(1, cores.shape[1]):
        longer = np.empty((len(cores) * size, cores.shape[1]), np.int32)
        count = 0
        for row in range(len(cores)):
            for x in range(lowest_index(cone, cores[row], role, role), size):
                fits = True
                for i in range(role):
                    longer[count, i] = cores[row, i]
                    fits &= weights[cone.kinds[i, role], cores[row, i], x] != 0
                longer[count, role] = x
                count += int(fits)
        cores = longer[:count]
    return cores


@kernel
def lowest_index(cone: Cone, core: Ints, placed: int, role: int) -> int:
    """The lowest index that a role can take, once so many roles are placed."""
    lowest = 0
    for i in range(placed):
        lowest = max(lowest, core[i] + 1 if cone.above[i, role] else 0)
    return lowest

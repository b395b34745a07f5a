"""A cone's sums onto dyads and cells."""

import numpy as np

from motifsparse_cli.graph import first_from
from motifsparse_cli.motifs.closed.cones.factors import (
    ROWS,
    between,
    candidates,
    closed,
    first_column,
    transposed,
)
from motifsparse_cli.motifs.closed.cones.neighbourhoods import (
    Cone,
    cores_within,
    local_dyads,
    local_weights,
    neighbourhood,
)
from motifsparse_cli.motifs.closed.terms import APART, Host
from motifsparse_cli.runtime import Floats, Ints, kernel


@kernel
def add_cone_sums(
    host: Host,
    cone: Cone,
    first: int,
    stop: int,
    w: Floats,
    g: Floats,
    g_on_cells: Floats,
    out: Floats,
    on_cells: Floats,
) -> None:
    """As Part.add. Twins meet each instance in both orders: x's credit then covers y's."""
    kinds = cone.kinds
    x_role, y_role = len(kinds) - 2, len(kinds) - 1
    share = 0.5 if cone.twins else 1.0
    index_of = np.zeros(len(host.vertex), np.int32)
    cell = 0
    for root in range(first, stop):
        # Build the neighbourhood's matrices.
        vertices = neighbourhood(host, cone, root)
        size = len(vertices)
        if not size:
            continue
        cells = slice(cell, cell + (size * (size - 1) // 2 if cone.has_cells else 0))
        cell = cells.stop
        dyads = local_dyads(host, vertices, index_of)
        weights = local_weights(dyads, w)
        local_g = _local_g(dyads, g, g_on_cells[cells])
        sums = np.zeros(weights.shape)
        every_core = cores_within(cone, weights, first_from(vertices, 0, size, root))
        for top in range(0, len(every_core), ROWS):
            # Multiply, for some cores.
            cores = every_core[top : top + ROWS]
            left = first_column(cone, cores)
            if size - left < 2:
                continue
            f = candidates(cone, weights, local_g, cores, x_role, left)
            h = candidates(cone, weights, local_g, cores, y_role, left)
            m = between(cone, weights, local_g, left)
            for_x = closed(f, h, m if cone.twins else transposed(m))
            for_pairs = closed(m, transposed(f), h)
            # Credit the dyads of each role.
            _credit(kinds[:, x_role], cores, left, for_x, sums)
            if not cone.twins:
                _credit(kinds[:, y_role], cores, left, closed(h, f, m), sums)
            for i in range(size - left):
                line = sums[kinds[x_role, y_role], left + i, left:]
                for j in range(len(line)):
                    line[j] += share * for_pairs[i, j]
            for row in range(len(cores)):
                total = share * for_x[row].sum()
                for j in range(x_role):
                    for i in range(j):
                        sums[kinds[i, j], cores[row, i], cores[row, j]] += total
        _scatter(dyads, sums, out, on_cells[cells])


@kernel
def _local_g(dyads: Ints, g: Floats, g_on_cells: Floats) -> Floats:
    """g among a neighbourhood: from its cells if it has them, and otherwise from its dyads."""
    size = dyads.shape[1] if len(g) else 0
    out = np.zeros((size, size))
    for i in range(size):
        for j in range(i):
            if len(g_on_cells):
                out[i, j] = g_on_cells[i * (i - 1) // 2 + j]
            for kind in range(len(dyads)):
                out[i, j] = g[dyads[kind, i, j]] if dyads[kind, i, j] < len(g) - 1 else out[i, j]
            out[j, i] = out[i, j]
    return out


@kernel
def _credit(kinds: Ints, cores: Ints, first: int, credits: Floats, sums: Floats) -> None:
    """Add a free role's credits at its dyads with the core."""
    for row in range(len(cores)):
        for i in range(cores.shape[1]):
            line = sums[kinds[i], cores[row, i], first:]
            for x in range(len(line)):
                line[x] += credits[row, x]


@kernel
def _scatter(dyads: Ints, sums: Floats, out: Floats, on_cells: Floats) -> None:
    kinds, size, _ = dyads.shape
    for i in range(size):
        for kind in range(kinds):
            for j in range(size):
                if sums[kind, i, j] != 0:
                    out[dyads[kind, i, j]] += sums[kind, i, j]
        for j in range(i if len(on_cells) else 0):
            on_cells[i * (i - 1) // 2 + j] = sums[APART, i, j] + sums[APART, j, i]

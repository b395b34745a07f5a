"""The weight of a cone's instances across cuts."""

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
from motifsparse_cli.motifs.closed.terms import Host
from motifsparse_cli.runtime import Floats, Ints, kernel


@kernel
def add_cone_cuts(
    host: Host, cone: Cone, first: int, stop: int, w: Floats, sides: Ints, out: Floats
) -> None:
    """As Part.add_cuts. A vertex is *astray* in a cut that parts it from the root."""
    x_role, y_role = len(cone.kinds) - 2, len(cone.kinds) - 1
    share = 0.5 if cone.twins else 1.0
    index_of = np.zeros(len(host.vertex), np.int32)
    no_g = np.zeros((0, 0))
    for root in range(first, stop):
        vertices = neighbourhood(host, cone, root)
        size = len(vertices)
        astray = np.empty(size, np.int64)
        splitting = 0  # the cuts that split the neighbourhood
        for i in range(size):
            astray[i] = sides[vertices[i]] ^ sides[root]
            splitting |= astray[i]
        if not splitting:
            continue
        weights = local_weights(local_dyads(host, vertices, index_of), w)
        every_core = cores_within(cone, weights, first_from(vertices, 0, size, root))
        for top in range(0, len(every_core), ROWS):
            cores = every_core[top : top + ROWS]
            left = first_column(cone, cores)
            if size - left < 2:
                continue
            f = candidates(cone, weights, no_g, cores, x_role, left)
            h = candidates(cone, weights, no_g, cores, y_role, left)
            m = between(cone, weights, no_g, left)
            for_x = closed(f, h, m if cone.twins else transposed(m))
            for_y = for_x if cone.twins else closed(h, f, m)
            totals = np.zeros(len(cores))
            split = np.zeros(len(cores), np.int64)
            for row in range(len(cores)):
                totals[row] = for_x[row].sum()
                for i in cores[row]:
                    split[row] |= astray[i]
            for cut in range(len(out)):
                if splitting >> cut & 1:
                    given = f[0], h[0], m[0], for_x, for_y
                    out[cut] += share * _crossing(*given, totals, split, astray[left:], cut)


@kernel
def _crossing(
    f: Floats,
    h: Floats,
    m: Floats,
    for_x: Floats,
    for_y: Floats,
    totals: Floats,
    split: Ints,
    astray: Ints,
    cut: int,
) -> float:
    """The weight of some cores' instances across one cut.

    Beside a core that is not split, it is that with x astray, plus that with y astray, less that
    with both. The last is at most half of the others, so little precision is lost; and it needs
    only the rows of one side and the columns of the other, at most 4/27 of a full product.
    """
    crossing = 0.0
    rows, columns = np.empty(len(split), np.uint32), np.empty(len(astray), np.uint32)
    height = width = 0
    for row in range(len(split)):
        rows[height] = row
        height += 1 - (split[row] >> cut & 1)
        crossing += totals[row] if split[row] >> cut & 1 else 0.0
    for x in range(len(astray)):
        columns[width] = x
        width += astray[x] >> cut & 1
    if not height or not width:
        return crossing
    rows, columns = rows[:height], columns[:width]
    paths = np.dot(_picked(f, rows, columns), _picked(m, columns, columns))
    for i, core in enumerate(rows):
        line = 0.0
        for j, end in enumerate(columns):
            line += for_x[core, end] + for_y[core, end] - paths[i, j] * h[core, end]
        crossing += line
    return crossing


@kernel
def _picked(matrix: Floats, rows: Ints, columns: Ints) -> Floats:
    out = np.empty((len(rows), len(columns)))
    for i, row in enumerate(rows):
        for j, column in enumerate(columns):
            out[i, j] = matrix[row, column]
    return out

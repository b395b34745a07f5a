"""The matrices F, H and M for some cores, and their products."""

import numpy as np

from motifsparse_cli.motifs.closed.cones.neighbourhoods import (
    Cone,
    lowest_index,
)
from motifsparse_cli.runtime import Floats, Ints, kernel

ROWS = 96  # of F at a time: tall enough for BLAS, and short enough to follow a triangle


@kernel
def first_column(cone: Cone, cores: Ints) -> int:
    placed = cores.shape[1]
    first = 1 << 62
    for core in cores:
        first = min(
            first,
            lowest_index(cone, core, placed, placed),
            lowest_index(cone, core, placed, placed + 1),
        )
    return first


@kernel
def candidates(
    cone: Cone, weights: Floats, g: Floats, cores: Ints, role: int, first: int
) -> Floats:
    """F for the role x, or H for y, from a first column on. F has the core's own weight too."""
    placed = cores.shape[1]
    width = weights.shape[1] - first
    out = np.zeros((2 if len(g) else 1, len(cores), width))
    for row in range(len(cores)):
        core = cores[row]
        weight, slope = 1.0, 0.0
        for j in range(placed if role == placed else 0):
            for i in range(j):
                weight *= weights[cone.kinds[i, j], core[i], core[j]]
                slope += g[core[i], core[j]] if len(g) else 0.0
        lowest = lowest_index(cone, core, placed, role)
        line, slopes = out[0, row, lowest - first :], out[-1, row, lowest - first :]
        line[:] = weight
        for i in range(placed):
            factors = weights[cone.kinds[i, role], core[i], lowest:]
            for x in range(len(line)):
                line[x] *= factors[x]
        if len(g):
            for i in range(placed):
                added = g[core[i], lowest:]
                for x in range(len(line)):
                    slopes[x] += line[x] * (added[x] + slope if i == 0 else added[x])
    return out


@kernel
def between(cone: Cone, weights: Floats, g: Floats, first: int) -> Floats:
    """M, from a first row and column on."""
    width = weights.shape[1] - first
    out = np.empty((2 if len(g) else 1, width, width))
    for i in range(width):
        line = weights[cone.kinds[-2, -1], first + i, first:]
        for j in range(width):
            out[0, i, j] = line[j]
        for j in range(width if len(g) else 0):
            out[1, i, j] = line[j] * g[first + i, first + j]
    return out


@kernel
def closed(own: Floats, left: Floats, right: Floats) -> Floats:
    """own * (left @ right); or with slopes, the slope of that by the product rule."""
    paths = np.dot(left[0], right[0])
    if len(own) == 1:
        for i in range(paths.shape[0]):
            for j in range(paths.shape[1]):
                paths[i, j] *= own[0, i, j]
        return paths
    one, other = np.dot(left[1], right[0]), np.dot(left[0], right[1])
    for i in range(paths.shape[0]):
        for j in range(paths.shape[1]):
            paths[i, j] = own[1, i, j] * paths[i, j] + own[0, i, j] * (one[i, j] + other[i, j])
    return paths


@kernel
def transposed(layers: Floats) -> Floats:
    out = np.empty((len(layers), layers.shape[2], layers.shape[1]))
    for layer in range(len(out)):
        for i in range(out.shape[1]):
            for j in range(out.shape[2]):
                out[layer, i, j] = layers[layer, j, i]
    return out

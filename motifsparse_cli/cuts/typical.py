"""Samples of ordinary cuts, for a report to show beside the worst ones."""

import numpy as np

from motifsparse_cli.cuts.cut import Candidate, Cut
from motifsparse_cli.runtime import Floats, Ints

VERTICES = 300
SETS = 64  # they take one pass together


def single_vertices(cuts: Floats, rng: np.random.Generator) -> list[Cut]:
    """`cuts` has each vertex's cut in the original, and below that in the sparsifier."""
    present = np.flatnonzero(cuts[0])
    chosen = rng.choice(present, min(VERTICES, len(present)), replace=False)
    before, after = cuts
    return [Cut(np.array([x]), float(before[x]), float(after[x]), "vertex") for x in chosen]


def level_sets(
    potentials: dict[str, Floats], vertices: Ints, rng: np.random.Generator
) -> list[Candidate]:
    """For each family, the highest or lowest vertices of its columns: from two to half of all."""
    if len(vertices) < 4:
        return []
    sets = []
    for family, columns in potentials.items():
        sizes = np.geomspace(2, len(vertices) // 2, SETS // len(potentials)).round().astype(int)
        for size in sizes:
            level = columns[vertices, rng.integers(columns.shape[1])] * rng.choice([-1, 1])
            sets.append(Candidate(family, np.sort(vertices[np.argpartition(level, size)[:size]])))
    return sets

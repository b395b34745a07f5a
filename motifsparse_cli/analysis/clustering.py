"""Clusters by motif conductance (Benson, Gleich, Leskovec), or by thresholding similarities."""

from functools import partial

import numpy as np
from scipy.linalg import qr
from scipy.sparse.linalg import LinearOperator, eigsh

from motifsparse_cli.cuts.crossing import crossing_weights
from motifsparse_cli.cuts.search import prefix_cuts
from motifsparse_cli.errors import InputError
from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scaled
from motifsparse_cli.motifs.similarity import Similarity
from motifsparse_cli.runtime import Floats, Ints, Mask, inverse_permutation, totals
from motifsparse_cli.verify.reference import Reference

UNASSIGNED = -1
MINOR = (
    0.01  # a component with less of the largest one's volume does not count towards the clusters
)
LLOYD_STEPS = 50


class MotifClusters:
    def __init__(
        self, graph: Graph, motif: Motif, planner: Planner, seed: int, induced: bool = False
    ) -> None:
        graph, exponent = scaled(graph, [motif])
        w, self._rng = graph.w, np.random.default_rng(seed)
        reference = Reference(planner.instances(graph, motif, induced), w, exponent, self._rng)
        self._laplacian, self._executor, model = (
            reference.laplacian,
            planner.executor,
            reference.model,
        )
        if not self._laplacian.w.any():
            kind = "induced instance" if induced else "instance"
            raise InputError(f"the graph has no {kind} of {motif.name}; choose another --motif")
        self._volume = self._laplacian.degrees / (motif.size - 1)  # the instances at each vertex
        self._accumulate = partial(
            model.accumulate, held=model.in_memory(w, self._laplacian.w), after=w
        )

    def spectral(self, count: int) -> Ints:
        """`count` clusters, and one more for each minor component."""
        component = self._laplacian.component
        volumes = totals(component, self._volume, 0)
        major = (volumes >= MINOR * volumes.max())[component]
        pieces, clusters = len(np.unique(component[major])), component.astype(np.int64)
        if count > major.sum():
            raise InputError(
                f"--clusters {count} is more than the {major.sum():,} vertices to cluster"
            )
        if count > pieces:
            modes = self._slowest_modes(major, count - pieces)
            if count == 2:
                found: Ints = self._sweep(modes[:, 0], major).astype(np.int64)
            else:
                own = component[major, None] == np.unique(component[major])
                flat = own / np.sqrt(self._laplacian.degrees[major] @ own)
                found = _k_means(np.column_stack([flat, modes]))
            clusters[major] = len(volumes) + found
        return by_size(clusters, self._volume > 0)

    def conductances(self, clusters: Ints, count: int) -> Floats:
        """Of the first `count` clusters: the true motif cut over its lighter side's volume."""
        sets = [np.flatnonzero(clusters == k) for k in range(count)]
        cuts = crossing_weights(self._accumulate, len(clusters), sets)[:, 0]
        sides = [
            min(self._volume[clusters == k].sum(), self._volume[clusters != k].sum())
            for k in range(count)
        ]
        return np.divide(cuts, sides, out=np.zeros(count), where=cuts > 0)

    def _slowest_modes(self, major: Mask, count: int) -> Floats:
        """The normalised Laplacian's lowest non-trivial eigenvectors, as potentials on `major`.

        They are the highest of its inverse, where they stand far apart and are found quickly.
        """
        laplacian, size = self._laplacian, int(major.sum())
        self._executor.require(
            64 * size * count, f"finding {count:,} eigenvectors", "ask for fewer --clusters"
        )
        degrees, group = laplacian.degrees[major], laplacian.component[major]
        root, volume = np.sqrt(degrees), totals(group, degrees, 0)[group]

        def centred(x: Floats) -> Floats:
            return x - totals(group, degrees * x, 0)[group] / volume

        def inverse(x: Floats) -> Floats:
            injected = np.zeros(len(major))
            injected[major] = degrees * centred(x.ravel() / root)
            return root * centred(laplacian.solve(injected, tolerance=1e-10)[major])

        operator = LinearOperator((size, size), inverse, dtype=float)
        vectors = eigsh(operator, count, which="LA", v0=self._rng.standard_normal(size), tol=1e-8)[
            1
        ]
        return vectors[:, ::-1] / root[:, None]

    def _sweep(self, potential: Floats, major: Mask) -> Mask:
        """The prefix of least conductance in the one major component."""
        order = np.flatnonzero(major)[np.argsort(potential, kind="stable")]
        rank = inverse_permutation(np.concatenate([order, np.flatnonzero(~major)]))
        cuts, volume = prefix_cuts(self._accumulate, rank)[: len(order) - 1, 0], self._volume[order]
        lesser = np.minimum(volume.cumsum()[:-1], volume[::-1].cumsum()[-2::-1])
        return rank[major] <= np.argmin(cuts / lesser)


def _k_means(points: Floats) -> Ints:
    """On the unit sphere, from the rows that pivoted QR finds most unlike: no luck is involved."""
    points = points / np.linalg.norm(points, axis=1, keepdims=True)
    count = points.shape[1]
    seeds = qr(points.T, mode="r", pivoting=True)[1][:count]
    centres, nearest = points[seeds], np.full(len(points), -1)
    for _ in range(LLOYD_STEPS):
        update = np.argmax(points @ centres.T - (centres**2).sum(axis=1) / 2, axis=1)
        if np.array_equal(update, nearest) or (len(np.unique(update)) < count and nearest[0] >= 0):
            break
        nearest, sums = update, np.zeros_like(centres)
        np.add.at(sums, nearest, points)
        centres = sums / np.maximum(1, np.bincount(nearest, minlength=count))[:, None]
    return nearest


def by_threshold(graph: Graph, measure: str, threshold: float, planner: Planner) -> Ints:
    """The components of the edges whose similarity reaches the threshold."""
    similarity, pairs = Similarity(graph, planner), Pairs(graph.n, graph.u, graph.v)
    component = pairs.components(getattr(similarity, measure) >= threshold)
    return by_size(component, pairs.degrees(similarity.triangles) > 0)


def by_size(clusters: Ints, assigned: Mask) -> Ints:
    """Renumbered from 0, largest first; of equals, the one whose vertex comes first."""
    _, first, which, sizes = np.unique(
        clusters[assigned], return_index=True, return_inverse=True, return_counts=True
    )
    numbers = np.full(len(clusters), UNASSIGNED)
    numbers[assigned] = inverse_permutation(np.lexsort((first, -sizes)))[which]
    return numbers


def agreement(clusters: Ints, truth: Ints) -> dict[str, float | int | None]:
    """NMI and ARI, over the vertices that have both a cluster and a known community."""
    import igraph

    both = (clusters != UNASSIGNED) & (truth >= 0)
    pair = [np.unique(x[both], return_inverse=True)[1].tolist() for x in (clusters, truth)]
    scores: dict[str, float | int | None] = {"vertices": int(both.sum())}
    for key, method in (("nmi", "nmi"), ("ari", "adjusted_rand")):
        score = igraph.compare_communities(*pair, method=method) if both.sum() > 1 else np.nan
        scores[key] = score if np.isfinite(score) else None
    return scores

"""Clusters by motif conductance, from the pair graph's eigenvectors (Benson, Gleich, Leskovec)."""

from inspect import signature
from typing import NamedTuple

import numpy as np
from scipy.linalg import qr
from scipy.sparse.linalg import LinearOperator, eigsh

from motifsparse_cli.analysis.clustering import by_size
from motifsparse_cli.analysis.motif_cuts import MotifCuts
from motifsparse_cli.cuts.sweep import prefix_cuts
from motifsparse_cli.cuts.weighed import Weighed
from motifsparse_cli.errors import InputError, option
from motifsparse_cli.graph.crossing import WORD
from motifsparse_cli.linalg import Laplacian
from motifsparse_cli.runtime import Floats, Ints, Mask, inverse_permutation, totals

MINOR = 0.01  # a component with less of the largest one's instances is a stray
# A mode with so high an eigenvalue parts nothing: a clique's are about 1.
STRUCTURELESS = 0.8
LLOYD_STEPS = 50


class Profile(NamedTuple):
    """Of a sweep: the conductance of each prefix."""

    conductances: Floats
    best: int
    is_exact: bool  # or else they are the pair graph's, which are no lower


class SpectralClusters:
    profile: Profile | None = None  # once a sweep has divided the graph

    def __init__(self, cuts: MotifCuts, seed: int) -> None:
        self._cuts = cuts
        self._executor = cuts.executor
        self._rng = np.random.default_rng(seed)
        self._laplacian = Laplacian(*cuts.pair_graph, self._rng.spawn(2)[1])
        self._volume = cuts.volumes

    def divide(self, count: int) -> Ints:
        """`count` clusters, and one more for each stray component.

        The largest strays do count if that saves cutting what has no structure, such as a clique.
        """
        component = self._laplacian.component
        sizes = self._component_sizes()
        ranked = np.argsort(-sizes, kind="stable")[: np.count_nonzero(sizes)]
        pieces = int(np.count_nonzero(sizes >= MINOR * sizes.max()))
        major = np.isin(component, ranked[:pieces])
        if count > major.sum():
            raise InputError(
                f"{option('clusters', count)} is more than the {major.sum():,} vertices to cluster"
            )
        modes, idle = self._slowest_modes(major, count - pieces)
        admitted = ranked[: pieces + idle]
        if len(admitted) > pieces:
            wider = np.isin(component, admitted)
            fewer, idle = self._slowest_modes(wider, count - len(admitted))
            if not idle:
                major, modes = wider, fewer
        clusters = component.astype(np.int64)
        if modes.size:
            clusters[major] = len(sizes) + self._divided(major, modes)
        return by_size(clusters, self._volume > 0)

    def _component_sizes(self) -> Floats:
        """In proportion to their numbers of instances: a light group is no less a group."""
        component = self._laplacian.component
        volumes = totals(component, self._volume, 0)
        if np.count_nonzero(volumes) == 1:  # saves a pass
            return volumes
        return totals(component, self._cuts.instance_counts(), 0)

    def _divided(self, major: Mask, modes: Floats) -> Ints:
        """A cluster for each major component, and one more for each mode."""
        component = self._laplacian.component[major]
        indicators = component[:, None] == np.unique(component)
        if indicators.shape[1] + modes.shape[1] == 2:
            return self._sweep(modes[:, 0], major).astype(np.int64)
        flat = indicators / np.sqrt(self._laplacian.degrees[major] @ indicators)
        return _k_means(np.column_stack([flat, modes]))

    def _slowest_modes(self, major: Mask, count: int) -> tuple[Floats, int]:
        """The normalised Laplacian's lowest non-trivial eigenvectors, as potentials on `major`;
        and how many of them part nothing.

        They are the highest of its inverse, where they stand far apart and are found quickly.
        """
        laplacian = self._laplacian
        size = int(major.sum())
        if count <= 0:
            return np.empty((size, 0)), 0
        self._executor.require(
            64 * size * count,
            f"finding {count:,} eigenvectors",
            f"ask for fewer {option('clusters')}",
        )
        degrees = laplacian.degrees[major]
        group = laplacian.component[major]
        root = np.sqrt(degrees)
        volume = totals(group, degrees, 0)[group]

        def centred(x: Floats) -> Floats:
            return x - totals(group, degrees * x, 0)[group] / volume

        def inverse(x: Floats) -> Floats:
            injected = np.zeros(len(major))
            injected[major] = degrees * centred(x.ravel() / root)
            return root * centred(laplacian.solve(injected, tolerance=1e-10)[major])

        operator = LinearOperator((size, size), inverse, dtype=float)
        start = self._rng.standard_normal(size)
        # ARPACK draws a new vector when it runs out. From SciPy 1.17 on, that takes a generator.
        seeded = {"rng": self._rng.spawn(1)[0]} if "rng" in signature(eigsh).parameters else {}
        inverses, vectors = eigsh(operator, count, which="LA", v0=start, tol=1e-8, **seeded)
        idle = np.count_nonzero(STRUCTURELESS * inverses <= 1)
        return vectors[:, ::-1] / root[:, None], int(idle)

    def _sweep(self, potential: Floats, major: Mask) -> Mask:
        """The prefix of least conductance in the one major component."""
        order = np.flatnonzero(major)[np.argsort(potential, kind="stable")]
        position = inverse_permutation(np.concatenate([order, np.flatnonzero(~major)]))
        volume = self._volume[order]
        lesser = np.minimum(volume.cumsum()[:-1], volume[::-1].cumsum()[-2::-1])
        is_exact = self._cuts.is_held
        guide = self._cuts.hypergraph if is_exact else self._cuts.pair_edges
        guided = prefix_cuts(Weighed(guide, guide.w), position)[: len(lesser), 0] / lesser
        best = int(guided.argmin()) if is_exact else self._best_measured(order, guided, lesser)
        self.profile = Profile(guided, best, is_exact)
        return position[major] <= best

    def _best_measured(self, order: Ints, ceiling: Floats, lesser: Floats) -> int:
        """Where the guide is the pair graph, it rules out most prefixes. Of the rest, some are
        measured evenly, and then those that the first show to be the most promising.
        """
        floor = ceiling / self._cuts.widening
        true = np.full(len(lesser), np.inf)
        waiting = np.flatnonzero(floor <= ceiling.min())
        chosen = np.unique(waiting[np.linspace(0, len(waiting) - 1, WORD).astype(int)])
        for _ in range(2):
            true[chosen] = self._cuts.cuts([order[: k + 1] for k in chosen]) / lesser[chosen]
            known = np.flatnonzero(np.isfinite(true))
            waiting = np.flatnonzero(np.isinf(true) & (floor <= min(true.min(), ceiling.min())))
            expected = ceiling[waiting] * np.interp(waiting, known, true[known] / ceiling[known])
            chosen = waiting[np.argsort(expected, kind="stable")[:WORD]]
        return int(np.argmin(true))


def _k_means(points: Floats) -> Ints:
    """On the unit sphere, from the rows that pivoted QR finds most unlike: no luck is involved."""
    from scipy.cluster.vq import ClusterError, kmeans2, vq

    points = points / np.linalg.norm(points, axis=1, keepdims=True)
    _, pivots = qr(points.T, mode="r", pivoting=True)
    centres = points[pivots[: points.shape[1]]]
    try:
        return kmeans2(points, centres, LLOYD_STEPS, minit="matrix", missing="raise")[1]
    except ClusterError:  # a cluster ran empty; each first centre at least keeps itself
        return vq(points, centres)[0]

"""Clusters by motif conductance (Benson, Gleich, Leskovec), or by thresholding similarities."""

from inspect import signature

import numpy as np
from scipy.linalg import qr
from scipy.sparse.linalg import LinearOperator, eigsh

from motifsparse_cli.cuts.cut import Candidate
from motifsparse_cli.cuts.model import CutModel
from motifsparse_cli.cuts.sweep import prefix_cuts
from motifsparse_cli.errors import InputError, option
from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.graph.crossing import WORD
from motifsparse_cli.linalg import Laplacian
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.scaling import scaled
from motifsparse_cli.motifs.similarity import Similarity
from motifsparse_cli.runtime import Floats, Ints, Mask, inverse_permutation, totals

UNASSIGNED = -1
MINOR = 0.01  # a component with less of the largest one's instances is a stray
# A mode with so high an eigenvalue parts nothing: a clique's are about 1.
STRUCTURELESS = 0.8
LLOYD_STEPS = 50


class MotifClusters:
    def __init__(
        self, graph: Graph, motif: Motif, planner: Planner, seed: int, induced: bool = False
    ) -> None:
        w = scaled(graph, [motif])[0].w
        instances = planner.instances(graph, motif, induced)
        pair_weights = instances.pair_sums(w)
        if not pair_weights.any():
            kind = "induced instance" if induced else "instance"
            raise InputError(
                f"the graph has no {kind} of {motif.name}; choose another {option('motif')}"
            )
        self._instances = instances
        self._executor = planner.executor
        self._rng = np.random.default_rng(seed)
        self._laplacian = Laplacian(instances.pairs, pair_weights, self._rng.spawn(2)[1])
        self._volume = self._laplacian.degrees / instances.pair_degree  # of the instances at each
        self._meter = CutModel(instances, w, pair_weights, planner).against(w, pair_weights)

    def spectral(self, count: int) -> Ints:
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
        shared = self._instances.pair_sums(np.ones(self._instances.graph.m))
        return totals(component, self._instances.pairs.degrees(shared), 0)

    def _divided(self, major: Mask, modes: Floats) -> Ints:
        """A cluster for each major component, and one more for each mode."""
        component = self._laplacian.component[major]
        indicators = component[:, None] == np.unique(component)
        if indicators.shape[1] + modes.shape[1] == 2:
            return self._sweep(modes[:, 0], major).astype(np.int64)
        flat = indicators / np.sqrt(self._laplacian.degrees[major] @ indicators)
        return _k_means(np.column_stack([flat, modes]))

    def conductances(self, clusters: Ints, count: int) -> Floats:
        """Of the first `count` clusters: the true motif cut over its lighter side's volume."""
        sets = [Candidate("given", np.flatnonzero(clusters == k)) for k in range(count)]
        cuts = np.array([cut.original for cut in self._meter.measure(sets)])
        sides = [
            min(self._volume[clusters == k].sum(), self._volume[clusters != k].sum())
            for k in range(count)
        ]
        return np.divide(cuts, sides, out=np.zeros(count), where=cuts > 0)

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
        guided = prefix_cuts(self._meter.guide, position)[: len(lesser), 0]
        if self._meter.model.guide_is_exact:
            return position[major] <= np.argmin(guided / lesser)
        return position[major] <= self._best_measured(order, guided, lesser)

    def _best_measured(self, order: Ints, guided: Floats, lesser: Floats) -> int:
        """Where the guide is the pair graph, it rules out most prefixes. Of the rest, some are
        measured evenly, and then those that the first show to be the most promising.
        """
        ceiling = guided / lesser
        floor = ceiling / self._meter.model.instances.widening[0]
        true = np.full(len(lesser), np.inf)
        waiting = np.flatnonzero(floor <= ceiling.min())
        chosen = np.unique(waiting[np.linspace(0, len(waiting) - 1, WORD).astype(int)])
        for _ in range(2):
            cuts = self._meter.measure([Candidate("sweep", order[: k + 1]) for k in chosen])
            true[chosen] = np.array([cut.original for cut in cuts]) / lesser[chosen]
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


def by_threshold(graph: Graph, measure: str, threshold: float, planner: Planner) -> Ints:
    """The components of the edges whose similarity reaches the threshold."""
    similarity = Similarity(graph, planner)
    pairs = Pairs(graph.n, graph.u, graph.v)
    component = pairs.components(similarity.measure(measure) >= threshold)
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

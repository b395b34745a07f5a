"""Clusters by modularity and by thresholds; their numbering; and their agreement with others."""

import numpy as np

from motifsparse_cli.analysis.motif_cuts import MotifCuts
from motifsparse_cli.errors import option
from motifsparse_cli.graph import Graph, Pairs
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.similarity import Similarity
from motifsparse_cli.runtime import Ints, Mask, inverse_permutation
from motifsparse_cli.runtime.igraph_seed import seeded_igraph

UNASSIGNED = -1
ROUNDS = 10  # of Leiden; asked to go on until nothing changes, it may never stop
BYTES_PER_PAIR = 250  # in igraph, and on the way there


def by_modularity(cuts: MotifCuts, resolution: float, seed: int) -> Ints:
    """Of the pair graph, by the Leiden algorithm (Traag, Waltman, van Eck)."""
    import igraph

    pairs, w = cuts.pair_graph
    is_used = cuts.volumes > 0
    size = BYTES_PER_PAIR * len(w)
    cuts.executor.require(size, f"leiden on {len(w):,} pairs", f"give {option('using')}")
    graph = igraph.Graph(pairs.n, zip(pairs.u.tolist(), pairs.v.tolist(), strict=True))
    weights = (w / w.mean()).tolist()  # igraph's random choices depend on their scale
    with seeded_igraph(seed):
        found = graph.community_leiden("modularity", weights, resolution, n_iterations=ROUNDS)
    return by_size(np.array(found.membership), is_used)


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

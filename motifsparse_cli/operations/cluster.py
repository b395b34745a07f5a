"""Gives each vertex a cluster: by motif conductance, or by thresholding a similarity."""

from dataclasses import dataclass

import numpy as np

from motifsparse_cli.analysis.clustering import MotifClusters, agreement, by_threshold
from motifsparse_cli.errors import InputError, option, options
from motifsparse_cli.graph import Graph
from motifsparse_cli.operations.defaults import CLUSTERS, THRESHOLDS
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor, Ints


@dataclass(frozen=True)
class Clustering:
    operation: "Cluster"
    original: Graph
    clusters: Ints  # each vertex's, numbered from the largest; -1 for a vertex in no instance
    sizes: list[int]
    unassigned: int
    conductances: list[float]  # for "spectral": of as many clusters as were asked for
    agreement: dict[str, float | int | None] | None  # with the known communities

    @property
    def vertices(self) -> Ints:
        """As a table's first column."""
        return np.arange(self.original.n)[:, None]


@dataclass(frozen=True)
class Cluster(Operation):
    method: str = "spectral"
    clusters: int | None = None
    threshold: float | None = None

    def check(self) -> None:
        if self.method == "spectral" and self.threshold:
            raise InputError(
                f"{option('threshold')} is for {option('method', 'tectonic')} or jaccard"
            )
        if self.method != "spectral" and (self.clusters or not self.plain_triangles):
            raise InputError(
                f"{self.method} uses triangles and {option('threshold')}; "
                f"it takes no {options('or', 'clusters', 'motif', 'induced')}"
            )

    @property
    def takes_arcs(self) -> bool:
        return super().takes_arcs if self.method == "spectral" else self.directed

    @property
    def least_similarity(self) -> float:
        return self.threshold or THRESHOLDS[self.method]

    def run(self, graph: Graph, executor: Executor, truth: Ints | None = None) -> Clustering:
        """`truth` has each vertex's known community, or -1."""
        planner = self.planner(executor)
        executor.announce("Clustering")
        if self.method == "spectral":
            count = self.clusters or CLUSTERS
            model = MotifClusters(graph, self.motifs[0], planner, self.seed, self.induced)
            found = model.spectral(count)
            conductances = model.conductances(found, min(count, found.max() + 1)).tolist()
        else:
            found = by_threshold(graph, self.method, self.least_similarity, planner)
            conductances = []
        sizes = np.bincount(found[found >= 0]).tolist()
        scores = None if truth is None else agreement(found, truth)
        return Clustering(self, graph, found, sizes, len(found) - sum(sizes), conductances, scores)

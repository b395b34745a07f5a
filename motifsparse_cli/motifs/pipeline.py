"""Chooses how to sum over a motif's instances."""

from dataclasses import dataclass

from motifsparse_cli.core.arrays import Mask
from motifsparse_cli.core.errors import InputError
from motifsparse_cli.core.executor import Executor
from motifsparse_cli.core.graph import Graph
from motifsparse_cli.motifs.cliques import Cliques
from motifsparse_cli.motifs.dense_triangles import DenseTriangles, dense_bytes, dense_work
from motifsparse_cli.motifs.instances import Instances
from motifsparse_cli.motifs.matched import Matched
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.stored import Stored, bytes_per_instance
from motifsparse_cli.motifs.triangles import Triangles
from motifsparse_cli.motifs.wedges import Wedges

STORED_SHARE = 0.2  # of the memory budget; narrowing a list holds two copies


@dataclass(frozen=True)
class Pipeline:
    run: Executor
    name: str = "auto"  # or "enumeration" or "matmul"

    def instances(self, graph: Graph, motif: Motif, induced: bool = False) -> Instances:
        """The cheapest implementation that the pipeline allows, for a few calls."""
        triangle = motif.is_clique and motif.size == 3
        if self.name == "matmul":
            if not triangle:
                raise InputError("--pipeline matmul is for triangles")
            return DenseTriangles(graph, motif, self.run)
        listing = self._by_enumeration(graph, motif, induced)
        if self.name == "auto" and triangle:
            n = graph.vertex_count()
            if dense_work(n, graph.m) < listing.work and dense_bytes(n) <= self.run.memory:
                return DenseTriangles(graph, motif, self.run)
        return listing

    def reusable(self, graph: Graph, motif: Motif) -> Instances:
        """The cheapest implementation for hundreds of calls: a stored list, if it pays and fits."""
        direct = self.instances(graph, motif)
        if self.name == "matmul" or isinstance(direct, Wedges):
            return direct
        count = direct.count()
        size = count * bytes_per_instance(motif)
        if (
            size > STORED_SHARE * self.run.memory
            or size / 2 > direct.work
            and direct.pipeline == "matmul"
        ):
            return direct
        source = direct if isinstance(direct, Matched) else Matched(graph, motif, self.run)
        return Stored.collect(source, count)

    def narrowed(self, instances: Instances, keep: Mask) -> Instances:
        """Reusable instances of the subgraph of the kept edges."""
        if isinstance(instances, Stored):
            return instances.narrowed(keep)
        return self.reusable(instances.graph.subgraph(keep), instances.motif)

    def _by_enumeration(self, graph: Graph, motif: Motif, induced: bool) -> Instances:
        if motif.is_clique and motif.size > 2:
            return (Triangles if motif.size == 3 else Cliques)(graph, motif, self.run)
        if motif.is_wedge and not induced:
            return Wedges(graph, motif, self.run)
        return Matched(graph, motif, self.run, induced)

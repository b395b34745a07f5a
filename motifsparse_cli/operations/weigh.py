"""Gives each edge, pair of vertices or vertex its motif weight or another measure."""

from dataclasses import dataclass, replace

from motifsparse_cli.analysis.measures import Contrast, Measures, contrast
from motifsparse_cli.errors import InputError, option, options
from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.weights import (
    added,
    edge_weights,
    joint_pair_graph,
    pair_graph,
    vertex_weights,
)
from motifsparse_cli.operations.defaults import MEASURES
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor, Floats, Ints


@dataclass(frozen=True)
class Weighing:
    operation: "Weigh"
    original: Graph
    graph: Graph  # with the measure as its weights
    pipeline: str | None  # for motif weights
    contrasts: dict[str, Contrast]  # by measure, if communities are known
    estimated: bool  # resistances were used, and are not exact
    on_vertices: Floats | None = None  # in place of `graph`, if they were asked for


@dataclass(frozen=True)
class Weigh(Operation):
    pairs: bool = False
    measure: str = "motif"
    per: str = "edge"
    attributes: bool = False  # only checked here; the reader and the writer carry them

    def check(self) -> None:
        if self.per == "vertex" and (self.pairs or self.measure != "motif" or self.attributes):
            raise InputError(
                f"{option('per', 'vertex')} takes no "
                + options("or", "pairs", "measure", "attributes")
            )
        if self.measure != "motif" and (self.pairs or not self.plain_triangles):
            raise InputError(
                f"{options('and', 'pairs', 'induced', 'motif')} go with "
                f"{option('measure', 'motif')} only"
            )

    @property
    def takes_arcs(self) -> bool:
        return super().takes_arcs if self.measure == "motif" else self.directed

    @property
    def keeps_directions(self) -> bool:
        return not self.pairs

    @property
    def keeps_types(self) -> bool:
        return False

    def run(self, graph: Graph, executor: Executor, truth: Ints | None = None) -> Weighing:
        """`truth` has each vertex's known community, or -1."""
        planner = self.planner(executor)
        measures = Measures(graph, planner, self.seed)
        executor.announce("Weighing")
        if self.measure == "motif":
            choose = planner.instances if self.pairs else planner.for_edges
            sums = [choose(graph, motif, self.induced) for motif in self.motifs]
            pipeline = " and ".join(dict.fromkeys(instances.pipeline for instances in sums))
            if self.per == "vertex":
                totals = added([vertex_weights(instances) for instances in sums])
                return Weighing(self, graph, graph, pipeline, {}, False, totals)
            if self.pairs:
                weighed = joint_pair_graph(graph, [pair_graph(instances) for instances in sums])
            else:
                weighed = graph.reweighted(added([edge_weights(x).w for x in sums]))
        else:
            weighed = graph.reweighted(measures.values(self.measure))
            pipeline = None
        uses_resistances = self.measure == "resistance" or truth is not None
        estimated = uses_resistances and not measures.resistance.exact
        contrasts = {}
        if truth is not None:
            contrasts[self.measure] = contrast(weighed, weighed.w, truth)
            contrasts |= {name: contrast(graph, measures.values(name), truth) for name in MEASURES}
        weighed = replace(weighed, types=weighed.types._replace(edges=None))
        return Weighing(self, graph, weighed, pipeline, contrasts, estimated)

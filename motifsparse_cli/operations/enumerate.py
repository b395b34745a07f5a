"""Lists, counts or draws a motif's instances."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from motifsparse_cli.errors import InputError, option, options
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.listing import drawn_instances, merged_instances, weighted_instances
from motifsparse_cli.operations.operation import Operation
from motifsparse_cli.runtime import Executor, Floats, Ints


@dataclass(frozen=True)
class Count:
    instances: int
    pipeline: str


@dataclass(frozen=True)
class Listing:
    header: list[str]
    batches: Iterator[tuple[Ints, Floats]]  # vertices and weights, found as they are asked for


@dataclass(frozen=True)
class Enumerate(Operation):
    count: bool = False
    limit: int | None = None
    sample: int | None = None

    def check(self) -> None:
        if self.pipeline == "matmul" and not self.count:
            raise InputError(
                f"{option('pipeline', 'matmul')} lists no instances; "
                f"add {option('count')}, or leave it out"
            )
        if self.count and self.limit is not None:
            raise InputError(
                f"{option('count')} counts all instances, so it takes no {option('limit')}"
            )
        if self.sample is not None and (self.count or self.limit is not None):
            raise InputError(f"{option('sample')} takes no {options('or', 'count', 'limit')}")

    def run(self, graph: Graph, executor: Executor) -> Count | Listing:
        (motif,) = self.motifs
        executor.announce(f"Finding {self.instance_noun}s")
        if self.count:
            instances = self.planner(executor).instances(graph, motif, self.induced, counting=True)
            return Count(instances.count(), instances.pipeline)
        return Listing([*"abcdef"[: motif.size], "weight"], self._batches(graph, executor))

    def merged(self, graph: Graph, executor: Executor) -> Hypergraph:
        """In place of `run`: the motif hypergraph, on the vertices that are in an instance."""
        executor.announce(f"Finding {self.instance_noun}s")
        batches = self._batches(graph, executor)
        if self.sample:  # the draws follow the weights already
            batches = ((vertices, np.ones(len(vertices))) for vertices, _ in batches)
        whole = merged_instances(graph, self.motifs[0], batches, executor)
        present = np.flatnonzero(whole.degrees()).tolist()
        return replace(whole.compacted(), labels=[graph.labels[x] for x in present])

    def _batches(self, graph: Graph, executor: Executor) -> Iterator[tuple[Ints, Floats]]:
        source = graph, self.motifs[0], executor, self.induced
        if self.sample:
            return drawn_instances(*source, self.sample, self.seed)
        return weighted_instances(*source, self.limit)

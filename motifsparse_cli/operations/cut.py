"""Answers questions about cuts: minimum cuts, and local clusters."""

from collections.abc import Sequence
from dataclasses import dataclass

from motifsparse_cli.analysis.queries.answers import Answer, answers, fits_in_flows
from motifsparse_cli.analysis.queries.query import Query
from motifsparse_cli.errors import InputError
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.pattern import named
from motifsparse_cli.operations.using import Guide, Searching
from motifsparse_cli.runtime import Executor
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON
from motifsparse_cli.words import quoted


@dataclass(frozen=True)
class Answers:
    operation: "Cut"
    original: Graph | Hypergraph
    answers: list[Answer]
    guide: Guide | None


@dataclass(frozen=True)
class Cut(Searching):
    def run(
        self,
        graph: Graph | Hypergraph,
        queries: Sequence[Query],
        executor: Executor,
        sparsifier: Graph | Hypergraph | None = None,
    ) -> Answers:
        """A lone query has the name None."""
        _require_some(queries)
        executor.announce("Weighing")
        original = self.cuts_of(graph, executor)
        kind = f"{'induced ' if self.induced else ''}{named(self.motifs, 'or')}"
        is_used = original.volumes > 0
        noun = "hyperedge" if self.hypergraph else kind
        queries = [query.checked(is_used, graph.labels, noun) for query in queries]
        _require_some(queries)
        guide = None
        if sparsifier is not None:
            needs_bound = any("from" in query.vertices for query in queries)
            epsilon = DEFAULT_EPSILON if needs_bound else None
            guide = self.verified(graph, sparsifier, executor, epsilon)
        elif isinstance(graph, Graph) and not fits_in_flows(original):
            guide = self.own_guide(graph, executor)
        if guide is None:
            return Answers(self, graph, answers(queries, original, original), None)
        small = self.cuts_of(guide.graph, executor)
        found = answers(queries, original, small, guide.error_found, guide.bound)
        return Answers(self, graph, found, guide)


def _require_some(queries: Sequence[Query]) -> None:
    first = queries[0]
    if all(query.error for query in queries):
        which = f"no query can be answered; in {quoted(str(first.name))}, "
        raise InputError(f"{'' if first.name is None else which}{first.error}")

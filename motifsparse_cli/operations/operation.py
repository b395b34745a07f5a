"""What the operations have in common."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, ClassVar

from motifsparse_cli.errors import InputError, option
from motifsparse_cli.formats.spellings import doubtful_types
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.motifs.pattern import Motif, named, parse_motifs
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.typed.check import check_types, misplaced_types
from motifsparse_cli.runtime import Executor


@dataclass(frozen=True, kw_only=True)
class Operation:
    """A user's choices, in fields named as the options are. A subclass adds its own, and `run`.

    Making one checks that the choices go together, so a front does that before it reads anything.
    """

    measures_cuts: ClassVar[bool] = False  # and so needs most of the kernels

    motif: Sequence[str] = ()
    directed: bool = False
    induced: bool = False
    hypergraph: bool = False
    signed: bool = False
    edge_type: str | None = None
    vertex_type: str | None = None
    pipeline: str = "auto"
    seed: int = 0

    def __post_init__(self) -> None:
        for name in "motif", "directed", "induced", "signed", "edge_type", "vertex_type":
            if self.hypergraph and getattr(self, name):
                raise InputError(
                    f"{option(name)} does not go with {option('hypergraph')}, "
                    "whose cuts are its own"
                )
        if self.hypergraph and self.pipeline == "matmul":
            raise InputError(
                f"{option('pipeline', 'matmul')} finds a motif's instances; "
                "a hypergraph lists its own"
            )
        self.check()

    def check(self) -> None:
        """Refuse those of a subclass's choices that do not go together."""

    def _check_instances(self, instances: bool) -> None:
        """For the operations on sparsifiers, which may keep `instances` in place of edges."""
        if self.induced and not instances:
            raise InputError(
                f"{option('induced')} needs {option('instances')} here: dropping an edge creates "
                "induced instances, and in general no small subgraph keeps their cuts"
            )
        if instances and self.hypergraph:
            raise InputError(
                f"{option('instances')} is for a graph; a {option('hypergraph')} lists its own"
            )
        if instances and len(self.motifs) > 1:
            raise InputError(
                f"{option('instances')} takes one {option('motif')}, "
                "since a hyperedge cannot say which it stands for"
            )

    def default_motif(self) -> str:
        return "triangle"

    @cached_property
    def motifs(self) -> list[Motif]:
        return parse_motifs(list(self.motif) or [self.default_motif()], self.directed)

    @property
    def motif_name(self) -> str:
        return "hypergraph" if self.hypergraph else named(self.motifs)

    @property
    def shared_choices(self) -> dict[str, Any]:
        """Those that another operation on the same input takes over."""
        return {field.name: getattr(self, field.name) for field in fields(Operation)}

    def doubts_about(self, graph: Graph | Hypergraph) -> list[str]:
        """A front asks this of the original, once it is read. A type that it lacks is refused."""
        if isinstance(graph, Hypergraph):
            return []
        doubts = list(doubtful_types(graph.types))
        for motif in self.motifs if self.motif else ():
            check_types(graph, motif)
            doubts += misplaced_types(graph, motif)
        return doubts

    def planner(self, executor: Executor) -> Planner:
        return Planner(executor, self.pipeline)

    @property
    def plain_triangles(self) -> bool:
        """Whether the choices ask for no other instances than the default's."""
        return not self.induced and list(self.motif) in ([], ["triangle"])

    @property
    def takes_arcs(self) -> bool:
        """Whether the input is to be read as directed."""
        return self.motifs[0].directed

    @property
    def keeps_directions(self) -> bool:
        """Whether a graph in the result has arcs, if the input has."""
        return True

    @property
    def keeps_types(self) -> bool:
        """Whether a graph in the result has the signs and types of the input's edges."""
        return True

    @property
    def gives_hypergraph(self) -> bool:
        """Whether a graph in the result has hyperedges."""
        return self.hypergraph

    @property
    def instance_noun(self) -> str:
        return f"{'induced ' if self.induced else ''}{self.motifs[0].name} instance"

    @property
    def noun(self) -> str:
        """For the input's edges."""
        if self.hypergraph:
            return "hyperedge"
        return "arc" if self.takes_arcs else "edge"

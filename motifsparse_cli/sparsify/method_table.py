"""The table of methods. It is light enough for --help to import: a row only names its class."""

from collections.abc import Iterable
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from motifsparse_cli.sparsify.method import Method

Aim = Literal["epsilon", "theory", "threshold"]


class Row(NamedTuple):
    place: str  # of its subclass of Method, as module:class within this folder
    aims: tuple[Aim, ...] = ("epsilon", "theory")  # besides a size
    sees_motifs: bool = False  # the others look at edges alone, and so default to the motif `edge`
    takes_hypergraphs: bool = False  # and streams

    def load(self) -> "type[Method]":
        return resolve_name(f"{__package__}.{self.place}")


METHODS = {
    "fitted": Row("fitted.fit:Fitted", ("epsilon",), sees_motifs=True, takes_hypergraphs=True),
    "rounds": Row("baselines.rounds:Rounds", ("epsilon", "theory", "threshold"), sees_motifs=True),
    "uniform": Row("baselines.scored:Uniform", takes_hypergraphs=True),
    "benczur-karger": Row("baselines.scored:BenczurKarger"),
    "peeling": Row("baselines.peeling:Peeling"),
    "resistance": Row("baselines.scored:Resistance"),
    "triangle-degree": Row("baselines.triangle_draws:TriangleDegree"),
    "triangle-count": Row("baselines.triangle_draws:TriangleCount"),
    "jaccard": Row("baselines.most_similar:Jaccard", ("threshold",)),
    "tectonic": Row("baselines.most_similar:Tectonic", ("threshold",)),
    "balanced": Row("baselines.scored:Balanced", takes_hypergraphs=True),
    "strength": Row("baselines.scored:Strength", takes_hypergraphs=True),
}
METHOD_NAMES = tuple(METHODS)
EDGE_METHODS = tuple(name for name, row in METHODS.items() if not row.sees_motifs)
HYPERGRAPH_METHODS = sorted(
    (name for name, row in METHODS.items() if row.takes_hypergraphs),
    key=lambda name: (name in EDGE_METHODS, name),
)


def default_motif(names: Iterable[str]) -> str:
    return "edge" if all(name in EDGE_METHODS for name in names) else "triangle"

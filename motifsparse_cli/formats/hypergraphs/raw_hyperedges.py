"""Makes a hypergraph of the hyperedges that a reader found. Every format is validated here."""

from array import array
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.graphs.assemble import check_weights, merged_weights
from motifsparse_cli.formats.options import ReadOptions, Remarks, note_dropped
from motifsparse_cli.formats.source import Source
from motifsparse_cli.graph import Hypergraph
from motifsparse_cli.runtime import Floats, Ints, starts_of
from motifsparse_cli.words import counted, quoted


class Numbering(dict[str, int]):
    """Numbers labels in order of appearance, over all blocks of a file."""

    def __init__(self) -> None:
        self.labels: list[str] = []

    def __missing__(self, label: str) -> int:
        self[label] = len(self.labels)
        self.labels.append(label)
        return self[label]


@dataclass(eq=False)
class RawHyperedges:
    """One block's rows. A reader adds them, and then sets the weights."""

    source: Source
    numbering: Numbering
    w: Floats | None = None
    sizes: array = field(default_factory=lambda: array("q"))
    members: array = field(default_factory=lambda: array("i"))
    lines: array = field(default_factory=lambda: array("q"))  # 0 where the format has none

    def add(self, labels: Iterable[str], line: int) -> None:
        before = len(self.members)
        self.members.extend(map(self.numbering.__getitem__, labels))
        self.sizes.append(len(self.members) - before)
        self.lines.append(line)

    def error(self, row: int, cause: str) -> InputError:
        first = sum(self.sizes[:row])
        names = (self.numbering.labels[x] for x in self.members[first : first + self.sizes[row]])
        return self.source.error(
            f"the hyperedge {quoted(','.join(names))} {cause}", self.lines[row]
        )

    def cleaned(self, options: ReadOptions, dropped: Counter[str]) -> tuple[Hypergraph, Ints]:
        """(The rows that can be cut, each vertex once; which rows those are.) Repeats remain."""
        w = np.ones(len(self.sizes)) if self.w is None or options.unweighted else self.w
        check_weights(w, self.error)
        labels, members = self.numbering.labels, np.array(self.members, np.int32)
        rows = Hypergraph(len(labels), starts_of(np.array(self.sizes)), members, w, labels)
        proper, kept = rows.simplified()
        dropped["single-vertex hyperedge"] += rows.m - proper.m
        dropped["zero weight"] += int(np.count_nonzero(proper.w == 0))
        return proper.subgraph(proper.w > 0), np.flatnonzero(kept)[proper.w > 0]

    def assembled(self, options: ReadOptions, remarks: Remarks) -> Hypergraph:
        dropped: Counter[str] = Counter()
        hypergraph, rows = self.cleaned(options, dropped)
        note_dropped(dropped, remarks)
        number, first = hypergraph.repeats()
        if first.all():
            return hypergraph
        if options.duplicates == "error":
            raise self.error(rows[np.argmin(first)], "is repeated (see --duplicates)")
        w, action = merged_weights(number, first, hypergraph.w, options.duplicates or "sum")
        for row in rows[first][np.isinf(w)][:1]:
            raise self.error(row, "has weights that add up to infinity")
        remarks.facts.append(f"{action} {counted(hypergraph.m - len(w), 'repeated hyperedge')}")
        return hypergraph.subgraph(first).reweighted(w)

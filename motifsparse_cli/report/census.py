"""A census as sentences, JSON, a page and a figure."""

from collections.abc import Iterator, Sequence
from typing import Any

from motifsparse_cli.analysis.null_model import FEWEST_GRAPHS, USUAL_Z, Mixing, Significance
from motifsparse_cli.analysis.signs import TRIANGLES, balanced_share
from motifsparse_cli.analysis.triad_census import MAN_CODES
from motifsparse_cli.errors import Spelling, option, spelled
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.operations.census import PatternCounts
from motifsparse_cli.report import svg
from motifsparse_cli.report.figure import COLOURS, Axis, Figure, Rule, Series
from motifsparse_cli.report.page import element, table
from motifsparse_cli.report.phrases import aligned, percent
from motifsparse_cli.verify.result import Size

OTHER_NAMES = {"M1": "cycle3", "M5": "ffl"}


class CensusReport:
    def __init__(self, counts: PatternCounts) -> None:
        self._counts = counts
        self._asked = counts.operation
        self._is_directed = counts.original.directed
        self._has_triads = self._is_directed and not self._asked.signed

    def rows(self) -> list[Sequence[object]]:
        """The output. Random graphs justify no more digits than these."""
        return [
            (*row[:3], *map(_shortened, row[3:])) if isinstance(row, Significance) else row
            for row in self._counts.rows
        ]

    def lines(self) -> Iterator[str]:
        """The summary. The output has no room for the codes of triads, so they stand here."""
        if self._has_triads:
            yield from aligned(self._cells())
        yield from self._conclusions()

    def doubts(self) -> list[str]:
        """What must be seen even where the summary is not."""
        mixing = self._counts.mixing
        if mixing is None or mixing.is_enough:
            return []
        return [
            f"the random graphs may not have mixed: {mixing.unmoved:.0%} of the "
            f"{self._asked.noun}s never moved, as the graph leaves little room for swaps; "
            "z and p may mislead"
        ]

    def notes(self) -> list[str]:
        return [f"Note: {doubt}" for doubt in self.doubts()]

    def facts(self) -> dict[str, Any]:
        counts = self._counts
        rows = [row._asdict() for row in counts.rows]
        if self._has_triads:
            rows = [row | {"man": MAN_CODES.get(row["pattern"])} for row in rows]
        return {
            "input": Size.of(counts.original)._asdict(),
            "seed": self._asked.seed,
            "directed": self._is_directed,
            "samples": counts.samples,
            "random_graphs": self._asked.null,
            "null_model": self._asked.model if self._asked.null else None,
            "swaps": counts.mixing and counts.mixing._asdict(),
            "mixed": counts.mixing and counts.mixing.is_enough,
            "most_over_represented": counts.standing_out and counts.standing_out.pattern,
            "balanced_share": self._balanced,
            "patterns": rows,
        }

    def page_parts(self, spelling: Spelling) -> list[str]:
        head, *rows = self._cells()
        return [
            element("h1", "Counts of small induced patterns"),
            *(element("p", f"{spelled(line, spelling)}.") for line in self._conclusions()),
            *map(svg.draw, self.figures()),
            table(head, rows),
        ]

    def figures(self) -> list[Figure]:
        """The significance profile, if there were random graphs."""
        rows = [row for row in self._counts.rows if isinstance(row, Significance)]
        if not rows:
            return []
        points = [(float(at), row.z) for at, row in enumerate(rows) if row.z is not None]
        stems = [(at, height) for at, z in points for height in (0.0, z, 0.0)]
        ticks = [(float(at), row.pattern) for at, row in enumerate(rows)]
        constant = ", ".join(row.pattern for row in rows if row.z is None)
        figure = Figure(
            f"Counts against {self._asked.null:,} random graphs",
            Axis("pattern", -0.5, len(rows) - 0.5, ticks),
            Axis.of_numbers(
                "z: deviations above the mean", [-USUAL_Z, USUAL_Z, *dict(points).values()]
            ),
            [Series("this graph", COLOURS[0], points, stems)] if points else [],
            [Rule(f"z = ±{USUAL_Z}", [-USUAL_Z, USUAL_Z])],
            f"No z, as no random graph differs: {constant}." if constant else "",
        )
        return [figure]

    def _cells(self) -> list[list[str]]:
        rows = [list(self._counts.header)]
        rows += [[row.pattern, *map(_figure, row[1:])] for row in self._counts.rows]
        if self._has_triads:
            codes = {"pattern": "MAN", **MAN_CODES}
            rows = [[name, codes.get(name, ""), *rest] for name, *rest in rows]
        return rows

    def _conclusions(self) -> Iterator[str]:
        counts = self._counts
        if counts.samples is not None:
            yield (
                f"Estimated from {counts.samples:,} plain and as many centred paths; each interval "
                f"holds its count with probability at least {counts.confidence:g}"
            )
            if counts.exact_is_quicker:
                yield f"Note: on this graph, {option('exact')} would be quicker than sampling"
        elif counts.mixing:
            yield from self._of_null_model(counts.mixing)
            yield from self.notes()
        elif self._asked.null:
            yield f"Counted here and in {self._asked.null:,} shuffles of the signs over the edges"
        else:
            yield "Counted exactly"
        if self._balanced is not None:
            means = {x.pattern: x.mean for x in counts.rows if isinstance(x, Significance)}
            usual = balanced_share(means)
            against = "" if usual is None else f", against {percent(usual)} with shuffled signs"
            yield f"Balanced triangles (+++ and +--): {percent(self._balanced)}{against}"
        if self._asked.null:
            yield self._of_choice()

    @property
    def _balanced(self) -> float | None:
        return balanced_share({row.pattern: row.count for row in self._counts.rows})

    def _of_null_model(self, mixing: Mixing) -> Iterator[str]:
        kept = ["in- and out-degree" if self._is_directed else "degree"]
        lost = "communities or weights"
        if self._is_directed and self._asked.keeps_mutual:
            kept.append("number of two-way links")
        elif self._is_directed:
            lost = f"two-way links, {lost}"
        vertices = self._counts.original.types.vertices
        if vertices and vertices.has_marks:
            kept.append("side")
        if any(self._asked.kept_types):
            kept.append("links of and to each type")
        yield (
            f"Counted induced patterns here and in {self._asked.null:,} random graphs "
            f"({mixing.succeeded:,} of {mixing.tried:,} swaps succeeded)"
        )
        yield f"Those keep each vertex's {' and '.join(kept)}, but not {lost}"

    def _of_choice(self) -> str:
        best = self._counts.standing_out
        if (self._asked.null or 0) < FEWEST_GRAPHS:
            return (
                f"To name an over-represented pattern takes {option('null', FEWEST_GRAPHS)} or more"
            )
        if best is None:
            return "No pattern is clearly more common than in the random graphs"
        name = (OTHER_NAMES | TRIANGLES).get(best.pattern, best.pattern)
        title = f"{best.pattern} ({name})" if best.pattern in OTHER_NAMES else best.pattern
        flags = option("motif", name)
        if not parse_motif(name).is_clique:  # then an instance need not be induced
            flags += f" {option('instances')} {option('induced')}"
        return (
            f"Most over-represented: {title}, {best.count:,} against {_figure(best.mean)} ± "
            f"{_figure(best.deviation)}; to keep its cuts, sparsify with {flags}"
        )


def _shortened(value: float | None) -> float | None:
    return None if value is None else float(f"{value:.5g}")


def _figure(value: object) -> str:
    if not isinstance(value, int | float):
        return "NA"
    return f"{round(value):,}" if isinstance(value, int) or abs(value) >= 100 else f"{value:.3g}"

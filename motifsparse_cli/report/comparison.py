"""The result of `compare`: as a table, sentences, JSON, a figure and a page."""

import math
from collections.abc import Iterator
from itertools import groupby
from statistics import median
from typing import Any, NamedTuple

from motifsparse_cli.errors import Spelling, option, spelled
from motifsparse_cli.operations.compare import Comparison, Run
from motifsparse_cli.report import svg
from motifsparse_cli.report.figure import COLOURS, Axis, Figure, Rule, Series
from motifsparse_cli.report.page import element, table
from motifsparse_cli.report.phrases import aligned, percent
from motifsparse_cli.verify.result import ROUNDING
from motifsparse_cli.words import as_percent

HEAD = ["method", "keep", "edges", "error found", "worst seed", "bound", "seconds"]


class Row(NamedTuple):
    """One method at one size, over the seeds."""

    method: str
    keep: float
    edges: int  # the most
    errors: list[float]
    bound: float  # the largest
    seconds: float  # the median

    @classmethod
    def of(cls, runs: list[Run]) -> "Row":
        return cls(
            runs[0].method,
            runs[0].keep,
            max(run.edges or 0 for run in runs),
            [run.error_found or 0 for run in runs],
            max(math.inf if run.error_bound is None else run.error_bound for run in runs),
            median(run.seconds or 0 for run in runs),
        )

    @property
    def has_error(self) -> bool:
        """With every seed. Otherwise it has no place on a logarithmic axis, nor in a ratio."""
        return min(self.errors) > ROUNDING

    def cells(self) -> list[str]:
        """Below HEAD."""
        return [
            self.method,
            f"{self.keep:g}",
            f"{self.edges:,}",
            percent(median(self.errors)),
            percent(max(self.errors)),
            "none" if math.isinf(self.bound) else percent(self.bound, round_up=True),
            f"{self.seconds:.1f}",
        ]


class ComparisonReport:
    def __init__(self, comparison: Comparison) -> None:
        self._result = comparison
        finished = [run for run in self._result.runs if run.edges is not None]
        groups = groupby(finished, key=lambda run: (run.method, run.keep))
        self._rows = [Row.of(list(runs)) for _, runs in groups]

    def lines(self) -> list[str]:
        return aligned([HEAD, *map(Row.cells, self._rows)])

    def facts(self) -> dict[str, Any]:
        return {
            "motif": self._result.motif,
            "epsilon": self._result.epsilon,
            "input": self._result.original._asdict(),
            "runs": [run._asdict() for run in self._result.runs],
        }

    def conclusions(self) -> Iterator[str]:
        if self._rows:
            yield self._smallest()
        if pairs := self._best_two():
            best, second = pairs[len(pairs) // 2]
            yield (
                f"At {option('keep', f'{best.keep:g}')}, {best.method} is best; {second.method} is "
                f"next, with {median(second.errors) / median(best.errors):.3g} times its error"
            )
        failed = [f"{run.method} at {run.keep:g}" for run in self._result.runs if run.edges is None]
        if failed:
            yield f"No result, as too few edges would be left: {', '.join(dict.fromkeys(failed))}"

    def figure(self) -> Figure:
        series = []
        by_method = groupby(self._rows, key=lambda row: row.method)
        for (method, rows), colour in zip(by_method, COLOURS, strict=False):
            shown = [(x.edges / self._result.original.edges, x.errors) for x in rows if x.has_error]
            points = [(share, math.log10(error)) for share, errors in shown for error in errors]
            line = [(share, math.log10(median(errors))) for share, errors in shown]
            if points:
                series.append(Series(method, colour, points, line))
        level = math.log10(self._result.epsilon)
        heights = [level, *(y for each in series for _, y in each.points)]
        return Figure(
            f"Worst {self._result.motif} cut found, by method and size",
            Axis.of_shares("edges kept", [run.keep for run in self._result.runs]),
            Axis.of_powers("error found", heights, percent=True),
            series,
            [Rule(f"ε = {as_percent(self._result.epsilon)}", [level])],
            "" if all(row.has_error for row in self._rows) else "Not shown: results with no error.",
        )

    def page_parts(self, spelling: Spelling) -> list[str]:
        first, *rest = (f"{spelled(line, spelling)}." for line in self.conclusions())
        note = "The error found and the seconds are medians over the seeds; the bound is the worst."
        return [
            element("h1", first),
            *(element("p", line) for line in rest),
            svg.draw(self.figure()),
            table(HEAD, [row.cells() for row in self._rows]),
            element("p", note, "aside"),
        ]

    def _smallest(self) -> str:
        within = as_percent(self._result.epsilon)
        proved = [row for row in self._rows if row.bound <= self._result.epsilon]
        searched = [row for row in self._rows if max(row.errors) <= self._result.epsilon]
        if not searched:
            return (
                f"At every size tried, some {self._result.motif} cut is off by more than {within}"
            )
        best = min(proved or searched, key=lambda row: (row.keep, row.bound))
        claim = "every {} cut proved within {}" if proved else "no {} cut found over {}, unproved"
        return (
            f"Smallest tried with {claim.format(self._result.motif, within)}: "
            f"{best.method} at {option('keep', f'{best.keep:g}')} ({best.edges:,} edges)"
        )

    def _best_two(self) -> list[list[Row]]:
        """For each size at which two methods can be compared, from the smallest."""
        ordered = sorted(self._rows, key=lambda row: (row.keep, median(row.errors)))
        by_size = (list(rows) for _, rows in groupby(ordered, key=lambda row: row.keep))
        return [rows[:2] for rows in by_size if len(rows) > 1 and rows[0].has_error]

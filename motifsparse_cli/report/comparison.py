"""The result of `compare`: as rows, a table, sentences and a figure."""

import math
from collections.abc import Sequence
from dataclasses import asdict, astuple, dataclass, fields
from functools import cached_property
from itertools import groupby
from statistics import median
from typing import Any, NamedTuple

from motifsparse_cli.operations.compare import Entry
from motifsparse_cli.report import svg
from motifsparse_cli.report.figure import COLOURS, Axis, Figure, Rule, Series
from motifsparse_cli.report.page import element, table
from motifsparse_cli.report.summary import percent
from motifsparse_cli.verify.result import ROUNDING, Size
from motifsparse_cli.words import as_percent

HEAD = ["method", "keep", "edges", "error found", "worst seed", "bound", "seconds"]


class Standing(NamedTuple):
    """One method at one size, over the seeds."""

    method: str
    keep: float
    edges: int  # the most
    errors: list[float]
    bound: float  # the largest
    seconds: float  # the median


@dataclass(frozen=True)
class Standings:
    entries: list[Entry]
    motif: str
    original: Size
    epsilon: float

    def rows(self) -> list[Sequence[object]]:
        """Each run, below a header."""
        return [[field.name for field in fields(Entry)], *map(astuple, self.entries)]

    def facts(self) -> dict[str, Any]:
        runs = [asdict(entry) for entry in self.entries]
        return {
            "motif": self.motif,
            "epsilon": self.epsilon,
            "input": self.original._asdict(),
            "runs": runs,
        }

    def table(self) -> list[list[str]]:
        """Below HEAD. The error found and the seconds are medians."""
        return [
            [
                x.method,
                f"{x.keep:g}",
                f"{x.edges:,}",
                percent(median(x.errors)),
                percent(max(x.errors)),
                "none" if math.isinf(x.bound) else percent(x.bound, round_up=True),
                f"{x.seconds:.1f}",
            ]
            for x in self._standings
        ]

    def conclusions(self) -> list[str]:
        lines = [self._smallest(), *self._rivalry()] if self._standings else []
        failed = dict.fromkeys(f"{x.method} at {x.keep:g}" for x in self.entries if x.edges is None)
        if failed:
            lines.append(f"No result, as too few edges would be left: {', '.join(failed)}")
        return lines

    def figure(self) -> Figure:
        series = []
        groups = groupby(self._standings, key=lambda x: x.method)
        for (method, group), colour in zip(groups, COLOURS, strict=False):
            some = [
                (x.edges / self.original.edges, x.errors) for x in group if min(x.errors) > ROUNDING
            ]
            points = [(share, math.log10(error)) for share, errors in some for error in errors]
            line = [(share, math.log10(median(errors))) for share, errors in some]
            series += [Series(method, colour, points, line)] if points else []
        points, level = [p for x in series for p in x.points], math.log10(self.epsilon)
        return Figure(
            f"Worst {self.motif} cut found, by method and size",
            Axis.of_shares("edges kept", [x.keep for x in self.entries]),
            Axis.of_powers("error found", [level, *(y for _, y in points)], percent=True),
            series,
            [Rule(f"ε = {as_percent(self.epsilon)}", [level])],
            "Not shown: results with no error."
            * any(min(x.errors) <= ROUNDING for x in self._standings),
        )

    def page_parts(self) -> list[str]:
        first, *rest = (f"{line}." for line in self.conclusions())
        note = "The error found and the seconds are medians over the seeds; the bound is the worst."
        return [
            element("h1", first),
            *(element("p", line) for line in rest),
            svg.draw(self.figure()),
            table(HEAD, self.table()),
            element("p", note, "aside"),
        ]

    @cached_property
    def _standings(self) -> list[Standing]:
        standings = []
        for key, group in groupby(self.entries, key=lambda x: (x.method, x.keep)):
            if runs := [x for x in group if x.edges is not None]:
                edges, errors = max(x.edges or 0 for x in runs), [x.error_found or 0 for x in runs]
                bound = max(math.inf if x.error_bound is None else x.error_bound for x in runs)
                seconds = median(x.seconds or 0 for x in runs)
                standings.append(Standing(*key, edges, errors, bound, seconds))
        return standings

    def _smallest(self) -> str:
        within = as_percent(self.epsilon)
        proved = [x for x in self._standings if x.bound <= self.epsilon]
        searched = [x for x in self._standings if max(x.errors) <= self.epsilon]
        if not searched:
            return f"At every size tried, some {self.motif} cut is off by more than {within}"
        best = min(proved or searched, key=lambda x: (x.keep, x.bound))
        claim = "every {} cut proved within {}" if proved else "no {} cut found over {}, unproved"
        return (
            f"Smallest tried with {claim.format(self.motif, within)}: "
            f"{best.method} at --keep {best.keep:g} ({best.edges:,} edges)"
        )

    def _rivalry(self) -> list[str]:
        """At the middle size, the best method against the next."""
        by_size = sorted(self._standings, key=lambda x: (x.keep, median(x.errors)))
        groups = (list(group) for _, group in groupby(by_size, key=lambda x: x.keep))
        races = [some[:2] for some in groups if len(some) > 1 and min(some[0].errors) > ROUNDING]
        if not races:
            return []
        best, second = races[len(races) // 2]
        return [
            f"At --keep {best.keep:g}, {best.method} is best; {second.method} is next, with "
            f"{median(second.errors) / median(best.errors):.3g} times its error"
        ]

"""The options that commands share."""

import math
from collections.abc import Callable
from typing import Any

import click

from motifsparse_cli.formats.format_table import FORMATS
from motifsparse_cli.formats.options import DECIMALS, DUPLICATE_RULES, parse_delimiter
from motifsparse_cli.motifs.pattern import NAMED
from motifsparse_cli.operations.defaults import PIPELINES
from motifsparse_cli.ranges import RANGES, Finite, Whole
from motifsparse_cli.units import DEFAULT_BUDGET, parse_bytes

Decorator = Callable[[Any], Any]

FILE = click.Path(allow_dash=True, readable=False)  # the reader reports what is wrong with it


class _FiniteRange(click.FloatRange):
    """Click's own range lets NaN through."""

    name = "number"

    def convert(self, value: Any, param: Any, ctx: Any) -> Any:
        number = super().convert(value, param, ctx)
        if not math.isfinite(number):
            self.fail(f"{value} is not a number.", param, ctx)
        return number


def number(name: str, allowed: Whole | Finite | None = None, **more: Any) -> Decorator:
    """An option with its range from the table, unless another is `allowed`."""
    allowed = allowed or RANGES[name.removeprefix("--")]
    if isinstance(allowed, Whole):
        return click.option(name, type=click.IntRange(*allowed), **more)
    ends = {"min_open": not allowed.or_zero, "max_open": not allowed.or_ceiling}
    return click.option(name, type=_FiniteRange(0, allowed.ceiling, **ends), **more)


def _parsed_by(parse: Callable[[str], Any]) -> Callable[[Any, Any, str | None], Any]:
    def callback(_: Any, __: Any, text: str | None) -> Any:
        try:
            return None if text is None else parse(text)
        except ValueError as error:
            raise click.BadParameter(str(error)) from None

    return callback


def _together(*options: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def motif(repeatable: bool = False, default: str = "triangle") -> Decorator:
    def check_count(_: Any, __: Any, texts: tuple[str, ...]) -> tuple[str, ...]:
        if len(texts) > 1 and not repeatable:
            raise click.BadParameter("this command takes one motif")
        return texts

    names = ", ".join(name for name in NAMED if not name.startswith("M"))
    return _together(
        click.option(
            "--motif",
            multiple=True,
            callback=check_count,
            metavar="MOTIF",
            shell_complete=lambda _, __, start: [name for name in NAMED if name.startswith(start)],
            help=f"{names}, M1 to M13, or a pattern such as a-b,b-c or 'a>b,b>c'; "
            "with types, 'a:PN>b:KC,b>[+]c'."
            f"{' May be repeated.' if repeatable else ''}  [default: {default}]",
        ),
        click.option("--directed", is_flag=True, help="Read arcs. A directed motif implies it."),
    )


def _refuse_induced(_: Any, __: Any, given: bool) -> None:
    if given:
        raise click.UsageError(
            "--induced does not apply to subgraphs: dropping an edge creates induced instances, "
            "and in general no small sparsifier exists for them; see sparsify --instances"
        )


induced = click.option("--induced", is_flag=True, help="Only instances with no further edge.")
always_induced = click.option("--induced", is_flag=True, hidden=True, expose_value=False)
never_induced = click.option(
    "--induced", is_flag=True, hidden=True, expose_value=False, callback=_refuse_induced
)
hypergraph = click.option(
    "--hypergraph",
    is_flag=True,
    help="The input has a hyperedge on each line, or is hMETIS or HIF.",
)
attributes = click.option(
    "--attributes",
    is_flag=True,
    help="Keep the input's other columns, and its weight as original_weight. "
    "For -o FILE.csv, .graphml, .gexf or .parquet.",
)
truth = _together(
    click.option("--truth", type=FILE, help="Known communities: a table of `vertex community`."),
    click.option(
        "--truth-column", metavar="NAME", help="The communities' column, if the table has more."
    ),
)
using = _together(
    click.option(
        "--using", type=FILE, help="Search on this sparsifier of GRAPH; measure on GRAPH."
    ),
    click.option("--instances", is_flag=True, help="That sparsifier is a hypergraph."),
    number("--scale", metavar="S", help="Divide its weights by the scale that --integer named."),
)
report = click.option(
    "--report",
    type=FILE,
    callback=lambda _, __, path: [] if path is None else [path],
    help="Write the JSON report to this .json file.",
)
reports = _together(
    click.option(
        "--report",
        type=FILE,
        multiple=True,
        help="Write a report to this .json or .html file. May be repeated.",
    ),
    click.option(
        "--plot",
        type=FILE,
        multiple=True,
        help="Draw the result in this .png, .svg or .pdf file. May be repeated.",
    ),
)

common = _together(
    click.option(
        "-o",
        "--output",
        type=FILE,
        default="-",
        help="Write here, not to standard output. The ending chooses the format and compression.",
    ),
    click.option(
        "--pipeline",
        type=click.Choice(PIPELINES),
        default="auto",
        help="Visit the instances, or multiply matrices.  [default: auto]",
    ),
    number(
        "--seed",
        default=0,
        metavar="N",
        help="The same seed gives the same bytes.  [default: 0]",
    ),
    number(
        "--threads",
        metavar="N",
        help="[default: the cores that this job may use]",
    ),
    click.option(
        "--memory",
        default=DEFAULT_BUDGET,
        callback=_parsed_by(parse_bytes),
        metavar="SIZE",
        help=f"The budget for large structures.  [default: {DEFAULT_BUDGET}]",
    ),
    click.option(
        "--scheduler",
        metavar="ADDRESS",
        help="Sum over instances on a trusted Dask cluster; `local` starts one.",
    ),
    click.option(
        "--format",
        type=click.Choice(list(FORMATS)),
        metavar="NAME",
        help=f"The input's: {', '.join(FORMATS)}.",
    ),
    click.option(
        "--delimiter",
        callback=_parsed_by(parse_delimiter),
        metavar="CHAR",
        help="The input's separator, or tab, space.",
    ),
    click.option("--sheet", metavar="NAME", help="The input's worksheet."),
    click.option("--columns", metavar="U,V[,W]", help="The input's columns, by name or from 1."),
    click.option("--header/--no-header", default=None, help="Whether the input has a header."),
    click.option(
        "--bipartite/--no-bipartite",
        default=None,
        help="Whether the input's two columns are separate sets of vertices.",
    ),
    click.option("--encoding", metavar="NAME", help="The input's encoding, such as cp1250."),
    click.option("--decimal", type=click.Choice(DECIMALS), help="The input's decimal mark."),
    click.option("--unweighted", is_flag=True, help="Ignore the input's weights."),
    click.option(
        "--duplicates",
        type=click.Choice(DUPLICATE_RULES),
        help="What a repeated edge means.",
    ),
    click.option("--vertices", type=FILE, help="A table with a row for each vertex."),
    click.option("--vertex-type", metavar="NAME", help="The column or attribute with their types."),
    click.option("--edge-type", metavar="NAME", help="The input's column with the edges' types."),
    click.option("--signed", is_flag=True, help="Allow negative weights; the types are + and -."),
    click.option("-q", "--quiet", is_flag=True, help="Only errors, and doubts about the input."),
    click.option("-v", "--verbose", is_flag=True, help="Log each stage with its time."),
)

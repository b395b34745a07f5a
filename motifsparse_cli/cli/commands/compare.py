import re
from typing import Any

import click

from motifsparse_cli.cli import options
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON, Goal
from motifsparse_cli.sparsify.names import METHOD_NAMES

KEEPS = (0.1, 0.2, 0.35, 0.5)
EXAMPLES = """\b
Examples:
  motifsparse compare graph.txt --plot errors.png
  motifsparse compare graph.txt --method fitted rounds --keep 0.1 0.3 --seeds 5 > runs.tsv
  motifsparse compare baskets.txt --hypergraph --report compare.html
"""


class _TakingLists(click.Command):
    """Lets --keep and --method take several values, which click has no form for."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        forms = {"--keep": r"[\d.]+(e-?\d+)?", "--method": "|".join(METHOD_NAMES)}
        spread: list[str] = []
        flag = ""
        for word in args:
            if flag and re.fullmatch(f"({forms[flag]})(,({forms[flag]}))*", word):
                spread = spread[:-1] if spread[-1] == flag else spread
                spread += [f"{flag}={value}" for value in word.split(",")]
            else:
                flag = word if word in forms else ""
                spread.append(word)
        return super().parse_args(ctx, spread)


@click.command("compare", cls=_TakingLists, epilog=EXAMPLES)
@click.argument("graph", type=options.FILE)
@options.motif()
@options.hypergraph
@options.induced(allowed=False)
@click.option(
    "--method",
    type=click.Choice(METHOD_NAMES),
    multiple=True,
    metavar="METHOD...",
    help="Any of sparsify's.  [default: fitted resistance uniform; for a hypergraph, balanced "
    "replaces resistance]",
)
@click.option(
    "--keep",
    type=options.Positive(below=1, or_equal=True),
    multiple=True,
    metavar="FRACTION...",
    help=f"The shares of the edges to try.  [default: {' '.join(map(str, KEEPS))}]",
)
@click.option(
    "--seeds",
    type=click.IntRange(1, 1000),
    default=3,
    metavar="N",
    help="How many to try, counting from --seed.  [default: 3]",
)
@click.option(
    "--epsilon",
    type=options.Positive(),
    default=DEFAULT_EPSILON,
    metavar="E",
    help=f"The error that the summary and the plot judge by.  [default: {DEFAULT_EPSILON}]",
)
@options.reports
@options.common
def compare_command(
    graph: str,
    method: tuple[str, ...],
    keep: tuple[float, ...],
    seeds: int,
    epsilon: float,
    report: tuple[str, ...],
    plot: tuple[str, ...],
    output: str,
    **shared: Any,
) -> None:
    """Measure cut error, size and time for several methods at several sizes.

    A terminal gets a table; a pipe or a file gets a row for each run.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.cli.reports import Reports
    from motifsparse_cli.formats.delimited.row_writer import write_cells
    from motifsparse_cli.operations.compare import contest
    from motifsparse_cli.report.comparison import HEAD, Standings
    from motifsparse_cli.report.summary import aligned
    from motifsparse_cli.sparsify.methods import check_goal, default_motif, problem_for
    from motifsparse_cli.verify.result import Size

    sampler = "balanced" if shared["hypergraph"] else "resistance"
    methods = list(dict.fromkeys(method or ("fitted", sampler, "uniform")))
    for name in methods:
        check_goal(name, Goal(), shared["hypergraph"])
    if not shared["hypergraph"]:
        shared["motif"] = shared["motif"] or [default_motif(methods)]
    with running([graph], shared) as job:
        out, reports = job.open_table(output), Reports(job, report, plot)
        original = job.read(graph)
        problem = problem_for(original, job.motifs, job.planner, job.seed)
        keeps = sorted(set(keep or KEEPS))
        entries = contest(problem, methods, keeps, range(job.seed, job.seed + seeds))
        motif = problem.references[0].instances.name
        standings = Standings(entries, motif, Size.of(original), epsilon)
        job.begin_writing()
        if out.is_terminal:
            out.write("".join(line + "\n" for line in aligned([HEAD, *standings.table()])).encode())
        else:
            write_cells(standings.rows(), out)
        reports.write(standings.facts(), standings.page_parts(), [standings.figure()])
        job.summary += standings.conclusions()

import click

from motifsparse_cli.cli import flags
from motifsparse_cli.operations.defaults import DELTA, SAMPLES

EXAMPLES = """\b
Examples:
  motifsparse census graph.txt
  motifsparse census graph.txt --exact
  motifsparse census graph.txt --epsilon 0.001 --delta 0.01
"""


@click.command("census", epilog=EXAMPLES)
@click.argument("graph", type=flags.FILE)
@click.option("--exact", is_flag=True, help="Count by formulas, not by sampling.")
@click.option(
    "--samples",
    type=click.IntRange(min=1),
    metavar="N",
    help=f"Paths for each of the two samplers.  [default: {SAMPLES}]",
)
@click.option(
    "--epsilon",
    type=flags.Positive(below=1),
    metavar="E",
    help="Sample enough for an error of E times the number of 3-edge paths.",
)
@click.option(
    "--delta",
    type=flags.Positive(below=1),
    metavar="D",
    help=f"The chance that an interval misses.  [default: {DELTA}]",
)
@flags.common
def command(graph: str, **given: object) -> None:
    """Count the six connected induced 4-vertex patterns.

    Each line has a name and a count; an estimate also has the two ends of its interval. Weights and
    directions are ignored.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.operations.census import Census
    from motifsparse_cli.report import summary

    with running(Census, given | {"unweighted": True}, [graph], "table") as job:
        counts = job.operation.run(job.read(graph), job.executor)
        has_header = job.result.ending == ".csv"
        job.write_cells([counts.header, *counts.rows] if has_header else counts.rows)
        job.summary = summary.of_census(counts)

import click

from motifsparse_cli.cli import flags
from motifsparse_cli.cli.help import Command
from motifsparse_cli.errors import as_flag
from motifsparse_cli.operations.defaults import DELTA, NULL_MODELS, SAMPLES

EXAMPLES = """\b
Examples:
  motifsparse census graph.txt --exact
  motifsparse census web.txt --directed --null 1000 --motif bifan --plot profile.png
  motifsparse census ratings.csv --signed --null 100
  motifsparse census huge.txt --epsilon 0.001 --delta 0.01
"""


@click.command("census", cls=Command, epilog=EXAMPLES)
@click.argument("graph", type=flags.FILE)
@flags.motif(repeatable=True, default="none besides the census")
@flags.always_induced
@flags.number(
    "--null",
    metavar="N",
    help="Set each count against N random graphs of the same degrees.",
)
@click.option(
    "--null-model",
    type=click.Choice(NULL_MODELS),
    help="For arcs: mutual also keeps each vertex's number of two-way links."
    f"  [default: {NULL_MODELS[0]}]",
)
@click.option("--exact", is_flag=True, help="Count by formulas, not by sampling.")
@flags.number(
    "--samples",
    metavar="N",
    help=f"Paths for each of the two samplers.  [default: {SAMPLES}]",
)
@flags.number(
    "--epsilon",
    metavar="E",
    help="Sample enough for an error of E times the number of 3-edge paths.",
)
@flags.number(
    "--delta",
    metavar="D",
    help=f"The chance that an interval misses.  [default: {DELTA}]",
)
@flags.reports
@flags.common
def command(graph: str, **given: object) -> None:
    """Count small patterns, and find those that stand out.

    It counts the six connected patterns of four vertices or, with --directed, the 13 of three;
    or, with --signed, the triangles by their signs.
    Counts are of induced instances, and ignore weights. A line has a name and a count; then an
    estimate's interval or, with --null, the random graphs' mean and deviation, z and p.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.operations.census import Census
    from motifsparse_cli.report.census import CensusReport

    if given["plot"] and not given["null"]:
        raise click.UsageError("--plot draws counts against random graphs, so it needs --null")
    with running(Census, given | {"unweighted": True}, [graph], "table") as job:
        counts = job.operation.run(job.read(graph), job.executor)
        report = CensusReport(counts)
        header = [counts.header] if job.result.ending == ".csv" else []
        job.write_cells([*header, *report.rows()])
        job.outputs.write_reports(report.facts(), report.page_parts(as_flag), report.figures())
        job.messages.say_if_quiet(*report.notes())
        job.summary = report.lines()

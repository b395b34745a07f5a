import click

from motifsparse_cli.cli import flags
from motifsparse_cli.cli.help import Command
from motifsparse_cli.operations.defaults import MEASURES

EXAMPLES = """\b
Examples:
  motifsparse weigh graph.txt | sort -k3,3gr | head
  motifsparse weigh graph.txt --motif clique4 --per vertex
  motifsparse weigh web.txt --motif M6 --induced --pairs -o adjacency.csv
  motifsparse weigh graph.txt --motif clique4 --pairs -o for-metis.graph
  motifsparse weigh graph.txt --measure jaccard --truth departments.txt -o scores.tsv
"""


@click.command("weigh", cls=Command, epilog=EXAMPLES)
@click.argument("graph", type=flags.FILE)
@flags.motif(repeatable=True)
@flags.induced
@click.option("--pairs", is_flag=True, help="For each vertex pair that shares an instance.")
@click.option(
    "--per", type=click.Choice(["edge", "vertex"]), default="edge", help="[default: edge]"
)
@click.option(
    "--measure", type=click.Choice(["motif", *MEASURES]), default="motif", help="[default: motif]"
)
@flags.attributes
@flags.truth
@flags.report
@flags.common
def command(graph: str, truth: str | None, truth_column: str | None, **given: object) -> None:
    """Weigh each edge, pair or vertex by the instances that hold it.

    Without weights in the input, that is their number. --measure gives edges other scores.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.write import needs_whole_numbers
    from motifsparse_cli.operations.weigh import Weigh
    from motifsparse_cli.report import record, summary

    is_per_vertex = given["per"] == "vertex"
    if is_per_vertex and truth:
        raise click.UsageError(
            "--truth sets edges inside communities against those across them, "
            "so it does not go with --per vertex"
        )
    with running(Weigh, given, [graph, truth], "vertex table" if is_per_vertex else "graph") as job:
        loaded = job.read(graph)
        known = job.read_truth(truth, truth_column, loaded)
        weighing = job.operation.run(loaded, job.executor, known)
        rounding = []
        if weighing.on_vertices is not None:
            job.write_on_vertices(loaded, "weight", weighing.on_vertices)
        elif needs_whole_numbers(job.result.name):
            rounding = job.write_rounded(weighing.graph)
        else:
            job.write_graph(weighing.graph)
        job.outputs.write_reports(record.weighing_facts(weighing))
        job.summary = [*summary.of_weighing(weighing), *rounding]

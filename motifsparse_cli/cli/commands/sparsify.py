import click

from motifsparse_cli.cli import flags
from motifsparse_cli.cli.help import Command
from motifsparse_cli.operations.defaults import EFFORT, EFFORTS, METHOD
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON
from motifsparse_cli.sparsify.method_table import EDGE_METHODS, HYPERGRAPH_METHODS, METHOD_NAMES

EXAMPLES = """\b
Examples:
  motifsparse sparsify graph.txt -o small.tsv
  motifsparse sparsify graph.txt --keep 0.2 --report small.html -o small.tsv
  motifsparse sparsify graph.txt --motif clique4 --instances --require-proof -o few.hgr
  zcat graph.gz | motifsparse sparsify - --motif edge --motif triangle --epsilon 0.2
  motifsparse sparsify baskets.txt --hypergraph --stream --integer -o small.hgr
"""


@click.command("sparsify", cls=Command, epilog=EXAMPLES)
@click.argument("graph", type=flags.FILE)
@flags.motif(repeatable=True)
@flags.hypergraph
@click.option(
    "--instances",
    is_flag=True,
    help="Keep a few reweighted instances, not edges. The result is a hypergraph.",
)
@click.option("--induced", is_flag=True, help="With --instances: only those with no further edge.")
@flags.number(
    "--epsilon",
    metavar="E",
    help=f"The relative error allowed on every cut.  [default: {DEFAULT_EPSILON}]",
)
@click.option(
    "--require-proof",
    is_flag=True,
    help="Keep as many edges as it takes to prove E, for four or more vertices too.",
)
@flags.number(
    "--keep",
    metavar="FRACTION",
    help="Keep at most this share of the edges.",
)
@flags.number("--edges", metavar="N", help="Keep at most N edges.")
@click.option(
    "--effort",
    type=click.Choice(EFFORTS),
    default=EFFORT,
    help=f"quick takes less time for more edges, under the same promise.  [default: {EFFORT}]",
)
@click.option(
    "--method",
    type=click.Choice(METHOD_NAMES),
    default=METHOD,
    metavar="METHOD",
    help="fitted (smallest) or rounds (our reconstruction of the published sampling, run at a "
    "threshold outside its theorem); or, measured on --motif edge "
    f"unless another is named: {', '.join(EDGE_METHODS)}. For a hypergraph or a stream: "
    f"{', '.join(HYPERGRAPH_METHODS)}.  [default: {METHOD}]",
)
@click.option("--theory", is_flag=True, help="Take the sampling rate from the worst-case formula.")
@flags.number(
    "--threshold",
    metavar="T",
    help="In place of a goal: the similarity (jaccard, tectonic) or importance (rounds) to keep.",
)
@click.option(
    "--stream", is_flag=True, help="One pass in little memory: hypergraphs, --motif edge."
)
@click.option(
    "--integer",
    is_flag=True,
    help="Scale the weights to whole numbers whose sum fits 32 bits, as partitioners need.",
)
@flags.attributes
@flags.reports
@flags.common
def command(graph: str, **given: object) -> None:
    """Shrink a graph, and keep the motif weight across every cut.

    With --epsilon, the result is proved for motifs of up to three vertices. For larger motifs and
    hyperedges it is written even if its verdict is `undecided` (a search found no cut over E, but
    there is no proof), unless --require-proof is given. With a size, the summary gives the error
    reached.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.write import needs_whole_numbers
    from motifsparse_cli.operations.sparsify import Sparsify
    from motifsparse_cli.report import summary

    if needs_whole_numbers(str(given["output"])):
        given["integer"] = True
    with running(Sparsify, given, [graph], "graph") as job:
        if job.operation.stream:
            stream = job.operation.start_stream(job.executor)
            job.read_into(stream, graph)
            done = job.operation.finish_stream(stream)
            job.check_labels(done.graph)
        else:
            done = job.operation.run(job.read(graph), job.executor)
        job.write_graph(done.graph, done.scale)
        job.outputs.report_verification(done.verification)
        job.summary = summary.of_sparsification(done, job.messages.seconds, job.result.ending)

from typing import Any

import click

from motifsparse_cli.cli import options
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON, Goal
from motifsparse_cli.sparsify.names import EDGE_METHODS, HYPERGRAPH_METHODS, METHOD_NAMES

USELESS = 0.9  # an error
EXAMPLES = """\b
Examples:
  motifsparse sparsify graph.txt -o small.tsv
  motifsparse sparsify graph.txt --keep 0.2 --report small.html -o small.tsv
  zcat graph.gz | motifsparse sparsify - --motif edge --motif triangle --epsilon 0.2
  motifsparse sparsify baskets.txt --hypergraph --stream -o small.hgr
"""


@click.command("sparsify", epilog=EXAMPLES)
@click.argument("graph", type=options.FILE)
@options.motif(repeatable=True)
@options.hypergraph
@options.induced(allowed=False)
@click.option(
    "--epsilon",
    type=options.Positive(below=1),
    metavar="E",
    help=f"The relative error allowed on every cut.  [default: {DEFAULT_EPSILON}]",
)
@click.option(
    "--keep",
    type=options.Positive(below=1, or_equal=True),
    metavar="FRACTION",
    help="Keep at most this share of the edges.",
)
@click.option("--edges", type=click.IntRange(min=1), metavar="N", help="Keep at most N edges.")
@click.option(
    "--method",
    type=click.Choice(METHOD_NAMES),
    default="fitted",
    metavar="METHOD",
    help="fitted (smallest) or rounds (the published sampling); or, measured on --motif edge "
    f"unless another is named: {', '.join(EDGE_METHODS)}. For a hypergraph or a stream: "
    f"{', '.join(HYPERGRAPH_METHODS)}.  [default: fitted]",
)
@click.option("--theory", is_flag=True, help="Take the sampling rate from the worst-case formula.")
@click.option(
    "--threshold",
    type=options.Positive(),
    metavar="T",
    help="In place of a goal: the similarity (jaccard, tectonic) or importance (rounds) to keep.",
)
@click.option(
    "--stream", is_flag=True, help="One pass in little memory: hypergraphs, --motif edge."
)
@options.reports
@options.common
def sparsify_command(
    graph: str,
    epsilon: float | None,
    keep: float | None,
    edges: int | None,
    method: str,
    theory: bool,
    threshold: float | None,
    stream: bool,
    report: tuple[str, ...],
    plot: tuple[str, ...],
    output: str,
    **shared: Any,
) -> None:
    """Write a small reweighted subgraph with nearly the same motif cuts.

    With --epsilon, only a result that has passed verification is written. With a size, the summary
    gives the error reached.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.cli.reports import Reports
    from motifsparse_cli.cli.streaming import check_streamable, sparsify_stream
    from motifsparse_cli.formats.write import write_graph
    from motifsparse_cli.operations.sparsify import sparsify_graph
    from motifsparse_cli.report import summary
    from motifsparse_cli.sparsify.methods import check_goal, default_motif

    goal = Goal.chosen(epsilon, keep, edges, threshold, theory)
    check_goal(method, goal, shared["hypergraph"] or stream)
    implied = not shared["hypergraph"] and not shared["motif"]
    if implied:
        shared["motif"] = [default_motif([method])]
    with running([graph], shared) as job:
        if stream:
            check_streamable(job)
        out, reports = job.open_rows(output, is_graph=True), Reports(job, report, plot)
        small, verification = (
            sparsify_stream(job, graph, method, goal, out)
            if stream
            else sparsify_graph(job.read(graph), job.motifs, method, goal, job.planner, job.seed)
        )
        job.begin_writing()
        write_graph(small, out)
        reports.write_verification(verification)
        details, before = verification.details, verification.original.edges
        about = "about " * details.get("stream", {}).get("distinct_is_estimate", False)
        job.summary += [
            f"Kept {small.m:,} of {about}{before:,} {job.noun}s "
            f"({summary.percent(small.m / before)}) in {job.messages.seconds:.1f} s",
            *details["notes"],
            *map(summary.error_line, verification.results),
        ]
        if implied and method in EDGE_METHODS:
            job.summary.append("Note: these are ordinary cuts; give verify-cuts --motif edge")
        if goal.epsilon is None and verification.error_found > USELESS:
            job.summary.append(
                "Note: at this size a cut is all but lost, or about doubled or worse; "
                "keep more, or let --epsilon choose the size"
            )
        if out.ending == ".hgr" and (small.w % 1).any():
            job.summary.append("Note: the weights have fractions, which most partitioners refuse")
        if goal.epsilon:
            job.summary.append(summary.verdict_line(verification))

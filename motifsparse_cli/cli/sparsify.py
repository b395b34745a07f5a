from typing import Any

import click

from motifsparse_cli.cli import options
from motifsparse_cli.sparsify.names import EDGE_METHODS, HYPERGRAPH_METHODS, MOTIF_METHODS

DEFAULT_EPSILON = 0.3
EXAMPLES = """\b
Examples:
  motifsparse sparsify graph.txt -o small.tsv
  motifsparse sparsify graph.txt --keep 0.2 --report small.json -o small.tsv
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
    type=click.Choice([*MOTIF_METHODS, *EDGE_METHODS]),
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
    help="Not a goal: the similarity (jaccard, tectonic) or importance (rounds) that is kept.",
)
@click.option(
    "--stream", is_flag=True, help="One pass in little memory: hypergraphs, --motif edge."
)
@options.report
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
    report: str | None,
    output: str,
    **shared: Any,
) -> None:
    """Write a small reweighted subgraph with nearly the same motif cuts.

    With --epsilon, only a result that has passed verification is written. With a size, the summary
    gives the error reached.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.cli.streaming import check_streamable, sparsify_stream
    from motifsparse_cli.formats.write import write_graph
    from motifsparse_cli.report import summary
    from motifsparse_cli.report.record import Findings, Size, as_json
    from motifsparse_cli.sparsify.methods import check_goal, problem_for, sparsify
    from motifsparse_cli.sparsify.problem import Goal

    if sum(choice is not None for choice in (epsilon, keep, edges, threshold)) > 1:
        raise click.UsageError("give only one of --epsilon, --keep, --edges and --threshold")
    if keep is None and edges is None and threshold is None:
        epsilon = epsilon or DEFAULT_EPSILON
    elif theory:
        raise click.UsageError("--theory goes with --epsilon, not with a size or a threshold")
    goal = Goal(epsilon, edges, theory, threshold, keep)
    check_goal(method, goal, shared["hypergraph"] or stream)
    if method in EDGE_METHODS and not shared["hypergraph"]:
        shared["motif"] = shared["motif"] or ["edge"]
    with running([graph], shared) as job:
        if stream:
            check_streamable(job)
        out, report_out = job.open_rows(output, is_graph=True), job.open_report(report)
        if stream:
            done, size = sparsify_stream(job, graph, method, goal, out)
        else:
            original = job.read(graph)
            problem = problem_for(original, job.motifs, method, job.pipeline, job.seed)
            done, size = sparsify(problem, method, goal), Size.of(original)
        small = done.graph
        job.begin_writing()
        write_graph(small, out)
        if report_out:
            details = {"method": method, "seed": job.seed, "notes": done.notes, **done.details}
            findings = Findings(size, Size.of(small), done.results, small.labels, epsilon, details)
            report_out.write(as_json(findings.facts()))
        about = "about " * done.details.get("stream", {}).get("distinct_is_estimate", False)
        job.summary += [
            f"Kept {small.m:,} of {about}{size.edges:,} {job.noun}s "
            f"({summary.percent(small.m / size.edges)}) in {job.messages.seconds:.1f} s",
            *done.notes,
            *map(summary.error_line, done.results),
        ]
        if out.ending == ".hgr" and (small.w % 1).any():
            job.summary.append("Note: the weights have fractions, which most partitioners refuse")
        if epsilon:
            job.summary.append(summary.verdict_line(done.results, epsilon))

import click

from motifsparse_cli.cli import flags
from motifsparse_cli.cli.help import Command

EXAMPLES = """\b
Examples:
  motifsparse enumerate graph.txt --count
  motifsparse enumerate graph.txt --motif cycle4 --induced --limit 10
  motifsparse enumerate graph.txt --motif clique5 --sample 1000
  motifsparse enumerate web.txt --motif 'a>b,b>c,a>c' | sort -k4,4gr | head
  motifsparse enumerate small.tsv --motif clique4 -o small.hgr
"""


@click.command("enumerate", cls=Command, epilog=EXAMPLES)
@click.argument("graph", type=flags.FILE)
@flags.motif()
@flags.induced
@click.option("--count", is_flag=True, help="Print only the number of instances.")
@flags.number("--limit", metavar="N", help="Stop after N instances.")
@flags.number("--sample", metavar="N", help="Draw N instances, each in proportion to its weight.")
@flags.common
def command(graph: str, **given: object) -> None:
    """List, count or draw a motif's instances.

    Each line has an instance's vertices, in the motif's order, and then its weight. With
    -o FILE.hgr or FILE.hif, the instances on one vertex set become one weighted hyperedge; with
    --sample, its weight is the number of draws.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.write import HYPERGRAPH_ENDINGS
    from motifsparse_cli.operations.enumerate import Count, Enumerate
    from motifsparse_cli.report import summary

    content = "table" if given["count"] else "instances"
    with running(Enumerate, given, [graph], content) as job:
        loaded = job.read(graph)
        if job.result.ending in HYPERGRAPH_ENDINGS:
            hypergraph = job.operation.merged(loaded, job.executor)
            job.summary = summary.of_hypergraph(job.operation, hypergraph)
            if job.result.ending == ".hgr":
                job.summary += job.write_rounded(hypergraph)
            else:
                job.write_graph(hypergraph)
            return
        found = job.operation.run(loaded, job.executor)
        if isinstance(found, Count):
            job.write_lines([str(found.instances)])
            job.summary = summary.of_count(job.operation, found)
            return
        table = job.begin_table(loaded.labels, found.header)
        listed = 0
        for vertices, weights in found.batches:
            table.write(vertices, weights)
            listed += len(weights)
            if job.result.reader_left:
                break
        job.summary = summary.of_listing(job.operation, listed)

from typing import Any

import click

from motifsparse_cli.cli import options

EXAMPLES = """\b
Examples:
  motifsparse weigh graph.txt | sort -k3,3gr | head
  motifsparse weigh web.txt --motif M6 --induced --pairs -o adjacency.csv
"""


@click.command("weigh", epilog=EXAMPLES)
@click.argument("graph", type=options.FILE)
@options.motif()
@options.induced()
@click.option("--pairs", is_flag=True, help="For each vertex pair that shares an instance.")
@options.common
def weigh_command(graph: str, induced: bool, pairs: bool, output: str, **shared: Any) -> None:
    """Give each edge the total weight of the instances that use it."""
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.core.words import counted
    from motifsparse_cli.formats.write import write_graph
    from motifsparse_cli.motifs.weights import edge_weights, pair_graph

    with running([graph], shared) as job:
        out, (motif,) = job.open_rows(output, is_graph=True), job.motifs
        loaded = job.read(graph)
        job.run.announce(f"Weighing {motif.name} instances")
        instances = job.pipeline.instances(loaded, motif, induced)
        result = pair_graph(instances) if pairs else edge_weights(instances)
        job.begin_writing()
        write_graph(result, out)
        idle = "" if pairs else f"; {int((result.w == 0).sum()):,} in no {motif.name}"
        what = counted(result.m, "pair" if pairs else "edge")
        job.summary.append(f"Weighed {what} by {instances.pipeline}{idle}")

from typing import Any

import click

from motifsparse_cli.cli import flags
from motifsparse_cli.cli.help import Command
from motifsparse_cli.errors import as_flag
from motifsparse_cli.operations.defaults import (
    CLUSTER_METHODS,
    CLUSTERS,
    IMBALANCE,
    RESOLUTION,
    THRESHOLDS,
)
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON

EXAMPLES = """\b
Examples:
  motifsparse cluster graph.txt --method leiden -o for-gephi.gexf --report clusters.html
  motifsparse cluster graph.txt --motif clique4 --method partition --clusters 8
  motifsparse cluster web.txt --motif M6 --induced --largest-component
  motifsparse cluster graph.txt --clusters 12 --using small.tsv --truth departments.txt
  motifsparse cluster graph.txt --given departments.txt --motif cycle4
"""


@click.command("cluster", cls=Command, epilog=EXAMPLES)
@click.argument("graph", type=flags.FILE)
@flags.motif(repeatable=True)
@flags.hypergraph
@flags.induced
@click.option(
    "--method",
    type=click.Choice(CLUSTER_METHODS),
    default="spectral",
    metavar="METHOD",
    help="spectral, by motif conductance; leiden, by motif modularity; partition, into balanced "
    "parts; tectonic or jaccard, by a threshold.  [default: spectral]",
)
@flags.number(
    "--clusters",
    metavar="K",
    help=f"For spectral and partition.  [default: {CLUSTERS}]",
)
@flags.number(
    "--resolution",
    metavar="R",
    help=f"For leiden: a higher one gives more clusters.  [default: {RESOLUTION:g}]",
)
@flags.number(
    "--imbalance",
    metavar="SHARE",
    help=f"How far a part may exceed an even share of the vertices.  [default: {IMBALANCE}]",
)
@click.option(
    "--vertex-weight", metavar="NAME", help="The column or attribute that a partition balances."
)
@flags.number(
    "--epsilon",
    metavar="E",
    help=f"A partition's sample of instances grows as 1/E^2.  [default: {DEFAULT_EPSILON}]",
)
@flags.number(
    "--threshold",
    metavar="T",
    help="The least similarity of a kept edge.  "
    f"[default: {THRESHOLDS['tectonic']} tectonic, {THRESHOLDS['jaccard']} jaccard]",
)
@click.option(
    "--largest-component", is_flag=True, help="Only the largest set that instances connect."
)
@flags.using
@click.option("--given", type=flags.FILE, help="Score this table of `vertex cluster` instead.")
@flags.truth
@flags.attributes
@flags.reports
@flags.common
def command(
    graph: str,
    truth: str | None,
    truth_column: str | None,
    using: str | None,
    scale: float | None,
    given: str | None,
    **chosen: Any,
) -> None:
    """Split the vertices into groups that few instances cross.

    Each line has a vertex and its cluster, numbered from 0; a vertex in no instance gets -1.
    -o FILE.graphml or FILE.gexf writes the graph, with each vertex's `cluster`.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.output import endings
    from motifsparse_cli.formats.write import WITH_VERTEX_COLUMNS
    from motifsparse_cli.operations.cluster import Cluster
    from motifsparse_cli.report import clusters

    is_graph = endings(chosen["output"]).format in WITH_VERTEX_COLUMNS and not chosen["hypergraph"]
    if chosen["attributes"] and not is_graph:
        raise click.UsageError("here --attributes goes with -o FILE.graphml or FILE.gexf")
    chosen.update(uses_sparsifier=bool(using), is_given=bool(given))
    content = "graph" if is_graph else "vertex table"
    with running(Cluster, chosen, [graph, truth, using, given], content) as job:
        loaded = job.read(graph)
        scored = job.read_given(given, None if truth else truth_column, loaded)
        known = job.read_truth(truth, None if given and not truth else truth_column, loaded)
        sparsifier = job.read_using(using, scale, job.operation.instances)
        weights = job.vertex_weights(loaded)
        found = job.operation.run(loaded, job.executor, known, weights, sparsifier, scored)
        job.write_on_vertices(loaded, "cluster", found.clusters)
        page = clusters.page_parts(found, as_flag)
        job.outputs.write_reports(clusters.facts(found), page, clusters.figures(found))
        job.summary = clusters.lines(found)

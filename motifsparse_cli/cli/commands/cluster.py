import click

from motifsparse_cli.cli import flags
from motifsparse_cli.cli.help import Command
from motifsparse_cli.operations.defaults import CLUSTERS, IMBALANCE, THRESHOLDS
from motifsparse_cli.sparsify.goal import DEFAULT_EPSILON

EXAMPLES = """\b
Examples:
  motifsparse cluster graph.txt
  motifsparse cluster graph.txt --motif clique4 --method partition --clusters 8
  motifsparse cluster web.txt --motif M6 --induced
  motifsparse cluster graph.txt --clusters 12 --truth departments.txt
  motifsparse cluster graph.txt --method tectonic --threshold 0.2
"""


@click.command("cluster", cls=Command, epilog=EXAMPLES)
@click.argument("graph", type=flags.FILE)
@flags.motif()
@flags.hypergraph
@flags.induced
@click.option(
    "--method",
    type=click.Choice(["spectral", "partition", *THRESHOLDS]),
    default="spectral",
    help="By motif conductance; as balanced parts with a small motif cut; or as components after "
    "thresholding.  [default: spectral]",
)
@flags.number(
    "--clusters",
    metavar="K",
    help=f"For spectral and partition.  [default: {CLUSTERS}]",
)
@flags.number(
    "--imbalance",
    metavar="SHARE",
    help=f"How far a part may exceed an even share of the vertices.  [default: {IMBALANCE}]",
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
@flags.truth
@flags.report
@flags.common
def command(graph: str, truth: str | None, truth_column: str | None, **given: object) -> None:
    """Split the vertices into groups that few instances cross.

    Each line has a vertex and its cluster, numbered from 0; a vertex in no instance gets -1.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.operations.cluster import Cluster
    from motifsparse_cli.report import record, summary

    with running(Cluster, given, [graph, truth], "vertex table") as job:
        loaded = job.read(graph)
        known = job.read_truth(truth, truth_column, loaded)
        found = job.operation.run(loaded, job.executor, known, job.vertex_weights(loaded))
        table = job.begin_table(loaded.labels, ["vertex", "cluster"])
        table.write(found.vertices, found.clusters.astype(float))
        job.outputs.write_reports(record.clustering_facts(found))
        job.summary = summary.of_clustering(found)

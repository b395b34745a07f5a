from typing import Any

import click

from motifsparse_cli.cli import options

THRESHOLDS = {"tectonic": 0.06, "jaccard": 0.1}
EXAMPLES = """\b
Examples:
  motifsparse cluster graph.txt
  motifsparse cluster web.txt --motif M6 --induced
  motifsparse cluster graph.txt --clusters 12 --truth departments.txt
  motifsparse cluster graph.txt --method tectonic --threshold 0.2
"""


@click.command("cluster", epilog=EXAMPLES)
@click.argument("graph", type=options.FILE)
@options.motif()
@options.induced()
@click.option(
    "--method",
    type=click.Choice(["spectral", *THRESHOLDS]),
    default="spectral",
    help="By motif conductance, or components after thresholding.  [default: spectral]",
)
@click.option(
    "--clusters", type=click.IntRange(min=2), metavar="K", help="For spectral.  [default: 2]"
)
@click.option(
    "--threshold",
    type=options.Positive(),
    metavar="T",
    help="The least similarity of a kept edge.  [default: 0.06 tectonic, 0.1 jaccard]",
)
@options.truth
@options.report
@options.common
def cluster_command(
    graph: str,
    induced: bool,
    method: str,
    clusters: int | None,
    threshold: float | None,
    truth: str | None,
    report: str | None,
    output: str,
    **shared: Any,
) -> None:
    """Give each vertex a cluster, numbered from 0; a vertex in no instance gets -1."""
    import numpy as np

    from motifsparse_cli.analysis.clustering import MotifClusters, agreement, by_threshold
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.delimited.row_writer import Table
    from motifsparse_cli.report import summary
    from motifsparse_cli.report.record import as_json
    from motifsparse_cli.verify.result import Size

    if method == "spectral" and threshold:
        raise click.UsageError("--threshold is for --method tectonic or jaccard")
    if method != "spectral" and (clusters or induced or shared["motif"] not in ([], ["triangle"])):
        raise click.UsageError(
            f"{method} uses triangles and --threshold; it takes no --clusters, --motif or --induced"
        )
    if method != "spectral":
        shared["motif"] = ["edge"]
    with running([graph, *filter(None, [truth])], shared) as job:
        out, report_out = job.open_rows(output), None if report is None else job.open_report(report)
        loaded = job.read(graph)
        known = job.read_truth(truth, loaded)
        job.executor.announce("Clustering")
        facts: dict[str, Any] = {
            "input": Size.of(loaded)._asdict(),
            "seed": job.seed,
            "method": method,
        }
        if method == "spectral":
            model = MotifClusters(loaded, job.motifs[0], job.planner, job.seed, induced)
            found = model.spectral(clusters or 2)
            facts |= {"motif": job.motifs[0].name, "induced": induced}
            facts["conductances"] = model.conductances(
                found, min(clusters or 2, found.max() + 1)
            ).tolist()
        else:
            facts["threshold"] = threshold or THRESHOLDS[method]
            found = by_threshold(loaded, method, facts["threshold"], job.planner)
        facts |= {
            "sizes": np.bincount(found[found >= 0]).tolist(),
            "unassigned": int((found < 0).sum()),
        }
        if known is not None:
            facts["truth"] = agreement(found, known)
        job.begin_writing()
        Table(out, loaded.labels, ["vertex", "cluster"]).write(
            np.arange(loaded.n)[:, None], found.astype(float)
        )
        if report_out:
            report_out.write(as_json(facts))
        job.summary += summary.clustering(facts)

from typing import Any

import click

from motifsparse_cli.cli import options

MEASURES = ("overlap", "jaccard", "tectonic", "resistance")
EXAMPLES = """\b
Examples:
  motifsparse weigh graph.txt | sort -k3,3gr | head
  motifsparse weigh web.txt --motif M6 --induced --pairs -o adjacency.csv
  motifsparse weigh graph.txt --measure jaccard --truth departments.txt -o scores.tsv
"""


@click.command("weigh", epilog=EXAMPLES)
@click.argument("graph", type=options.FILE)
@options.motif()
@options.induced()
@click.option("--pairs", is_flag=True, help="For each vertex pair that shares an instance.")
@click.option(
    "--measure", type=click.Choice(["motif", *MEASURES]), default="motif", help="[default: motif]"
)
@options.truth
@options.report
@options.common
def weigh_command(
    graph: str,
    induced: bool,
    pairs: bool,
    measure: str,
    truth: str | None,
    report: str | None,
    output: str,
    **shared: Any,
) -> None:
    """Give each edge the total weight of the instances that use it, or another measure."""
    from motifsparse_cli.analysis.measures import Measures, contrast
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.write import write_graph
    from motifsparse_cli.motifs.weights import edge_weights, pair_graph
    from motifsparse_cli.report import summary
    from motifsparse_cli.report.record import as_json, contrasts
    from motifsparse_cli.verify.result import Size
    from motifsparse_cli.words import counted

    if measure != "motif":
        if pairs or induced or shared["motif"] not in ([], ["triangle"]):
            raise click.UsageError("--pairs, --induced and --motif go with --measure motif only")
        shared["motif"] = ["edge"]
    with running([graph, *filter(None, [truth])], shared) as job:
        out, report_out = (
            job.open_rows(output, is_graph=True),
            None if report is None else job.open_report(report),
        )
        loaded, (motif,) = job.read(graph), job.motifs
        known, measures = job.read_truth(truth, loaded), Measures(loaded, job.planner, job.seed)
        job.executor.announce("Weighing")
        facts: dict[str, Any] = {
            "input": Size.of(loaded)._asdict(),
            "seed": job.seed,
            "measure": measure,
        }
        if measure == "motif":
            instances = job.planner.instances(loaded, motif, induced)
            result = pair_graph(instances) if pairs else edge_weights(instances)
            facts |= {"motif": motif.name, "induced": induced, "pipeline": instances.pipeline}
            idle = "" if pairs else f"; {int((result.w == 0).sum()):,} in no {motif.name}"
            how = f"by {instances.pipeline}{idle}"
        else:
            result, how = loaded.reweighted(measures.values(measure)), f"by {measure}"
        job.summary.append(f"Weighed {counted(result.m, 'pair' if pairs else 'edge')} {how}")
        if (measure == "resistance" or known is not None) and not measures.resistance[1]:
            job.summary.append(
                "Resistances are estimates by random projection, each good to about 9%"
            )
        if known is not None:
            table = {measure: contrast(result, result.w, known)}
            table |= {name: contrast(loaded, measures.values(name), known) for name in MEASURES}
            facts["truth"] = contrasts(table)
            job.summary += summary.contrast_table(table)
        job.begin_writing()
        write_graph(result, out)
        if report_out:
            report_out.write(as_json(facts))

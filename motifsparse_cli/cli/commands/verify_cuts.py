import sys
from typing import Any

import click

from motifsparse_cli.cli import flags
from motifsparse_cli.cli.help import Command
from motifsparse_cli.errors import as_flag
from motifsparse_cli.formats.format_table import GRAPH_FORMATS
from motifsparse_cli.ranges import ANY_ERROR

EXAMPLES = """\b
Examples:
  motifsparse verify-cuts graph.txt small.tsv --epsilon 0.3 --require-proof
  motifsparse verify-cuts graph.txt few.hgr --motif clique4 --instances --epsilon 0.3
  motifsparse verify-cuts graph.txt other-tool.txt --motif edge --json
  motifsparse verify-cuts graph.txt small.tsv --cuts communities.txt --report check.html
"""


@click.command("verify-cuts", cls=Command, epilog=EXAMPLES)
@click.argument("original", type=flags.FILE)
@click.argument("sparsifier", type=flags.FILE)
@flags.motif(repeatable=True)
@flags.hypergraph
@click.option(
    "--instances", is_flag=True, help="SPARSIFIER is a hypergraph of the motif's instances."
)
@click.option("--induced", is_flag=True, help="With --instances: only those with no further edge.")
@flags.number("--epsilon", ANY_ERROR, metavar="E", help="Exit 1 if a cut is off by more.")
@click.option(
    "--require-proof", is_flag=True, help="Try to prove E at any cost; exit 1 if that fails."
)
@click.option("--cuts", type=flags.FILE, help="Also measure these vertex sets, one a line.")
@flags.number(
    "--scale",
    metavar="S",
    help="Divide the sparsifier's weights by the scale that sparsify --integer named.",
)
@click.option("--json", "print_json", is_flag=True, help="Print the report as JSON.")
@flags.reports
@flags.common
def command(
    original: str,
    sparsifier: str,
    cuts: str | None,
    scale: float | None,
    print_json: bool,
    **given: Any,
) -> None:
    """Find a sparsifier's worst cut, and bound all the others.

    The reading options apply to both files, but not to a SPARSIFIER in a form that this tool
    writes, and --unweighted only to ORIGINAL. So the flags given to sparsify serve here too.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.operations.verify_cuts import VerifyCuts
    from motifsparse_cli.report import record, summary

    instances_format = None
    if given["instances"] and given["format"] not in GRAPH_FORMATS:
        instances_format, given["format"] = given["format"], None
    with running(VerifyCuts, given, [original, sparsifier, cuts], "verdict") as job:
        before = job.read(original)
        if job.operation.instances:
            after = job.read_instances(sparsifier, scale, instances_format)
        elif sparsifier == original and scale is None:
            after = before
        else:
            after = job.read_sparsifier(sparsifier, scale)
        overlay = job.operation.overlay(before, after)
        sets = job.read_vertex_sets(cuts, overlay.labels) if cuts else {}
        verification = job.operation.run(overlay, job.executor, list(sets.values()))
        if print_json or job.result.ending == ".json":
            facts = record.verification_facts(verification, as_flag)
            job.begin_writing().write(record.as_json(job.outputs.invocation | facts))
        else:
            job.write_lines(summary.verification_text(verification, list(sets)))
        job.outputs.report_verification(verification)
        job.summary = summary.of_verification(verification)
    if not job.operation.accepts(verification):
        sys.exit(1)

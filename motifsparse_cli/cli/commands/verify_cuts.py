import sys
from typing import Any

import click

from motifsparse_cli.cli import options

EXAMPLES = """\b
Examples:
  motifsparse verify-cuts graph.txt small.tsv --epsilon 0.3 --require-proof
  motifsparse verify-cuts graph.txt other-tool.txt --motif edge --json
  motifsparse verify-cuts graph.txt small.tsv --cuts communities.txt --report check.html
"""


@click.command("verify-cuts", epilog=EXAMPLES)
@click.argument("original", type=options.FILE)
@click.argument("sparsifier", type=options.FILE)
@options.motif(repeatable=True)
@options.hypergraph
@options.induced(allowed=False)
@click.option(
    "--epsilon", type=options.Positive(), metavar="E", help="Exit 1 if a cut is off by more."
)
@click.option("--require-proof", is_flag=True, help="Exit 1 also if E cannot be proved.")
@click.option("--cuts", type=options.FILE, help="Also measure these vertex sets, one a line.")
@click.option("--json", "print_json", is_flag=True, help="Print the report as JSON.")
@options.reports
@options.common
def verify_cuts_command(
    original: str,
    sparsifier: str,
    epsilon: float | None,
    require_proof: bool,
    cuts: str | None,
    print_json: bool,
    report: tuple[str, ...],
    plot: tuple[str, ...],
    output: str,
    **shared: Any,
) -> None:
    """Find a sparsifier's worst cut, and bound the error of all cuts.

    The reading options apply to both files, but not to a SPARSIFIER in a form that this tool
    writes, and --unweighted only to ORIGINAL. So the flags given to sparsify serve here too.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.cli.reports import Reports
    from motifsparse_cli.formats.options import ReadOptions
    from motifsparse_cli.formats.vertex_sets import read_vertex_sets
    from motifsparse_cli.operations.sparsify import verify_overlay
    from motifsparse_cli.report import summary
    from motifsparse_cli.report.record import as_json, verification_facts
    from motifsparse_cli.verify.overlay import Overlay
    from motifsparse_cli.words import printable

    if require_proof and epsilon is None:
        raise click.UsageError("--require-proof needs --epsilon")
    with running([original, sparsifier, *filter(None, [cuts])], shared) as job:
        out, reports = job.open_table(output, "verdict"), Reports(job, report, plot)
        before = job.read(original)
        after = before if sparsifier == original else job.read(sparsifier, sparsifier=True)
        overlay = Overlay.of(before, after)
        labels = overlay.union.labels
        sets = (
            read_vertex_sets(cuts, labels, ReadOptions(memory=job.executor.memory)) if cuts else {}
        )
        given = list(sets.values())
        verification = verify_overlay(overlay, job.motifs, epsilon, job.planner, job.seed, given)
        job.begin_writing()
        if print_json or out.ending == ".json":
            out.write(as_json(verification_facts(verification)))
        else:
            lines = summary.verification(verification, list(sets))
            out.write("".join(printable(line) + "\n" for line in lines).encode())
        reports.write_verification(verification)
        if epsilon is not None and epsilon >= 1:
            job.summary.append(
                "Note: an --epsilon of 1 or more lets cuts vanish; it is a share, so 30% is 0.3"
            )
    if verification.verdict == "violated" or (require_proof and verification.verdict != "proved"):
        sys.exit(1)

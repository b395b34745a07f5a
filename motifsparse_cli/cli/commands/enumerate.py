from typing import Any

import click

from motifsparse_cli.cli import options

EXAMPLES = """\b
Examples:
  motifsparse enumerate graph.txt --count
  motifsparse enumerate graph.txt --motif cycle4 --induced --limit 10
  motifsparse enumerate web.txt --motif 'a>b,b>c,a>c' | sort -k4,4gr | head
"""


@click.command("enumerate", epilog=EXAMPLES)
@click.argument("graph", type=options.FILE)
@options.motif()
@options.induced()
@click.option("--count", is_flag=True, help="Print only the number of instances.")
@click.option("--limit", type=click.IntRange(min=0), metavar="N", help="Stop after N instances.")
@options.common
def enumerate_command(
    graph: str, induced: bool, count: bool, limit: int | None, output: str, **shared: Any
) -> None:
    """List or count a motif's instances.

    Each line has an instance's vertices, in the motif's order, and then its weight.
    """
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.delimited.row_writer import Table
    from motifsparse_cli.motifs.listing import weighted_instances
    from motifsparse_cli.words import counted

    if shared["pipeline"] == "matmul" and not count:
        raise click.UsageError("--pipeline matmul lists no instances; add --count, or leave it out")
    if count and limit is not None:
        raise click.UsageError("--count counts all instances, so it takes no --limit")
    with running([graph], shared) as job:
        out, (motif,) = (job.open_table if count else job.open_rows)(output), job.motifs
        loaded = job.read(graph)
        kind = f"{'induced ' * induced}{motif.name} instance"
        job.executor.announce(f"Finding {kind}s")
        if count:
            instances = job.planner.instances(loaded, motif, induced, counting=True)
            total = instances.count()
            job.begin_writing()
            out.write(b"%d\n" % total)
            job.summary.append(f"Counted {counted(total, kind)} by {instances.pipeline}")
            return
        job.begin_writing()
        table, total = Table(out, loaded.labels, [*"abcdef"[: motif.size], "weight"]), 0
        for vertices, weights in weighted_instances(loaded, motif, job.executor, induced, limit):
            table.write(vertices, weights)
            total += len(weights)
            if out.reader_left:
                break
        job.summary.append(f"Listed {counted(total, kind)}")

import math
from typing import Any

import click

from motifsparse_cli.cli import options
from motifsparse_cli.errors import LimitError

DEFAULT_SAMPLES, MAX_SAMPLES, DEFAULT_DELTA = 5_000_000, 10**11, 0.05
EXAMPLES = """\b
Examples:
  motifsparse census graph.txt
  motifsparse census graph.txt --exact
  motifsparse census graph.txt --epsilon 0.001 --delta 0.01
"""


@click.command("census", epilog=EXAMPLES)
@click.argument("graph", type=options.FILE)
@click.option("--exact", is_flag=True, help="Count by formulas, not by sampling.")
@click.option(
    "--samples",
    type=click.IntRange(min=1),
    metavar="N",
    help=f"Paths for each of the two samplers.  [default: {DEFAULT_SAMPLES}]",
)
@click.option(
    "--epsilon",
    type=options.Positive(below=1),
    metavar="E",
    help="Sample enough for an error of E times the number of 3-edge paths.",
)
@click.option(
    "--delta",
    type=options.Positive(below=1),
    metavar="D",
    help=f"The chance that an interval misses.  [default: {DEFAULT_DELTA}]",
)
@options.common
def census_command(
    graph: str,
    exact: bool,
    samples: int | None,
    epsilon: float | None,
    delta: float | None,
    output: str,
    **shared: Any,
) -> None:
    """Count the six connected induced 4-vertex patterns.

    Each line has a name and a count; an estimate also has the two ends of its interval. Weights and
    directions are ignored.
    """
    import numpy as np

    from motifsparse_cli.analysis.census import exact_census
    from motifsparse_cli.analysis.path_sampling import hoeffding_samples, sampled_census
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.delimited.row_writer import write_cells

    if exact + bool(samples) + bool(epsilon) > 1 or (exact and delta):
        raise click.UsageError("give only one of --exact, --samples and --epsilon with --delta")
    delta = delta or DEFAULT_DELTA
    wanted = hoeffding_samples(epsilon, delta) if epsilon else samples or DEFAULT_SAMPLES
    if wanted > MAX_SAMPLES:
        raise LimitError(f"that takes over {MAX_SAMPLES:.0e} samples; ask for less, or use --exact")
    with running(
        [graph], shared | {"motif": ["edge"], "directed": False, "unweighted": True}
    ) as job:
        out = job.open_table(output)
        loaded = job.read(graph)
        job.executor.announce("Counting patterns")
        rows: list[tuple[object, ...]]
        if exact:
            rows = list(exact_census(loaded, job.planner).items())
            job.summary.append("Counted exactly")
        else:
            found = sampled_census(
                loaded, int(wanted), delta, np.random.default_rng(job.seed), job.executor
            )
            rows = [
                (name, round(x.value), math.floor(x.low), math.ceil(x.high))
                for name, x in found.items()
            ]
            job.summary.append(
                f"Estimated from {int(wanted):,} plain and as many centred paths; each interval "
                f"holds its count with probability at least {1 - delta:g}"
            )
        job.begin_writing()
        header = [("pattern", "count", "low", "high")[: len(rows[0])]] * (out.ending == ".csv")
        write_cells([*header, *rows], out)

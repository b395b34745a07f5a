from functools import partial
from typing import Any

import click

from motifsparse_cli.cli import flags
from motifsparse_cli.cli.help import Command

EXAMPLES = """\b
Examples:
  motifsparse cut graph.txt --from ann --from bob --to eve
  motifsparse cut graph.txt --around ann --motif clique4
  motifsparse cut graph.txt --queries questions.csv --using small.tsv --report answers.json
"""


@click.command("cut", cls=Command, epilog=EXAMPLES)
@click.argument("graph", type=flags.FILE)
@flags.motif(repeatable=True)
@flags.hypergraph
@flags.induced
@click.option("--from", multiple=True, metavar="V", help="A vertex on the side that is printed.")
@click.option("--to", multiple=True, metavar="V", help="A vertex on the other side.")
@click.option("--around", multiple=True, metavar="V", help="A vertex of the local cluster.")
@click.option("--queries", type=flags.FILE, help="Many questions: a table of `query vertex role`.")
@flags.using
@flags.report
@flags.common
def command(
    graph: str, queries: str | None, using: str | None, scale: float | None, **given: Any
) -> None:
    """Find a minimum motif cut, or a cluster around a vertex.

    --from and --to ask for the lightest cut that parts their vertices, and --around for a nearby
    set of low motif conductance. Each may be repeated. The output has a vertex a line; with
    --queries, where a role is `from`, `to` or `around`, each line starts with its query.
    """
    import numpy as np

    from motifsparse_cli.analysis.queries.query import ROLES, Mention, Query
    from motifsparse_cli.cli.job import running
    from motifsparse_cli.formats.bipartite import vertex_number, vertex_numbers
    from motifsparse_cli.operations.cut import Cut
    from motifsparse_cli.report import answers

    asked = [name for name in ROLES if given[name]] + ["queries"] * bool(queries)
    if asked not in (["from", "to"], ["around"], ["queries"]):
        raise click.UsageError("give --from with --to, or else --around, or else --queries")
    given["uses_sparsifier"] = bool(using)
    with running(Cut, given, [graph, queries, using], "vertex table") as job:
        loaded = job.read(graph)
        if queries:
            questions = job.read_queries(queries, loaded.labels)
        else:
            mentions = [Mention(role, vertex) for role in ROLES for vertex in given[role]]
            number = partial(vertex_number, vertex_numbers(loaded.labels))
            questions = [Query.of(None, mentions, number)]
        sparsifier = job.read_using(using, scale, job.operation.instances)
        found = job.operation.run(loaded, questions, job.executor, sparsifier)
        names = [str(query.name) for query in questions]
        header = ["query", "vertex"] if queries else ["vertex"]
        table = job.begin_table([*loaded.labels, *names], header)
        for at, answer in enumerate(found.answers, loaded.n):
            rows = np.column_stack([np.full(len(answer.vertices), at), answer.vertices])
            table.write(rows[:, -len(header) :])
        job.outputs.write_reports(answers.facts(found))
        job.messages.say_if_quiet(*answers.failures(found))
        job.summary = answers.lines(found)

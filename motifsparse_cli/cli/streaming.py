"""`sparsify --stream`: feeds the input to the merge and reduce, a block at a time."""

from dataclasses import replace

from motifsparse_cli.cli.job import Job
from motifsparse_cli.errors import InputError
from motifsparse_cli.formats.hypergraphs import stream_hyperedges
from motifsparse_cli.formats.options import Remarks
from motifsparse_cli.formats.output import Output
from motifsparse_cli.formats.source import name_of
from motifsparse_cli.formats.write import check_labels
from motifsparse_cli.graph import Graph, Hypergraph
from motifsparse_cli.operations.sparsify import verification_of
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.streaming.stream import Stream
from motifsparse_cli.verify.result import Size, Verification
from motifsparse_cli.words import counted


def check_streamable(job: Job) -> None:
    for motif in () if job.hypergraph else job.motifs:
        if len(motif.edges) > 1:
            raise InputError(
                f"--stream cannot keep {motif.name} cuts: an instance's edges may lie far apart "
                "in the stream, so no part can be thinned alone; use --motif edge or --hypergraph"
            )
    if job.reading.directed:
        raise InputError("--stream adds up opposite arcs, so it takes no --directed")
    if job.reading.duplicates not in (None, "sum"):
        raise InputError(
            "--stream cannot remember every edge, so repeats always add up; leave out --duplicates"
        )


def sparsify_stream(
    job: Job, path: str, method: str, goal: Goal, output: Output
) -> tuple[Graph | Hypergraph, Verification]:
    stream, remarks = Stream(method, goal, job.planner, job.seed), Remarks()
    for part in stream_hyperedges(path, job.reading, remarks, not job.hypergraph):
        stream.add(part)
    if not stream.rows:
        raise InputError(f"{name_of(path)}: there are no {job.noun}s in it")
    job.has_read(name_of(path), stream.vertex_count, counted(stream.rows, "row"), remarks)
    done, distinct = stream.finish()
    if not job.hypergraph:
        assert isinstance(done.graph, Hypergraph)
        results = [replace(result, motif=job.motifs[0].name) for result in done.results]
        done = replace(done, graph=done.graph.as_graph(), results=results)
        if stream.repeats and not job.reading.duplicates:
            note = "Repeated edges were added up; give verify-cuts --duplicates sum to do the same"
            done = replace(done, notes=[*done.notes, note])
    check_labels(done.graph, output)
    size = Size(stream.vertex_count, distinct)
    return done.graph, verification_of(done, size, method, goal, job.seed)

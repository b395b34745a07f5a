"""The operations by themselves, with no front."""

from dataclasses import replace

import brute
import pytest

from motifsparse_cli.errors import InputError, LimitError, as_flag, spelled
from motifsparse_cli.graph import as_hypergraph
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.operations.census import Census
from motifsparse_cli.operations.cluster import Cluster
from motifsparse_cli.operations.compare import Compare
from motifsparse_cli.operations.enumerate import Enumerate
from motifsparse_cli.operations.sparsify import Sparsify
from motifsparse_cli.operations.strength import Strength
from motifsparse_cli.operations.verify_cuts import VerifyCuts
from motifsparse_cli.operations.weigh import Weigh
from motifsparse_cli.verify.overlay import Overlay

STREAM = {"stream": True, "motif": ["edge"]}


@pytest.mark.parametrize(
    ("kind", "choices", "said"),
    [
        (Enumerate, {"pipeline": "matmul"}, "--pipeline matmul lists no instances; add --count"),
        (Enumerate, {"count": True, "limit": 0}, "so it takes no --limit"),
        (Weigh, {"measure": "jaccard", "pairs": True}, "--pairs, --induced and --motif go with"),
        (Weigh, {"measure": "jaccard", "motif": ["wedge"]}, "with --measure motif only"),
        (Strength, {"per": "instance", "pipeline": "matmul"}, "--per instance needs the instances"),
        (Strength, {"hypergraph": True, "induced": True}, "--induced does not go with --hyper"),
        (Strength, {"hypergraph": True, "pipeline": "matmul"}, "a hypergraph lists its own"),
        (Sparsify, {"keep": 0.5, "edges": 3}, "give only one of"),
        (Sparsify, {"stream": True}, "--stream cannot keep triangle cuts"),
        (Sparsify, STREAM | {"directed": True}, "so it takes no --directed"),
        (Sparsify, STREAM | {"duplicates": "max"}, "leave out --duplicates"),
        (VerifyCuts, {"require_proof": True}, "--require-proof needs --epsilon"),
        (Census, {"exact": True, "delta": 0.1}, "--exact, --samples and --epsilon with --delta"),
        (Census, {"samples": 9, "epsilon": 0.1}, "give only one of"),
        (Cluster, {"threshold": 0.1}, "--threshold is for --method tectonic or jaccard"),
        (Cluster, {"method": "jaccard", "clusters": 3}, "no --clusters, --motif, --induced"),
        (Compare, {"hypergraph": True, "method": ["rounds"]}, "works on a whole graph"),
    ],
)
def test_choices_are_checked_before_there_is_a_graph(kind, choices, said):
    with pytest.raises(InputError) as refusal:
        kind(**choices)
    assert said in spelled(str(refusal.value), as_flag)


def test_too_many_samples_are_a_limit():
    with pytest.raises(LimitError, match="samples"):
        Census(epsilon=1e-200)


@pytest.mark.parametrize(
    ("operation", "motif"),
    [
        (Weigh(), "triangle"),
        (Sparsify(), "triangle"),
        (Sparsify(method="uniform"), "edge"),
        (Sparsify(method="uniform", motif=["wedge"]), "wedge"),
        (Compare(), "triangle"),
        (Compare(method=["uniform", "resistance"]), "edge"),
    ],
)
def test_the_default_motif_suits_the_method(operation, motif):
    assert [each.name for each in operation.motifs] == [motif]


def test_arcs_are_taken_for_a_directed_motif_or_on_request():
    assert Weigh(motif=["ffl"]).takes_arcs and not Weigh().takes_arcs
    assert Weigh(measure="jaccard", motif=["triangle"], directed=True).takes_arcs
    assert Cluster(method="tectonic", directed=True).takes_arcs


def test_counting_listing_and_weighing_agree(executor):
    graph = brute.random_graph(0, 12, 0.5)
    expected = len(brute.instances(graph, parse_motif("triangle")))
    assert Enumerate(count=True).run(graph, executor).instances == expected
    weights = [w for _, batch in Enumerate().run(graph, executor).batches for w in batch]
    assert len(weights) == expected
    assert Weigh().run(graph, executor).graph.w.sum() == pytest.approx(3 * sum(weights))


def test_a_verdict_is_accepted_as_asked(executor):
    graph = brute.random_graph(0, 12, 0.9)
    small = Sparsify(keep=0.7).run(graph, executor)
    overlay = Overlay.of(graph, small.graph)
    error = small.verification.error_found
    for epsilon, accepted in ((error / 2, False), (error * 2, True)):
        operation = VerifyCuts(epsilon=epsilon, require_proof=True)
        assert operation.accepts(operation.run(overlay, executor)) == accepted
    assert VerifyCuts().accepts(VerifyCuts().run(overlay, executor))


def test_a_streamed_graph_comes_back_as_a_graph(executor):
    graph = brute.random_graph(0, 12, 0.9)
    operation = Sparsify(keep=1, **STREAM)
    stream = operation.start_stream(executor)
    for _ in range(2):
        stream.add(replace(as_hypergraph(graph), labels=graph.labels))
    done = operation.finish_stream(stream)
    assert type(done.graph) is type(graph) and done.verification.results[0].motif == "edge"
    assert done.graph.w.sum() == pytest.approx(2 * graph.w.sum())
    assert "--duplicates sum" in spelled(done.verification.details["notes"][-1], as_flag)

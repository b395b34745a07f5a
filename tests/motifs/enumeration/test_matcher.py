import brute
import pytest

from motifsparse_cli.motifs.enumeration import matcher
from motifsparse_cli.motifs.enumeration.matcher import Matcher
from motifsparse_cli.motifs.pattern import NAMED, parse_motif
from motifsparse_cli.runtime.executor import Executor


@pytest.mark.parametrize("name", NAMED)
def test_rows_are_in_the_motifs_order_and_survive_resuming(name, monkeypatch):
    monkeypatch.setattr(matcher, "BATCH", 3)
    motif = parse_motif(name)
    graph = brute.random_graph(2, 8, 0.75, motif.directed)
    number, seen = brute.edge_numbers(graph), []
    for batch in Matcher(graph, motif, Executor(1)).batches():
        for vertices, edges in zip(batch.vertices.tolist(), batch.edges.tolist(), strict=True):
            assert edges == [number[vertices[a], vertices[b]] for a, b in motif.edges]
            seen.append(frozenset(edges))
    assert len(seen) == len(set(seen))
    assert set(seen) == set(brute.instances(graph, motif))

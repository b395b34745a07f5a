"""Every way of summing over typed patterns, against brute force."""

from collections import Counter
from itertools import chain, combinations

import brute
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import typed_patterns

from motifsparse_cli.errors import InputError, LimitError
from motifsparse_cli.graph.crossing import sides_of
from motifsparse_cli.motifs import planner
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.matmul.tripartite import Tripartite
from motifsparse_cli.motifs.membership import are_instances
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.motifs.typed.places import Places

CASES = typed_patterns(), st.integers(0, 999), st.booleans()


def graph_for(motif, seed, induced):
    density = len(motif.edges) / motif.size / (motif.size - 1) * (1 if motif.directed else 2)
    graph = brute.random_graph(seed, 8, min(0.9, density) if induced else 0.85, motif.directed)
    return brute.with_types(graph, seed, ["XXYZ ", "XXY"][seed % 2])


def ways(graph, motif, induced, executor):
    for pipeline in "auto", "enumeration", "matmul":
        yield Planner(executor, pipeline).instances(graph, motif, induced)
    yield Planner(executor).for_edges(graph, motif, induced)
    yield Planner(executor).reusable(graph, motif, induced)
    yield Planner(executor).for_spectra(graph, motif, [graph.w], False, induced)
    yield Matched(graph, motif, executor, induced)
    for dense in True, False:
        products = Tripartite(graph, motif, executor, induced)
        for plan in chain(*products._plans.values()):
            plan[:] = [split._replace(dense=dense) for split in plan]
        yield products


@settings(max_examples=150)
@given(*CASES)
def test_sums_and_gradients(executor, motif, seed, induced):
    graph = graph_for(motif, seed, induced)
    found = brute.instances(graph, motif, induced)
    on_pairs = np.random.default_rng(seed).random((8, 8))
    on_pairs += on_pairs.T
    slopes = np.zeros(graph.m)
    for edges, vertices in found.items():
        total = sum(on_pairs[pair] for pair in combinations(vertices, 2))
        slopes[list(edges)] += brute.weight(edges, graph.w) * total
    for instances in ways(graph, motif, induced, executor):
        assert instances.count() == len(found)
        assert instances.edge_sums(graph.w) == pytest.approx(brute.edge_sums(found, graph.w))
        sums = instances.pair_sums(graph.w)
        assert brute.as_dict(instances.pairs, sums) == pytest.approx(
            brute.pair_sums(found, graph.w)
        )
        g = on_pairs[instances.pairs.u, instances.pairs.v]
        assert instances.edge_sums(graph.w, g) == pytest.approx(slopes)


@settings(max_examples=150)
@given(*CASES)
def test_lists_cuts_and_membership(executor, motif, seed, induced):
    graph = graph_for(motif, seed, induced)
    found = brute.instances(graph, motif, induced)
    rows, edges = Matched(graph, motif, executor, induced).listing()
    assert Counter(map(frozenset, edges.tolist())) == Counter(list(found))
    number = brute.edge_numbers(graph)
    assert all(brute.has_types(graph, motif, row, number) for row in rows.tolist())

    instances = Planner(executor).for_cuts(graph, motif, induced)
    at_vertices = Counter(
        (row[0], frozenset(own))
        for batch in instances.around(range(7))(np.arange(8))
        for row, own in zip(*(x.tolist() for x in batch), strict=True)
    )
    assert at_vertices == Counter((x, own) for own, vertices in found.items() for x in vertices)
    (cut,) = instances.cut_weights(graph.w, sides_of(8, [np.arange(3)]), 1)
    assert cut == pytest.approx(brute.cut_value(found, graph.w, {0, 1, 2}))

    sets = list(combinations(range(8), motif.size))
    holds = are_instances(brute.hypergraph_of(sets), graph, motif, induced)
    assert holds.tolist() == [frozenset(x) in found.values() for x in sets]


@given(typed_patterns(), st.integers(0, 999))
def test_a_draft_keeps_its_types(executor, motif, seed):
    graph = graph_for(motif, seed, False)
    keep = np.arange(graph.m) % 4 > 0
    part, choose = graph.subgraph(keep), Planner(executor).reusable
    expected = brute.edge_sums(brute.instances(part, motif), part.w)
    assert choose(graph, motif).narrowed(keep, choose).edge_sums(part.w) == pytest.approx(expected)


@pytest.mark.parametrize(
    "text", ["a:X-b:Y,b-c:X,c-d:Y,d-a", "a:X-b,b-c,c-d,d-a", "a-[+]b,a-[+]c,a-d"]
)
def test_closed_forms_and_formulas_get_only_clean_patterns(executor, monkeypatch, text):
    monkeypatch.setattr(planner, "FEW_INSTANCES", 0)
    monkeypatch.setattr(planner, "MANY_PAIRS", 0)
    graph, motif = brute.with_types(brute.random_graph(0, 11, 0.9), 0, "XY"), parse_motif(text)
    for each in graph, graph.subgraph(Places(graph, motif, False).usable):
        expected = brute.edge_sums(brute.instances(each, motif), each.w)
        assert expected.any()
        chosen = Planner(executor).for_spectra(each, motif, [each.w])
        for instances in chosen, Planner(executor).for_cuts(each, motif, False):
            assert instances.edge_sums(each.w) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "is_clean"),
    [
        ("a:X>b:Y,b>c:Z", True),
        ("a:X>c:Y,a>d:Y,b:X>c,b>d", True),
        ("a>[+]b,b>[+]c,a>[+]c", True),
        ("a:X>b:X,b>c:Y,a>c", False),
        ("a>[+]b,b>[-]c", False),
    ],
)
def test_types_that_only_rule_out_edges_are_clean(text, is_clean):
    graph = brute.with_types(brute.random_graph(0, 20, 0.8, True), 0)
    assert Places(graph, parse_motif(text), False).is_clean == is_clean


@pytest.mark.parametrize("text", ["a:X-b,b-c,c-a", "a-[+]b,b-[+]c,c-[+]a"])
def test_draws_follow_the_weights(executor, text):
    graph, motif = brute.with_types(brute.random_graph(0, 7, 0.9, spread=0.3), 0), parse_motif(text)
    instances = Planner(executor).instances(graph, motif)
    _, edges = instances.draws(graph.w, np.full(graph.m, 2000.0), np.random.default_rng(0))
    expected = {x: 6000 * brute.weight(x, graph.w) for x in brute.instances(graph, motif)}
    assert dict(Counter(map(frozenset, edges.tolist()))) == pytest.approx(expected, rel=0.1)


def test_types_are_spelled_with_quotes_and_alternatives():
    motif = parse_motif('b : "DN-VNC, ""x""" | KC >[ - | "a b" ] a, a>c:7')
    assert motif.wanted == ((None, {'DN-VNC, "x"', "KC"}, {"7"}), ({"-", "a b"}, None))
    assert parse_motif(motif.name) == motif
    assert len(parse_motif("a:X-b:X,b-c,c-a").automorphisms) == 2


@pytest.mark.parametrize("text", ["a:X-b,a:Y-c", "a:-b", "a-[]b", "a:X Y-b", 'a:"X-b', "a[+]-b"])
def test_badly_written_types_are_refused(text):
    with pytest.raises(InputError, match="motif"):
        parse_motif(text)


def test_too_many_open_types_are_refused(executor):
    graph = brute.with_types(brute.random_graph(0, 9, 1), 0)
    edges = [f"{a}-{b}" for a, b in combinations("abcdef", 2)]
    motif = parse_motif(",".join(["a:X-[+]b:Y", *edges[1:]]))
    with pytest.raises(LimitError, match="too many types open"):
        Matched(graph, motif, executor).count()


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize("name", ["triangle", "wedge", *(f"M{k}" for k in range(1, 14))])
def test_triads_are_counted_without_listing(executor, name, induced):
    shape = parse_motif(name)
    graph = brute.with_types(brute.random_graph(0, 13, 0.6, shape.directed), 0)
    rng = np.random.default_rng(0)
    total = 0
    for _ in range(8):
        ends = [x + rng.choice(["", ":X", ":X|Y"]) for x in "abc"]
        signs = (">" if shape.directed else "-") + rng.choice(["", "[+]", "[+]", "[-]"], 6)
        motif = parse_motif(
            ",".join(ends[a] + x + ends[b] for (a, b), x in zip(shape.edges, signs, strict=False))
        )
        expected = len(brute.instances(graph, motif, induced))
        assert Planner(executor).instances(graph, motif, induced).count() == expected
        total += expected
    assert total

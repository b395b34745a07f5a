"""The figures of docs/published.md. Needs MOTIFSPARSE_DATA."""

from collections import defaultdict

import numpy as np
import pytest

from motifsparse_cli import api


def table(path, separator=None):
    return dict(line.split(separator) for line in path.read_text().splitlines())


def test_the_worm(data):
    graph = api.read(data / "celegans-frontal.txt", directed=True)
    facts = api.cluster(graph, "bifan", induced=True).facts
    assert facts["sizes"] == [94, 18]
    assert facts["conductances"][1] == pytest.approx(0.2328, abs=5e-5)
    pairs = api.weigh(graph, "bifan", induced=True, pairs=True)
    on_pairs = api.cluster(pairs, "edge")
    assert on_pairs.facts["sizes"] == [92, 20]
    scored = api.cluster(graph, "bifan", induced=True, given=on_pairs).facts["conductances"][1]
    assert facts["conductances"][1] < scored == pytest.approx(0.233, abs=5e-4)


def test_florida_bay(data):
    graph = api.read(data / "florida-bay.txt", directed=True)
    assert api.count(graph, "M6", induced=True) == 91
    facts = api.cluster(graph, "M6", induced=True, largest_component=True).facts
    assert (sum(facts["sizes"]), facts["conductances"]) == (50, pytest.approx([0.12, 0.12]))
    theirs = table(data / "florida-bay-clusters.csv", ",")
    facts = api.cluster(graph, "M6", induced=True, clusters=4, truth=theirs).facts
    assert facts["truth"]["nmi"] == pytest.approx(0.80, abs=0.01)


def test_the_departments_of_email_eu_core(data):
    graph = api.read(data / "email-Eu-core.txt")
    truth = table(data / "email-Eu-core-department-labels.txt")
    assert api.cluster(graph, method="leiden", truth=truth).facts["truth"]["nmi"] >= 0.58
    members = defaultdict(set)
    for vertex, department in truth.items():
        members[department].add(vertex)
    with pytest.warns(UserWarning):
        found = api.cut(graph, queries=[(x, x, "around") for x in truth])
    scores = [
        max(2 * len(found[x].vertices & own) / (len(found[x].vertices) + len(own)) for x in own)
        for own in members.values()
        if len(own) >= 10
    ]
    assert len(scores) == 28 and np.mean(scores) >= 0.49

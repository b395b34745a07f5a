"""Tabu search against all cuts of small hypergraphs."""

from dataclasses import replace

import brute
import numpy as np
import pytest

from motifsparse_cli.cuts.hunt import LONG
from motifsparse_cli.cuts.tabu import Tabu
from motifsparse_cli.cuts.weighed import Weighed

N = 14


def case(seed):
    """With the ratio of each set, by its bits. Vertex N stays outside."""
    rows = brute.random_hypergraph(seed, N + 1, 80, 7)
    rows = replace(rows, n=N + 1)
    after = rows.w * np.random.default_rng(seed).lognormal(0, 0.5, rows.m)
    before, now = (brute.hypergraph_cuts(rows, w) for w in (rows.w, after))
    ratios = np.divide(now, before, out=np.full(len(now), np.nan), where=before > 0)
    return Tabu(Weighed(rows, after)), np.append(np.nan, ratios)


def bits(vertices):
    return sum(1 << int(x) for x in vertices)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("sign", [-1, 1])
def test_walks_keep_true_ratios_and_reach_the_extreme(seed, sign):
    tabu, ratios = case(seed)
    found = tabu.search(list(np.arange(N)[:, None]), sign, LONG, np.inf, seed)
    assert [x.push for x in found] == pytest.approx(
        [sign * ratios[bits(x.vertices)] for x in found]
    )
    assert len({bits(x.vertices) for x in found}) == len(found)
    assert found[0].push == pytest.approx(np.nanmax(sign * ratios))


@pytest.mark.parametrize("sign", [-1, 1])
def test_the_first_pair_is_the_worst(sign):
    tabu, ratios = case(0)
    pushes = [sign * ratios[bits({a, b})] for a in range(N) for b in range(N)]
    first = tabu.pairs(sign)[0]
    assert sign * ratios[bits(first)] == pytest.approx(np.nanmax(pushes))


def test_the_effort_limits_the_starts():
    tabu, _ = case(0)
    assert len(tabu.search(list(np.arange(N)[:, None]), 1, LONG, 1, 0)) == 1

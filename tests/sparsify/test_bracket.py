"""The one search for a size or a threshold."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsparse_cli.sparsify.bracket import Point, bracket, next_x
from motifsparse_cli.sparsify.trial import size_for


def search(y, first, aim, power, steps):
    tried = [Point(first, y(first))]
    for _ in range(steps):
        x = next_x(tried, aim, power)
        tried.append(Point(x, y(x)))
    return tried


def test_one_point_and_the_right_power_are_enough():
    assert next_x([Point(100, 0.6)], 0.3, power=2) == pytest.approx(400)


@pytest.mark.parametrize("first", [30, 900, 50_000])
@pytest.mark.parametrize("true_power", [0.7, 2, 4])
def test_a_wrong_power_costs_a_few_steps(first, true_power):
    tried = search(lambda x: (x / 1000) ** (-1 / true_power), first, 1, power=1.7, steps=7)
    assert min(abs(point.y - 1) for point in tried) < 0.02


def test_a_step_is_enclosed_ever_more_narrowly():
    tried = search(lambda x: math.inf if x < 777 else 0, 100, 0.3, power=1, steps=13)
    missed, met = bracket(tried, 0.3)
    assert missed.x < 777 <= met.x < 1.02 * missed.x


def test_a_miss_beyond_a_success_is_noise():
    tried = [Point(10, 0.5), Point(20, 0.2), Point(30, 0.4), Point(40, 0.1)]
    assert bracket(tried, 0.3) == (tried[0], tried[1])


@given(st.lists(st.builds(Point, st.floats(1, 1e6), st.floats(0, 1e3)), min_size=1, max_size=6))
def test_the_next_point_lies_within_the_bracket(tried):
    missed, met = bracket(tried, 0.3)
    x = next_x(tried, 0.3, power=2)
    assert (
        (missed.x if missed else 0) * (1 - 1e-12) <= x <= (met.x if met else np.inf) * (1 + 1e-12)
    )


@pytest.mark.parametrize("point", [Point(1, 0.0), Point(99, 0.0), Point(99, 1e9), Point(100, 0.5)])
def test_a_size_stays_within_the_graph(point):
    assert 1 <= round(size_for(0.3, [point], whole=100)) <= 100

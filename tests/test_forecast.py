"""Forecasts, on a clock that the tests move."""

import math
import re
from itertools import combinations
from pathlib import Path

import brute
import numpy as np
import pytest

from motifsparse_cli import forecast
from motifsparse_cli.forecast import Forecast, StageClock
from motifsparse_cli.motifs import planner, sums
from motifsparse_cli.motifs.closed import running
from motifsparse_cli.motifs.closed.closed_form import ClosedForm
from motifsparse_cli.motifs.enumeration import matcher
from motifsparse_cli.motifs.enumeration.matched import Matched
from motifsparse_cli.motifs.listing import weighted_instances
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.runtime import Executor, split
from motifsparse_cli.runtime import executor as executors

PATH6 = "a-b,b-c,c-d,d-e,e-f"


class Watch:
    """A clock, and a listener that notes when each forecast is made."""

    def __init__(self):
        self.now = self.tick = 0
        self.forecasts = []
        self.fractions = []

    def __call__(self):
        self.now += self.tick
        return self.now

    def say(self, line):
        self.forecasts.append((self.now, re.search("roughly (.*) in all", line)[1]))

    def progress(self, stage, fraction):
        self.fractions.append(fraction)

    def run_pass(self, executor, costs, seconds, compiling=0):
        def task(part):
            self.now += seconds * costs[slice(*part)].sum() / costs.sum()
            self.now += 0 if part[0] else compiling

        executor.each(task, split(costs), costs.sum())


@pytest.fixture
def watch(monkeypatch):
    watch = Watch()
    monkeypatch.setattr(forecast, "monotonic", watch)
    return watch


@pytest.fixture
def every_pass_shows(monkeypatch):
    monkeypatch.setattr(executors, "VISIBLE_WORK", 0)


def save(edges):
    Path("g").write_text("".join(f"{a} {b}\n" for a, b in edges))


def test_the_time_left_follows_the_pace_of_the_current_pass():
    clock = StageClock(1.5, 0.005)
    assert clock.left(100, 0.2) is None
    assert clock.left(100.1, 0.21) is None
    assert clock.left(105, 0.21) == pytest.approx(395)
    assert clock.left(110, 0.4) == pytest.approx(30)
    assert clock.left(120, None) is None
    assert clock.left(200, 0.0) is None
    assert clock.left(204, 0.001) is None
    assert clock.left(205, 0.5) == pytest.approx(5)


@pytest.mark.parametrize(("seconds", "said"), [(200, []), (1200, ["20 minutes"])])
def test_one_pass_is_judged_early_by_its_pace_however_uneven_its_ranges(watch, seconds, said):
    costs = np.append(np.full(999, 1e7), 1e10)
    watch.run_pass(Executor(1, listener=watch), costs, seconds)
    assert [text for _, text in watch.forecasts] == said
    assert all(when < 60 for when, _ in watch.forecasts)


def test_the_time_between_passes_is_not_taken_for_slow_work(watch):
    made = Forecast(watch.say)
    made.plan(1e11, "")
    for fraction, seconds in (1, 50), (1, 0), (0.5, 1), (1, 0):
        made.in_pass(fraction, 1e10)
        watch.now += seconds
    assert not watch.forecasts


def test_a_late_first_pass_is_not_judged_by_a_slow_start(watch):
    made = Forecast(watch.say)
    made.plan(1e11, "")
    watch.now = 70
    for step in range(1, 101):
        made.in_pass(step / 100, 1e10)
        watch.now += 1 if step == 1 else 0.05
    made.in_pass(0.01, 1e10)
    assert not watch.forecasts


def test_compiling_is_not_taken_for_slow_work(watch):
    executor = Executor(1, listener=watch)
    executor.forecast.plan(1e11, "")
    watch.run_pass(executor, np.full(1000, 1e7), seconds=10, compiling=40)
    assert not watch.forecasts


@pytest.mark.parametrize(("seconds", "said"), [(2, []), (9, ["15 minutes"]), (216, ["6 hours"])])
def test_a_plan_is_timed_at_the_rate_of_its_first_pass(watch, seconds, said):
    executor = Executor(1, listener=watch)
    executor.forecast.plan(1e12, "")
    for dearer in (1, 4, 4):
        watch.run_pass(executor, np.full(1000, 1e7), dearer * seconds)
    assert [text for _, text in watch.forecasts] == said
    assert all(when < 60 for when, _ in watch.forecasts)


@pytest.mark.parametrize("dear", [0, 1])
def test_one_dear_round_makes_no_forecast(watch, dear):
    made = Forecast(watch.say)
    for step in range(80):
        made.in_stage("Thinning", step / 80)
        watch.now += (40, 16)[dear] if step == dear else 0.1
    assert not watch.forecasts


def test_a_forecast_that_proves_far_too_low_is_revised(watch):
    made = Forecast(watch.say)
    for stage, seconds in ("Thinning", 600), ("Fitting", 600), ("Proving", 2400):
        for step in range(60):
            made.in_stage(stage, step / 60)
            watch.now += seconds / 60
    assert [text for _, text in watch.forecasts] == ["10 minutes", "60 minutes"]


@pytest.mark.parametrize("way", ["closed form", "count", "sums", "listing"])
@pytest.mark.parametrize(("name", "leaves"), [("star4", 150), ("a-b,a-c,a-d,a-e", 70)])
def test_a_pass_moves_evenly_through_one_hub(
    watch, every_pass_shows, monkeypatch, way, name, leaves
):
    monkeypatch.setattr(running, "ROOM", 8)
    monkeypatch.setattr(matcher, "COUNTED", matcher.BATCH)
    star = brute.graph_of([(0, x + 1) for x in range(leaves)], [1] * leaves)
    motif = parse_motif(name)
    given = star, motif, Executor(1, listener=watch)
    ways = {
        "closed form": lambda: ClosedForm(*given, running.running_terms).count(),
        "count": lambda: Matched(*given).count(),
        "sums": lambda: Matched(*given).edge_sums(star.w).sum() / len(motif.edges),
        "listing": lambda: sum(len(w) for _, w in weighted_instances(*given, False, None)),
    }
    assert ways[way]() == math.comb(leaves, len(motif.edges))
    within = [x for x in watch.fractions if x < 1]
    assert len(within) > 20
    assert 0.35 < np.median(within) < 0.65  # each report follows as much work


@pytest.fixture
def slow(watch, every_pass_shows, monkeypatch):
    """A small graph's passes have many ranges, each of which takes a minute."""
    watch.tick = 60
    monkeypatch.setattr("motifsparse_cli.runtime.work.THREADED_WORK", 0)
    monkeypatch.setattr("motifsparse_cli.runtime.work.LANE_WORK", 100)


@pytest.mark.parametrize(
    ("command", "first"),
    [
        ("sparsify g", "use --effort quick, ask for a size with --keep, choose a smaller motif"),
        ("sparsify g --effort quick --keep 0.8", "choose a smaller motif"),
        ("compare g --method uniform --keep 0.8 --seeds 2", "ask for fewer methods"),
        ("verify-cuts g g", "choose a smaller motif"),
    ],
)
def test_a_long_run_says_so_in_its_first_pass_with_what_would_help(cli, slow, command, first):
    save(combinations(range(12), 2))
    said = cli(*command.split(), "--motif", "cycle4", "-v", "--threads", 1).err
    lines = [x for x in said.splitlines() if " s] " in x or "will take" in x]
    assert f"to shorten it, {first}" in next(x for x in lines if "will take" in x)
    assert "will take" in lines[1 + max(i for i, x in enumerate(lines) if "instances" in x[:50])]


@pytest.mark.parametrize(
    "command",
    [
        f"sparsify g --motif {PATH6}",
        f"sparsify g --motif paw --motif {PATH6}",
        f"verify-cuts g g --motif paw --motif {PATH6}",
        f"census g --motif paw --motif {PATH6}",
        "sparsify g --motif paw --require-proof",
    ],
)
def test_a_refusal_comes_before_any_forecast(cli, slow, monkeypatch, command):
    monkeypatch.setattr(sums, "MAX_WORK", 1e3 if "census" in command else 5e5)
    monkeypatch.setattr(planner, "QUICK", np.inf)
    save(combinations(range(12), 2))
    ran = cli(*command.split(), "--threads", 1)
    assert ran.code == 3 and "over the limit" in ran.err
    assert "will take" not in ran.err

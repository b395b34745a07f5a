import brute
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from motifsparse_cli.analysis.census import PATTERNS, _total, exact_census
from motifsparse_cli.analysis.path_sampling import sampled_census
from motifsparse_cli.errors import LimitError
from motifsparse_cli.motifs import sums as instances
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.executor import Executor


@given(st.integers(0, 999), st.floats(0.1, 1), st.sampled_from(["enumeration", "matmul"]))
def test_formulas_match_brute_force(executor, seed, density, pipeline):
    graph = brute.random_graph(seed, 8, density)
    expected = {name: len(brute.instances(graph, parse_motif(name), True)) for name in PATTERNS}
    assert exact_census(graph, Planner(executor, pipeline)) == expected


@pytest.mark.parametrize("n, density", [(200, 0.85), (900, 0.005)])
def test_long_and_short_rows_agree_with_matrix_products(executor, n, density):
    """Rows of several words of bits, and wedge counts that are cleared one by one."""
    graph = brute.random_graph(0, n, density)
    assert exact_census(graph, Planner(executor, "enumeration")) == exact_census(
        graph, Planner(executor, "matmul")
    )


def test_too_many_cliques_to_count_are_refused(executor, monkeypatch):
    monkeypatch.setattr(instances, "MAX_WORK", 1)
    with pytest.raises(LimitError, match="clique4"):
        exact_census(brute.random_graph(0, 30, 0.5), Planner(executor, "enumeration"))


def test_sums_pass_64_bits():
    assert _total(np.full(10, 2**62 + 5)) == 10 * (2**62 + 5)


@pytest.mark.parametrize("samples", [20, 2000])
def test_estimates_are_unbiased_and_intervals_cover(executor, samples):
    graph = brute.random_graph(0, 40, 0.3)
    truth = exact_census(graph, Planner(executor))
    runs = [
        sampled_census(graph, samples, 0.2, np.random.default_rng(i), executor) for i in range(400)
    ]
    for name, count in truth.items():
        estimates, low, high = np.array([one[name] for one in runs]).T
        assert abs(estimates.mean() - count) < 4 * estimates.std() / 20
        assert ((low <= count) & (count <= high)).mean() > 0.8 - 3 * 0.02
        assert samples < 100 or (high - low).mean() < 6 * estimates.std()


def test_threads_do_not_change_the_samples():
    graph = brute.random_graph(0, 60, 0.3)
    one, three = (
        sampled_census(graph, 10**5, 0.05, np.random.default_rng(0), Executor(t)) for t in (1, 3)
    )
    assert one == three

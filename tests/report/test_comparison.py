import pytest

from motifsparse_cli.errors import as_flag, spelled
from motifsparse_cli.operations.compare import Comparison, Run
from motifsparse_cli.report.comparison import ComparisonReport
from motifsparse_cli.verify.result import Size


@pytest.mark.parametrize(
    ("bounds", "said"),
    [
        ((0.25, 0.28), "every edge cut proved within 30%: a at --keep 0.1"),
        ((0.25, 0.31), "every edge cut proved within 30%: a at --keep 0.2"),
    ],
)
def test_the_smallest_size_must_hold_for_every_seed(bounds, said):
    runs = [Run("a", 0.1, seed, 10, 0.2, bound, 1) for seed, bound in enumerate(bounds)]
    runs += [Run("a", 0.2, 0, 20, 0.1, 0.2, 1), Run("b", 0.2, 0, 20, 0.5, None, 1)]
    report = ComparisonReport(Comparison(runs, "edge", Size(9, 100), 0.3))
    smallest, best_two = (spelled(line, as_flag) for line in report.conclusions())
    assert said in smallest and "a is best; b is next, with 5 times" in best_two

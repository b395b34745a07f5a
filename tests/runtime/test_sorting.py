import numpy as np
import pytest

from motifsparse_cli.runtime.executor import Executor
from motifsparse_cli.runtime.sorting import gathered, group_by, scattered, sorted_rows


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(("count", "size"), [(0, 0), (50, 7), (250_000, 2), (250_000, 9000)])
def test_rows_are_sorted_as_by_numpy(threads, count, size):
    executor = Executor(threads)
    row, column = (np.random.default_rng(0).random((2, count)) ** 3 * size).astype(np.int32)
    starts, columns, items = sorted_rows(row, column, size, executor)
    assert np.array_equal(items, np.lexsort((column, row)))
    assert np.array_equal(starts, np.searchsorted(row[items], np.arange(size + 1)))
    assert np.array_equal(columns, gathered(column, items, executor))
    assert np.array_equal(column, scattered(columns, items, executor))


def test_an_item_is_in_the_group_of_each_of_its_keys():
    keys = np.array([2, 0, 2, 3, 0])
    assert [x.tolist() for x in group_by(keys, 4)] == [[0, 2, 2, 4, 5], [1, 4, 0, 2, 3]]
    assert group_by(keys, 4, np.array([0, 2, 2, 5])).items.tolist() == [0, 2, 0, 2, 2]

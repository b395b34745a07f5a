"""The means to run compiled kernels: arrays, threads or a cluster, and the cache."""

from motifsparse_cli.runtime.arrays import (
    Floats,
    Ints,
    Mask,
    apply_at,
    distinct,
    inverse_permutation,
    pair_keys,
    renumbering,
    starts_of,
    totals,
)
from motifsparse_cli.runtime.executor import (
    RANGE_WORK,
    VISIBLE_WORK,
    Executor,
    Range,
    lane_count,
    limit_blas,
    require_memory,
    split,
    split_evenly,
)
from motifsparse_cli.runtime.grouping import first_alike, group_by, tally, tally_ends
from motifsparse_cli.runtime.kernels import constant, inlined, kernel
from motifsparse_cli.runtime.shuffle import gathered, ordered_ends, scattered, sorted_rows
from motifsparse_cli.runtime.task import Fixed, Task

__all__ = [
    "Executor",
    "Fixed",
    "Floats",
    "Ints",
    "Mask",
    "RANGE_WORK",
    "Range",
    "Task",
    "VISIBLE_WORK",
    "apply_at",
    "constant",
    "distinct",
    "first_alike",
    "gathered",
    "group_by",
    "inlined",
    "kernel",
    "lane_count",
    "limit_blas",
    "ordered_ends",
    "pair_keys",
    "inverse_permutation",
    "renumbering",
    "require_memory",
    "scattered",
    "sorted_rows",
    "split",
    "split_evenly",
    "starts_of",
    "tally",
    "tally_ends",
    "totals",
]

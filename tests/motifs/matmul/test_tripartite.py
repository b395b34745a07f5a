import re

import brute
import pytest

from motifsparse_cli.errors import LimitError, as_flag, spelled
from motifsparse_cli.motifs.pattern import parse_motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.runtime.executor import Executor


def test_what_cannot_fit_is_refused_with_its_size():
    graph = brute.random_graph(0, 300, 0.3)
    with pytest.raises(LimitError) as refusal:
        Planner(Executor(memory=1 << 28), "matmul").instances(
            graph, parse_motif("a-b,b-c,c-d,d-e,e-f")
        )
    assert re.search(r"needs about [\d.]+ GB.*--memory", spelled(str(refusal.value), as_flag))

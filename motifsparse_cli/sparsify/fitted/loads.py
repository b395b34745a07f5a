"""What each edge of a draft carries, and means over the edges at a vertex by that weight."""

from collections.abc import Callable

import numpy as np

from motifsparse_cli.runtime import Floats, Range
from motifsparse_cli.runtime.executor import chunks
from motifsparse_cli.sparsify.fitted.draft import Draft

LIGHT = 0.03  # a leverage that keeps divisions tame


class Loads:
    """`leverage` is in units of its mean, `unit`. The totals at vertices are those at the start."""

    def __init__(self, draft: Draft, w: Floats) -> None:
        self.graph = draft.graph
        self.bearing = draft.bearing
        self._executor = draft.problem.executor
        self._work = 3 * len(self.graph.members)
        self.leverage = draft.leverage(w)
        self.unit = float(self.leverage.mean())
        self.leverage /= self.unit
        self._totals = self._vertex_sums(lambda at: self.leverage[at]) + 1e-300

    def vertex_means(self, values: Callable[[slice], Floats]) -> Floats:
        """values(at) is called once for each slice of the edges, on any thread."""
        return self._vertex_sums(lambda at: values(at) * self.leverage[at]) / self._totals

    def by_chunk(self, task: Callable[[slice], None]) -> None:
        self._executor.each(lambda at: task(slice(*at)), chunks(self.graph.m), self._work)

    def restraint(self, w: Floats, free: tuple[float, float]) -> Floats:
        """For each edge: how far its log weight has moved beyond this range about its neighbours'.

        It is scaled by the edge's leverage, as other forces are.
        """
        out = np.empty(len(w))

        def moved(at: slice) -> Floats:
            return np.log(w[at] / self.graph.w[at], out=out[at])

        def excess(at: slice) -> None:
            logs = out[at] - self.graph.means(usual, at)
            out[at] = (logs - np.clip(logs, *free)) * (self.leverage[at] + LIGHT)

        usual = self.vertex_means(moved)
        self.by_chunk(excess)
        return out

    def _vertex_sums(self, values: Callable[[slice], Floats]) -> Floats:
        def add(at: Range, out: Floats) -> None:
            self.graph.add_degrees(values(slice(*at)), at[0], out)

        return self._executor.accumulate(add, chunks(self.graph.m), self.graph.n, self._work)

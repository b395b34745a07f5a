"""Keeps instances in place of edges. The result is a hypergraph with the motif's cuts.

Where the instances are many, the fit chooses among a sample. Otherwise all are listed.
"""

from dataclasses import dataclass, replace
from functools import partial

from motifsparse_cli.errors import LimitError
from motifsparse_cli.graph import Graph
from motifsparse_cli.motifs.listing import motif_hypergraph
from motifsparse_cli.motifs.pattern import Motif
from motifsparse_cli.motifs.planner import Planner
from motifsparse_cli.sparsify.candidates import InstanceProblem, TooFewCandidates
from motifsparse_cli.sparsify.fitted.cases import case_of
from motifsparse_cli.sparsify.fitted.sampling import GUESS
from motifsparse_cli.sparsify.goal import Goal
from motifsparse_cli.sparsify.outlook import look_ahead
from motifsparse_cli.sparsify.problem import HypergraphProblem, Outcome
from motifsparse_cli.sparsify.provable import provable_epsilon
from motifsparse_cli.sparsify.solve import sparsify
from motifsparse_cli.words import as_percent

CHOICE = 2  # draws for each hyperedge of a plain sample with that error; twice that, for a size
FEWEST = 30  # draws for each vertex
MOST_WHOLE = 1_000_000  # instances; a longer list is of no use in place of a sparsifier


@dataclass(frozen=True, eq=False)
class InstanceSparsifier:
    graph: Graph
    motif: Motif
    induced: bool
    planner: Planner
    seed: int
    quick: bool

    def run(self, method: str, goal: Goal) -> Outcome:
        problem = self._problem(goal)
        count = problem.references[0].count
        goal = goal.given_size(count)
        outcome = self._attempt(problem, method, goal)
        if outcome and not (outcome.is_whole and goal.epsilon):
            return outcome

        def size_at(other: Goal) -> int | None:
            smaller = self._attempt(self._problem(other), method, other)
            return smaller.graph.m if smaller and not smaller.is_whole else None

        notes = provable_epsilon(size_at, goal, count, self.planner.executor)
        if goal.epsilon and count > MOST_WHOLE:
            kind = "proved" if goal.require_proof else "kept"
            failure = (
                f"no smaller set of these {count:,} instances could be {kind} within "
                f"{as_percent(goal.epsilon)}, and they are too many to write whole"
            )
            raise LimitError(". ".join([failure, *notes]))
        if not outcome:
            reason = "nothing smaller that this method made met the goal"
            listed = self._listed()
            listed = listed.in_whole_numbers() if goal.integer else listed
            outcome = self._named(listed.unchanged(goal.epsilon, reason), problem)
        return replace(outcome, notes=[*outcome.notes, *notes])

    def _attempt(self, problem: InstanceProblem, method: str, goal: Goal) -> Outcome | None:
        """The other methods sample the list themselves."""
        draws = _draws_for(problem, goal)
        while method == "fitted" and draws < problem.references[0].count:
            try:
                return sparsify(problem.with_candidates(draws), method, goal)
            except TooFewCandidates:
                if goal.epsilon:
                    return None
            draws *= 4  # a few heavy instances took most draws, and do not fill the size
        return self._named(sparsify(self._listed(), method, goal), problem)

    def _problem(self, goal: Goal) -> InstanceProblem:
        ahead = partial(look_ahead, self.planner, [("instances", goal)], self.quick)
        manner = self.planner, self.seed, self.quick, goal.require_proof
        return InstanceProblem(self.graph, self.motif, self.induced, *manner, ahead)

    def _listed(self) -> HypergraphProblem:
        self.planner.executor.announce("Listing instances")
        whole = motif_hypergraph(self.graph, self.motif, self.planner.executor, self.induced)
        problem = HypergraphProblem(whole, self.planner, self.seed, self.quick)
        problem.noun = "hyperedge"
        return problem

    def _named(self, outcome: Outcome, problem: InstanceProblem) -> Outcome:
        """One of the list, as the motif's."""
        (result,) = outcome.results
        instances = problem.references[0].count, outcome.graph.m
        result = replace(result, motif=self.motif.name, instances=instances)
        return replace(outcome, results=[result])


def _draws_for(problem: InstanceProblem, goal: Goal) -> int:
    rank = problem.references[0].laplacian.rank
    wanted = 2.0 * (goal.size or 0)
    if goal.epsilon:
        case = case_of(problem.proving(goal.epsilon) if goal.require_proof else problem)
        wanted = rank * GUESS / (goal.epsilon * case.room(goal.epsilon)) ** 2
    return max(round(CHOICE * wanted), FEWEST * rank)

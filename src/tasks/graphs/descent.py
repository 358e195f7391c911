"""The plain route, which serves every problem and solver: encode, solve, decode, tighten k."""

from dataclasses import replace

from ...core.result import Status
from ...encoders.problems import encode_problem
from ...encoders.problems.interface import Goal, Problem
from ...solvers.registry import run_solver
from ..verifying import require_model
from .greedy import greedy_coloring, greedy_dominating_set
from .standing import Quest, Standing

_STARTS = {"coloring": greedy_coloring, "dominating-set": greedy_dominating_set}
_FIRST_SLICES = 25


def descend(problem: Problem, quest: Quest) -> Standing:
    if problem.goal is Goal.DECIDE:
        status, answer = _ask(problem, quest, None)
        return Standing(answer, None, is_impossible=status is Status.UNSAT)
    descent = _Descent(problem, quest)
    if quest.k is None:
        descent.optimise()
    elif descent.is_open(quest.k):
        descent.settle(quest.k)
    return descent.standing


def _ask(
    problem: Problem, quest: Quest, k: int | None, slices: int | None = None
) -> tuple[Status, list[int] | None]:
    cnf = encode_problem(problem.name, quest.graph, k, quest.encoding)
    whole = quest.settings.budget
    budget = whole.slices(slices) if slices else whole.part()
    outcome = run_solver(quest.solver, cnf, replace(quest.settings, budget=budget))
    if outcome.status is not Status.SAT:
        return outcome.status, None
    require_model(cnf, outcome.values, quest.solver)
    return outcome.status, problem.decode(quest.graph, k or 0, outcome.values)


class _Descent:
    def __init__(self, problem: Problem, quest: Quest) -> None:
        self._problem, self._quest = problem, quest
        order = quest.graph.order
        # One step towards a better size, and the worst size that an answer can have.
        self._step, self._worst = (-1, order) if problem.goal is Goal.MINIMISE else (1, 0)
        self.standing = Standing(None, order - self._worst)
        # With k, a named solver or encoding is asked, even where a greedy answer would do.
        is_free = quest.k is None or (quest.solver, quest.encoding) == ("auto", None)
        if problem.name in _STARTS and is_free:
            self.standing = _STARTS[problem.name](quest.graph)

    def _next_size(self) -> int:
        answer = self.standing.answer
        return self._worst if answer is None else self._problem.size(answer) + self._step

    def is_open(self, k: int) -> bool:
        """Whether k is neither met nor excluded yet."""
        step, bound = self._step, self.standing.bound
        is_met = self.standing.answer is not None and step * k < step * self._next_size()
        return bound is not None and step * k <= step * bound and not is_met

    def settle(self, k: int, slices: int | None = None) -> bool:
        """Returns false if the question stays open."""
        status, answer = _ask(self._problem, self._quest, k, slices)
        if status is Status.SAT:
            self.standing.answer = answer
        elif status is Status.UNSAT and self._step * k <= self._step * self._worst:
            self.standing = Standing(None, None, is_impossible=True)
        elif status is Status.UNSAT:
            self.standing.bound = k - self._step
        return status is not Status.UNKNOWN

    def optimise(self) -> None:
        """Sizes just short of the optimum can be the hardest, so both ends are tried in turn."""
        budget = self._quest.settings.budget
        takes_turns = self._quest.solver in ("auto", "cdcl")
        slices = _FIRST_SLICES
        while self.is_open(k := self._next_size()) and not budget.exhausted():
            bound = self.standing.bound or 0
            lower, upper = sorted((k - self._step, bound))
            budget.report({"lower bound": lower, "upper bound": upper})
            if k == bound or not takes_turns:
                if not self.settle(k):
                    return
            elif not (self.settle(k, slices) or self.settle(bound, slices)):
                slices *= 3

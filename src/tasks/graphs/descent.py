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


def _ask(problem: Problem, quest: Quest, k: int | None) -> tuple[Status, list[int] | None]:
    cnf = encode_problem(problem.name, quest.graph, k, quest.encoding)
    settings = replace(quest.settings, budget=quest.settings.budget.part())
    outcome = run_solver(quest.solver, cnf, settings)
    if outcome.status is not Status.SAT:
        return outcome.status, None
    require_model(cnf, outcome.values, quest.solver)
    return outcome.status, problem.decode(quest.graph, k or 0, outcome.values)


def descend(problem: Problem, quest: Quest) -> Standing:
    graph = quest.graph
    if problem.goal is Goal.DECIDE:
        status, answer = _ask(problem, quest, None)
        return Standing(answer, None, is_impossible=status is Status.UNSAT)
    # One step towards a better size, and the worst size that an answer can have.
    step, worst = (-1, graph.order) if problem.goal is Goal.MINIMISE else (1, 0)
    standing = Standing(None, graph.order - worst)
    # With k, a named solver or encoding is asked, even where a greedy answer would do.
    if problem.name in _STARTS and (
        quest.k is None or (quest.solver, quest.encoding) == ("auto", None)
    ):
        standing = _STARTS[problem.name](graph)
    while standing.bound is not None:
        size = None if standing.answer is None else problem.size(standing.answer)
        k = quest.k if quest.k is not None else worst if size is None else size + step
        is_met = size is not None and step * size >= step * k
        if is_met or step * k > step * standing.bound:
            break
        if size is not None:
            lower, upper = sorted((size, standing.bound))
            quest.settings.budget.report({"lower bound": lower, "upper bound": upper})
        status, answer = _ask(problem, quest, k)
        if status is Status.UNKNOWN:
            break
        if status is Status.SAT:
            standing.answer = answer
        elif step * k <= step * worst:
            return Standing(None, None, is_impossible=True)
        else:
            standing.bound = k - step
    return standing

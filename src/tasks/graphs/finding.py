"""Answers a graph problem by the best route for it, and checks the answer on the graph."""

from dataclasses import replace

from ...checks.graph_answers import answer_fault
from ...core.errors import CheckError, InputError, unknown_choice, warn
from ...core.graph import GraphQuestion
from ...core.result import Status
from ...encoders.problems import checked_bound, checked_encoding, problem_named
from ...encoders.problems.interface import Goal, Problem
from ...solvers.registry import SOLVERS
from .answers import Answer, answer_from
from .cliques import search_clique
from .confirming import certificate, minisat_finds, minisat_refutes
from .covering import search_cover, search_independent_set
from .descent import descend
from .dominating import search_dominating_set
from .standing import Quest, Standing

_BRANCHING = {
    "vertex-cover": search_cover,
    "independent-set": search_independent_set,
    "clique": search_clique,
}
_SEARCHES = {**_BRANCHING, "dominating-set": search_dominating_set}


def find(name: str, quest: Quest, check: bool = False, certify: bool = False) -> Answer:
    problem = problem_named(name)
    k = checked_bound(problem, quest.k)
    if k is not None and problem.goal is Goal.MINIMISE:
        k = min(k, quest.graph.order)
    quest = replace(quest, k=k)
    standing = _search(problem, quest)
    question = GraphQuestion(name, quest.graph, None)
    if standing.answer is not None and (fault := answer_fault(question, standing.answer)):
        raise CheckError(f"the {name} that was found is not one: {fault}")
    status = _status(problem, quest.k, standing)
    answer = answer_from(problem, quest.graph, status, standing.answer, standing.bound)
    if quest.k is not None and status is not Status.SAT:
        answer = replace(answer, size=None, solution=None, _numbers=None)
    if status is Status.UNKNOWN:
        return answer

    budget = quest.settings.budget
    excluded = _excluded(problem, quest, answer)
    if check:
        met = replace(question, k=None if problem.goal is Goal.DECIDE else answer.size)
        agreed = (not answer or minisat_finds(met, standing.answer or [], budget)) and (
            excluded is None or minisat_refutes(excluded, budget)
        )
        if not agreed:
            warn("MiniSat did not finish in time, so the answer is not cross-checked")
        answer = replace(answer, checked=agreed)
    if certify:
        proved: str | None = "The solution was checked on the graph; it needs no proof."
        if excluded and not (proved := certificate(excluded, standing.kernels, quest.settings)):
            warn("no proof was finished in time, so the answer is not certified")
        answer = replace(answer, certificate=proved)
    return answer


def _search(problem: Problem, quest: Quest) -> Standing:
    checked_encoding(problem, quest.encoding)
    if quest.solver not in (*SOLVERS, "branch"):
        raise unknown_choice("solver", quest.solver, (*SOLVERS, "branch"))
    if quest.solver == "branch" and (problem.name not in _BRANCHING or quest.encoding):
        raise InputError(f"branch uses no encoding, and solves only {', '.join(_BRANCHING)}")
    if (
        problem.name in _SEARCHES
        and quest.solver in ("auto", "cdcl", "branch")
        and not quest.encoding
    ):
        return _SEARCHES[problem.name](quest)
    return descend(problem, quest)


def _status(problem: Problem, k: int | None, standing: Standing) -> Status:
    if standing.is_impossible:
        return Status.UNSAT
    if problem.goal is Goal.DECIDE or standing.bound is None:
        return Status.UNKNOWN if standing.answer is None else Status.SAT
    # With this sign, smaller is better for either goal.
    sign = 1 if problem.goal is Goal.MINIMISE else -1
    size = None if standing.answer is None else problem.size(standing.answer)
    if size is not None and sign * size < sign * standing.bound:
        raise CheckError(f"an answer of size {size} is beyond the proven bound {standing.bound}")
    if k is None:
        return Status.OPTIMAL if size == standing.bound else Status.UNKNOWN
    if size is not None and sign * size <= sign * k:
        return Status.SAT
    return Status.UNSAT if sign * k < sign * standing.bound else Status.UNKNOWN


def _excluded(problem: Problem, quest: Quest, answer: Answer) -> GraphQuestion | None:
    """The question to which this answer claims that there is no solution, if any."""
    k = quest.k
    if answer.status is Status.SAT or (answer.size == 0 and problem.goal is Goal.MINIMISE):
        return None
    if answer.size is not None:
        k = answer.size + (1 if problem.goal is Goal.MAXIMISE else -1)
    elif k is None and problem.goal is not Goal.DECIDE:
        k = quest.graph.order if problem.goal is Goal.MINIMISE else 0
    return GraphQuestion(problem.name, quest.graph, k)

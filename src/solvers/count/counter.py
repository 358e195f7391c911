"""From a formula to its count: simplify, plan the branching, and search.

An easy formula should not pay for thorough preparation, so a quick attempt comes first.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from ...core.budget import Budget
from .attempt import Attempt, Count, Question, first_done
from .ordering import planned, sweep
from .preprocessing import preprocess
from .problem import CountingProblem, Techniques

# Takes the planned question, and one that needs no plan if there is such.
Distribute = Callable[[Question, Question | None], Count]


def count_models(
    problem: CountingProblem,
    budget: Budget,
    techniques: Techniques,
    *,
    wants_each: bool = False,
    wants_samples: bool = False,
    distribute: Distribute | None = None,
) -> Count:
    """The problem is simplified in place. `distribute` takes over if the quick attempt fails."""
    unplanned, rivals = None, []
    if techniques.sweep:
        techniques = replace(techniques, cache_bytes=techniques.cache_bytes // 2)
        budget.begin("counting")
        unplanned = Question(sweep(problem), techniques, wants_each, wants_samples)
        rivals.append(Attempt(unplanned, (), budget))
        if found := first_done(rivals, budget, techniques.first_effort // 4):
            return found
    merged: dict[int, int] = {}

    def prepared(is_thorough: bool) -> Question:
        budget.begin("simplifying")
        merged.update(preprocess(problem, techniques, is_thorough, budget))
        budget.begin("decomposing")
        plan = planned(problem, dict(merged), techniques.decompose, is_thorough)
        budget.begin("counting")
        return Question(plan, techniques, wants_each, wants_samples)

    attempt = Attempt(quick := prepared(False), (), budget)
    if found := first_done([*rivals, attempt], budget, techniques.first_effort):
        return found
    thorough = prepared(True)
    if distribute:
        return distribute(thorough, unplanned)
    if thorough.plan.beats(quick.plan):
        attempt = Attempt(thorough, (), budget)
    return _finished([*rivals, attempt], budget)


def count_cube(question: Question, cube: Sequence[int], budget: Budget) -> Count:
    """The models that hold these literals, which are in the plan's numbers."""
    return _finished([Attempt(question, cube, budget)], budget)


def _finished(attempts: list[Attempt], budget: Budget) -> Count:
    found = first_done(attempts, budget, None)
    assert found
    return found

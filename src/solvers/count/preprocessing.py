"""Runs the simplifications that keep the count, until they find little."""

from ...core.budget import Budget
from .backbone import fix_backbone
from .definitions import Definitions
from .equivalences import merge_equivalents
from .problem import CountingProblem, Role, Techniques
from .resolution import eliminate_needless
from .vivify import vivify_clauses

_MOST_ROUNDS = 12


def preprocess(
    problem: CountingProblem, techniques: Techniques, is_thorough: bool, budget: Budget
) -> dict[int, int]:
    """In place. Returns the merged variables, each with its literal, the earliest first."""
    merged: dict[int, int] = {}
    effort = (40_000_000 if is_thorough else 4_000_000) + 20 * len(problem.literals)

    def shrink(slack: int) -> None:
        for turn in range(_MOST_ROUNDS):
            budget.require_time()
            size = len(problem.literals)
            if techniques.equivalences:
                merged.update(merge_equivalents(problem, effort // 2))
            if techniques.vivify:
                vivify_clauses(problem, effort, turn)
            if techniques.eliminate:
                eliminate_needless(problem, effort, slack)
            if turn and abs(size - len(problem.literals)) <= size // 100:
                break

    if techniques.backbone:
        fix_backbone(problem, effort, budget)
    has_hidden = techniques.definitions and Role.HIDDEN in problem.roles[1:]
    defined = Definitions(problem).closure(effort) if has_hidden else []
    shrink(0)
    # Only now, since a hidden variable is easier to eliminate than a counted one.
    is_changed = _count_too(problem, defined)
    if has_hidden and _hidden(problem):
        from .padoa import defined_hidden

        found = defined_hidden(problem, sorted(_hidden(problem)), effort // 4, budget)
        is_changed |= _count_too(problem, found)
    if is_changed:
        shrink(0)
    if is_thorough and _hidden(problem):
        for slack in 8, 32:
            shrink(slack)
    return merged


def _hidden(problem: CountingProblem) -> set[int]:
    return {v for v in set(map(abs, problem.literals)) if v and not problem.roles[v]}


def _count_too(problem: CountingProblem, defined: list[int]) -> bool:
    left = _hidden(problem).intersection(defined) if defined else set()
    for variable in left:
        problem.roles[variable] = Role.COUNTED
    return bool(left)

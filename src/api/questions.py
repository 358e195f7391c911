"""Equivalence, models, counts and explanations. Each raises TimeLimitError at its `timeout`."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from ..core.budget import Budget, enforced
from ..core.errors import InputError
from ..tasks.loading import FormulaLike, as_cnf, as_formula
from ..tasks.questions import counting, explaining
from ..tasks.questions.enumeration import list_models
from ..tasks.questions.equivalence import Comparison, compare
from ..tasks.questions.projection import chosen_variables
from ..tasks.results import named_model


def equiv(first: FormulaLike, second: FormulaLike, *, timeout: float | None = None) -> Comparison:
    """Compare two formulas, whose variables are matched by name."""
    with enforced(Budget(timeout)) as budget:
        return compare(as_formula(first), as_formula(second), budget)


def count(
    formula: FormulaLike,
    *,
    only: Iterable[object] | None = None,
    timeout: float | None = None,
    all_variables: bool = False,
    unweighted: bool = False,
) -> int:
    """The number of models over `only`, or else the file's projection, or else all variables."""
    with enforced(Budget(timeout)) as budget:
        cnf = as_cnf(formula, polarity=True)
        return counting.count(cnf, chosen_variables(cnf, only, all_variables), budget, unweighted)


def models(
    formula: FormulaLike,
    *,
    only: Iterable[object] | None = None,
    limit: int | None = None,
    timeout: float | None = None,
    all_variables: bool = False,
) -> Iterator[dict[Any, bool]]:
    """Each model once, as it is found, in the form of `Result.model`."""
    budget = Budget(timeout)
    if limit is not None and limit < 0:
        raise InputError(f"the limit must be zero or more, not {limit}")
    with enforced(budget):
        cnf = as_cnf(formula)
    variables = chosen_variables(cnf, only, all_variables)
    found = islice(list_models(cnf, variables, budget), limit)
    return (dict(named_model(cnf, values, variables)) for values in found)


def explain(
    formula: FormulaLike, *, timeout: float | None = None
) -> list[explaining.Statement] | None:
    """A minimal set of lines or clauses that cannot hold together; None if all can."""
    with enforced(Budget(timeout)) as budget:
        return explaining.explain(formula, budget)

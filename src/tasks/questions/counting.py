"""How many models a formula has."""

from collections.abc import Iterable

from ...core.budget import Budget
from ...core.cnf import CNF
from ...core.flat import renumber
from ...solvers.counting import count_models
from ..solving import decided
from .projection import chosen_variables


def count(cnf: CNF, only: Iterable[object] | None, budget: Budget) -> int:
    counted = chosen_variables(cnf, only)
    # The counter learns no clauses, so a hard contradiction is better left to a solver.
    if not decided(cnf, budget):
        return 0
    budget.begin("counting")
    literals, originals = renumber(cnf.literals)
    wanted = counted if isinstance(counted, range) else set(counted)
    dense = [number for number, variable in enumerate(originals) if variable in wanted]
    return count_models(CNF.from_flat(literals), dense, budget) << (len(counted) - len(dense))

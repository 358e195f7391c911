"""How many models a formula has."""

from collections.abc import Sequence

from ...core.budget import Budget
from ...core.cnf import CNF
from ...core.errors import InputError
from ...core.flat import renumber
from ...solvers.counting import count_models
from ..solving import decided


def count(cnf: CNF, counted: Sequence[int], budget: Budget, unweighted: bool = False) -> int:
    if cnf.counting_scope and cnf.counting_scope.weights and not unweighted:
        raise InputError(
            "the file gives weights ('c p weight'), and weighted counting is not supported; "
            "--unweighted (unweighted=True) counts each model as 1"
        )
    # The counter learns no clauses, so a hard contradiction is better left to a solver.
    if not decided(cnf, budget):
        return 0
    budget.begin("counting")
    literals, originals = renumber(cnf.literals)
    wanted = counted if isinstance(counted, range) else set(counted)
    dense = [number for number, variable in enumerate(originals) if variable in wanted]
    return count_models(CNF.from_flat(literals), dense, budget) << (len(counted) - len(dense))

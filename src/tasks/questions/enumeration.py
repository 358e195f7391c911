"""Every model once, by a depth-first walk under assumptions.

No blocking clauses are added, so the millionth model costs no more than the first.
"""

from array import array
from collections.abc import Iterator, Sequence

from ...core.budget import Budget, enforced
from ...core.cnf import CNF
from ...core.result import Values
from ...solvers.incremental import holds_under, incremental_solver
from ...solvers.interface import Settings
from ..verifying import require_model


def list_models(cnf: CNF, variables: Sequence[int], budget: Budget) -> Iterator[Values]:
    """Full assignments that differ on `variables`."""
    budget.begin("listing")
    with enforced(budget):
        engine = incremental_solver(cnf, Settings(budget))
    path = array("i")
    # The places on the path whose other value is still to be tried.
    untried: list[int] = []
    count = 0
    while True:
        with enforced(budget):
            has_model = holds_under(engine, path, budget)
        if has_model:
            values = engine.model()
            require_model(cnf, values, "cdcl")
            budget.report({"models": (count := count + 1)})
            yield values
            untried.extend(range(len(path), len(variables)))
            path.extend(v if values[v] else -v for v in variables[len(path) :])
        if not untried:
            return
        del path[untried.pop() + 1 :]
        path[-1] = -path[-1]

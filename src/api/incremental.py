"""A solver that keeps what it has learned from one question to the next."""

from array import array
from collections.abc import Iterable, Mapping
from typing import SupportsIndex

from ..core.budget import Budget
from ..core.cnf import CNF, checked_literals
from ..core.errors import InputError
from ..core.result import Status, Values
from ..solvers.cdcl.solver import Cdcl
from ..solvers.incremental import solve_under
from ..solvers.interface import Settings
from ..solvers.options import note_unused_options
from ..tasks.loading import FormulaLike, as_cnf
from ..tasks.solving import Result
from ..tasks.verifying import require_model


class Solver:
    """Incremental CDCL: add clauses and solve under assumptions, in any order.

    Its memory grows with the highest variable, so number them densely.
    """

    def __init__(
        self,
        clauses: FormulaLike = (),
        *,
        seed: int = 0,
        options: Mapping[str, int] | None = None,
    ) -> None:
        self._budget = Budget()
        polled = Budget(ended=lambda: self._budget.exhausted())
        self._settings = Settings(polled, seed, None, options or {})
        note_unused_options(["cdcl"], self._settings.options)
        self._engine: Cdcl | None = Cdcl(self._settings)
        given = as_cnf(clauses)
        self._literals = array("i", given.literals)
        self._num_vars, self._names = given.num_vars, given.names
        self._has_number_keys = given.has_number_keys
        self._loaded = 0
        self._core: list[int] | None = None

    def add_clause(self, literals: Iterable[SupportsIndex]) -> None:
        self._literals.extend([*checked_literals(literals, "the clause"), 0])

    @property
    def core(self) -> list[int] | None:
        """After UNSAT, assumptions that cannot hold together; empty if the clauses alone cannot."""
        return self._core

    def solve(
        self,
        assumptions: Iterable[SupportsIndex] = (),
        *,
        conflicts: int | None = None,
        timeout: float | None = None,
    ) -> Result:
        """The assumptions and both budgets are for this call alone."""
        assumed = checked_literals(assumptions, "the assumptions")
        if conflicts is not None and conflicts < 0:
            raise InputError(f"the conflict budget must be zero or more, not {conflicts}")
        self._budget, self._core = Budget(timeout), None
        cnf = CNF.from_flat(self._literals, self._num_vars).bare(assumed)
        self._num_vars = cnf.num_vars

        # An exception, such as Ctrl-C, may leave the engine half-way; the next call builds anew.
        engine, self._engine = self._engine, None
        if engine is None:
            engine, self._loaded = Cdcl(self._settings), 0
        engine.add(self._literals[self._loaded :], self._num_vars)
        status = solve_under(engine, assumed, self._budget, conflicts)
        self._engine, self._loaded = engine, len(self._literals)

        values: Values = b""
        if status is Status.SAT:
            require_model(cnf, values := engine.model(), "cdcl")
        elif status is Status.UNSAT:
            self._core = sorted(set(engine.core()), key=abs)
        shape = CNF.from_flat(array("i"), self._num_vars, self._names)
        shape.has_number_keys = self._has_number_keys
        return Result(status, "cdcl", engine.statistics(), False, False, shape, values)

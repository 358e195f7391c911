"""Core-guided search for a cheapest model (weighted OLL; Morgado et al., 2014).

Assume every costly literal false. A core of assumptions raises the lower bound by its least weight,
and that much of each weight moves to a counter that lets one of its literals be true. A model under
all the assumptions is optimal.
"""

import math
from array import array
from dataclasses import dataclass

from ..core.cnf import CNF
from ..core.result import Status, Values
from ..encoders.builder import ClauseBuilder
from ..encoders.cardinality.totalizer import count_up_to
from .cdcl.solver import Cdcl
from .incremental import incremental_solver, solve_under
from .interface import Settings
from .optimizer import Optimizer

# The share of work for finding cores while the assumptions may well be satisfiable.
_CORE_SHARE = 0.25
_LONGEST_MINIMISED = 200
_MINIMISING_CONFLICTS = 200


@dataclass
class _Totalizer:
    inputs: list[int]
    # Output i is true if more than i inputs are. They are built as far as they are needed.
    outputs: list[int]


class CoreGuided(Optimizer[Values]):
    def __init__(self, cnf: CNF, settings: Settings) -> None:
        assert cnf.objective is not None
        self._objective = cnf.objective
        self.lower = cnf.objective.offset
        self._model: Values | None = None
        self._settings = settings
        self._clauses = array("i", cnf.literals)
        self._num_vars = cnf.num_vars
        self._engine = incremental_solver(cnf, settings)
        # By assumption: what it costs to give it up.
        self._weights = {-literal: weight for literal, weight in cnf.objective.weights.items()}
        self._assumptions = array("i", self._weights)
        # For an assumption "at most n of these": their counter, and n.
        self._bounds: dict[int, tuple[_Totalizer, int]] = {}
        # Cores wait, with their weights, until the other assumptions give no more.
        self._unrelaxed: list[tuple[list[int], int]] = []
        self._stalls = 0
        # The same assumptions as unit clauses, which simplify far better but give no core.
        self._committed: Cdcl | None = None
        self._expects_core = False

    def best(self) -> Values | None:
        return self._model

    def advance(self, ticks: int) -> None:
        may_be_last = self._stalls and not self._unrelaxed and not self._expects_core
        self._find_cores(int(_CORE_SHARE * ticks) if may_be_last else ticks)
        if may_be_last and self._stalls and not self.is_finished():
            self._try_committed(ticks)

    def _find_cores(self, ticks: int) -> None:
        engine = self._engine
        limit = engine.work() + ticks
        while engine.work() < limit and not self._settings.budget.exhausted():
            engine.assume(self._assumptions)
            engine.allow_conflicts(None)
            status = engine.advance(limit - engine.work())
            # Passing the assumptions is work too.
            limit -= 20 + len(self._assumptions) // 20
            if status is Status.UNSAT:
                self._take(self._minimised(engine.core()))
            elif status is Status.SAT:
                self._offer(engine.model())
            if self.is_finished():
                return
            is_stalled = status is Status.UNKNOWN and self._stalls
            if self._unrelaxed and (status is Status.SAT or is_stalled):
                self._relax()
        self._stalls += 1

    def _try_committed(self, ticks: int) -> None:
        if self._committed is None:
            clauses = CNF.from_flat(self._clauses, self._num_vars)
            self._committed = incremental_solver(clauses.bare(self._assumptions), self._settings)
        status = self._committed.advance(ticks)
        if status is Status.SAT:
            self._offer(self._committed.model())
        self._expects_core = status is Status.UNSAT

    def _offer(self, model: Values) -> None:
        if (cost := self._objective.cost(model)) < self.upper:
            self._model, self.upper = model, cost

    def _minimised(self, core: list[int]) -> list[int]:
        if len(core) > _LONGEST_MINIMISED:
            return core
        needed: list[int] = []
        while core and len(core) + len(needed) > 1:
            tried, budget = core.pop(), self._settings.budget
            status = solve_under(self._engine, needed + core, budget, _MINIMISING_CONFLICTS)
            if status is Status.UNSAT:
                smaller = set(self._engine.core())
                core = [literal for literal in core if literal in smaller]
            else:
                needed.append(tried)
        return needed + core

    def _take(self, core: list[int]) -> None:
        if not core:
            self.lower = math.inf
            return
        least = min(self._weights[literal] for literal in core)
        self.lower += least
        self._unrelaxed.append((core, least))
        for literal in core:
            self._weights[literal] -= least
            if not self._weights[literal]:
                self._assumptions.remove(literal)
        self._stalls, self._committed, self._expects_core = -1, None, False

    def _relax(self) -> None:
        build = ClauseBuilder(self._num_vars)
        for core, weight in self._unrelaxed:
            for literal in core:
                if literal in self._bounds:
                    totalizer, most = self._bounds[literal]
                    self._assume_at_most(build, totalizer, most + 1, weight)
            broken = [-literal for literal in core]
            build.add_clause(broken)
            self._assume_at_most(build, _Totalizer(broken, []), 1, weight)
        self._unrelaxed.clear()
        self._stalls = 0
        added = build.finish()
        self._clauses += added.literals
        self._num_vars = added.num_vars
        self._engine.add(added.literals, added.num_vars)

    def _assume_at_most(
        self, build: ClauseBuilder, totalizer: _Totalizer, most: int, weight: int
    ) -> None:
        if most >= len(totalizer.inputs):
            return
        if most >= len(totalizer.outputs):
            totalizer.outputs = list(count_up_to(build, totalizer.inputs, 2 * most + 1))
        literal = -totalizer.outputs[most]
        self._bounds[literal] = totalizer, most
        if not self._weights.get(literal):
            self._assumptions.append(literal)
        self._weights[literal] = self._weights.get(literal, 0) + weight

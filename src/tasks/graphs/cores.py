"""Core-guided search for a model with the fewest costly literals true (OLL; Morgado et al., 2014).

Assume every costly literal false. Each core of assumptions raises the lower bound by one, and is
replaced by a counter that lets one of its literals be true. The first model is optimal.
"""

from array import array

from ...core.cnf import CNF
from ...core.result import Status, Values
from ...encoders.builder import ClauseBuilder
from ...encoders.cardinality.totalizer import count_up_to
from ...solvers.cdcl.solver import Cdcl
from ...solvers.incremental import engine_for, solve_under
from ...solvers.interface import Settings

# The share of work for finding cores while the assumptions may well be satisfiable.
_CORE_SHARE = 0.25
_LONGEST_MINIMISED = 200
_MINIMISING_CONFLICTS = 200


class CoreSearch:
    """`cost` is a lower bound all along. Once `model` is set, it has exactly that cost."""

    def __init__(self, hard: CNF, costly: list[int], settings: Settings) -> None:
        self.cost = 0
        self.model: Values | None = None
        self._settings = settings
        self._clauses = array("i", hard.literals)
        self._num_vars = hard.num_vars
        self._engine = engine_for(hard, settings)
        self._assumptions = array("i", [-literal for literal in costly])
        # For an assumption "at most n of these": the inputs, their counter, and n.
        self._counters: dict[int, tuple[list[int], list[int], int]] = {}
        # Cores wait for their counters until the other assumptions give no more.
        self._unrelaxed: list[list[int]] = []
        self._stalls = 0
        # The same assumptions as unit clauses, which simplify far better but give no core.
        self._committed: Cdcl | None = None
        self._expects_core = False

    def advance(self, ticks: int) -> None:
        may_be_last = self._stalls and not self._unrelaxed and not self._expects_core
        self._find_cores(int(_CORE_SHARE * ticks) if may_be_last else ticks)
        if may_be_last and self._stalls and self.model is None:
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
            elif self._unrelaxed and (status is Status.SAT or self._stalls):
                self._relax()
            elif status is Status.SAT:
                self.model = engine.model()
                return
        self._stalls += 1

    def _try_committed(self, ticks: int) -> None:
        if self._committed is None:
            clauses = CNF.from_flat(self._clauses, self._num_vars)
            self._committed = engine_for(clauses.bare(self._assumptions), self._settings)
        status = self._committed.advance(ticks)
        if status is Status.SAT:
            self.model = self._committed.model()
        self._expects_core = status is Status.UNSAT

    def _minimised(self, core: list[int]) -> list[int]:
        if len(core) > _LONGEST_MINIMISED:
            return core
        needed: list[int] = []
        while core and len(core) + len(needed) > 1:
            tried = core.pop()
            budget = self._settings.budget
            if (
                solve_under(self._engine, needed + core, budget, _MINIMISING_CONFLICTS)
                is Status.UNSAT
            ):
                smaller = set(self._engine.core())
                core = [literal for literal in core if literal in smaller]
            else:
                needed.append(tried)
        return needed + core

    def _take(self, core: list[int]) -> None:
        assert core, "the hard clauses have a model"
        self.cost += 1
        self._unrelaxed.append(core)
        for literal in core:
            self._assumptions.remove(literal)
        self._stalls, self._committed, self._expects_core = -1, None, False

    def _relax(self) -> None:
        build = ClauseBuilder(self._num_vars)
        for core in self._unrelaxed:
            for literal in core:
                if literal in self._counters:
                    inputs, counter, allowed = self._counters.pop(literal)
                    self._allow(build, inputs, counter, allowed + 1)
            build.add_clause([-literal for literal in core])
            self._allow(build, [-literal for literal in core], [], 1)
        self._unrelaxed.clear()
        self._stalls = 0
        added = build.finish()
        self._clauses += added.literals
        self._num_vars = added.num_vars
        self._engine.add(added.literals, added.num_vars)

    def _allow(
        self, build: ClauseBuilder, inputs: list[int], counter: list[int], most: int
    ) -> None:
        if most >= len(inputs):
            return
        if most >= len(counter):
            counter = list(count_up_to(build, inputs, 2 * most + 1))
        self._counters[-counter[most]] = inputs, counter, most
        self._assumptions.append(-counter[most])

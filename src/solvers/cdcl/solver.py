"""The CDCL engine as Python sees it: add clauses, assume, search, and read a model or a core."""

import cython
from cython.cimports.cnfkit.core.buffers import ints
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.cnfkit.solvers.cdcl.database import refute, store, watch
from cython.cimports.cnfkit.solvers.cdcl.reconstruct import extended_model, restore
from cython.cimports.cnfkit.solvers.cdcl.search import search
from cython.cimports.cnfkit.solvers.cdcl.state import ORIGINAL, State, assign
from cython.cimports.cnfkit.solvers.cdcl.trail import add_variables, backtrack
from cython.cimports.cnfkit.solvers.checking import CHECKING
from cython.cimports.cnfkit.solvers.literals import packed, read_clause, unpacked
from cython.cimports.cnfkit.solvers.proof_log import ProofLog
from cython.cimports.libc.limits import LLONG_MAX

from ...core.arrays import IntArray
from ...core.cnf import CNF
from ...core.flat import measure
from ...core.result import SolverOutput, Status, Values
from ..interface import Settings, run_engine
from ..options import resolved

_STATUSES = Status.UNKNOWN, Status.SAT, Status.UNSAT


def solve(cnf: CNF, settings: Settings) -> SolverOutput:
    engine = Cdcl(settings)
    engine.add(cnf.literals, cnf.num_vars)
    return run_engine(engine, settings.budget)


@cython.final
@cython.cclass
class Cdcl:
    """A proof is valid only if all clauses are added before the first search."""

    state: State
    conflict_limit: cython.longlong

    def __init__(self, settings: Settings, shares_proof: bool = False) -> None:
        self.state = s = State()
        s.options = {k.replace("-", "_"): v for k, v in resolved(settings.options).items()}
        s.proof = ProofLog(settings.proof)
        if CHECKING:
            from .invariants import Monitor

            s.monitor = Monitor()
        s.shares_proof = shares_proof
        s.exhausted = settings.budget.exhausted
        s.random = settings.seed % 2**64
        s.arena.resize(1)  # No clause has the reference 0.
        s.levels.resize(1)
        s.score_step = 1.0
        s.due.reduce = s.options.reduce_interval
        s.due.rephase = s.options.rephase_interval
        s.due.simplify = s.options.simplify_interval
        self.conflict_limit = LLONG_MAX
        add_variables(s, 0)

    def add(self, clauses: IntArray, num_vars: int = 0) -> None:
        s = self.state
        backtrack(s, 0, True)
        add_variables(s, max(num_vars, measure(clauses)[0]))
        self._insert(restore(s, ints(clauses), len(clauses)))
        self._insert(clauses)

    def _insert(self, clauses: IntArray) -> None:
        s = self.state
        cursor = ints(clauses)
        end = cursor + len(clauses)
        count: cython.longlong = 0
        while cursor != end and not s.inconsistent:
            count += 1
            poll(count)
            if read_clause(cython.address(cursor), s.clause, s.marks.data()):
                _insert_clause(s)

    def assume(self, literals: IntArray) -> None:
        """Set the assumptions of the next search. Levels that still fit them are kept."""
        s = self.state
        dimacs = ints(literals)
        count: cython.int = len(literals)
        add_variables(s, measure(literals)[0])
        if returning := restore(s, dimacs, count):
            backtrack(s, 0, True)
            self._insert(returning)
        level: cython.int = 0
        shared = min(count, s.level, cython.cast(cython.int, s.assumptions.size()))
        while level < shared and s.assumptions[level] == packed(dimacs[level]):
            level += 1
        backtrack(s, level, True)
        s.core.clear()
        s.assumptions.resize(count)
        for index in range(level, count):
            s.assumptions[index] = packed(dimacs[index])
            s.flags[abs(dimacs[index])].frozen = True

    def allow_conflicts(self, count: int | None) -> None:
        spent: int = self.state.stats.conflicts
        self.conflict_limit = LLONG_MAX if count is None else spent + min(count, 2**62)

    def has_conflicts_left(self) -> bool:
        return self.state.stats.conflicts < self.conflict_limit

    def advance(self, ticks: cython.longlong) -> Status:
        verdict = search(self.state, self.state.ticks + ticks, self.conflict_limit)
        self.state.proof.flush()
        return _STATUSES[verdict]

    def model(self) -> Values:
        return extended_model(self.state)

    def core(self) -> list[int]:
        return [unpacked(literal) for literal in self.state.core]

    def work(self) -> int:
        return self.state.ticks

    def statistics(self) -> dict[str, int]:
        return self.state.stats


@cython.cfunc
def _insert_clause(s: State) -> cython.void:
    size = s.clause.size()
    s.proof.given(s.clause.data(), size)
    kept: cython.size_t = 0
    for index in range(size):
        literal = s.clause[index]
        if s.values[literal] > 0:
            return
        s.clause[kept] = literal
        kept += not s.values[literal]
    s.clause.resize(kept)
    if kept == 0:
        refute(s)
        return
    if kept < size:
        s.proof.add(s.clause.data(), kept)
    if kept == 1:
        assign(s, s.clause[0], 0)
    else:
        watch(s, store(s, ORIGINAL, 0))

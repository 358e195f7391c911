"""Checks an LRAT proof (Cruz-Filipe et al., 2017), by following each step's hints and no more."""

import cython
from cython.cimports.cnfkit.checks.proof_literals import indexed
from cython.cimports.cnfkit.core.buffers import ints
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.libcpp.unordered_map import unordered_map
from cython.cimports.libcpp.vector import vector

from ..core.arrays import MARKER, IntArray
from ..core.budget import Budget
from ..core.cnf import CNF

DELETION = cython.declare(cython.int, MARKER)
# What following a run of hints led to.
STUCK = cython.declare(cython.int, 0)
CONFLICT = cython.declare(cython.int, 1)
BAD_HINT = cython.declare(cython.int, 2)
WORK_PER_POLL = cython.declare(cython.int, 100_000)


def lrat_fault(cnf: CNF, proof: IntArray, budget: Budget) -> str | None:
    """Why the proof does not refute the formula; None if it does."""
    return _Checker(cnf).fault(proof, budget)


@cython.final
@cython.cclass
class _Checker:
    # By ID: the clause's first DIMACS literal, in the formula or in the proof.
    clauses: unordered_map[cython.int, cython.p_int]
    dense: cython.int
    sparse: unordered_map[cython.int, cython.int]
    is_true: vector[cython.char]
    trail: vector[cython.int]
    cnf: CNF
    has_empty_clause: cython.bint
    work: cython.longlong

    def __init__(self, cnf: CNF) -> None:
        self.cnf = cnf
        self.dense = min(cnf.num_vars, len(cnf.literals))
        cursor = ints(cnf.literals)
        for identifier in range(1, len(cnf) + 1):
            poll(identifier)
            self.clauses[identifier] = cursor
            self.has_empty_clause |= cursor[0] == 0
            cursor = _past_zero(cursor)

    def fault(self, proof: IntArray, budget: Budget) -> str | None:
        # Zeros at the end keep every scan inside the array, however the proof is cut.
        padded = proof + type(proof)("i", [0, 0, 0])
        cursor = ints(padded)
        end = cursor + len(proof)
        while cursor < end and not self.has_empty_clause:
            if self.work > WORK_PER_POLL:
                self.work = 0
                budget.require_time()
            identifier, literals = cursor[0], cursor + 1
            hints = cursor = _past_zero(literals)
            self.work += hints - literals
            if literals[0] == DELETION:
                for place in range(1, hints - literals):
                    self.clauses.erase(literals[place])
                continue
            cursor = _past_zero(hints)
            if cursor > end:
                return f"step {identifier} is cut off before the end of its hints"
            if identifier <= 0 or self.clauses.count(identifier):
                return f"step {identifier} does not have a new, positive ID"
            for place in range(cursor - literals):
                if literals[place] == DELETION:
                    return f"a 'd' stands inside step {identifier}"
            if not self._follows(literals, hints):
                return f"step {identifier} does not follow from its hints"
            self._undo(0)
            self.clauses[identifier] = literals
            self.has_empty_clause = literals[0] == 0
        if self.has_empty_clause:
            return None
        return "the proof does not reach the empty clause; is it cut off?"

    @cython.cfunc
    def _literal(self, dimacs: cython.int) -> cython.int:
        literal = indexed(dimacs, self.dense, self.sparse)
        if cython.cast(cython.size_t, literal | 1) >= self.is_true.size():
            self.is_true.resize((literal | 1) + 1)
        return literal

    @cython.cfunc
    def _make_true(self, literal: cython.int) -> cython.void:
        if not self.is_true[literal]:
            self.is_true[literal] = True
            self.trail.push_back(literal)

    @cython.cfunc
    def _undo(self, length: cython.size_t) -> cython.void:
        while self.trail.size() > length:
            self.is_true[self.trail.back()] = False
            self.trail.pop_back()

    @cython.cfunc
    def _falsify(self, literals: cython.p_int, skipped: cython.int) -> cython.bint:
        """Make the literals false, but for `skipped`. True if one of them is true already."""
        while literals[0]:
            if literals[0] != skipped:
                literal = self._literal(literals[0])
                if self.is_true[literal]:
                    return True
                self._make_true(literal ^ 1)
            literals += 1
        return False

    @cython.cfunc
    def _follow(self, hints: cython.p_int) -> cython.int:
        """Each hint, up to the next negative one, must be a unit clause or a false one."""
        while hints[0] > 0:
            if not self.clauses.count(hints[0]):
                return BAD_HINT
            literals = self.clauses[hints[0]]
            unit: cython.int = 0
            while literals[0]:
                literal = self._literal(literals[0])
                self.work += 1
                if not self.is_true[literal ^ 1]:
                    if unit and unit != literal:
                        return BAD_HINT
                    unit = literal
                literals += 1
            if not unit:
                return CONFLICT
            self._make_true(unit)
            hints += 1
        return STUCK

    @cython.cfunc
    def _follows(self, lemma: cython.p_int, hints: cython.p_int) -> cython.bint:
        if self._falsify(lemma, 0):
            return True
        result = self._follow(hints)
        if result != STUCK or not lemma[0]:
            return result == CONFLICT
        # RAT: each clause with the negated pivot needs its own run of hints, after -ID.
        runs = cython.declare(unordered_map[cython.int, cython.p_int])
        while hints[0]:
            if hints[0] < 0:
                runs[-hints[0]] = hints + 1
            hints += 1
        start = self.trail.size()
        self.work += self.clauses.size()
        for entry in self.clauses:
            if _holds(entry.second, -lemma[0]) and not self._falsify(entry.second, -lemma[0]):  # noqa: SIM102
                if not runs.count(entry.first) or self._follow(runs[entry.first]) != CONFLICT:
                    return False
            self._undo(start)
        return True


@cython.cfunc
@cython.exceptval(check=False)
def _past_zero(numbers: cython.p_int) -> cython.p_int:
    while numbers[0]:
        numbers += 1
    return numbers + 1


@cython.cfunc
@cython.exceptval(check=False)
def _holds(literals: cython.p_int, wanted: cython.int) -> cython.bint:
    while literals[0] and literals[0] != wanted:
        literals += 1
    return literals[0] != 0

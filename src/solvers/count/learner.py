"""Clause learning on one component, above the decisions of a count.

A learned clause follows from the whole formula, so it could prune the models of one component for
the sake of another that has none. That cannot happen here: no component is counted until all those
beside it are known to be satisfiable (Lagniez and Marquis, 2017).
"""

# The attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, has-type, misc"

import cython
from cython.cimports.cnfkit.solvers.count.propagator import (
    GLUE,
    LAST_USE,
    LITERALS,
    MUTED,
    Propagator,
    enqueue,
)
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from ...core.budget import Budget
from .problem import CountingProblem

MOST_LATE = cython.declare(cython.size_t, 64)
RESTART_INTERVAL = cython.declare(cython.int, 100)


class Learner(Propagator):
    def __init__(self, problem: CountingProblem, budget: Budget, reduce_interval: int) -> None:
        Propagator.__init__(self, problem)
        self.budget, self.step = budget, 1.0
        self.next_reduction = self.reduce_interval = reduce_interval
        self.activities.resize(self.num_vars + 1)
        self.seen.resize(self.num_vars + 1)
        self.scopes.resize(self.num_vars + 1)

    def check_time(self) -> cython.void:
        if self.ticks >= self.next_poll:
            self.next_poll = self.ticks + 2_000_000
            self.budget.require_time()

    def assume(self, literal: cython.int) -> cython.bint:
        """Opens a level. False if propagation refutes it."""
        self.decide(literal)
        for reference in self.late:
            literals = self.arena.data() + reference + LITERALS
            is_unit: cython.bint = not self.values[literals[0]]
            index: cython.int = 1
            while is_unit and index < self.arena[reference]:
                is_unit = self.values[literals[index]] < 0
                index += 1
            if is_unit:
                enqueue(self, literals[0], reference)
        conflict = self.propagate()
        if conflict:
            self.learn(conflict, self.starts.size())
        return not conflict

    def satisfy(
        self, variables: cython.p_int, count: cython.int, effort: cython.longlong
    ) -> cython.int:
        """1 if the variables can all be set, and then their phases say how; 0 if not; else -1.

        What turns out to be implied stays on the trail. After 0, the level must be left.
        """
        floor: cython.int = self.starts.size()
        self.scope += 1
        self.agenda.assign(variables, variables + count)
        for index in range(count):
            self.scopes[variables[index]] = self.scope
        cursor: cython.size_t = count
        start, first = self.ticks, self.conflicts
        while True:
            conflict = self.propagate()
            if conflict:
                is_final: cython.bint = self.starts.size() == floor
                reference = self.learn(conflict, floor)
                if is_final:
                    return 0
                enqueue(self, self.arena[reference + LITERALS], reference)
                self.check_time()
                self.reorder(self.conflicts == first + 1)
                cursor = self.agenda.size()
                continue
            is_spent: cython.bint = self.conflicts > first and self.ticks - start > effort
            if (
                cursor == self.agenda.size()
                and (self.conflicts - first + 1) % RESTART_INTERVAL == 0
            ):
                self.retreat(floor)
            while cursor and self.values[2 * self.agenda[cursor - 1]]:
                cursor -= 1
                self.ticks += 1
            if not cursor or is_spent:
                self.retreat(floor)
                return -1 if cursor else 1
            cursor -= 1
            self.decide(self.phases[self.agenda[cursor]])

    def reorder(self, by_activity: cython.bint) -> cython.void:
        """The variables of the last conflict go first."""
        if by_activity or self.agenda.size() > 4 * self.num_vars or self.conflicts % 64 == 0:
            ranked = cython.declare(vector[pair[cython.double, cython.int]])
            for variable in self.agenda:
                if not self.seen[variable]:
                    self.seen[variable] = True
                    ranked.push_back(
                        pair[cython.double, cython.int](self.activities[variable], variable)
                    )
            sort(ranked.begin(), ranked.end())
            self.ticks += 4 * ranked.size()
            self.agenda.clear()
            for item in ranked:
                self.seen[item.second] = False
                self.agenda.push_back(item.second)
        for index in range(self.analysed.size()):
            variable = self.analysed[self.analysed.size() - 1 - index]
            if self.scopes[variable] == self.scope:
                self.agenda.push_back(variable)

    def learn(self, conflict: cython.int, floor: cython.int) -> cython.int:
        """Jumps back, though not below the floor. The new clause's first literal is its UIP."""
        self.conflicts += 1
        if self.starts.empty():
            self.is_refuted = True
            return 0
        self.analyse(conflict)
        jump: cython.int = 0
        levels = cython.declare(vector[cython.int])
        for index in range(1, self.learned.size()):
            levels.push_back(self.levels[self.learned[index] >> 1])
            if levels.back() > jump:
                jump = levels.back()
                self.learned[1], self.learned[index] = self.learned[index], self.learned[1]
        sort(levels.begin(), levels.end())
        glue: cython.int = 1
        for index in range(1, levels.size()):
            glue += levels[index] != levels[index - 1]
        self.retreat(max(jump, floor))
        if self.conflicts >= self.next_reduction:
            self.forget()
        reference = self.attach(cython.address(self.learned), glue)
        self.arena[reference + LAST_USE] = self.conflicts & 0x7FFFFFFF
        if jump < floor:
            if self.late.size() == MOST_LATE:
                self.late.erase(self.late.begin())
            self.late.push_back(reference)
        return reference

    def analyse(self, conflict: cython.int) -> cython.void:
        level: cython.int = self.starts.size()
        place, reference = self.trail.size(), conflict
        unresolved: cython.int = 0
        self.learned.resize(1)
        self.analysed.clear()
        while True:
            self.arena[reference + LAST_USE] = self.conflicts & 0x7FFFFFFF
            self.ticks += 2 * self.arena[reference]
            for index in range(self.arena[reference]):
                literal = self.arena[reference + LITERALS + index]
                variable = literal >> 1
                if not self.seen[variable] and self.levels[variable]:
                    self.seen[variable] = True
                    self.analysed.push_back(variable)
                    if self.levels[variable] == level:
                        unresolved += 1
                    else:
                        self.learned.push_back(literal)
            place -= 1
            while not self.seen[self.trail[place] >> 1]:
                place -= 1
            unresolved -= 1
            if not unresolved:
                break
            reference = self.reasons[self.trail[place] >> 1]
        self.learned[0] = self.trail[place] ^ 1
        kept: cython.size_t = 1
        for place in range(1, self.learned.size()):
            reference = self.reasons[self.learned[place] >> 1]
            index = 0
            while index < self.arena[reference]:
                variable = self.arena[reference + LITERALS + index] >> 1
                if self.levels[variable] and not self.seen[variable]:
                    break
                index += 1
            self.learned[kept] = self.learned[place]
            kept += not reference or index < self.arena[reference]
        self.learned.resize(kept)
        for variable in self.analysed:
            self.seen[variable] = False
            self.activities[variable] += self.step
        self.step *= 1.02
        if self.step > 1e20:
            for variable in range(self.num_vars + 1):
                self.activities[variable] /= self.step
            self.step = 1.0

    def forget(self) -> cython.void:
        """Drops the learned clauses of high glue that were not used lately, and are no reasons."""
        recent: cython.int = (self.conflicts - self.reduce_interval // 2) & 0x7FFFFFFF
        self.reduce_interval += 1 + self.reduce_interval // 30
        self.next_reduction = self.conflicts + self.reduce_interval
        self.late.clear()
        for literal in range(self.watches.size()):
            self.watches[literal].clear()
        old = cython.declare(vector[cython.int])
        old.swap(self.arena)
        self.arena.resize(1)
        self.ticks += old.size()
        reference: cython.size_t = 1
        while reference < old.size():
            end = reference + LITERALS + old[reference]
            is_kept: cython.bint = old[reference + GLUE] <= 2 or old[reference + LAST_USE] >= recent
            for place in range(reference + LITERALS, end):
                variable = old[place] >> 1
                if self.values[old[place]] > 0 and self.reasons[variable] == reference:
                    self.reasons[variable], is_kept = self.arena.size(), True
            if is_kept and old[reference + GLUE] != MUTED:
                moved: cython.int = self.arena.size()
                self.arena.insert(self.arena.end(), old.data() + reference, old.data() + end)
                self.watch(moved)
            reference = end

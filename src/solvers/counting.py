"""Exact model counting over chosen variables, by components with a cache (as in sharpSAT).

After each decision the open clauses fall into groups that share no variable, whose counts
multiply. A variable that is not counted only has to have some value that works: it is never
branched on while a counted one is left, and it is set at once if it is pure.
"""

from collections.abc import Generator, Iterable
from typing import Any

import cython
from cython.cimports.cnfkit.core.buffers import ints, to_array
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.cnfkit.solvers.literals import read_clause
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

from ..core.arrays import IntArray
from ..core.budget import Budget
from ..core.cnf import CNF

_MOST_CACHE_BYTES = 1 << 29

# Its variables, its key in the cache, and the variable to branch on.
Component = tuple[IntArray, bytes, int]
# Yields the components whose counts it needs, which keeps the search free of recursion.
Counting = Generator[Component, int, int]


def count_models(cnf: CNF, counted: Iterable[int], budget: Budget) -> int:
    counter = _Counter(cnf, counted)
    cache: dict[bytes, int] = {}
    cache_bytes = steps = 0
    stack: list[tuple[bytes, Counting]] = [(b"", counter.whole())]
    count: Any = None
    while stack:
        budget.require_time()
        if (steps := steps + 1) % 64 == 0:
            budget.report({"components": len(cache)})
        try:
            variables, key, pivot = stack[-1][1].send(count)
        except StopIteration as finished:
            key = stack.pop()[0]
            if (cache_bytes := cache_bytes + len(key) + 150) > _MOST_CACHE_BYTES:
                cache.clear()
                cache_bytes = 0
            count = cache[key] = finished.value
        else:
            count = cache.get(key)
            if count is None:
                stack.append((key, counter.both_branches(variables, pivot)))
    return count


@cython.final
@cython.cclass
class _Counter:
    clauses: vector[vector[cython.int]]
    # By literal: the clauses that hold it, its value, and how many of them are open.
    occurrences: vector[vector[cython.int]]
    values: vector[cython.schar]
    open_count: vector[cython.int]
    # By clause: its true literals, and its literals that are not false.
    true_count: vector[cython.int]
    possible_count: vector[cython.int]
    is_counted: vector[cython.char]
    trail: vector[cython.int]
    pending: vector[cython.int]
    maybe_pure: vector[cython.int]
    # When each variable and clause was last met while splitting.
    variable_stamps: vector[cython.longlong]
    clause_stamps: vector[cython.longlong]
    stamp: cython.longlong
    has_empty_clause: cython.bint

    def __init__(self, cnf: CNF, counted: Iterable[int]) -> None:
        count = cnf.num_vars + 1
        self.occurrences.resize(2 * count)
        self.values.resize(2 * count)
        self.open_count.resize(2 * count)
        self.is_counted.resize(count)
        self.variable_stamps.resize(count)
        for variable in counted:
            self.is_counted[variable] = True
        clause = cython.declare(vector[cython.int])
        cursor = ints(cnf.literals)
        for number in range(len(cnf)):
            poll(number)
            if read_clause(cython.address(cursor), clause, self.values.data()):
                for literal in clause:
                    self.occurrences[literal].push_back(self.clauses.size())
                    self.open_count[literal] += 1
                self.clauses.push_back(clause)
                self.possible_count.push_back(clause.size())
                self.has_empty_clause |= clause.empty()
                if clause.size() == 1:
                    self.pending.push_back(clause[0])
        self.true_count.resize(self.clauses.size())
        self.clause_stamps.resize(self.clauses.size())

    def whole(self) -> Counting:
        everything = cython.declare(vector[cython.int])
        for variable in range(1, self.is_counted.size()):
            everything.push_back(variable)
        self.maybe_pure = everything
        if self.has_empty_clause or not self._propagate():
            return 0
        return (yield from self._product(to_array(everything)))

    def both_branches(self, variables: IntArray, pivot: cython.int) -> Counting:
        total: int = 0
        for literal in range(2 * pivot, 2 * pivot + 2):
            length = self.trail.size()
            self.pending.push_back(literal)
            if self._propagate():
                total += yield from self._product(variables)
            self._undo(length)
            if total and not self.is_counted[pivot]:
                break
        return total

    def _product(self, variables: IntArray) -> Counting:
        components, product = self._split(variables)
        for component in components:
            product *= yield component
            if not product:
                break
        return product

    @cython.cfunc
    def _propagate(self) -> cython.bint:
        consistent = True
        while consistent and not (self.pending.empty() and self.maybe_pure.empty()):
            if not self.pending.empty():
                literal = self.pending.back()
                self.pending.pop_back()
                consistent = self.values[literal] > 0 or (
                    not self.values[literal] and self._assign(literal)
                )
                continue
            literal = 2 * self.maybe_pure.back()
            self.maybe_pure.pop_back()
            if not self.is_counted[literal >> 1] and not self.values[literal]:
                if not self.open_count[literal]:
                    self.pending.push_back(literal ^ 1)
                elif not self.open_count[literal ^ 1]:
                    self.pending.push_back(literal)
        self.pending.clear()
        self.maybe_pure.clear()
        return consistent

    @cython.cfunc
    def _assign(self, literal: cython.int) -> cython.bint:
        self.values[literal], self.values[literal ^ 1] = 1, -1
        self.trail.push_back(literal)
        for number in self.occurrences[literal]:
            self.true_count[number] += 1
            if self.true_count[number] == 1:
                for other in self.clauses[number]:
                    self.open_count[other] -= 1
                    if not self.open_count[other]:
                        self.maybe_pure.push_back(other >> 1)
        consistent = True
        for number in self.occurrences[literal ^ 1]:
            self.possible_count[number] -= 1
            consistent &= self.possible_count[number] > 0
            if self.possible_count[number] == 1 and not self.true_count[number]:
                for other in self.clauses[number]:
                    if not self.values[other]:
                        self.pending.push_back(other)
        return consistent

    @cython.cfunc
    def _undo(self, length: cython.size_t) -> cython.void:
        while self.trail.size() > length:
            literal = self.trail.back()
            self.trail.pop_back()
            self.values[literal] = self.values[literal ^ 1] = 0
            for number in self.occurrences[literal ^ 1]:
                self.possible_count[number] += 1
            for number in self.occurrences[literal]:
                self.true_count[number] -= 1
                if not self.true_count[number]:
                    for other in self.clauses[number]:
                        self.open_count[other] += 1

    def _split(self, variables: IntArray) -> tuple[list[Component], int]:
        """The components among the variables, and the factor that the unconstrained ones give."""
        self.stamp += 1
        components = []
        unconstrained: int = 0
        members = ints(variables)
        for index in range(len(variables)):
            variable = members[index]
            if self.values[2 * variable] or self.variable_stamps[variable] == self.stamp:
                continue
            if self.open_count[2 * variable] or self.open_count[2 * variable + 1]:
                components.append(self._component_of(variable))
            else:
                unconstrained += self.is_counted[variable]
        return components, 1 << unconstrained

    def _component_of(self, seed: cython.int) -> Component:
        """Its variables and its shortened clauses determine a component, and are its key."""
        members = cython.declare(vector[cython.int])
        shortened = cython.declare(vector[cython.int])
        members.push_back(seed)
        self.variable_stamps[seed] = self.stamp
        done: cython.size_t = 0
        while done < 2 * members.size():
            literal = 2 * members[done >> 1] + (done & 1)
            done += 1
            for number in self.occurrences[literal]:
                if self.true_count[number] or self.clause_stamps[number] == self.stamp:
                    continue
                self.clause_stamps[number] = self.stamp
                if self.possible_count[number] < cython.cast(
                    cython.int, self.clauses[number].size()
                ):
                    shortened.push_back(-1 - number)
                for other in self.clauses[number]:
                    if not self.values[other] and self.variable_stamps[other >> 1] != self.stamp:
                        self.variable_stamps[other >> 1] = self.stamp
                        members.push_back(other >> 1)
        sort(members.begin(), members.end())
        sort(shortened.begin(), shortened.end())
        variables = to_array(members)
        key = variables.tobytes() + to_array(shortened).tobytes()
        return variables, key, self._pivot(cython.address(members))

    @cython.cfunc
    def _pivot(self, members: cython.pointer[vector[cython.int]]) -> cython.int:
        """The busiest variable; but among helpers, the first that is counted.

        An encoding's helpers follow the order of its inputs, so that order meets the cache most.
        """
        busiest: cython.int = 0
        first_counted: cython.int = 0
        most: cython.int = -1
        has_helpers = False
        middle = members[0][members.size() // 2]
        for variable in members[0]:
            has_helpers |= not self.is_counted[variable]
            if self.is_counted[variable] and not first_counted:
                first_counted = variable
            load = self.open_count[2 * variable] + self.open_count[2 * variable + 1]
            # A tie goes to the middle, which halves a chain.
            if load > most or (load == most and variable <= middle):
                busiest, most = variable, load
        return first_counted if has_helpers and first_counted else busiest

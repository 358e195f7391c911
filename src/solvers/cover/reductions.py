"""Reduction rules, each of which keeps some minimum cover (see Akiba and Iwata, 2016)."""

from collections.abc import Collection

import cython
from cython.cimports.cnfkit.solvers.cover.kernel import Kernel
from cython.cimports.cnfkit.solvers.cover.vertex_states import ALIVE, COVERED, FREE
from cython.cimports.libcpp.vector import vector

from ...core.budget import Budget
from ...core.graph import Graph
from .lp_relaxation import reduce_by_relaxation

RULES = ("degree-0", "degree-1", "degree-2", "dominance", "unconfined", "lp")

# The costlier rules stop at this much work for each edge and vertex, which keeps the time linear.
_WORK_PER_ITEM = 100
_LEAST_WORK = 20_000_000
LARGEST_CONFINING_SET = cython.declare(cython.int, 16)


def reduce(graph: Graph, budget: Budget, rules: Collection[str] = RULES) -> Kernel:
    kernel = Kernel(graph)
    reducer = _Reducer(kernel, rules, _LEAST_WORK + _WORK_PER_ITEM * (graph.order + graph.size))
    while reducer.sweep(budget) or (
        "lp" in rules and reducer.has_work_left() and reduce_by_relaxation(kernel, budget)
    ):
        pass
    return kernel


@cython.final
@cython.cclass
class _Reducer:
    kernel: Kernel
    by_degree: vector[cython.char]
    dominance: cython.bint
    unconfined: cython.bint
    most_work: cython.longlong
    # While a vertex is confined: the neighbours of the set, and how many members each has.
    rim: vector[cython.int]
    links: vector[cython.int]

    def __init__(self, kernel: Kernel, rules: Collection[str], most_work: int) -> None:
        self.kernel = kernel
        self.by_degree = [f"degree-{degree}" in rules for degree in range(3)]
        self.dominance, self.unconfined = "dominance" in rules, "unconfined" in rules
        self.most_work = most_work
        self.links.resize(kernel.states.size())

    def has_work_left(self) -> bool:
        return self.kernel.work < self.most_work

    def sweep(self, budget: Budget) -> bool:
        """Try the local rules around each change. Returns whether there was any."""
        kernel = self.kernel
        self._low_degrees()
        changed = cython.declare(vector[cython.int])
        changed.swap(kernel.touched)
        for vertex in changed:
            kernel.is_touched[vertex] = False
        for vertex in self._near(changed):
            if vertex % 1024 == 0 and budget.exhausted() or kernel.work > self.most_work:
                return False
            if kernel.states[vertex] == ALIVE and self._is_dispensable(vertex):
                kernel.remove(vertex, COVERED)
                self._low_degrees()
        return not kernel.touched.empty()

    @cython.cfunc
    def _near(self, changed: vector[cython.int]) -> vector[cython.int]:
        kernel = self.kernel
        near = cython.declare(vector[cython.int])
        kernel.stamp += 1
        for vertex in changed:
            if kernel.states[vertex] == ALIVE:
                kernel.marks[vertex] = kernel.stamp
                near.push_back(vertex)
        for index in range(near.size()):
            kernel.work += kernel.degrees[near[index]]
            for other in kernel.neighbours(near[index])[0]:
                if kernel.marks[other] != kernel.stamp:
                    kernel.marks[other] = kernel.stamp
                    near.push_back(other)
        return near

    @cython.cfunc
    def _low_degrees(self) -> cython.void:
        kernel = self.kernel
        while not kernel.low.empty():
            vertex = kernel.low.back()
            kernel.low.pop_back()
            degree = kernel.degrees[vertex]
            if kernel.states[vertex] != ALIVE or degree > 2 or not self.by_degree[degree]:
                continue
            around = kernel.neighbours(vertex).data()
            if degree == 2 and not kernel.are_adjacent(around[0], around[1]):
                kernel.fold(vertex)
                continue
            # Its neighbours form a clique, so leaving it out is never worse.
            for index in range(degree):
                kernel.remove(around[index], COVERED)
            kernel.remove(vertex, FREE)

    @cython.cfunc
    def _is_dispensable(self, vertex: cython.int) -> cython.bint:
        """Whether some maximum independent set does without the vertex (Xiao and Nagamochi).

        Suppose that all of them hold the set S = {vertex}. A neighbour of just one member could
        replace it, unless it has another neighbour outside S and its rim. If it has none, the
        supposition fails; in the first round that is dominance. If it has one, that joins S.
        """
        if not self.dominance and not self.unconfined:
            return False
        self.kernel.stamp += 1
        self.rim.clear()
        for _ in range(LARGEST_CONFINING_SET if self.unconfined else 1):
            self._confine(vertex)
            vertex = -1
            for candidate in self.rim:
                if self.links[candidate] == 1:
                    outside = self._only_outsider(candidate)
                    if outside == -1:
                        return True
                    vertex = max(vertex, outside)
            if vertex < 0:
                break
        return False

    @cython.cfunc
    def _confine(self, vertex: cython.int) -> cython.void:
        kernel = self.kernel
        kernel.marks[vertex] = kernel.stamp
        for other in kernel.neighbours(vertex)[0]:
            if kernel.marks[other] != kernel.stamp:
                kernel.marks[other] = kernel.stamp
                self.links[other] = 0
                self.rim.push_back(other)
            self.links[other] += 1

    @cython.cfunc
    @cython.exceptval(-3, check=False)
    def _only_outsider(self, vertex: cython.int) -> cython.int:
        """The one unmarked neighbour; -1 if there is none, and -2 if there are more."""
        found: cython.int = -1
        for other in self.kernel.neighbours(vertex)[0]:
            self.kernel.work += 1
            if self.kernel.marks[other] != self.kernel.stamp:
                if found >= 0:
                    return -2
                found = other
        return found

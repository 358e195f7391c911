"""A graph that shrinks under reduction rules, and remembers how to lift a cover back."""

# The attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined"

from collections.abc import Iterable

import cython
from cython.cimports.cnfkit.core.buffers import ints, to_array
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.cnfkit.solvers.checking import CHECKING
from cython.cimports.cnfkit.solvers.cover.vertex_states import ALIVE, COVERED, FOLDED, Fold
from cython.cimports.libcpp.vector import vector

from ...core.graph import Graph


class Kernel:
    def __init__(self, graph: Graph) -> None:
        order: cython.int = graph.order
        self.adjacent.resize(order)
        self.states.resize(order, ALIVE)
        self.is_touched.resize(order)
        self.marks.resize(order)
        arrays = graph.adjacency()
        starts, targets = ints(arrays[0]), ints(arrays[1])
        for vertex in range(order):
            poll(vertex)
            self.adjacent[vertex].assign(targets + starts[vertex], targets + starts[vertex + 1])
            self.degrees.push_back(starts[vertex + 1] - starts[vertex])
            self.touch(vertex)
        for vertex in graph.loops():
            self.remove(vertex, COVERED)

    def neighbours(self, vertex: cython.int) -> cython.pointer[vector[cython.int]]:
        """The list, cleared of the vertices that are gone."""
        around = cython.address(self.adjacent[vertex])
        if CHECKING:
            alive: cython.int = 0
            for other in self.adjacent[vertex]:
                alive += self.states[other] == ALIVE
            assert alive == self.degrees[vertex]
        place: cython.size_t = 0
        while around.size() > cython.cast(cython.size_t, self.degrees[vertex]):
            if self.states[around[0][place]] == ALIVE:
                place += 1
            else:
                around[0][place] = around.back()
                around.pop_back()
        self.work += 1 + place
        return around

    def are_adjacent(self, first: cython.int, second: cython.int) -> cython.bint:
        if self.adjacent[first].size() > self.adjacent[second].size():
            first, second = second, first
        for other in self.adjacent[first]:  # noqa: SIM110
            if other == second:
                return True
        return False

    def touch(self, vertex: cython.int) -> cython.void:
        if self.degrees[vertex] <= 2:
            self.low.push_back(vertex)
        if not self.is_touched[vertex]:
            self.is_touched[vertex] = True
            self.touched.push_back(vertex)

    def remove(self, vertex: cython.int, state: cython.int) -> cython.void:
        self.states[vertex] = state
        for other in self.adjacent[vertex]:
            if self.states[other] == ALIVE:
                self.degrees[other] -= 1
                self.touch(other)

    def fold(self, centre: cython.int) -> cython.void:
        """Needs two neighbours that are not adjacent. Either both cover, or the centre does."""
        around = self.neighbours(centre)
        kept, merged = around[0][0], around[0][1]
        # Moving the smaller list into the larger keeps the total work near linear.
        if self.degrees[kept] < self.degrees[merged]:
            kept, merged = merged, kept
        self.folds.push_back(Fold(centre, kept, merged))
        self.remove(centre, FOLDED)
        for other in self.adjacent[merged]:
            if self.states[other] == ALIVE and not self.are_adjacent(kept, other):
                self.adjacent[kept].push_back(other)
                self.adjacent[other].push_back(kept)
                self.degrees[kept] += 1
                self.degrees[other] += 1
        self.remove(merged, FOLDED)

    def decided(self) -> int:
        """How many vertices the reductions add to any cover of what is left."""
        count = self.folds.size()
        for state in self.states:
            count += state == COVERED
        return count

    def components(self) -> list[Graph]:
        """What is left, smallest first. The labels are vertices of the whole graph.

        Each is numbered breadth first, which keeps neighbours near each other.
        """
        places = cython.declare(vector[cython.int])
        places.resize(self.states.size(), -1)
        ends = cython.declare(vector[cython.int])
        vertex: cython.int
        graphs = []
        for seed in range(self.states.size()):
            if self.states[seed] != ALIVE or places[seed] >= 0:
                continue
            members = [seed]
            ends.clear()
            places[seed] = 0
            for vertex in members:
                for other in self.neighbours(vertex)[0]:
                    if places[other] < 0:
                        places[other] = len(members)
                        members.append(other)
                    if places[other] > places[vertex]:
                        poll(ends.size() >> 1)
                        ends.push_back(places[vertex])
                        ends.push_back(places[other])
            graphs.append(Graph(members, to_array(ends)))
        return sorted(graphs, key=_order_of)

    def lift(self, cover: Iterable[int]) -> list[int]:
        """From a cover of what is left to a cover of the whole graph, `decided` larger."""
        covers = cython.declare(vector[cython.char])
        for state in self.states:
            covers.push_back(state == COVERED)
        for vertex in cover:
            covers[vertex] = True
        for index in range(cython.cast(cython.int, self.folds.size()) - 1, -1, -1):
            fold = cython.declare(Fold, self.folds[index])
            covers[fold.merged] = covers[fold.kept]
            covers[fold.centre] = not covers[fold.kept]
        return [place for place in range(covers.size()) if covers[place]]


def _order_of(graph: Graph) -> int:
    return graph.order

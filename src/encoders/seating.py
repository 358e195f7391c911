"""Orders cliques so that those joined by many edges meet low in the counter's tree.

A solver can then learn a bound for each subtree, and add those bounds up. Simulated annealing
lowers the sum, over the edges, of the height at which their two cliques meet.
"""

from collections import Counter

import cython
from cython.cimports.cnfkit.core.random import random_below, random_fraction
from cython.cimports.libc.math import log
from cython.cimports.libcpp.vector import vector

from ..core.graph import Graph

Tie = cython.struct(other=cython.int, weight=cython.double)

# Beyond this, the effort is too little to better the order of the vertices.
_MOST_CLIQUES = 2000
_EFFORT = 10_000_000
_MOST_SWAPS_PER_CLIQUE = 3000


def seated(graph: Graph, cliques: list[list[int]]) -> list[list[int]]:
    if not 2 < len(cliques) <= _MOST_CLIQUES:
        return cliques
    home = {vertex: number for number, clique in enumerate(cliques) for vertex in clique}
    links = Counter((home[u], home[v]) for u, v in graph.edges() if home[u] != home[v])
    # The share of the two cliques' pairs that are joined: how often they exclude each other.
    weights = {(a, b): n / (len(cliques[a]) * len(cliques[b])) for (a, b), n in links.items()}
    seating = _Seating(_paths(len(cliques)), weights)
    swaps = _EFFORT // (4 + 4 * len(weights) // len(cliques))
    seating.anneal(min(swaps, _MOST_SWAPS_PER_CLIQUE * len(cliques)))
    return [cliques[number] for number in seating.order()]


def _paths(leaves: int) -> list[int]:
    """The turns from the root to each leaf as bits, in a tree that halves as the counters do."""
    if leaves == 1:
        return [0]
    right = 1 << ((leaves - 1).bit_length() - 1)
    return _paths(leaves // 2) + [right | path for path in _paths(leaves - leaves // 2)]


@cython.final
@cython.cclass
class _Seating:
    # By clique: the path to its leaf, and its ties.
    seats: vector[cython.int]
    ties: vector[vector[Tie]]
    # By the XOR of two paths: the height at which they meet.
    heights: vector[cython.int]
    heat: cython.double

    def __init__(self, paths: list[int], weights: dict[tuple[int, int], float]) -> None:
        self.seats = paths
        self.heights = [number.bit_length() for number in range(2 * max(paths))]
        self.ties.resize(len(paths))
        for (first, second), weight in weights.items():
            self.ties[first].push_back(Tie(second, weight))
            self.ties[second].push_back(Tie(first, weight))
        self.heat = 2 * sum(weights.values()) / max(1, len(weights))

    def anneal(self, swaps: cython.int) -> None:
        random = cython.declare(cython.ulonglong, 1)
        state = cython.address(random)
        for left in range(swaps, 0, -1):
            a, b = random_below(state, self.seats.size()), random_below(state, self.seats.size())
            tolerated = -log(1 - random_fraction(state)) * self.heat * left / swaps
            if self._change(a, b) + self._change(b, a) < tolerated:
                self.seats[a], self.seats[b] = self.seats[b], self.seats[a]

    def order(self) -> list[int]:
        seats = list(self.seats)
        return sorted(range(len(seats)), key=seats.__getitem__)

    @cython.cfunc
    @cython.exceptval(check=False)
    def _change(self, mover: cython.int, host: cython.int) -> cython.double:
        """What it costs to put one clique in another's seat."""
        old, new = self.seats[mover], self.seats[host]
        change = 0.0
        for tie in self.ties[mover]:
            if tie.other != host:
                seat = self.seats[tie.other]
                change += tie.weight * (self.heights[new ^ seat] - self.heights[old ^ seat])
        return change

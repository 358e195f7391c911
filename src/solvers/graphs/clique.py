"""Maximum clique, as an independent set of the complement. A clique costs minus its size."""

import heapq
from collections.abc import Iterator

from ...core.budget import checkpoint
from ...core.graph import Graph
from ...encoders.cliques import large_clique
from ..cover.search import IndependentSetSearch
from ..interface import Settings
from ..optimizer import Optimizer


class CliqueSearch(Optimizer[list[int]]):
    """A sparse graph's complement is huge, so there each neighbourhood is searched alone."""

    def __init__(self, graph: Graph, solver: str, settings: Settings) -> None:
        self._graph, self._solver, self._settings = graph, solver, settings
        self._clique = large_clique(graph)
        self.lower, self.upper = -graph.order, -len(self._clique)
        # The search of the whole complement, if there is one.
        self.whole: IndependentSetSearch | None = None
        is_dense = graph.order**2 <= 8 * graph.size + 1000
        self._turns = self._search_complement() if is_dense else self._search_neighbourhoods()

    def best(self) -> list[int]:
        return sorted(self._clique)

    def advance(self, ticks: int) -> None:
        self._ticks = ticks
        next(self._turns)

    def _adopt(self, clique: list[int]) -> None:
        self._clique, self.upper = clique, -len(clique)

    def _search_complement(self) -> Iterator[None]:
        search = IndependentSetSearch(self._graph.complement(), self._solver, self._settings)
        self.whole, search.target = search, self.target
        while True:
            if search.upper < self.upper:
                self._adopt(search.best())
            self.lower = search.lower
            yield
            search.advance(self._ticks)

    def _search_neighbourhoods(self) -> Iterator[None]:
        around = self._graph.neighbours()
        later = _later_neighbours(around)
        # Every clique lies among the later neighbours of its first vertex.
        for vertex in sorted(range(self._graph.order), key=lambda v: -len(later[v])):
            self.lower = min(self.upper, -1 - len(later[vertex]))
            yield
            missing = _complement_among(later[vertex], around)
            search = IndependentSetSearch(missing, self._solver, self._settings)
            while search.lower <= self.upper:
                if search.upper <= self.upper:
                    self._adopt([vertex, *(later[vertex][place] for place in search.best())])
                else:
                    search.target = int(self.upper)
                    search.advance(self._ticks)
                yield
        self.lower = self.upper
        yield


def _complement_among(vertices: list[int], around: list[set[int]]) -> Graph:
    pairs = (
        (i, j) for i, u in enumerate(vertices) for j in range(i) if vertices[j] not in around[u]
    )
    return Graph(len(vertices), pairs)


def _later_neighbours(around: list[set[int]]) -> list[list[int]]:
    """In the order that takes a vertex of lowest degree each time, which keeps them few."""
    degrees = [len(neighbours) for neighbours in around]
    queue = sorted((degree, vertex) for vertex, degree in enumerate(degrees))
    later: dict[int, list[int]] = {}
    while queue:
        vertex = heapq.heappop(queue)[1]
        if vertex not in later:
            checkpoint()
            later[vertex] = [other for other in around[vertex] if other not in later]
            for other in later[vertex]:
                degrees[other] -= 1
                heapq.heappush(queue, (degrees[other], other))
    return [later[vertex] for vertex in range(len(around))]

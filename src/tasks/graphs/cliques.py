"""Maximum clique, as an independent set of the complement."""

import heapq
from dataclasses import replace

from ...core.graph import Graph
from ...encoders.problems.coloring import large_clique
from .covering import search_independent_set
from .standing import Quest, Standing


def search_clique(quest: Quest) -> Standing:
    """A sparse graph's complement is huge, so there each neighbourhood is searched alone."""
    graph, budget = quest.graph, quest.settings.budget
    if graph.order**2 <= 8 * graph.size + 1000:
        return search_independent_set(replace(quest, graph=graph.complement()))
    around = graph.neighbours()
    best = large_clique(around)
    later = _later_neighbours(around)
    inner = replace(quest.settings, budget=budget.part())
    # Every clique lies among the later neighbours of its first vertex.
    for vertex in sorted(range(graph.order), key=lambda v: -len(later[v])):
        ceiling = max(len(best), 1 + len(later[vertex]))
        budget.report({"lower bound": len(best), "upper bound": ceiling})
        while True:
            if (
                ceiling <= len(best)
                or budget.exhausted()
                or (quest.k is not None and not len(best) < quest.k <= ceiling)
            ):
                return Standing(sorted(best), ceiling)
            missing = _complement_among(later[vertex], around)
            found = search_independent_set(
                replace(quest, graph=missing, k=len(best), settings=inner)
            )
            if len(found.answer or ()) >= len(best):
                best = [vertex, *(later[vertex][place] for place in found.answer or ())]
            elif not budget.exhausted():
                break
    return Standing(sorted(best), len(best))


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
            later[vertex] = [other for other in around[vertex] if other not in later]
            for other in later[vertex]:
                degrees[other] -= 1
                heapq.heappush(queue, (degrees[other], other))
    return [later[vertex] for vertex in range(len(around))]

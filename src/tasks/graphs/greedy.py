"""Quick first answers and bounds, from which an exact search starts."""

import heapq
from itertools import count

from ...core.graph import Graph
from ...encoders.problems.coloring import large_clique
from .standing import Standing


def greedy_coloring(graph: Graph) -> Standing:
    """Brélaz's DSATUR: colour next the vertex whose neighbours have the most colours."""
    if graph.loops():
        return Standing(None, None, is_impossible=True)
    around = graph.neighbours()
    colours = [-1] * graph.order
    taken: list[set[int]] = [set() for _ in around]
    queue = sorted((0, -len(neighbours), vertex) for vertex, neighbours in enumerate(around))
    while queue:
        vertex = heapq.heappop(queue)[2]
        if colours[vertex] >= 0:
            continue
        colours[vertex] = next(colour for colour in count() if colour not in taken[vertex])
        for other in around[vertex]:
            if colours[other] < 0 and colours[vertex] not in taken[other]:
                taken[other].add(colours[vertex])
                heapq.heappush(queue, (-len(taken[other]), -len(around[other]), other))
    return Standing(colours, len(large_clique(around)))


def greedy_dominating_set(graph: Graph) -> Standing:
    """Take next the vertex that reaches the most that are not reached yet."""
    reaches = [around | {vertex} for vertex, around in enumerate(graph.neighbours())]
    unreached = set(range(graph.order))
    queue = sorted((-len(reach), vertex) for vertex, reach in enumerate(reaches))
    chosen = []
    while unreached:
        promised, vertex = heapq.heappop(queue)
        gain = len(reaches[vertex] & unreached)
        if gain == -promised:
            chosen.append(vertex)
            unreached -= reaches[vertex]
        else:
            heapq.heappush(queue, (-gain, vertex))
    return Standing(sorted(chosen), -(-graph.order // max(map(len, reaches), default=1)))

"""Minimum vertex cover: reduce, split into components, search those, and lift the result."""

from collections import deque
from dataclasses import replace
from typing import cast

from ...core.budget import Budget, Figures
from ...core.graph import Graph
from ...solvers.cover.reductions import reduce
from .component import Component
from .standing import Quest, Standing


def search_cover(quest: Quest) -> Standing:
    graph, budget = quest.graph, quest.settings.budget
    # Isolated vertices are in no minimum cover, and a header may claim any number of them.
    if graph.order > len(graph.ends):
        touched = sorted(set(graph.ends))
        standing = search_cover(replace(quest, graph=graph.induced(touched)))
        return replace(standing, answer=[touched[vertex] for vertex in standing.answer or ()])

    kernel = reduce(graph, budget)
    parts = [Component(part, quest.solver, quest.settings) for part in kernel.components()]
    total = kernel.decided() + sum(part.graph.order for part in parts)
    lower = total - sum(part.ceiling for part in parts)
    upper = total - sum(len(part.best) for part in parts)
    unsolved = deque(part for part in parts if not part.is_solved)
    k = quest.k
    while unsolved and (k is None or lower <= k < upper) and not budget.exhausted():
        part = unsolved.popleft()
        ceiling, size = part.ceiling, len(part.best)
        part.advance(0 if k is None else ceiling - (k - lower))
        lower, upper = lower + ceiling - part.ceiling, upper + size - len(part.best)
        budget.report({"lower bound": lower, "upper bound": upper})
        if not part.is_solved:
            unsolved.append(part)

    left_out = {part.graph.labels[vertex] for part in parts for vertex in part.best}
    cover = [vertex for part in parts for vertex in _vertices(part.graph) if vertex not in left_out]
    kernels = [(part.graph, part.graph.order - part.ceiling) for part in parts]
    return Standing(kernel.lift(cover), lower, kernels=kernels)


def _vertices(part: Graph) -> list[int]:
    return cast(list[int], part.labels)


def search_independent_set(quest: Quest) -> Standing:
    order, outer = quest.graph.order, quest.settings.budget

    def report(bounds: Figures) -> None:
        lower, upper = order - bounds["upper bound"], order - bounds["lower bound"]
        outer.report({"lower bound": lower, "upper bound": upper})

    settings = replace(quest.settings, budget=Budget(on_progress=report, ended=outer.exhausted))
    cover = search_cover(
        replace(quest, k=None if quest.k is None else order - quest.k, settings=settings)
    )
    covered = set(cover.answer or ())
    chosen = [vertex for vertex in range(order) if vertex not in covered]
    return Standing(chosen, order - (cover.bound or 0), kernels=cover.kernels)

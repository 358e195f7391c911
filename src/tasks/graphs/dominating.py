"""Minimum dominating set: a greedy one from above, and cores from below."""

from ...encoders.problems import encode_problem
from ...encoders.problems.interface import chosen_vertices
from ...solvers.interface import SLICE
from .cores import CoreSearch
from .greedy import greedy_dominating_set
from .standing import Quest, Standing


def search_dominating_set(quest: Quest) -> Standing:
    graph, budget = quest.graph, quest.settings.budget
    greedy = greedy_dominating_set(graph)
    best, lower = greedy.answer or [], greedy.bound or 0
    unbounded = encode_problem("dominating-set", graph, graph.order)
    cores = CoreSearch(unbounded, list(range(1, graph.order + 1)), quest.settings)
    while lower < len(best) and not budget.exhausted():
        if quest.k is not None and not lower <= quest.k < len(best):
            break
        cores.advance(SLICE)
        lower = max(lower, cores.cost)
        if cores.model is not None:
            best = chosen_vertices(graph, 0, cores.model)
        budget.report({"lower bound": lower, "upper bound": len(best)})
    return Standing(best, lower)

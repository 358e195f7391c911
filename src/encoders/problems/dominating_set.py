"""Dominating set: at most k vertices such that every vertex is one of them or next to one."""

from ...core.cnf import CNF
from ...core.graph import Graph
from ..builder import ClauseBuilder
from ..cardinality import COUNTERS, at_most
from ..graph_problem import Goal, GraphProblem, vertex_names


def encode(graph: Graph, k: int, encoding: str) -> CNF:
    build = ClauseBuilder(graph.order)
    build.reserve(0, graph.order + len(graph.ends))
    for vertex, around in enumerate(graph.neighbours()):
        build.add_clause([v + 1 for v in sorted({vertex, *around})])
    at_most(build, range(1, graph.order + 1), k, None if encoding == "auto" else encoding)
    return build.finish(vertex_names(graph))


PROBLEM = GraphProblem("dominating-set", Goal.MINIMISE, ("auto", *COUNTERS), encode)

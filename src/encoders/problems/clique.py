"""Clique: at least k vertices, each joined to all the others. Loops play no part."""

from ...core.cnf import CNF
from ...core.graph import Graph
from ..builder import ClauseBuilder
from ..graph_problem import Goal, GraphProblem
from . import independent_set
from .vertex_cover import ENCODINGS


def encode(graph: Graph, k: int, encoding: str) -> CNF:
    missing_edges = graph.order * (graph.order - 1) // 2 - graph.size
    ClauseBuilder(graph.order).reserve(0, 2 * missing_edges)
    return independent_set.encode(graph.complement(), k, encoding)


PROBLEM = GraphProblem("clique", Goal.MAXIMISE, ENCODINGS, encode)

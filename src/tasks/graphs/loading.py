"""A graph as its problem should see it."""

from typing import Any

from ...core.errors import warn
from ...core.graph import Graph
from ...core.text import shortened
from ...encoders.graph_problem import Shape
from ...encoders.problems import problem_named
from ..loading import as_graph


def graph_for(problem: str, given: Any, format: str | None, drop_loops: bool) -> Graph:
    graph = as_graph(given, format)
    if drop_loops:
        return graph.without_loops()
    if problem_named(problem).shape is Shape.COLOUR_PER_VERTEX and (loops := graph.loops()):
        others = f" (one of {len(loops):,} loops)" * (len(loops) > 1)
        warn(
            f"vertex {shortened(str(graph.labels[loops[0]]))!r} has a loop{others}, so no "
            "colouring exists; --drop-loops (drop_loops=True) leaves loops out"
        )
    return graph

"""Draws a graph with an answer marked on it."""

import colorsys
from collections.abc import Collection, Mapping
from typing import Any

from ...core.errors import InputError
from ...core.graph import Edge, Graph
from ...core.text import printable, shortened
from ..unpacking import Path
from .canvas import canvas

# networkx lays out larger graphs only with SciPy, and they would be a blot anyway.
MOST_VERTICES = 499
_MOST_LABELLED = 150
_MARK, _PLAIN = "#ffb347", "#f1f3f7"


def require_drawable(graph: Graph) -> None:
    if graph.order > MOST_VERTICES:
        raise InputError(f"a picture shows at most {MOST_VERTICES} vertices, not {graph.order:,}")


def draw_graph(
    graph: Graph, path: Path, title: str, groups: Mapping[int, int], marked_edges: Collection[Edge]
) -> None:
    """Vertices in the same group get the same colour, and those in none stay plain."""
    places = _layout(graph)
    side = min(14.0, 3.0 + 0.75 * graph.order**0.5)
    is_labelled = graph.order <= _MOST_LABELLED
    count = max(groups.values(), default=0) + 1
    with canvas(path, side, side) as axes:
        from matplotlib.collections import LineCollection

        axes.set(xlim=(-1.15, 1.15), ylim=(-1.15, 1.15))
        axes.set_title(title)
        for edges, colour, width in (
            (graph.edges(), "#aab0bb", 0.9),
            (marked_edges, "#e8590c", 2.6),
        ):
            segments = [(places[u], places[v]) for u, v in edges]
            axes.add_collection(LineCollection(segments, colors=colour, linewidths=width))
        for vertex in graph.loops():
            x, y = places[vertex]
            axes.scatter([x], [y + 0.35 / side], s=260, facecolors="none", edgecolors="#aab0bb")
        for vertex, name in enumerate(graph.names()):
            fill = _colour(groups[vertex], count) if vertex in groups else _PLAIN
            shape = "circle,pad=0.3" if len(name) <= 3 or not is_labelled else "round,pad=0.3"
            axes.text(
                *places[vertex],
                printable(shortened(name, 20)) if is_labelled else " ",
                ha="center",
                va="center",
                fontsize=(10 if graph.order <= 40 else 8) if is_labelled else 5,
                bbox={
                    "boxstyle": shape,
                    "fc": fill,
                    "ec": "#333333" if vertex in groups else "#aab0bb",
                },
            )


def _colour(group: int, count: int) -> Any:
    if count == 1:
        return _MARK
    return colorsys.hls_to_rgb(group / count, 0.86 if group % 2 else 0.76, 0.85)


def _layout(graph: Graph) -> dict[int, Any]:
    import networkx

    drawn = networkx.empty_graph(graph.order)
    drawn.add_edges_from(graph.edges())
    # Loose ties between the components keep them from drifting to the margins.
    anchors = [min(component) for component in networkx.connected_components(drawn)]
    drawn.add_edges_from(zip(anchors, anchors[1:], strict=False), weight=0.3)
    return networkx.spring_layout(drawn, k=1.6 / max(graph.order, 1) ** 0.5, iterations=400, seed=1)

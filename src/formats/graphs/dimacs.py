"""DIMACS graphs (`p edge`, then `e u v`) and PACE graphs (`p td`, then `u v`)."""

import re
from collections.abc import Iterator

from ...core.graph import Edge, Graph
from ...core.limits import limit
from ...core.text import shortened
from ..dimacs import content_start
from ..integers import scan_integers
from ..source import Source
from .common import note_dropped, note_edge_count, vertex_count, vertex_index, whole_number

_TIDY = re.compile(
    rb"p \w+ (\d{1,9}) (\d{1,18}) *+((?:\n(?:(?:e )?[1-9]\d*+ [1-9]\d*+ *+|c .*+|))*+)"
)


def read_dimacs_graph(source: Source) -> Graph:
    return _read_tidy(source) or _read_lines(source)


def _read_tidy(source: Source) -> Graph | None:
    """Through the compiled scanner. None if there is anything unusual to mend or to report."""
    tidy = _TIDY.fullmatch(source.data, content_start(source.data))
    if not tidy or (order := int(tidy[1])) > limit("variables"):
        return None
    body = tidy[3].replace(b"\ne ", b"\n")
    ends, stop = scan_integers(body, 0, order)
    if stop < len(body) or len(ends) != 2 * int(tidy[2]):
        return None
    indices = (vertex - 1 for vertex in ends)
    return Graph(order, zip(indices, indices, strict=True))


def _read_lines(source: Source) -> Graph:
    order = limit("variables")
    declared = None
    edges: list[Edge] = []
    weights = False
    for line, text in source.lines():
        if text[0] in "c%#":
            continue
        words = text.split()
        if "c" in words:
            del words[words.index("c") :]
        if words[0] in ("p", "P"):
            if declared is not None or edges or len(words) != 4:
                raise source.error("expected one header 'p edge VERTICES EDGES', first", line)
            order = vertex_count(source, line, words[2])
            declared = whole_number(source, line, words[3])
            continue
        if words[0] == "n":
            weights = True
            continue
        if words[0] in ("e", "a"):
            del words[0]
        if not 2 <= len(words) <= 3:
            raise source.error(f"expected an edge of two vertices, found {shortened(text)!r}", line)
        weights |= len(words) == 3
        u, v = words[:2]
        edges.append((vertex_index(source, line, u, order), vertex_index(source, line, v, order)))

    if declared is None:
        source.warn("no 'p' header, so the highest vertex number is taken as the vertex count")
        order = max(map(max, edges), default=-1) + 1
    graph = Graph(order, edges)
    # Authors count an edge once or twice, whichever way they list it.
    if declared not in (None, len(edges), graph.size, 2 * graph.size):
        note_edge_count(source, declared, len(edges))
    note_dropped(source, weights)
    return graph


def pace_cover_lines(graph: Graph, cover: list[int] | None, remarks: list[str]) -> Iterator[str]:
    """PACE's `.vc` solution, in which a vertex is its place in the graph, from 1."""
    yield from (f"c {remark}" for remark in remarks)
    if cover is not None:
        yield f"s vc {graph.order} {len(cover)}"
        yield from (str(vertex + 1) for vertex in cover)

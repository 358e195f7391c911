"""METIS: a header `n m [flags [weights]]`, then line i lists the neighbours of vertex i."""

from ...core.graph import Edge, Graph
from ..source import Source
from .common import note_dropped, note_edge_count, vertex_count, vertex_index, whole_number


def read_metis(source: Source) -> Graph:
    # A blank line is a vertex without neighbours, so blank lines are kept.
    numbered = enumerate(source.text.split("\n"), 1)
    rows = [(line, text.split()) for line, text in numbered if not text.lstrip().startswith("%")]
    start = next((index for index, (_, words) in enumerate(rows) if words), None)
    if start is None or not 2 <= len(rows[start][1]) <= 4:
        raise source.error("expected a METIS header 'VERTICES EDGES'", 1)
    (first, header), *rows = rows[start:]
    order = vertex_count(source, first, header[0])
    declared = whole_number(source, first, header[1])
    flags = str(whole_number(source, first, header[2]) if header[2:] else 0).zfill(3)
    if len(flags) > 3 or flags.strip("01"):
        raise source.error("the third number of a METIS header is up to three 0s and 1s", first)
    has_size, has_vertex_weights, has_edge_weights = map(int, flags)
    per_vertex = whole_number(source, first, header[3]) if header[3:] else 1
    skipped = has_size + has_vertex_weights * per_vertex

    filled = [row for row in rows if row[1]]
    edges: list[Edge] = []
    for vertex, (line, words) in enumerate(filled if len(filled) == order else rows):
        if words and vertex >= order:
            cause = f"more than the {order} declared vertex lines; is it --format counted-edges?"
            raise source.error(cause, line)
        neighbours = words[skipped :: 1 + has_edge_weights]
        edges += [(vertex, vertex_index(source, line, word, order)) for word in neighbours]
    if lone := set(edges) - {(v, u) for u, v in edges}:
        u, v = min(lone)
        raise source.error(
            f"vertex {u + 1} lists {v + 1} but not the reverse, as METIS requires; "
            "if this is an edge list, give --format edges or --format counted-edges"
        )
    graph = Graph(order, edges)
    if graph.size != declared:
        note_edge_count(source, declared, graph.size)
    note_dropped(source, weights="1" in flags)
    return graph

"""Matrix Market, coordinate or array. A stored zero is no edge."""

from collections.abc import Iterator

from ...core.graph import Edge, Graph
from ...core.text import shortened
from ..source import Source
from .common import note_dropped, number_in, vertex_count, vertex_index, whole_number


def read_matrix_market(source: Source) -> Graph:
    banner = source.text.lstrip().partition("\n")[0].lower().split()
    rows = [(line, text.split()) for line, text in source.lines() if not text.startswith("%")]
    dense = "array" in banner
    if not rows or len(rows[0][1]) != (2 if dense else 3):
        expected = "ROWS COLUMNS" if dense else "ROWS COLUMNS ENTRIES"
        raise source.error(f"expected the line '{expected}'", rows[0][0] if rows else None)
    (first, size), *entries = rows
    order = vertex_count(source, first, size[0])
    if whole_number(source, first, size[1]) != order:
        raise source.error(f"the matrix is {size[0]} by {size[1]}; a graph's is square", first)
    # A symmetric array leaves out the upper triangle, and a skew one the diagonal too.
    gap = 1 if "skew-symmetric" in banner else 0 if {"symmetric", "hermitian"} & {*banner} else None
    if not dense:
        declared = whole_number(source, first, size[2])
    else:
        declared = order * order if gap is None else (order - gap) * (order - gap + 1) // 2
    if len(entries) != declared:
        raise source.error(f"{declared:,} entries are declared, but {len(entries):,} follow", first)

    positions = _column_major(order, gap)
    edges: list[Edge] = []
    weights = False
    for line, words in entries:
        if dense:
            edge = next(positions)
        elif len(words) < (2 if "pattern" in banner else 3):
            raise source.error("expected a row, a column and a value", line)
        else:
            u, v, *words = words
            edge = vertex_index(source, line, u, order), vertex_index(source, line, v, order)
        values = [number_in(word) for word in words] or [1.0]
        if None in values:
            raise source.error(f"expected a number, found {shortened(' '.join(words))!r}", line)
        if any(values):
            edges.append(edge)
            weights |= values != [1.0]
    note_dropped(source, weights, gap is None and set(edges) != {(v, u) for u, v in edges})
    return Graph(order, edges)


def _column_major(order: int, gap: int | None) -> Iterator[Edge]:
    for column in range(order):
        for row in range(0 if gap is None else column + gap, order):
            yield row, column

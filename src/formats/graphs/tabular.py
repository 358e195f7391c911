"""Decides whether a table is a matrix or an edge list, and stops where it could be either."""

import re
from contextlib import suppress

from ...core.errors import InputError
from ...core.graph import Graph
from ...core.text import shortened
from ..source import Source
from .cells import Row, split_rows
from .common import is_whole, number_in
from .edge_list import (
    EdgeList,
    counted_graph,
    fits_order,
    named_columns,
    parse_edges,
    parse_headed_edges,
)
from .matrix import Matrix, parse_matrix

TABLE_FORMATS = {
    "matrix": "an adjacency matrix",
    "edges": "an edge list",
    "counted-edges": "vertex and edge counts followed by edges",
    "headed-edges": "a header followed by edges",
}


def read_table(source: Source, format: str | None = None) -> Graph:
    rows = _below_title(source, split_rows(source))
    if not rows:
        source.warn("no vertices or edges in it, so it is the empty graph")
        return Graph(0, [])
    match format:
        case "matrix":
            return parse_matrix(source, rows).graph(source)
        case "edges":
            return parse_edges(source, rows).graph(source)
        case "counted-edges":
            return counted_graph(source, rows[0], parse_edges(source, rows[1:]))
        case "headed-edges":
            return parse_headed_edges(source, rows).graph(source)
    return _read_detected(source, rows)


def _below_title(source: Source, rows: list[Row]) -> list[Row]:
    for index, (_, cells) in enumerate(rows[: min(4, len(rows) - 1)]):
        if not _is_title(cells, rows[index + 1 :]):
            break
        title = shortened(" ".join(cells).strip())
        source.warn(f"line {rows[index][0]} is taken as a title: {title!r}")
    else:
        index = min(4, max(0, len(rows) - 1))
    return rows[index:]


def _is_title(cells: list[str], below: list[Row]) -> bool:
    words = [cell for cell in cells if cell]
    if not cells[0] or number_in(words[0]) is not None:
        return False
    if len(words) == 1:
        # A lone word above named edges may be an edge that lost a label.
        return (
            " " in words[0]
            or named_columns(below[0][1]) is not None
            or _is_numeric(below[-1][1][1:])
        )
    if named_columns(cells):
        return False
    if named_columns(below[0][1]) and words[0] not in {c for _, row in below for c in row[:2]}:
        return True
    # Above numbers, words that could head neither the columns of a matrix nor an edge list.
    width = len(below[-1][1])
    numbers_below = all(_is_numeric(row) for _, row in below[1:]) and _is_numeric(below[-1][1])
    return (
        numbers_below
        and width <= len(below) + 1
        and not width - 1 <= len(words) <= width
        and (not _is_numeric(words[1:]))
    )


def _is_numeric(cells: list[str]) -> bool:
    return bool(cells) and all(not cell or number_in(cell) is not None for cell in cells)


def _read_detected(source: Source, rows: list[Row]) -> Graph:
    first = rows[0][1]
    if _suggests_matrix(rows):
        return parse_matrix(source, rows).graph(source)
    matrix = None
    if len(rows) <= max(len(cells) for _, cells in rows) + 1 and not named_columns(first):
        with suppress(InputError):
            matrix = parse_matrix(source, rows)
    if matrix and _is_plainly(matrix):
        return matrix.graph(source)
    try:
        readings = _edge_readings(source, rows)
    except InputError:
        if matrix:
            return matrix.graph(source)
        raise
    if matrix and matrix.labels is None:
        if not all(_is_integral(cells[:2]) for _, cells in rows):
            return matrix.graph(source)
        readings = {"matrix": EdgeList([], False), **readings}
    if len(readings) > 1:
        raise source.ambiguous({name: TABLE_FORMATS[name] for name in readings}, rows[0][0])
    [(name, edges)] = readings.items()
    return counted_graph(source, rows[0], edges) if name == "counted-edges" else edges.graph(source)


def _suggests_matrix(rows: list[Row]) -> bool:
    """Whether the table is meant as a matrix, so that its faults are reported as a matrix's."""
    widths = sorted(len(cells) for _, cells in rows)
    typical = widths[len(widths) // 2]
    if typical > 3:
        mostly_numbers = _is_numeric(rows[-1][1][1:]) or _is_numeric(rows[len(rows) // 2][1][1:])
        return (
            mostly_numbers
            and not named_columns(rows[0][1])
            and (_is_numeric(rows[0][1][1:]) or typical <= len(rows) + 2 <= 2 * typical)
        )
    if typical == 1:
        return all(re.fullmatch("[01]+", cells[0]) for _, cells in rows[1:]) and is_whole(
            rows[0][1][0]
        )
    return typical == 3 and all(cell in ("", "0", "1") for _, cells in rows for cell in cells)


def _is_plainly(matrix: Matrix) -> bool:
    if matrix.unmistakable or matrix.order != 2 and matrix.is_binary:
        return True
    return (
        matrix.is_symmetric
        and not matrix.has_loops
        and (matrix.is_binary or matrix.labels is not None)
    )


def _is_integral(cells: list[str]) -> bool:
    return all((number_in(cell) or 0.0).is_integer() for cell in cells)


def _edge_readings(source: Source, rows: list[Row]) -> dict[str, EdgeList]:
    """Each way in which the rows are an edge list. They differ in what the first row is."""
    first, body = rows[0][1], rows[1:]
    words = [cell for cell in first if cell]
    if named_columns(first) or not first[0] or not _is_numeric(words[2:] or ["0"]):
        if not body and not named_columns(first):
            return {"edges": parse_edges(source, rows)}
        if len(words) > 2 and not named_columns(first) and not _is_numeric(body[0][1][-1:]):
            return {"edges": parse_edges(source, rows)}
        headed = parse_headed_edges(source, rows)
        if len(words) == 2 and set(words) & set(headed.labels):
            return {"headed-edges": headed, "edges": parse_edges(source, rows)}
        return {"headed-edges": headed}

    whole = parse_edges(source, rows)
    rest = EdgeList(whole.ends[2:], whole.weighted)
    if len(words) == 2 and all(map(is_whole, words)) and fits_order(rest, int(words[0])):
        reads_as_edge = set(words) <= set(rest.labels)
        if int(words[1]) == len(body):
            # Alone, "1 0" is as much an edge as it is one vertex without any.
            unclear = reads_as_edge or not body and int(words[0]) > 0
            return {"counted-edges": rest, "edges": whole} if unclear else {"counted-edges": rest}
        if len(body) > 2 and int(words[1]) > int(words[0]) and words[1] not in rest.labels:
            source.warn(
                f"the first line is read as an edge, since {len(body)} edges follow and not "
                f"{words[1]}; if it holds counts, give --format counted-edges"
            )
    names_above_numbers = not any(number_in(word) is not None for word in words) and all(
        map(is_whole, rest.labels)
    )
    if names_above_numbers and len(body) > 1:
        if [word.lower() for word in words] in (
            ["u", "v"],
            ["i", "j"],
            ["v1", "v2"],
            ["start", "end"],
        ):
            return {"headed-edges": rest}
        return {"headed-edges": rest, "edges": whole}
    return {"edges": whole}

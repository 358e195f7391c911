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
from .matrix import Matrix, is_entry, parse_matrix

TABLE_FORMATS = {
    "matrix": "an adjacency matrix",
    "edges": "an edge list",
    "counted-edges": "vertex and edge counts followed by edges",
    "headed-edges": "a header followed by edges",
}
_MOST_TITLE_LINES = 4
# These are also ordinary labels, so they count as a header only above numbers.
_SHORT_HEADERS = ("u", "v"), ("i", "j"), ("v1", "v2"), ("start", "end")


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
    for _ in range(_MOST_TITLE_LINES):
        if len(rows) < 2 or not _is_title(rows[0][1], rows[1:]):
            break
        (line, cells), *rows = rows
        source.warn(f"line {line} is taken as a title: {shortened(' '.join(cells).strip())!r}")
    return rows


def _is_title(cells: list[str], below: list[Row]) -> bool:
    words = [cell for cell in cells if cell]
    if not cells[0] or number_in(words[0]) is not None:
        return False
    last, is_above_header = below[-1][1], named_columns(below[0][1]) is not None
    if len(words) == 1:
        # A lone word above named edges may be an edge that lost a label.
        return " " in words[0] or is_above_header or _is_numeric(last[1:])
    if named_columns(cells):
        return False
    if is_above_header and not any(words[0] in row[:2] for _, row in below):
        return True
    could_head_columns = len(last) - 1 <= len(words) <= len(last)
    if could_head_columns or _is_numeric(words[1:]) or len(last) > len(below) + 1:
        return False
    return _is_numeric(last) and all(_is_numeric(row) for _, row in below[1:])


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
    first, middle, last = (rows[index][1] for index in (0, len(rows) // 2, -1))
    width = sorted(len(cells) for _, cells in rows)[len(rows) // 2]
    if named_columns(first):
        return False
    if width == 1:
        return is_whole(first[0]) and all(re.fullmatch("[01]+", cells[0]) for _, cells in rows[1:])
    if width > 3:
        is_squarish = width <= len(rows) + 2 <= 2 * width
        has_numbers = any(all(map(is_entry, filter(None, row[1:]))) for row in (last, middle))
        return has_numbers and (is_squarish or _is_numeric(first[1:]))
    if not first[0] and not _is_numeric(first) and any(c[0] in first[1:] for _, c in rows[1:]):
        return True
    if width != 3:
        return False
    is_square = len(rows) == 3 and all(is_entry(cell) for _, cells in rows for cell in cells)
    if is_square and not all(_is_numeric(cells[:2]) for _, cells in rows):
        return True
    return all(cell in ("", "0", "1") for _, cells in rows for cell in cells)


def _is_plainly(matrix: Matrix) -> bool:
    if matrix.unmistakable or (matrix.order != 2 and matrix.is_binary):
        return True
    is_simple = matrix.is_symmetric and not matrix.has_loops
    return is_simple and (matrix.is_binary or matrix.labels is not None)


def _is_integral(cells: list[str]) -> bool:
    return all((number_in(cell) or 0.0).is_integer() for cell in cells)


def _edge_readings(source: Source, rows: list[Row]) -> dict[str, EdgeList]:
    """Each way in which the rows are an edge list. They differ in what the first row is."""
    first, size = rows[0][1], len(rows) - 1
    words = [cell for cell in first if cell]
    if named_columns(first) or not first[0] or (words[2:] and not _is_numeric(words[2:])):
        return _headed_readings(source, rows, words)
    whole = parse_edges(source, rows)
    rest = EdgeList(whole.ends[2:], whole.weighted)
    if words == ["0", "1"] and size > 1 and not any(map(is_entry, rest.labels)):
        return {"headed-edges": rest}  # pandas heads unnamed columns with their numbers.
    if len(words) == 2 and all(map(is_whole, words)) and fits_order(rest, int(words[0])):
        return _counted_readings(source, words, whole, rest)
    if size < 2 or any(number_in(word) is not None for word in words):
        return {"edges": whole}
    if all(map(is_whole, rest.labels)):
        is_known = tuple(word.lower() for word in words) in _SHORT_HEADERS
        return {"headed-edges": rest} | ({} if is_known else {"edges": whole})
    return _named_readings(source, rows[0][0], whole, rest)


def _named_readings(
    source: Source, line: int, whole: EdgeList, rest: EdgeList
) -> dict[str, EdgeList]:
    """Above other names, two words that never occur again may be a header of the user's own."""
    first, second = whole.ends[:2]
    if min(len(first), len(second)) < 3 or first in rest.labels or second in rest.labels:
        return {"edges": whole}
    stem, shown = first[:-1], f"{shortened(first)!r} and {shortened(second)!r}"
    is_pair = stem == second[:-1] and (first[-1] + second[-1]).lower() in ("12", "ab")
    if is_pair and not any(label.startswith(stem) for label in rest.labels):
        source.warn(
            f"line {line} is taken as a header; if {shown} are vertices, give --format edges"
        )
        return {"headed-edges": rest}
    if len(rest.labels) < len(rest.ends):
        advice = "if it is a header, give --format headed-edges"
        source.warn(f"line {line} is read as an edge, though {shown} occur nowhere else; {advice}")
    return {"edges": whole}


def _headed_readings(source: Source, rows: list[Row], words: list[str]) -> dict[str, EdgeList]:
    heads_numbers = len(rows) > 1 and (len(words) <= 2 or _is_numeric(rows[1][1][-1:]))
    if not heads_numbers and not named_columns(rows[0][1]):
        return {"edges": parse_edges(source, rows)}
    headed = parse_headed_edges(source, rows)
    if len(words) == 2 and set(words) & set(headed.labels):
        return {"headed-edges": headed, "edges": parse_edges(source, rows)}
    return {"headed-edges": headed}


def _counted_readings(
    source: Source, counts: list[str], whole: EdgeList, rest: EdgeList
) -> dict[str, EdgeList]:
    (order, declared), size = map(int, counts), len(rest.ends) // 2
    if declared == size:
        # Alone, "1 0" is as much an edge as it is one vertex without any.
        reads_as_edge = set(counts) <= set(rest.labels) if size else order > 0
        return {"counted-edges": rest} | ({"edges": whole} if reads_as_edge else {})
    if size > 2 and declared > order and counts[1] not in rest.labels:
        source.warn(
            f"the first line is read as an edge, since {size} edges follow and not "
            f"{declared}; if it holds counts, give --format counted-edges"
        )
    return {"edges": whole}

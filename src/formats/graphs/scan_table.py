"""Compiled scans of a table. What is not plain is left to the caller to mend or to report."""

import cython
from cython.cimports.cnfkit.core.buffers import ints, to_array
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.cnfkit.formats.graphs.cursor import (
    ends_line,
    is_space,
    next_line,
    past_number,
    past_spaces,
)
from cython.cimports.libcpp.string import string
from cython.cimports.libcpp.vector import vector

from ...core.arrays import IntArray

QUOTE = cython.declare(cython.char, 34)
# A row of more cells is no edge, and csv refuses a longer cell.
WIDEST = cython.declare(cython.int, 16)
LONGEST = cython.declare(cython.int, 1 << 16)


@cython.cfunc
@cython.exceptval(check=False)
def _split(at: cython.p_char, delimiter: cython.char, bounds: cython.pp_char) -> cython.int:
    """Puts each cell's start and end in `bounds`. Gives their number, or 0 unless all are plain."""
    width: cython.int = 0
    while width < WIDEST:
        while is_space(at[0]) and at[0] != delimiter:
            at += 1
        start: cython.p_char = at
        end: cython.p_char = at
        quotes: cython.int = 0
        while not (ends_line(at[0]) or (at[0] == delimiter if delimiter else is_space(at[0]))):
            if at[0] == ord("(") and not delimiter:
                return 0
            quotes += at[0] == QUOTE
            if not is_space(at[0]):
                if cython.cast(cython.uchar, at[0]) < 32:
                    return 0
                end = at + 1
            at += 1
        if quotes:
            # Only quotes that change nothing, close around the whole cell.
            if quotes != 2 or start[0] != QUOTE or end[-1] != QUOTE or end != at:
                return 0
            if start[-1] == 9 != delimiter or is_space(start[1]) or is_space(end[-2]):
                return 0
            start, end = start + 1, end - 1
            if end[-1] == ord("}"):
                return 0
        if end == start or start[0] == ord("#") or end - start > LONGEST:
            return 0
        if not delimiter:
            at = past_spaces(at)
        if end[-1] == ord("}"):
            # networkx ends a line with the edge's attributes, which are mostly none.
            is_empty: cython.bint = end - start == 2 and start[0] == ord("{")
            return width if is_empty and not delimiter and ends_line(at[0]) else 0
        bounds[2 * width], bounds[2 * width + 1] = start, end
        width += 1
        if ends_line(at[0]):
            return width
        at += delimiter != 0
    return 0


def scan_rows(
    data: bytes, start: cython.Py_ssize_t, line: cython.int, delimiter: cython.char
) -> tuple[IntArray, IntArray, int, bool] | None:
    """None unless the rows from `start` on are plain and equally wide. Delimiter 0 is spaces.

    Gives each row's offset and line number, the column from which on all cells are numbers,
    and whether the third column has any but 1.
    """
    text: cython.p_char = data
    at: cython.p_char = text + start
    bounds = cython.declare(cython.p_char[32])
    offsets = cython.declare(vector[cython.int])
    lines = cython.declare(vector[cython.int])
    width: cython.int = _split(at, delimiter, bounds)
    numeric_from: cython.int = 0
    value: cython.double = 0
    weighted: cython.bint = False
    while at[0]:
        opening: cython.char = past_spaces(at)[0]
        if not (ends_line(opening) or opening == ord("#") or opening == ord("%")):
            if width < 2 or _split(at, delimiter, bounds) != width:
                return None
            for column in range(numeric_from, width):
                end: cython.p_char = past_number(bounds[2 * column], cython.address(value))
                if end != bounds[2 * column + 1]:
                    numeric_from = column + 1
                weighted |= column == 2 and value != 1
            offsets.push_back(at - text)
            lines.push_back(line)
        at = next_line(at)
        line += 1
        poll(line)
    return to_array(offsets), to_array(lines), numeric_from, weighted


def scan_columns(
    data: bytes, offsets: IntArray, delimiter: cython.char, first: cython.int, second: cython.int
) -> bytes:
    """As words, two cells of each row that `scan_rows` found."""
    text: cython.p_char = data
    starts = ints(offsets)
    bounds = cython.declare(cython.p_char[32])
    words = cython.declare(string)
    for row in range(len(offsets)):
        if (
            not 0
            <= min(first, second)
            <= max(first, second)
            < _split(text + starts[row], delimiter, bounds)
        ):
            raise IndexError("no such column")
        words.append(bounds[2 * first], bounds[2 * first + 1] - bounds[2 * first])
        words.push_back(0)
        words.append(bounds[2 * second], bounds[2 * second + 1] - bounds[2 * second])
        words.push_back(0)
        poll(row)
    return words

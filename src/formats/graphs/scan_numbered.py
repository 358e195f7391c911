"""Compiled scans of numbered vertices. What is not plain is left to the caller to report."""

import cython
from cython.cimports.cnfkit.core.buffers import extend_array, ints, to_array
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.cnfkit.formats.graphs.cursor import (
    ends_line,
    is_space,
    next_line,
    next_word,
    past_number,
    past_spaces,
    past_vertex,
)
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

from ...core.arrays import IntArray
from ...core.budget import checkpoint


def scan_pairs(
    data: bytes,
    start: cython.Py_ssize_t,
    ends: IntArray,
    order: cython.int,
    letter: cython.char,
    least: cython.int,
    most: cython.int,
    deciding: cython.int,
) -> tuple[int, int, bool]:
    """Adds to `ends` the lines `[letter] u v`, each followed by `least` to `most` numbers.

    A line is no edge if its first `deciding` numbers are there and are zero.
    Gives the offset of the first other line, the number of lines read, and if any had a weight.
    """
    text: cython.p_char = data  # Python ends every bytes object with a 0.
    line: cython.p_char = text + start
    batch = cython.declare(vector[cython.int])
    u: cython.int = 0
    v: cython.int = 0
    value: cython.double = 0
    lines: cython.Py_ssize_t = 0
    weighted: cython.bint = False
    while True:
        at: cython.p_char = past_spaces(line)
        if letter and at[0] == letter and is_space(at[1]):
            at = past_spaces(at + 1)
        at = past_vertex(at, order, cython.address(u))
        if at:
            at = past_vertex(at, order, cython.address(v))
        values: cython.int = 0
        is_edge: cython.bint = deciding == 0
        has_weight: cython.bint = False
        while at and not ends_line(at[0]):
            at = next_word(at, past_number(at, cython.address(value)))
            is_edge |= values < deciding and value != 0
            has_weight |= values > 0 or value != 1
            values += 1
        if not at or not least <= values <= most:
            extend_array(ends, batch)
            return line - text, lines, weighted
        if is_edge or values == 0:
            batch.push_back(u)
            batch.push_back(v)
            weighted |= has_weight
        line = next_line(at)
        lines += 1
        poll(lines)


def scan_neighbours(
    data: bytes,
    start: cython.Py_ssize_t,
    order: cython.int,
    skipped: cython.longlong,
    has_weights: cython.bint,
    counts_blanks: cython.bint,
) -> tuple[IntArray, int, int]:
    """METIS's lines: the arcs, the number of vertices met, and the offset where the scan ends."""
    text: cython.p_char = data
    line: cython.p_char = text + start
    arcs = cython.declare(vector[cython.int])
    vertex: cython.Py_ssize_t = 0
    neighbour: cython.int = 0
    value: cython.double = 0
    while line[0]:
        at: cython.p_char = past_spaces(line)
        if ends_line(at[0]):
            vertex += counts_blanks
        elif at[0] != ord("%"):
            words: cython.longlong = 0
            while at and not ends_line(at[0]):
                if words < skipped or (has_weights and (words - skipped) & 1):
                    at = next_word(at, past_number(at, cython.address(value)))
                else:
                    at = past_vertex(at, order, cython.address(neighbour))
                    arcs.push_back(vertex)
                    arcs.push_back(neighbour)
                words += 1
            is_short: cython.bint = words < skipped or (has_weights and (words - skipped) & 1 != 0)
            if not at or vertex >= order or is_short:
                break
            vertex += 1
            checkpoint()
        line = next_line(at)
    return to_array(arcs), vertex, line - text


def lone_arc(arcs: IntArray) -> tuple[int, int] | None:
    """An arc whose reverse is missing, if there is one."""
    given = ints(arcs)
    upward = cython.declare(vector[cython.ulonglong])
    downward = cython.declare(vector[cython.ulonglong])
    for arc in range(len(arcs) // 2):
        u: cython.ulonglong = given[2 * arc]
        v: cython.ulonglong = given[2 * arc + 1]
        if u < v:
            upward.push_back(u << 32 | v)
        elif v < u:
            downward.push_back(v << 32 | u)
    sort(upward.begin(), upward.end())
    checkpoint()
    sort(downward.begin(), downward.end())
    # Above every arc, so that neither list runs out first.
    last: cython.ulonglong = 1 << 62
    upward.push_back(last)
    downward.push_back(last)
    up: cython.size_t = 0
    down: cython.size_t = 0
    while upward[up] == downward[down] and upward[up] != last:
        key: cython.ulonglong = upward[up]
        while upward[up] == key:
            up += 1
        while downward[down] == key:
            down += 1
    if upward[up] < downward[down]:
        return upward[up] >> 32, upward[up] & 0x7FFFFFFF
    if downward[down] < upward[up]:
        return downward[down] & 0x7FFFFFFF, downward[down] >> 32
    return None

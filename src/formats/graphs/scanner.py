"""The compiled loops of the graph readers, in one module since each lengthens the install.

A scan takes only what is plain, and leaves the rest to its caller to mend or to report.
"Words" are labels in one bytes object, with a 0 after each.
"""

from array import array

import cython
from cython.cimports.cnfkit.core.buffers import extend_array, ints, to_array
from cython.cimports.cpython.conversion import PyOS_string_to_double
from cython.cimports.cpython.exc import PyErr_CheckSignals
from cython.cimports.libc.string import memcmp, strlen
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.string import string
from cython.cimports.libcpp.vector import vector

from ...core.flat import IntArray

NEWLINE = cython.declare(cython.char, 10)
QUOTE = cython.declare(cython.char, 34)
# A row of more cells is no edge, and csv refuses a longer cell.
WIDEST = cython.declare(cython.int, 16)
LONGEST = cython.declare(cython.int, 1 << 16)
HUGE = cython.declare(cython.longlong, 10**17)
FNV_BASIS = cython.declare(cython.ulonglong, 0xCBF29CE484222325)
FNV_PRIME = cython.declare(cython.ulonglong, 0x100000001B3)
GOLDEN_RATIO = cython.declare(cython.ulonglong, 0x9E3779B97F4A7C15)


@cython.cfunc
@cython.inline
def _allow_signals(step: cython.Py_ssize_t) -> cython.int:
    return PyErr_CheckSignals() if step & 0xFFFF == 0 else 0


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_space(byte: cython.char) -> cython.bint:
    return byte == 32 or byte == 9


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _is_digit(byte: cython.char) -> cython.bint:
    return ord("0") <= byte <= ord("9")


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _ends_line(byte: cython.char) -> cython.bint:
    return byte == NEWLINE or not byte


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _past_spaces(at: cython.p_char) -> cython.p_char:
    while _is_space(at[0]):
        at += 1
    return at


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _next_line(at: cython.p_char) -> cython.p_char:
    while not _ends_line(at[0]):
        at += 1
    return at + (at[0] == NEWLINE)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _past_digits(at: cython.p_char, value: cython.p_longlong) -> cython.p_char:
    """The value stops growing once it is HUGE."""
    value[0] = 0
    while _is_digit(at[0]):
        value[0] = min(10 * value[0] + at[0] - ord("0"), HUGE)
        at += 1
    return at


@cython.cfunc
def _past_number(at: cython.p_char, value: cython.p_double) -> cython.p_char:
    """`at` itself if no number starts there."""
    whole: cython.longlong = 0
    end: cython.p_char = _past_digits(at, cython.address(whole))
    value[0] = whole
    if end > at and end[0] != ord(".") and end[0] | 32 != ord("e"):
        return end
    end = at + (at[0] == ord("-") or at[0] == ord("+"))
    if not _is_digit(end[end[0] == ord(".")]):
        return at
    value[0] = PyOS_string_to_double(at, cython.address(end), cython.NULL)
    return end


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _next_word(start: cython.p_char, end: cython.p_char) -> cython.p_char:
    """NULL unless the bytes from `start` to `end` are a whole word."""
    if end > start and (_is_space(end[0]) or _ends_line(end[0])):
        return _past_spaces(end)
    return cython.NULL


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _past_vertex(at: cython.p_char, order: cython.int, vertex: cython.p_int) -> cython.p_char:
    """The next word, or NULL unless this one is a number from 1 to `order`."""
    number: cython.longlong = 0
    end: cython.p_char = _past_digits(at, cython.address(number))
    if not 1 <= number <= order or end - at > 30:
        return cython.NULL
    vertex[0] = number - 1
    return _next_word(at, end)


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
        at: cython.p_char = _past_spaces(line)
        if letter and at[0] == letter and _is_space(at[1]):
            at = _past_spaces(at + 1)
        at = _past_vertex(at, order, cython.address(u))
        if at:
            at = _past_vertex(at, order, cython.address(v))
        values: cython.int = 0
        is_edge: cython.bint = deciding == 0
        has_weight: cython.bint = False
        while at and not _ends_line(at[0]):
            at = _next_word(at, _past_number(at, cython.address(value)))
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
        line = _next_line(at)
        lines += 1
        _allow_signals(lines)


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
        at: cython.p_char = _past_spaces(line)
        if _ends_line(at[0]):
            vertex += counts_blanks
        elif at[0] != ord("%"):
            words: cython.longlong = 0
            while at and not _ends_line(at[0]):
                if words < skipped or (has_weights and (words - skipped) & 1):
                    at = _next_word(at, _past_number(at, cython.address(value)))
                else:
                    at = _past_vertex(at, order, cython.address(neighbour))
                    arcs.push_back(vertex)
                    arcs.push_back(neighbour)
                words += 1
            is_short: cython.bint = words < skipped or (has_weights and (words - skipped) & 1 != 0)
            if not at or vertex >= order or is_short:
                break
            vertex += 1
            PyErr_CheckSignals()
        line = _next_line(at)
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
    PyErr_CheckSignals()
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


@cython.cfunc
@cython.exceptval(check=False)
def _split(at: cython.p_char, delimiter: cython.char, bounds: cython.pp_char) -> cython.int:
    """Puts each cell's start and end in `bounds`. Gives their number, or 0 unless all are plain."""
    width: cython.int = 0
    while width < WIDEST:
        while _is_space(at[0]) and at[0] != delimiter:
            at += 1
        start: cython.p_char = at
        end: cython.p_char = at
        quotes: cython.int = 0
        while not (_ends_line(at[0]) or (at[0] == delimiter if delimiter else _is_space(at[0]))):
            if at[0] == ord("(") and not delimiter:
                return 0
            quotes += at[0] == QUOTE
            if not _is_space(at[0]):
                if cython.cast(cython.uchar, at[0]) < 32:
                    return 0
                end = at + 1
            at += 1
        if quotes:
            # Only quotes that change nothing, close around the whole cell.
            if quotes != 2 or start[0] != QUOTE or end[-1] != QUOTE or end != at:
                return 0
            if start[-1] == 9 != delimiter or _is_space(start[1]) or _is_space(end[-2]):
                return 0
            start, end = start + 1, end - 1
            if end[-1] == ord("}"):
                return 0
        if end == start or start[0] == ord("#") or end - start > LONGEST:
            return 0
        if not delimiter:
            at = _past_spaces(at)
        if end[-1] == ord("}"):
            # networkx ends a line with the edge's attributes, which are mostly none.
            is_empty: cython.bint = end - start == 2 and start[0] == ord("{")
            return width if is_empty and not delimiter and _ends_line(at[0]) else 0
        bounds[2 * width], bounds[2 * width + 1] = start, end
        width += 1
        if _ends_line(at[0]):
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
        opening: cython.char = _past_spaces(at)[0]
        if not (_ends_line(opening) or opening == ord("#") or opening == ord("%")):
            if width < 2 or _split(at, delimiter, bounds) != width:
                return None
            for column in range(numeric_from, width):
                end: cython.p_char = _past_number(bounds[2 * column], cython.address(value))
                if end != bounds[2 * column + 1]:
                    numeric_from = column + 1
                weighted |= column == 2 and value != 1
            offsets.push_back(at - text)
            lines.push_back(line)
        at = _next_line(at)
        line += 1
        _allow_signals(line)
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
        _allow_signals(row)
    return words


def every_other(words: bytes, first: cython.int) -> bytes:
    """The words from the `first`, 0 or 1, in steps of two."""
    at: cython.p_char = words
    taken = cython.declare(string)
    for index in range(cython.cast(cython.Py_ssize_t, words.count(0))):
        size: cython.size_t = strlen(at) + 1
        if index & 1 == first:
            taken.append(at, size)
        at += size
    return taken


def number_range(words: bytes) -> tuple[int, int] | None:
    """The least and the greatest, at most HUGE; None unless all words are whole numbers."""
    at: cython.p_char = words
    stop: cython.p_char = at + len(words)
    number: cython.longlong = 0
    least: cython.longlong = HUGE
    greatest: cython.longlong = 0
    while at < stop:
        end: cython.p_char = _past_digits(at, cython.address(number))
        if end[0] or not 0 < end - at <= 30:
            return None
        least, greatest = min(least, number), max(greatest, number)
        at = end + 1
    return least, greatest


def whole_numbers(words: bytes, base: cython.int) -> IntArray:
    """Each word's number less `base`. The caller has seen to their range."""
    at: cython.p_char = words
    stop: cython.p_char = at + len(words)
    number: cython.longlong = 0
    numbers = cython.declare(vector[cython.int])
    while at < stop:
        at = _past_digits(at, cython.address(number)) + 1
        numbers.push_back(number - base)
    return to_array(numbers)


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _hash(word: cython.p_char) -> cython.ulonglong:
    """FNV-1a, mixed once more so that the high bits depend on the last byte."""
    value: cython.ulonglong = FNV_BASIS
    while word[0]:
        value = (value ^ cython.cast(cython.uchar, word[0])) * FNV_PRIME
        word += 1
    return (value ^ value >> 32) * GOLDEN_RATIO


@cython.cfunc
@cython.exceptval(check=False)
def _look_ahead(
    at: cython.p_char,
    count: cython.int,
    hashes: cython.p_ulonglong,
    slots: cython.pointer[vector[cython.uint]],
) -> cython.void:
    """Hashes the next words and loads their slots, so that the cache misses overlap."""
    for word in range(count):
        hashes[word] = _hash(at)
        at += strlen(at) + 1
    loaded: cython.uint = 0
    for word in range(count):
        loaded |= slots[0][(hashes[word] >> 32) * slots.size() >> 32]
    # Kept after the hashes, or the compiler would leave the loads out.
    hashes[count] = loaded


def intern(words: bytes, by_value: cython.bint) -> tuple[bytes, IntArray, IntArray]:
    """The distinct words, the offset of each and of their end, and every word's place among them.

    They are in the order in which they come, or `by_value` if they are numbers below HUGE.
    """
    if len(words) >> 31:
        raise MemoryError("the labels take more than 2 GiB")
    count: cython.Py_ssize_t = words.count(0)
    places = array("i", [0]) * count
    place = ints(places)
    at: cython.p_char = words
    distinct = cython.declare(string)
    offsets = cython.declare(vector[cython.int])
    # Open addressing. A slot holds a place plus 1, and above it bits of the hash, so that
    # a probe seldom has to fetch a word.
    slots = cython.declare(vector[cython.uint])
    slots.resize(count + count // 4 + 1)
    mask: cython.uint = (1 << len(places).bit_length()) - 1
    hashes = cython.declare(cython.ulonglong[65])
    for index in range(count):
        if index & 63 == 0:
            _look_ahead(at, min(64, count - index), hashes, cython.address(slots))
        size: cython.size_t = strlen(at) + 1
        hashed: cython.ulonglong = hashes[index & 63]
        slot: cython.size_t = (hashed >> 32) * slots.size() >> 32
        tag: cython.uint = hashed & ~mask
        while slots[slot]:
            if slots[slot] & ~mask == tag:
                known: cython.size_t = offsets[(slots[slot] & mask) - 1]
                fits: cython.bint = known + size <= distinct.size()
                if fits and memcmp(distinct.data() + known, at, size) == 0:
                    break
            slot += 1
            if slot == slots.size():
                slot = 0
        if not slots[slot]:
            offsets.push_back(distinct.size())
            distinct.append(at, size)
            slots[slot] = tag | offsets.size()
        place[index] = (slots[slot] & mask) - 1
        at += size
        _allow_signals(index)
    if by_value:
        _sort_by_value(cython.address(distinct), cython.address(offsets), place, count)
    offsets.push_back(distinct.size())
    return distinct, to_array(offsets), places


@cython.cfunc
def _sort_by_value(
    distinct: cython.pointer[string],
    offsets: cython.pointer[vector[cython.int]],
    place: cython.p_int,
    count: cython.Py_ssize_t,
) -> cython.int:
    text: cython.p_char = cython.cast(cython.p_char, distinct.data())
    keys = cython.declare(vector[pair[cython.longlong, cython.int]])
    keys.resize(offsets.size())
    for old in range(keys.size()):
        _past_digits(text + offsets[0][old], cython.address(keys[old].first))
        keys[old].second = old
    sort(keys.begin(), keys.end())
    ordered = cython.declare(string)
    moved = cython.declare(vector[cython.int])
    starts = cython.declare(vector[cython.int])
    moved.resize(keys.size())
    for new in range(keys.size()):
        word: cython.p_char = text + offsets[0][keys[new].second]
        moved[keys[new].second] = new
        starts.push_back(ordered.size())
        ordered.append(word, strlen(word) + 1)
        _allow_signals(new)
    for index in range(count):
        place[index] = moved[place[index]]
    distinct.swap(ordered)
    offsets.swap(starts)
    return 0

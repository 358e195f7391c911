"""Compiled passes over "words": labels in one bytes object, with a 0 after each."""

from array import array

import cython
from cython.cimports.cnfkit.core.buffers import ints, to_array
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.cnfkit.formats.graphs.cursor import (
    HUGE,
    past_digits,
)
from cython.cimports.libc.string import memcmp, strlen
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.string import string
from cython.cimports.libcpp.vector import vector

from ...core.arrays import IntArray

FNV_BASIS = cython.declare(cython.ulonglong, 0xCBF29CE484222325)
FNV_PRIME = cython.declare(cython.ulonglong, 0x100000001B3)
GOLDEN_RATIO = cython.declare(cython.ulonglong, 0x9E3779B97F4A7C15)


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
        end: cython.p_char = past_digits(at, cython.address(number))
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
        at = past_digits(at, cython.address(number)) + 1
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
        poll(index)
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
        past_digits(text + offsets[0][old], cython.address(keys[old].first))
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
        poll(new)
    for index in range(count):
        place[index] = moved[place[index]]
    distinct.swap(ordered)
    offsets.swap(starts)
    return 0

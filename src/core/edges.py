"""Brings a graph's edges into their one order."""

import cython
from cython.cimports.cnfkit.core.buffers import ints, to_array
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.vector import vector

from .flat import IntArray


def distinct_edges(ends: IntArray) -> IntArray:
    """Each edge once, as two entries with the lower end first, in ascending order."""
    given = ints(ends)
    keys = cython.declare(vector[cython.ulonglong])
    keys.reserve(len(ends) // 2)
    for edge in range(len(ends) // 2):
        lower: cython.ulonglong = min(given[2 * edge], given[2 * edge + 1])
        keys.push_back(lower << 32 | max(given[2 * edge], given[2 * edge + 1]))
    sort(keys.begin(), keys.end())
    result = cython.declare(vector[cython.int])
    for index in range(keys.size()):
        if index == 0 or keys[index] != keys[index - 1]:
            result.push_back(keys[index] >> 32)
            result.push_back(cython.cast(cython.int, keys[index]))
    return to_array(result)

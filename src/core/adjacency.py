"""Neighbour lists in two flat arrays, for compiled code."""

from array import array

import cython
from cython.cimports.cnfkit.core.buffers import ints

from .flat import IntArray
from .graph import Graph


def adjacency(graph: Graph) -> tuple[IntArray, IntArray]:
    """The neighbours of v are `targets[starts[v]:starts[v + 1]]`, ascending, without loops."""
    order: cython.int = graph.order
    count = len(graph.ends)
    ends = ints(graph.ends)
    starts = array("i", bytes(4 * (order + 1)))
    start = ints(starts)
    for index in range(count):
        start[ends[index]] += ends[index] != ends[index ^ 1]
    for vertex in range(order):
        start[vertex + 1] += start[vertex]
    targets = array("i", bytes(4 * start[order]))
    target = ints(targets)
    for index in range(count - 1, -1, -1):
        if ends[index] != ends[index ^ 1]:
            start[ends[index]] -= 1
            target[start[ends[index]]] = ends[index ^ 1]
    return starts, targets

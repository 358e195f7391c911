"""The passes over all edges that checking an answer takes. They are short, so that they can run
after the time limit.
"""

from array import array
from collections.abc import Iterator

import cython
from cython.cimports.cnfkit.core.buffers import ints, to_array
from cython.cimports.libcpp.vector import vector

from ..core.graph import Edge, Graph


def edges_with(graph: Graph, vertices: list[int], count: cython.int) -> Iterator[Edge]:
    """Those of which just this many ends are among the vertices."""
    # Only as long as it must be, since a header may claim any number of vertices.
    size: cython.int = max(vertices, default=0) + 1
    is_among = cython.declare(vector[cython.char])
    is_among.resize(size + 1)
    for vertex in vertices:
        is_among[vertex] = True
    ends = ints(graph.ends)
    found = cython.declare(vector[cython.int])
    for edge in range(cython.cast(cython.Py_ssize_t, graph.size)):
        if is_among[min(ends[2 * edge], size)] + is_among[min(ends[2 * edge + 1], size)] == count:
            found.push_back(ends[2 * edge])
            found.push_back(ends[2 * edge + 1])
    flat = iter(to_array(found))
    return zip(flat, flat, strict=True)


def edge_of_one_colour(graph: Graph, colours: list[int]) -> Edge | None:
    held = array("i", colours)
    ends, colour = ints(graph.ends), ints(held)
    for edge in range(cython.cast(cython.Py_ssize_t, graph.size)):
        if colour[ends[2 * edge]] == colour[ends[2 * edge + 1]]:
            return ends[2 * edge], ends[2 * edge + 1]
    return None

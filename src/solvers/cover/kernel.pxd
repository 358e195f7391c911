cimport cython
from libcpp.vector cimport vector

from cnfkit.solvers.cover.vertex_states cimport Fold


@cython.final
cdef class Kernel:
    # A list may still hold vertices that are gone; `degrees` is exact.
    cdef vector[vector[int]] adjacent
    cdef vector[int] degrees
    cdef vector[char] states
    cdef vector[Fold] folds
    # Vertices whose degree fell to 2 or less, and vertices near any change.
    cdef vector[int] low
    cdef vector[int] touched
    cdef vector[char] is_touched
    # Scratch marks by vertex, valid while they equal `stamp`.
    cdef vector[long long] marks
    cdef long long stamp
    cdef long long work

    cdef vector[int]* neighbours(self, int vertex) except NULL
    cdef bint are_adjacent(self, int first, int second) noexcept
    cdef void remove(self, int vertex, int state) except *
    cdef void fold(self, int centre) except *
    cdef void touch(self, int vertex) except *

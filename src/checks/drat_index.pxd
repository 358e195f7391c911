cimport cython
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector


@cython.final
cdef class ProofIndex:
    cdef vector[int] arena
    # A clause's offset for an addition, its negation for a deletion, 0 for no effect.
    cdef vector[int] steps
    cdef int num_indices
    cdef bint has_empty_clause

    cdef int dense
    cdef unordered_map[int, int] sparse
    cdef vector[int] buckets
    cdef vector[int] clause
    cdef vector[char] marks

    cdef void _read(self, int* numbers, Py_ssize_t count) except *
    cdef void _take_literal(self, int dimacs) except *
    cdef int* _bucket(self) noexcept
    cdef int _add(self) except -1
    cdef int _delete(self) noexcept

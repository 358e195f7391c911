cimport cython
from libcpp.vector cimport vector


@cython.final
cdef class ProofLog:
    cdef object sink
    cdef vector[int] steps

    cdef void add(self, int* literals, int size) except *
    cdef void delete(self, int* literals, int size) except *
    cdef void flush(self) except *

from libcpp.vector cimport vector


cdef class Definitions:
    cdef vector[vector[int]] clauses
    # By literal. A list may still hold clauses that were removed, which are empty.
    cdef vector[vector[int]] occurrences
    cdef vector[unsigned char] roles
    cdef vector[signed char] values
    cdef vector[int] trail
    # The clauses that may define the variable at hand, and by clause whether it took part.
    cdef vector[int] candidates
    cdef vector[char] is_gate
    cdef long long ticks

    cdef void insert(self, vector[int]* clause) except *
    cdef int tidy(self, int literal) noexcept
    cdef bint is_defined(self, int variable) except -1
    cdef bint refutes(self, int depth, long long deadline) except -1

cimport cython
from libcpp.vector cimport vector

from cnfkit.solvers.count.propagator cimport Propagator


# Stretches of `variables` and `clauses`. Its own components lie within them, so that the search
# needs no more memory however deep it goes.
cdef struct Component:
    int first_variable
    int variable_count
    int first_clause
    int clause_count
    bint is_counted
    # Whether the phases satisfy it.
    bint has_model
    # Its place on the stack of keys, and 0 words if it is not to be cached.
    size_t key
    size_t key_size

cdef struct OpenClause:
    int number
    # Its free literals in `free`; none once it is dropped.
    int start
    int size
    bint has_model


@cython.final
cdef class Splitter:
    cdef Propagator solver
    cdef vector[int] literals
    cdef vector[int] starts
    cdef vector[unsigned char] roles
    cdef vector[int] variables
    cdef vector[int] clauses
    # By literal, its open clauses at the last split that had it.
    cdef vector[int] uses
    cdef vector[char] is_shortened
    # By hidden variable, its clauses; and by clause, its place in `open` plus one.
    cdef vector[vector[int]] hidden_in
    cdef vector[int] places
    cdef bint has_hidden

    # Scratch space.
    cdef vector[OpenClause] open
    cdef vector[int] free
    cdef vector[int] leaders
    cdef vector[int] labels
    cdef vector[int] spare
    cdef vector[int] pure
    cdef vector[unsigned int] bits

    cdef Component whole(self) noexcept
    cdef int split(self, Component whole, vector[Component]* found) except -1
    cdef void read_clauses(self, Component whole) except *
    cdef void drop_pure(self, Component whole) except *
    cdef void write_key(self, Component* part, vector[unsigned long long]* keys) except *

from libcpp.vector cimport vector

from cnfkit.solvers.count.propagator cimport Propagator


cdef class Learner(Propagator):
    cdef object budget
    cdef long long next_poll
    cdef long long conflicts
    cdef long long next_reduction
    cdef long long reduce_interval
    # By variable; a bump adds `step`, which grows.
    cdef vector[double] activities
    cdef double step
    cdef vector[char] seen
    cdef vector[int] analysed
    cdef vector[int] learned
    # Clauses that were unit below the level to which the search could return.
    cdef vector[int] late
    # The variables to be satisfied, of which the last is decided first; and their stamp.
    cdef vector[int] agenda
    cdef vector[long long] scopes
    cdef long long scope

    cdef void check_time(self) except *
    cdef bint assume(self, int literal) except -1
    cdef int satisfy(self, int* variables, int count, long long effort) except -2
    cdef int learn(self, int conflict, int floor) except -1
    cdef void analyse(self, int conflict) except *
    cdef void reorder(self, bint by_activity) except *
    cdef void forget(self) except *

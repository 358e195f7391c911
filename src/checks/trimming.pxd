cimport cython
from libcpp.vector cimport vector

from cnfkit.checks.drat_index cimport ProofIndex


@cython.final
cdef class Trimmer:
    cdef ProofIndex index
    # The checker's own, by literal and by variable.
    cdef signed char* values
    cdef int* reasons
    cdef int* places

    # A key is a clause's offset, or `units` plus the variable of a unit clause that we add.
    cdef int units
    cdef vector[char] is_used
    cdef vector[int] hints
    # The steps, last first: a key and its pivot, the hints, 0, the keys not used after it, 0.
    cdef vector[int] steps
    cdef vector[size_t] starts
    cdef vector[long long] visits
    cdef long long visit
    cdef vector[unsigned long long] chain

    cdef void explain(self, int conflict, int root, int lemma, int candidate) except *
    cdef void close_step(self, int key, int pivot) except *
    cdef void unassign(self, int literal) except *
    cdef object lrat(self, Py_ssize_t premises)
    cdef int _assume_false(self, int clause, int skipped) noexcept

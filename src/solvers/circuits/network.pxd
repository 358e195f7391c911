cimport cython
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

from cnfkit.solvers.circuits.tables cimport Cut, Table


@cython.final
cdef class Network:
    # By node. An input has no leaves.
    cdef vector[Cut] cuts
    # By a digest of its cut, which a negation shares. A clash only hides a twin.
    cdef unordered_map[Table, int] known

    cpdef int add_input(self) except -1
    cdef int literal_for(self, Cut cut, int node) except -1

from cnfkit.solvers.cdcl.state cimport State

cdef int propagate(State s) except -1

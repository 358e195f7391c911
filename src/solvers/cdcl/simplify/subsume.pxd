from cnfkit.solvers.cdcl.state cimport State

cdef void subsume(State s, long long limit) except *

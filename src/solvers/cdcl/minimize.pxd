from cnfkit.solvers.cdcl.state cimport State

cdef void minimize(State s) except *

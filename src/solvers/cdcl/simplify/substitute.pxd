from cnfkit.solvers.cdcl.state cimport State

cdef void substitute(State s) except *

from cnfkit.solvers.cdcl.state cimport State

cdef void simplify(State s) except *

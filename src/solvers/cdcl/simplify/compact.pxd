from cnfkit.solvers.cdcl.state cimport State

cdef void compact(State s) except *

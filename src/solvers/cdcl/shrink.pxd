from cnfkit.solvers.cdcl.state cimport State

cdef void shrink(State s) except *

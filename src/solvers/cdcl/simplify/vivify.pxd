from cnfkit.solvers.cdcl.state cimport State

cdef void vivify(State s, long long effort) except *

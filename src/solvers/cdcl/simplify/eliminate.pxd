from cnfkit.solvers.cdcl.state cimport State

cdef void eliminate(State s, long long effort, bint factors) except *

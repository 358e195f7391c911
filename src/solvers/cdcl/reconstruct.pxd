from cnfkit.solvers.cdcl.state cimport State

cdef void set_aside(State s, int reference, int witness) except *
cdef bytes extended_model(State s)
cdef object restore(State s, int* dimacs, Py_ssize_t count)

from libcpp.vector cimport vector


cdef class Tally:
    # By literal; None where both of a variable's weigh 1.
    cdef list weights

    cdef object both(self, vector[int]* literals, vector[int]* free, list values, size_t start)
    cdef object either(self, object first, object second)
    cdef object any_of(self, vector[int]* literals)

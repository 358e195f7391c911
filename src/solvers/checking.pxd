# True in the checking build. Elsewhere the C++ compiler drops whatever stands under it.

cdef extern from *:
    const bint CHECKING "CNFKIT_CHECKING"

# A clause in the arena is these ints, then its literals.
cdef enum:
    SIZE
    # The literal that came first, on which a RAT step is checked.
    PIVOT
    FLAGS
    # While indexing, the next clause with the same hash. Then, where the last search ended.
    LINK
    FIELDS

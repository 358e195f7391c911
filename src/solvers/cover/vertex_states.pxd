# What the reductions have made of a vertex.
cdef enum VertexState:
    ALIVE
    COVERED
    FREE
    FOLDED

# The centre of degree 2 and its neighbour `merged` were folded into its neighbour `kept`.
cdef struct Fold:
    int centre
    int kept
    int merged

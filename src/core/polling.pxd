# For compiled loops whose rounds are too short for a call to Python each.

cdef inline int poll(long long round) except -1:
    if round & 0xFFF == 0xFFF:
        from cnfkit.core.budget import checkpoint
        checkpoint()
    return 0

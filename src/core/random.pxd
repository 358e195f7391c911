# A 64-bit linear congruential generator (Knuth's MMIX constants): the same on every platform.

cdef inline unsigned int next_random(unsigned long long* state) noexcept:
    state[0] = state[0] * 6364136223846793005ULL + 1442695040888963407ULL
    return <unsigned int>(state[0] >> 32)


cdef inline int random_below(unsigned long long* state, int bound) noexcept:
    return <int>((<unsigned long long>next_random(state) * <unsigned long long>bound) >> 32)


cdef inline double random_fraction(unsigned long long* state) noexcept:
    return next_random(state) / 4294967296.0

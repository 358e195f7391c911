cimport cython
from libcpp.vector cimport vector


cdef struct Entry:
    size_t start
    unsigned int size
    unsigned int digest
    # When it was last stored or found, and what it takes with its value.
    long long used
    size_t bytes


@cython.final
cdef class ComponentCache:
    cdef vector[unsigned long long] keys
    cdef vector[Entry] entries
    cdef list values
    # Open addressing; a slot holds an entry's number plus one.
    cdef vector[unsigned int] slots
    cdef size_t bytes
    cdef size_t most_bytes
    cdef long long clock

    cdef object find(self, unsigned long long* key, size_t size)
    cdef void store(self, unsigned long long* key, size_t size, object value) except *
    cdef void evict(self) except *
    cdef void index(self, size_t count) except *
    cdef void place(self, size_t number) noexcept

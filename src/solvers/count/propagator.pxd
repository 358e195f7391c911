# Unlike the state of `cdcl`, this one never has to return to level 0, where a count cannot go.

from libcpp.vector cimport vector

# A clause in the arena is its size, its glue, when it was last used, and its literals.
cdef enum:
    GLUE = 1
    LAST_USE = 2
    LITERALS = 3

# In place of a glue.
cdef enum:
    GIVEN = 0
    MUTED = -1

cdef struct Watcher:
    int blocker
    # Negated if the clause is binary.
    int clause


cdef class Propagator:
    cdef int num_vars
    cdef vector[int] arena
    cdef vector[vector[Watcher]] watches
    # By literal: 1 true, -1 false, 0 unassigned.
    cdef vector[signed char] values
    # By variable. Its phase is the literal that was true last.
    cdef vector[int] levels
    cdef vector[int] reasons
    cdef vector[int] phases
    cdef vector[int] trail
    # Where each level starts on the trail.
    cdef vector[int] starts
    cdef size_t propagated
    cdef long long ticks
    # The ticks at which the clock is looked at next.
    cdef long long next_checkpoint
    cdef bint is_refuted

    cdef int attach(self, vector[int]* clause, int glue) except -1
    cdef void watch(self, int reference) except *
    cdef void decide(self, int literal) except *
    cdef void retreat(self, size_t level) noexcept
    cdef int propagate(self) except -1


cdef inline int enqueue(Propagator p, int literal, int reason) except -1:
    p.values[literal] = 1
    p.values[literal ^ 1] = -1
    p.levels[literal >> 1] = p.starts.size()
    p.reasons[literal >> 1] = reason
    p.phases[literal >> 1] = literal
    p.trail.push_back(literal)
    return 0

"""Unit propagation with two watched literals, blockers and a saved search position."""

import cython
from cython.cimports.cnfkit.solvers.cdcl.state import HEADER, Clause, State, Watch, assign


def propagate(s: State) -> cython.int:
    """Assign all that the trail implies. Returns a clause that became false, or 0."""
    values, arena, lists = s.values.data(), s.arena.data(), s.watches.data()
    conflict: cython.int = 0
    ticks: cython.longlong = 0
    before = s.propagated
    while not conflict and s.propagated < s.assigned:
        falsified = s.trail[s.propagated] ^ 1
        s.propagated += 1
        read = write = first = lists[falsified].data()
        end = first + lists[falsified].size()
        ticks += 1 + ((end - first) >> 4)
        while read != end:
            watch: Watch = read[0]
            write[0] = watch
            read += 1
            write += 1
            value = values[watch.blocker]
            if value > 0:
                continue
            if watch.clause < 0:
                if value < 0:
                    conflict = -watch.clause
                    break
                assign(s, watch.blocker, -falsified)
                continue

            ticks += 1
            literals = arena + watch.clause + HEADER
            other = literals[0] ^ literals[1] ^ falsified
            value = values[other]
            if value > 0:
                write[-1].blocker = other
                continue
            clause = cython.cast(cython.pointer[Clause], arena + watch.clause)
            place = _unfalsified(clause, literals, values)
            if place:
                literals[0], literals[1], literals[place] = other, literals[place], falsified
                watch.blocker = other
                lists[literals[1]].push_back(watch)
                write -= 1
                ticks += 1
            elif value < 0:
                conflict = watch.clause
                break
            else:
                assign(s, other, watch.clause)

        if write != read:
            while read != end:
                write[0] = read[0]
                read += 1
                write += 1
            lists[falsified].erase(
                lists[falsified].begin() + (write - first), lists[falsified].end()
            )
    s.ticks += ticks
    s.stats.propagations += s.propagated - before
    return conflict


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _unfalsified(
    clause: cython.pointer[Clause], literals: cython.p_int, values: cython.p_schar
) -> cython.int:
    """The place of an unwatched literal that is not false, or 0.

    Going on from where the last search ended keeps long clauses linear (Gent, 2013).
    """
    cursor: cython.int = clause.cursor
    for place in range(cursor, clause.size):
        if values[literals[place]] >= 0:
            clause.cursor = place
            return place
    for place in range(2, cursor):
        if values[literals[place]] >= 0:
            clause.cursor = place
            return place
    return 0

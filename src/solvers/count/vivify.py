"""Removes the clauses and literals that propagation of the others makes needless.

A solver would keep such a clause for its propagation. To a counter it is an edge that holds
components together.
"""

import cython
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.cnfkit.solvers.count.propagator import (
    GIVEN,
    GLUE,
    LITERALS,
    MUTED,
    Propagator,
    enqueue,
)
from cython.cimports.cnfkit.solvers.firing import fired
from cython.cimports.libcpp.algorithm import sort
from cython.cimports.libcpp.pair import pair
from cython.cimports.libcpp.vector import vector

from .problem import CountingProblem


def vivify_clauses(problem: CountingProblem, effort: cython.longlong, turn: cython.int) -> None:
    """Drop or shorten each clause by propagating its negation through the other clauses.

    A clause goes if the others imply it. A literal goes if negating the earlier literals makes it
    false. Both keep the models, provided that the clause itself takes no part in the propagation.
    Literals are tried by their frequency, in a direction that depends on the turn.
    """
    solver: Propagator = Propagator(problem)
    queue = cython.declare(vector[pair[cython.int, cython.int]])
    ranked = cython.declare(vector[pair[cython.int, cython.int]])
    uses, needed = cython.declare(vector[cython.int]), cython.declare(vector[cython.int])
    uses.resize(solver.values.size())
    reference: cython.int = 1
    while reference < solver.arena.size():
        for index in range(solver.arena[reference]):
            uses[solver.arena[reference + LITERALS + index]] += 2 * (turn & 1) - 1
        queue.push_back(pair[cython.int, cython.int](-solver.arena[reference], reference))
        reference += LITERALS + solver.arena[reference]
    sort(queue.begin(), queue.end())
    for place in range(queue.size()):
        poll(place << 4 | 15)
        if solver.ticks > effort:
            break
        reference = queue[place].second
        ranked.clear()
        for index in range(solver.arena[reference]):
            literal = solver.arena[reference + LITERALS + index]
            ranked.push_back(pair[cython.int, cython.int](uses[literal], literal))
        sort(ranked.begin(), ranked.end())
        solver.arena[reference + GLUE] = MUTED
        is_implied: cython.bint = False
        needed.clear()
        for item in ranked:
            is_implied |= solver.values[item.second] > 0
            if not is_implied and not solver.values[item.second]:
                needed.push_back(item.second)
                # One long clause can use up the effort, and then its other literals all stay.
                if solver.ticks <= effort:
                    solver.decide(item.second ^ 1)
                    is_implied = solver.propagate()
        solver.retreat(0)
        if is_implied:
            fired("count: redundant clause")
            continue
        if needed.size() == ranked.size():
            solver.arena[reference + GLUE] = GIVEN
            continue
        fired("count: redundant literal")
        if needed.size() > 1:
            solver.attach(cython.address(needed), GIVEN)
        else:
            enqueue(solver, needed[0], 0)
            solver.propagate()
    problem.literals = solver.clauses()

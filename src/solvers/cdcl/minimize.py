"""Drops from a learned clause the literals that its others imply (Sörensson and Biere, 2009).

Both successes and failures are remembered, so each variable is explored once.
"""

import cython
from cython.cimports.cnfkit.solvers.cdcl.state import State, reason_literals

# Values of `seen`, besides the 1 that analysis leaves on the variables that it met.
IMPLIED = cython.declare(cython.char, 2)
NEEDED = cython.declare(cython.char, 3)
# Bounds the C stack.
DEEPEST = cython.declare(cython.int, 500)


def minimize(s: State) -> cython.void:
    """`s.clause` starts with the asserting literal, and its variables are seen."""
    kept: cython.size_t = 1
    for index in range(1, s.clause.size()):
        literal = s.clause[index]
        is_alone = s.levels[s.assignments[literal >> 1].level].literals == 1
        if is_alone or not _reason_is_implied(s, literal >> 1, 0):
            s.clause[kept] = literal
            kept += 1
    s.clause.resize(kept)
    for variable in s.minimized:
        s.seen[variable] = 0
    s.minimized.clear()


@cython.cfunc
@cython.exceptval(-1, check=False)
def _reason_is_implied(s: State, variable: cython.int, depth: cython.int) -> cython.int:
    reason = s.assignments[variable].reason
    if not reason or depth > DEEPEST:
        return False
    spare = cython.declare(cython.int)
    size = cython.declare(cython.int)
    literals = reason_literals(s, reason, cython.address(spare), cython.address(size))
    for index in range(size):
        other = literals[index] >> 1
        if s.seen[other] == NEEDED:
            return False
        level = s.assignments[other].level
        if s.seen[other] or not level:
            continue
        # A level with no literal in the clause leads to a decision that is not in it either.
        if not s.levels[level].literals:
            return False
        s.seen[other] = IMPLIED  # Also hides `other` within its own reason.
        s.minimized.push_back(other)
        if not _reason_is_implied(s, other, depth + 1):
            s.seen[other] = NEEDED
            return False
    return True

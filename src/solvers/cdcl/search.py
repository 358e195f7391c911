"""The CDCL loop."""

import cython
from cython.cimports.cnfkit.solvers.cdcl.analyze import learn_from, responsible_decisions
from cython.cimports.cnfkit.solvers.cdcl.database import collect, refute
from cython.cimports.cnfkit.solvers.cdcl.eliminate import eliminate
from cython.cimports.cnfkit.solvers.cdcl.propagate import propagate
from cython.cimports.cnfkit.solvers.cdcl.reduce import reduce, should_reduce
from cython.cimports.cnfkit.solvers.cdcl.rephase import note_trail, rephase, should_rephase
from cython.cimports.cnfkit.solvers.cdcl.restart import (
    change_mode,
    restart,
    should_change_mode,
    should_restart,
)
from cython.cimports.cnfkit.solvers.cdcl.state import (
    REFUTED,
    SATISFIED,
    UNDECIDED,
    State,
    assign,
    observe,
)
from cython.cimports.cnfkit.solvers.cdcl.trail import backtrack, decide, open_level
from cython.cimports.cnfkit.solvers.cdcl.vivify import vivify

# The work of each simplifier, as a share of the search since their last turn.
VIVIFY_SHARE = cython.declare(cython.double, 0.1)
ELIMINATE_SHARE = cython.declare(cython.double, 0.1)
ELIMINATE_FLOOR = cython.declare(cython.longlong, 10_000_000)


def search(s: State, tick_limit: cython.longlong, conflict_limit: cython.longlong) -> cython.int:
    """Search until there is a verdict or a limit is reached; another call goes on from there.

    After REFUTED, `s.core` holds the assumptions that are to blame.
    """
    while not s.inconsistent:
        conflict = propagate(s)
        observe(s, b"conflict" if conflict else b"propagated", not conflict)
        if conflict and s.level == 0:
            refute(s)
        elif conflict:
            s.stats.conflicts += 1
            if s.stable:
                note_trail(s)
            learn_from(s, conflict)
            if s.stats.conflicts >= conflict_limit:
                return UNDECIDED
        elif s.ticks >= tick_limit:
            return UNDECIDED
        elif should_restart(s):
            restart(s)
        elif should_reduce(s):
            reduce(s)
        elif should_change_mode(s):
            change_mode(s)
        elif should_rephase(s):
            rephase(s)
        elif s.stats.conflicts >= s.due.simplify:
            _simplify(s)
        elif s.level < cython.cast(cython.int, s.assumptions.size()):
            if not _assume_next(s):
                return REFUTED
        elif not decide(s):
            return SATISFIED
    return REFUTED


@cython.cfunc
def _assume_next(s: State) -> cython.bint:
    """Assumption i has level i + 1, even if it holds already. Returns false if it cannot hold."""
    literal = cython.declare(cython.int, s.assumptions[s.level])
    if s.values[literal] < 0:
        responsible_decisions(s, cython.address(literal), 1)
        s.core.assign(1, literal)
        for negated in s.clause:
            s.core.push_back(negated ^ 1)
        return False
    open_level(s)
    if not s.values[literal]:
        assign(s, literal, 0)
    return True


@cython.cfunc
def _simplify(s: State) -> cython.void:
    backtrack(s, 0, True)
    ticks = s.ticks
    searched = ticks - s.due.ticks_at_simplify
    if s.options.vivify:
        vivify(s, cython.cast(cython.longlong, VIVIFY_SHARE * searched))
    else:
        collect(s)
    if (s.options.eliminate or s.options.subsume) and not s.inconsistent:
        eliminate(s, ELIMINATE_FLOOR + cython.cast(cython.longlong, ELIMINATE_SHARE * searched))
    # The modes share the search between them, and this was not search.
    s.due.mode_ticks += s.ticks - ticks
    s.due.ticks_at_simplify = s.ticks
    s.stats.simplifications += 1
    s.due.simplify = s.stats.conflicts + s.options.simplify_interval * (s.stats.simplifications + 1)

"""Gives eliminated variables their values, and takes them back when they are used again."""

import cython
from cython.cimports.cnfkit.core.buffers import to_array
from cython.cimports.cnfkit.solvers.cdcl.heap import heap_insert
from cython.cimports.cnfkit.solvers.cdcl.state import State, clause_at, literals_in
from cython.cimports.cnfkit.solvers.literals import unpacked
from cython.cimports.libcpp.vector import vector


def set_aside(s: State, reference: cython.int, witness: cython.int) -> cython.void:
    clause = clause_at(s, reference)
    s.removed.push_back(witness)
    for index in range(clause.size):
        if literals_in(clause)[index] != witness:
            s.removed.push_back(literals_in(clause)[index])
    s.removed.push_back(0)


def extended_model(s: State) -> bytes:
    """Go through the removed clauses, latest first, and mend each false one by its witness."""
    model = cython.declare(vector[cython.char])
    for variable in range(s.num_vars + 1):
        model.push_back(s.values[2 * variable] > 0)
    satisfied = False
    for index in range(cython.cast(cython.Py_ssize_t, s.removed.size()) - 1, -1, -1):
        literal = s.removed[index]
        satisfied = literal != 0 and (satisfied or model[literal >> 1] != literal & 1)
        if not satisfied and (index == 0 or s.removed[index - 1] == 0):
            model[literal >> 1] ^= 1
    return model.data()[: model.size()]


def restore(s: State, dimacs: cython.p_int, count: cython.Py_ssize_t) -> object:
    """Revive the eliminated variables among these literals (Fazekas et al., 2019).

    Returns the flat clauses to add again. They may revive variables that were eliminated later.
    """
    returning = cython.declare(vector[cython.int])
    needed = False
    for index in range(count):
        needed |= _revive(s, abs(dimacs[index]))
    kept: cython.size_t = 0
    witness: cython.int = 0
    for place in range(s.removed.size() if needed else 0):
        literal = s.removed[place]
        witness = witness or literal
        if s.flags[witness >> 1].eliminated:
            s.removed[kept] = literal
            kept += 1
        else:
            _revive(s, literal >> 1)
            returning.push_back(unpacked(literal))
        if not literal:
            witness = 0
    if needed:
        s.removed.resize(kept)
    return to_array(returning)


@cython.cfunc
def _revive(s: State, variable: cython.int) -> cython.bint:
    if not s.flags[variable].eliminated:
        return False
    s.flags[variable].eliminated = False
    s.queue_cursor = s.queue_last
    heap_insert(s, variable)
    return True

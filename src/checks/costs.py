"""Evaluates a full assignment on weighted clauses and on linear constraints."""

from typing import Any

import cython
from cython.cimports.cnfkit.core.buffers import ints

from ..core.result import Values
from ..core.weighted import LinearConstraints, WeightedCnf


def soft_cost(formula: WeightedCnf, values: Values) -> int:
    frozen = _at_least(values, formula.hard.num_vars)
    value: cython.p_const_uchar = frozen
    literals = ints(formula.soft.literals)
    weights: list[int] = formula.weights
    total: Any = 0
    number: cython.Py_ssize_t = 0
    is_true: cython.bint = False
    for index in range(len(formula.soft.literals)):
        if literals[index]:
            is_true |= value[abs(literals[index])] == (literals[index] > 0)
            continue
        if not is_true:
            total += weights[number]
        number, is_true = number + 1, False
    return total


def constraint_fault(constraints: LinearConstraints, values: Values) -> str | None:
    frozen = _at_least(values, len(constraints.names))
    value: cython.p_const_uchar = frozen
    literals = ints(constraints.literals)
    weights: list[int] = constraints.weights
    lowest: list[Any] = constraints.lowest
    highest: list[Any] = constraints.highest
    total: Any = 0
    number: cython.Py_ssize_t = 0
    for index in range(len(weights)):
        if literals[index]:
            if value[abs(literals[index])] == (literals[index] > 0):
                total += weights[index]
            continue
        low, high = lowest[number], highest[number]
        number += 1
        if (low is not None and total < low) or (high is not None and total > high):
            return f"it does not satisfy constraint {number}"
        total = 0
    return None


def objective_value(constraints: LinearConstraints, values: Values) -> int:
    terms = constraints.objective or ()
    return sum([weight for x, weight in terms if x == 0 or values[abs(x)] == (x > 0)])


def _at_least(values: Values, num_vars: int) -> bytes:
    if len(values) <= num_vars:
        raise ValueError("the assignment is too short")
    return bytes(values)

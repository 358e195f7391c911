"""The arithmetic of a count, in whole numbers of any size. `circuit` records it instead."""

# The attributes are declared in the .pxd file, which mypy cannot read.
# mypy: disable-error-code="attr-defined, assignment"

from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.libcpp.vector import vector


class Tally:
    def __init__(self, num_vars: int, weights: Mapping[int, tuple[int, int]]) -> None:
        self.weights = [None] * (2 * num_vars + 2)
        for variable, pair in weights.items():
            self.weights[2 * variable : 2 * variable + 2] = pair

    def both(
        self,
        literals: cython.pointer[vector[cython.int]],
        free: cython.pointer[vector[cython.int]],
        values: list[Any],
        start: cython.size_t,
    ) -> Any:
        """Of a branch: its true literals, its free variables, and the values from `start` on."""
        product: Any = 1
        for index in range(start, len(values)):
            product = values[index] if index == start else product * values[index]
        for literal in literals[0]:
            if self.weights[literal] is not None:
                product *= self.weights[literal]
        doublings: cython.size_t = 0
        for variable in free[0]:
            if self.weights[2 * variable] is None:
                doublings += 1
            else:
                product *= self.weights[2 * variable] + self.weights[2 * variable + 1]
        return product << doublings if doublings else product

    def either(self, first: Any, second: Any) -> Any:
        return first + second

    def any_of(self, literals: cython.pointer[vector[cython.int]]) -> Any:
        """Of a lone clause, or None if that must be searched like any other."""
        negated, variables = cython.declare(vector[cython.int]), cython.declare(vector[cython.int])
        nothing = cython.declare(vector[cython.int])
        for literal in literals[0]:
            negated.push_back(literal ^ 1)
            variables.push_back(literal >> 1)
        every = self.both(cython.address(nothing), cython.address(variables), [], 0)
        return every - self.both(cython.address(negated), cython.address(nothing), [], 0)

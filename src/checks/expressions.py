"""Evaluates the expressions of a Problem, by the definition of each operator."""

import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from ..core.expressions import Expression

_MEANINGS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "neg": operator.neg,
    "abs": abs,
    "==": operator.eq,
    "!=": operator.ne,
    "<=": operator.le,
    "<": operator.lt,
    ">=": operator.ge,
    ">": operator.gt,
    "~": operator.not_,
    "^": operator.ne,
    "&": lambda *truths: all(truths),
    "|": lambda *truths: any(truths),
    "implies": lambda premise, conclusion: conclusion or not premise,
    "minimum": lambda *values: min(values),
    "maximum": lambda *values: max(values),
    "element": lambda index, *items: items[index],
    "all_different": lambda *values: len(set(values)) == len(values),
    "table": lambda rows, *values: values in rows,
}


class Evaluator:
    """Lists the nodes once, operands first, so that each assignment takes one loop."""

    def __init__(self, roots: Iterable[Expression | int]) -> None:
        found: dict[int, Expression] = {}
        waiting = list(roots)
        while waiting:
            if isinstance(node := waiting.pop(), Expression) and node.serial not in found:
                found[node.serial] = node
                waiting += node.args
        self._nodes = [found[serial] for serial in sorted(found)]

    def values(self, assignment: Mapping[str, int]) -> dict[int, Any]:
        """By serial number."""
        values: dict[int, Any] = {}
        for node in self._nodes:
            if node.op == "variable":
                values[node.serial] = assignment[node.args[0]]
            else:
                parts = [values[a.serial] if isinstance(a, Expression) else a for a in node.args]
                values[node.serial] = _MEANINGS[node.op](*parts)
        return values

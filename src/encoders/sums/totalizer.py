"""The generalised totalizer (Joshi et al., 2015): a tree with a literal for each partial sum."""

from collections import defaultdict
from collections.abc import Sequence

from ..cardinality.gates import Gates, Terms
from .groups import Group, Plan


def plan(groups: Sequence[Group], bound: int, most: int) -> Plan | None:
    size = 0

    def reached(part: Sequence[Group]) -> set[int]:
        nonlocal size
        if len(part) == 1:
            size += 2 * len(part[0])
            return {0, *(weight for _, weight in part[0])}
        left = reached(part[: len(part) // 2])
        right = reached(part[len(part) // 2 :]) if size <= most else left
        size += 3 * len(left) * len(right)
        if size > most or part is groups:
            return {0}
        return {a + b for a in left for b in right if a + b <= bound}

    reached(groups)
    return Plan(size, lambda gates: _exceeding(gates, groups, bound)) if size <= most else None


def _exceeding(gates: Gates, groups: Sequence[Group], bound: int) -> Terms:
    too_much: list[Sequence[int]] = []

    def reached(part: Sequence[Group]) -> dict[int, int]:
        """For each sum up to the bound, a literal that is true if some true terms make it."""
        ways: defaultdict[int, list[Sequence[int]]] = defaultdict(list)
        if len(part) == 1:
            for literal, weight in part[0]:
                ways[weight].append((literal,))
        else:
            left, right = reached(part[: len(part) // 2]), reached(part[len(part) // 2 :])
            for a, literal in (*left.items(), *right.items()):
                ways[a].append((literal,))
            for a, first in left.items():
                for b, second in right.items():
                    (ways[a + b] if a + b <= bound else too_much).append((first, second))
        if part is groups:
            return {}
        return {
            value: terms[0][0] if len(terms) == len(terms[0]) == 1 else gates.any_of(terms)
            for value, terms in ways.items()
        }

    reached(groups)
    return too_much

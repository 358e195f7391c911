"""Terms of which at most one is true count as one, with several values (Bofill et al., 2022)."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ...core.budget import checkpoint
from ...core.sums import Term
from ..cardinality.at_most_one import any_literal
from ..cardinality.gates import Gates, Terms

# Heaviest first.
Group = Sequence[Term]


class Plan(NamedTuple):
    """An encoding of one sum that is sized but not built."""

    literals: int
    # Builds terms of which one is true if the sum passes its bound.
    exceeding: Callable[[Gates], Terms]


class Exclusions:
    """The sets of literals of which other constraints allow at most one."""

    def __init__(self) -> None:
        self._sets_of: defaultdict[int, list[int]] = defaultdict(list)
        self._count = 0

    def add(self, literals: Iterable[int]) -> None:
        self._count += 1
        for literal in literals:
            self._sets_of[literal].append(self._count)

    def grouped(self, terms: Sequence[Term]) -> list[Group]:
        """A partition of the terms, which takes the largest sets first."""
        members = defaultdict(list)
        for term in terms:
            for number in self._sets_of.get(term[0], ()):
                members[number].append(term)
        groups: list[Group] = []
        taken: set[Term] = set()
        for together in sorted(members.values(), key=len, reverse=True):
            if len(group := [term for term in together if term not in taken]) > 1:
                groups.append(group)
                taken.update(group)
        groups += [[term] for term in terms if term not in taken]
        return sorted(groups, key=lambda group: -group[0][1])


def digit_counts(groups: Sequence[Group]) -> list[int]:
    """For each binary digit, lowest first, the groups with a weight that has it."""
    counts = [0] * groups[0][0][1].bit_length()
    for group in groups:
        checkpoint()
        digits = 0
        for _, weight in group:
            digits |= weight
        for place in range(digits.bit_length()):
            counts[place] += digits >> place & 1
    return counts


def digit_literals(gates: Gates, groups: Sequence[Group], place: int) -> list[int]:
    """For each of those groups, a literal that is true if its value has this digit."""
    checkpoint()
    having = ([literal for literal, weight in group if weight >> place & 1] for group in groups)
    return [any_literal(gates, literals) for literals in having if literals]

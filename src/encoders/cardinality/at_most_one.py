"""At most one of n literals. Each encoding gives terms of which one is true if two literals are."""

from collections.abc import Callable, Sequence
from itertools import chain, combinations
from math import isqrt

from .gates import Gates, Terms

# Up to here, the pairs are fewer clauses than any helper would save.
MOST_PAIRED = 6
_TEAM = 3


def pairwise(gates: Gates, literals: Sequence[int]) -> Terms:
    return combinations(literals, 2)


def ladder(gates: Gates, literals: Sequence[int]) -> Terms:
    """Gent and Nightingale: a helper for each prefix says that it has a true literal."""
    before = [literals[0]]
    for literal in literals[1:-1]:
        before.append(gates.any_of(((before[-1],), (literal,))))
    return zip(before, literals[1:], strict=True)


def commander(gates: Gates, literals: Sequence[int]) -> Terms:
    """Klieber and Kwon: at most one in each team, and at most one of the teams' commanders."""
    terms: list[Sequence[int]] = []
    while len(literals) > MOST_PAIRED:
        teams = [literals[start : start + _TEAM] for start in range(0, len(literals), _TEAM)]
        terms += (pair for team in teams for pair in combinations(team, 2))
        literals = [any_literal(gates, team) for team in teams]
    return chain(terms, combinations(literals, 2))


def product(gates: Gates, literals: Sequence[int]) -> Terms:
    """Chen: in a grid, at most one row and one column have a true literal."""
    if len(literals) <= MOST_PAIRED:
        return combinations(literals, 2)
    width = isqrt(len(literals) - 1) + 1
    rows = [any_literal(gates, literals[at : at + width]) for at in range(0, len(literals), width)]
    columns = [any_literal(gates, literals[at::width]) for at in range(width)]
    return chain(product(gates, rows), product(gates, columns))


def bitwise(gates: Gates, literals: Sequence[int]) -> Terms:
    """Frisch et al.: the places of two literals differ in some binary digit."""
    return [
        [
            any_literal(gates, [x for place, x in enumerate(literals) if place >> digit & 1 == bit])
            for bit in (0, 1)
        ]
        for digit in range((len(literals) - 1).bit_length())
    ]


def any_literal(gates: Gates, literals: Sequence[int]) -> int:
    return literals[0] if len(literals) == 1 else gates.any_of(zip(literals))


AT_MOST_ONE: dict[str, Callable[[Gates, Sequence[int]], Terms]] = {
    encoding.__name__: encoding for encoding in (pairwise, ladder, commander, product, bitwise)
}


def fitting(n: int) -> str:
    return "pairwise" if n <= MOST_PAIRED else "ladder" if n <= 30 else "product"


def size(encoding: str, n: int) -> tuple[int, int]:
    """An upper bound on the variables and literals."""
    if encoding == "pairwise":
        return 0, n * (n - 1)
    return n, 2 * (n + 1) * n.bit_length() if encoding == "bitwise" else 8 * n

"""At most, at least or exactly k of some literals, by any of four encodings.

Each encoding is a module that fits `Counter`. The clauses can be satisfied by some values of the
fresh variables exactly when the bound holds.
"""

from collections.abc import Sequence
from typing import Protocol

from ...core.errors import unknown_choice
from ..builder import ClauseBuilder
from . import adder, network, sequential, totalizer
from .gates import Gates, Terms


class Counter(Protocol):
    def size(self, n: int, k: int) -> tuple[int, int]:
        """An upper bound on the variables and literals that it adds as clauses."""

    def exceeding(self, gates: Gates, literals: Sequence[int], k: int) -> Terms:
        """Terms of which one is true if more than k literals are. Needs 0 < k < n."""


COUNTERS: dict[str, Counter] = {
    "sequential": sequential,
    "totalizer": totalizer,
    "network": network,
    "adder": adder,
}
# Unary counters propagate better than the adder, and are worth this many literals.
_AFFORDABLE = 3_000_000


def _fitting_counter(n: int, k: int) -> Counter:
    unary: tuple[Counter, ...] = totalizer, network
    return next((counter for counter in unary if counter.size(n, k)[1] <= _AFFORDABLE), adder)


def at_most(
    build: ClauseBuilder, literals: Sequence[int], k: int, encoding: str | None = None
) -> None:
    """Without an encoding, the size of the constraint chooses one."""
    if encoding is not None and encoding not in COUNTERS:
        raise unknown_choice("encoding", encoding, COUNTERS)
    n = len(literals)
    if k < 0:
        build.add()
    elif k == 0:
        for literal in literals:
            build.add(-literal)
    elif k == n - 1:
        build.add_clause([-literal for literal in literals])
    elif k < n:
        counter = COUNTERS[encoding] if encoding else _fitting_counter(n, k)
        build.reserve(*counter.size(n, k))
        for term in counter.exceeding(build, literals, k):
            build.add_clause([-literal for literal in term])


def at_least(
    build: ClauseBuilder, literals: Sequence[int], k: int, encoding: str | None = None
) -> None:
    at_most(build, [-literal for literal in literals], len(literals) - k, encoding)


def exactly(
    build: ClauseBuilder, literals: Sequence[int], k: int, encoding: str | None = None
) -> None:
    at_most(build, literals, k, encoding)
    at_least(build, literals, k, encoding)

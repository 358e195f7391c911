"""At most or at least k of some literals.

Each counter is a module that fits `Counter`. The clauses can be satisfied by some values of the
fresh variables exactly when the bound holds.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Protocol

from ...core.errors import InputError, unknown_choice
from ..builder import ClauseBuilder
from . import adder, at_most_one, network, sequential, totalizer
from .at_most_one import AT_MOST_ONE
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
ENCODINGS = (*COUNTERS, *AT_MOST_ONE)
# Unary counters propagate better than the adder, and are worth this many literals.
_AFFORDABLE = 3_000_000


@lru_cache(1024)
def _fitting_counter(n: int, k: int) -> Counter:
    unary: tuple[Counter, ...] = totalizer, network
    return next((counter for counter in unary if counter.size(n, k)[1] <= _AFFORDABLE), adder)


def at_most(
    build: ClauseBuilder,
    literals: Sequence[int],
    k: int,
    encoding: str | None = None,
    unless: Sequence[int] = (),
) -> None:
    """Without an encoding, the size chooses one. A true literal of `unless` lifts the bound."""
    if encoding is not None and encoding not in ENCODINGS:
        raise unknown_choice("encoding", encoding, ENCODINGS)
    n = len(literals)
    terms: Terms = ()
    if k < 0:
        terms = [()]
    elif k == 0:
        terms = zip(literals)
    elif k == n - 1:
        terms = [literals]
    elif k == 1 < n and encoding not in COUNTERS:
        encoding = encoding or at_most_one.fitting(n)
        build.reserve(*at_most_one.size(encoding, n))
        terms = AT_MOST_ONE[encoding](build, literals)
    elif k < n:
        if encoding in AT_MOST_ONE:
            raise InputError(f"{encoding} encodes only at most one, and this is {k} of {n}")
        counter = COUNTERS[encoding] if encoding else _fitting_counter(n, k)
        build.reserve(*counter.size(n, k))
        terms = counter.exceeding(build, literals, k)
    build.forbid(terms, unless)


def at_least(
    build: ClauseBuilder, literals: Sequence[int], k: int, encoding: str | None = None
) -> None:
    at_most(build, [-literal for literal in literals], len(literals) - k, encoding)


def exactly(
    build: ClauseBuilder, literals: Sequence[int], k: int, encoding: str | None = None
) -> None:
    at_most(build, literals, k, encoding)
    at_least(build, literals, k, encoding)

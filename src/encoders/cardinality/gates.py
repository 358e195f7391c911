"""What a counter is built from. The same counter then gives clauses, or gates of a formula."""

from collections.abc import Iterable, Sequence
from typing import Protocol

# A disjunction of conjunctions of literals.
Terms = Iterable[Sequence[int]]


class Gates(Protocol):
    def any_of(self, terms: Terms) -> int:
        """A literal that is true if any term is. As clauses, it may be true otherwise too."""

    def sum_and_carry(self, bits: Sequence[int]) -> tuple[int, int]:
        """Of two or three bits, exactly."""

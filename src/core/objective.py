"""What an assignment costs."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from .result import Values
from .sums import positive_terms


@dataclass(frozen=True)
class Objective:
    """The offset plus the weights of the true literals, which is to be made least.

    Weights are positive, and no variable has two. To maximise a sum, minimise its negation.
    """

    weights: Mapping[int, int]
    offset: int = 0

    @classmethod
    def of(cls, terms: Iterable[tuple[int, int]], offset: int = 0) -> "Objective":
        """From literals with any whole weights, repeated or not."""
        weights, constant = positive_terms(terms)
        return cls(weights, offset + constant)

    def cost(self, values: Values) -> int:
        paid = (w for literal, w in self.weights.items() if values[abs(literal)] == (literal > 0))
        return self.offset + sum(paid)

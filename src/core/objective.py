"""What an assignment costs."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from .result import Values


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
        totals: Counter[int] = Counter()
        for literal, weight in terms:
            totals[abs(literal)] += weight if literal > 0 else -weight
            offset += weight * (literal < 0)
        weights = {v if total > 0 else -v: abs(total) for v, total in totals.items() if total}
        return cls(weights, offset + sum(total for total in totals.values() if total < 0))

    def cost(self, values: Values) -> int:
        paid = (w for literal, w in self.weights.items() if values[abs(literal)] == (literal > 0))
        return self.offset + sum(paid)

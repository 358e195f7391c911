"""The clauses that a part's proof must refute, built from the certificate alone.

A variable is a term's number plus one. Under any hitting set, give each clique's and each count's
variable its plain meaning: that satisfies every clause but the last. So if the clauses are refuted,
each core has a true term, and the shares add up to a lower bound.
"""

from array import array
from collections.abc import Iterable, Sequence
from itertools import combinations

from ..core.cnf import CNF
from ..core.graph import Graph, sets_of
from .reduction_log import require


class PartFormula:
    def __init__(self, graph: Graph, cliques: Iterable[tuple[list[int], int]]) -> None:
        self.bound = 0
        # By term, the weight that has not been shared out.
        self.weights = list(graph.each_weight())
        self._literals = array("i", [v + 1 for members in sets_of(graph) for v in (*members, -1)])
        pairs = {tuple(members) for members in sets_of(graph)}
        for members, share in cliques:
            require(
                pairs.issuperset(combinations(sorted(members), 2)),
                "a clique has vertices that are not joined",
            )
            self._take(members, share, graph.order)
            self.bound += share * (len(members) - 1)
            self.weights.append(share)
            self._add(*(-v - 1 for v in members), len(self.weights))
        self._used = len(self.weights)

    def cnf(self) -> CNF:
        return CNF.from_flat(self._literals[:], self._used)

    def add_cores(self, cores: Sequence[tuple[list[int], int, int]]) -> list[int]:
        """Returns a variable for each, which says that it has no true term."""
        require(
            all(0 <= counts < len(terms) for terms, _, counts in cores),
            "a core has too many counts",
        )
        self._used += sum(counts for _, _, counts in cores)
        cases = []
        for terms, share, counts in cores:
            self._take(terms, share, len(self.weights))
            self.bound += share
            literals = [term + 1 for term in terms]
            first = len(self.weights) + 1
            self.weights += [share] * counts
            if counts:
                self._count(literals, counts + 1, [self._fresh(), *range(first, first + counts)])
            cases.append(self._fresh())
            self._add(cases[-1], *literals)
            for literal in literals:
                self._add(-cases[-1], -literal)
        self._add(*cases)
        return cases

    def _take(self, terms: list[int], share: int, known: int) -> None:
        require(
            terms and len(set(terms)) == len(terms) and 0 <= min(terms) <= max(terms) < known,
            "a term is unknown, or there twice",
        )
        require(
            0 < share <= min(self.weights[term] for term in terms),
            "a share is more than its terms weigh",
        )
        for term in terms:
            self.weights[term] -= share

    def _count(self, literals: list[int], cap: int, outputs: list[int] | None = None) -> list[int]:
        """Variables of which the i-th is true if more than i of the literals are."""
        if len(literals) == 1:
            return literals
        half = len(literals) // 2
        left, right = self._count(literals[:half], cap), self._count(literals[half:], cap)
        outputs = outputs or [self._fresh() for _ in literals[:cap]]
        for i in range(len(left) + 1):
            for j in range(i == 0, min(len(right), len(outputs) - i) + 1):
                self._add(
                    *(-side[n - 1] for side, n in ((left, i), (right, j)) if n), outputs[i + j - 1]
                )
        return outputs

    def _fresh(self) -> int:
        self._used += 1
        return self._used

    def _add(self, *literals: int) -> None:
        self._literals.extend((*literals, 0))

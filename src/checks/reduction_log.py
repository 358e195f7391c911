"""Replays reduction steps on a graph, each by its rule's definition.

After every step, the original's lightest cover weighs at least `paid` plus that of the rest.
"""

from collections.abc import Iterable
from itertools import combinations

from ..core.graph import Graph


class BrokenLink(Exception):
    """A part of a certificate does not hold."""


def require(holds: object, flaw: str) -> None:
    if not holds:
        raise BrokenLink(flaw)


class Replay:
    def __init__(self, graph: Graph) -> None:
        self.around = dict(enumerate(graph.neighbours()))
        self.weights = list(graph.each_weight())
        self.paid = 0
        # Other steps change what a vertex stands for, so loops count only before them.
        self._looped = set(graph.loops())

    def apply(self, rule: str, vertices: list[int]) -> None:
        require(
            vertices and all(v in self.around for v in vertices), "it names a vertex that is gone"
        )
        rules = self._loop, self._simplicial, self._fold, self._wedge, self._unconfined, self._crown
        by_name = {method.__name__[1:]: method for method in rules}
        require(rule in by_name, "there is no such rule")
        if rule != "loop":
            self._looped.clear()
        by_name[rule](*vertices)

    def _weight(self, vertices: Iterable[int]) -> int:
        return sum(self.weights[vertex] for vertex in vertices)

    def _remove(self, vertex: int, is_covered: bool = False) -> None:
        self.paid += self.weights[vertex] * is_covered
        for other in self.around.pop(vertex):
            self.around[other].remove(vertex)

    def _loop(self, vertex: int, *others: int) -> None:
        require(vertex in self._looped and not others, "the vertex has no loop")
        self._remove(vertex, True)

    def _simplicial(self, vertex: int, *clique: int) -> None:
        """An independent set has the vertex or one neighbour, which gains only its excess."""
        require(sorted(clique) == sorted(self.around[vertex]), "those are not its neighbours")
        require(all(u in self.around[v] for u, v in combinations(clique, 2)), "they are no clique")
        self._remove(vertex)
        for other in clique:
            if self.weights[other] <= self.weights[vertex]:
                self._remove(other, True)
            else:
                self.weights[other] -= self.weights[vertex]
                self.paid += self.weights[vertex]

    def _wedge(self, centre: int, *pair: int) -> None:
        """The lighter neighbour beats the centre only together with the other."""
        light, heavy = self._open_pair(centre, pair)
        require(
            self.weights[light] <= self.weights[centre] < self.weights[heavy],
            "the weights do not fit",
        )
        self._join(centre, light, heavy)

    def _fold(self, centre: int, *pair: int) -> None:
        """The two neighbours beat the centre only together."""
        kept, merged = self._open_pair(centre, pair)
        heavier = max(self.weights[kept], self.weights[merged])
        require(heavier <= self.weights[centre] < self._weight(pair), "the weights do not fit")
        self._join(centre, kept, merged)
        self.weights[kept] += self.weights[merged]
        self._remove(merged)

    def _open_pair(self, centre: int, pair: tuple[int, ...]) -> tuple[int, int]:
        require(
            len(pair) == 2 and sorted(pair) == sorted(self.around[centre]),
            "those are not its two neighbours",
        )
        require(pair[0] not in self.around[pair[1]], "its neighbours are joined")
        return pair[0], pair[1]

    def _join(self, centre: int, heir: int, giver: int) -> None:
        self._remove(centre, True)
        self.weights[giver] -= self.weights[centre]
        for other in self.around[giver]:
            self.around[other].add(heir)
            self.around[heir].add(other)

    def _unconfined(self, vertex: int, *rivals: int) -> None:
        """If each heaviest independent set held the vertex, it would hold more, till that fails."""
        held, rim = {vertex}, set(self.around[vertex])
        require(rivals, "it has no witness")
        for number, rival in enumerate(rivals, 1):
            spare = self.weights[rival] - self._weight(self.around[rival] & held)
            require(
                rival in rim and spare >= 0, "a witness cannot replace its neighbours in the set"
            )
            outside = self.around[rival] - rim - held
            if number == len(rivals):
                require(
                    self._weight(outside) <= spare,
                    "the last witness has neighbours that outweigh it",
                )
            else:
                require(len(outside) == 1, "a witness has not just one neighbour outside")
                held |= outside
                rim |= self.around[min(outside)]
        self._remove(vertex, True)

    def _crown(self, *pairs: int) -> None:
        """An independent set, each with its own neighbour that is no heavier, and no others."""
        free, covered = pairs[::2], set(pairs[1::2])
        require(
            len(set(pairs)) == len(pairs) == 2 * len(free), "its vertices are not in distinct pairs"
        )
        for vertex, partner in zip(free, pairs[1::2], strict=True):
            is_matched = (
                partner in self.around[vertex] and self.weights[partner] <= self.weights[vertex]
            )
            require(is_matched and self.around[vertex] <= covered, "it is no crown")
        for vertex in pairs:
            self._remove(vertex, vertex in covered)

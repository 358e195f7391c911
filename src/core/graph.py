"""An undirected graph over the vertices 0 to n - 1, with the user's label for each."""

from array import array
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from .edges import distinct_edges
from .flat import IntArray

Edge = tuple[int, int]


@dataclass(frozen=True)
class Numbering(Sequence[Any]):
    """The labels "1", "2", ..., which take no memory however many a header claims."""

    numbers: range

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, index: Any) -> Any:
        picked = self.numbers[index]
        return Numbering(picked) if isinstance(picked, range) else str(picked)


class Graph:
    """Repeated edges count once, whatever their direction. Loops are kept.

    The edges are pairs, or a flat array with the two ends of each in turn.
    """

    def __init__(self, labels: Sequence[Hashable] | int, edges: Iterable[Edge] | IntArray) -> None:
        self.labels = Numbering(range(1, labels + 1)) if isinstance(labels, int) else labels
        self.order = len(self.labels)
        ends = edges if isinstance(edges, array) else array("i", chain.from_iterable(edges))
        self.ends = distinct_edges(ends)

    @property
    def size(self) -> int:
        return len(self.ends) // 2

    def edges(self) -> Iterator[Edge]:
        return zip(self.ends[0::2], self.ends[1::2], strict=True)

    def loops(self) -> list[int]:
        return [u for u, v in self.edges() if u == v]

    def neighbours(self) -> list[set[int]]:
        """For each vertex, the other vertices next to it."""
        around: list[set[int]] = [set() for _ in range(self.order)]
        for u, v in self.edges():
            if u != v:
                around[u].add(v)
                around[v].add(u)
        return around

    def names(self) -> list[str]:
        """The labels as distinct strings."""
        names = [str(label) for label in self.labels]
        return names if len(set(names)) == len(names) else [repr(label) for label in self.labels]

    def induced(self, vertices: Sequence[int]) -> "Graph":
        """The subgraph on `vertices`, which become its labels."""
        index = {vertex: place for place, vertex in enumerate(vertices)}
        kept = ((index[u], index[v]) for u, v in self.edges() if u in index and v in index)
        return Graph(vertices, kept)

    def complement(self) -> "Graph":
        """Joins the distinct vertices that this graph does not."""
        pairs = (
            (u, v)
            for u, around in enumerate(self.neighbours())
            for v in range(u + 1, self.order)
            if v not in around
        )
        return Graph(self.labels, pairs)


@dataclass(frozen=True)
class GraphQuestion:
    """A graph problem as it was put to an encoder."""

    problem: str
    graph: Graph
    k: int | None

"""An undirected graph over the vertices 0 to n - 1, with the user's label for each."""

from array import array
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from .arrays import IntArray
from .budget import checkpoint
from .edges import distinct_edges, induced_edges, looped_vertices, missing_edges, neighbour_lists
from .text import distinct_names

Edge = tuple[int, int]

_BATCH = 1 << 16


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
        return chain.from_iterable(map(self._batch_of_edges, range(0, len(self.ends), _BATCH)))

    def _batch_of_edges(self, start: int) -> Iterator[Edge]:
        checkpoint()
        ends = iter(self.ends[start : start + _BATCH])
        return zip(ends, ends, strict=True)

    def loops(self) -> list[int]:
        return looped_vertices(self.ends)

    def without_loops(self) -> "Graph":
        return Graph(self.labels, ((u, v) for u, v in self.edges() if u != v))

    def adjacency(self) -> tuple[IntArray, IntArray]:
        """The neighbours of v are `targets[starts[v]:starts[v + 1]]`, ascending, without loops."""
        return neighbour_lists(self.ends, self.order)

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
        return distinct_names(self.labels)

    def induced(self, vertices: Sequence[int]) -> "Graph":
        """The subgraph on `vertices`, which become its labels."""
        return Graph(vertices, induced_edges(self.ends, vertices))

    def complement(self) -> "Graph":
        """Joins the distinct vertices that this graph does not."""
        return Graph(self.labels, missing_edges(self.ends, self.order))


@dataclass(frozen=True)
class GraphQuestion:
    """A graph problem as it was put to an encoder."""

    problem: str
    graph: Graph
    k: int | None

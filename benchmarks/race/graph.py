"""The corpus's graphs and hypergraphs: reading, shuffling, writing, and the worth of a solution."""

from collections.abc import Iterator
from itertools import combinations, pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple, Self

from .cnf import reordered


class Graph(NamedTuple):
    """The vertices are 1 to `order`. The worth of what is no solution is None."""

    order: int
    edges: list[list[int]]
    weights: dict[int, int]
    is_hypergraph: bool = False

    @classmethod
    def read(cls, path: Path) -> Self:
        """METIS, Matrix Market and TSPLIB by their suffix; else DIMACS or PACE."""
        lines = path.read_text(errors="replace").splitlines()
        rows = [line.split() for line in lines if not line.startswith(("c", "%"))]
        if path.suffix == ".graph":
            edges = [[u, int(v)] for u, row in enumerate(rows[1:], 1) for v in row if u < int(v)]
            return cls(int(rows[0][0]), edges, {})
        order = int(rows.pop(0)[0]) if path.suffix == ".mtx" else 0
        edges, weights, is_hypergraph = [], {}, False
        for row in rows:
            match row:
                case ["p", kind, declared, *_]:
                    order, is_hypergraph = int(declared), kind == "hs"
                case ["DIMENSION" | "DIMENSION:", *_, declared]:
                    order = int(declared)
                case ["n", vertex, weight]:
                    weights[int(vertex)] = int(weight)
                case ["e", u, v, *_]:
                    edges.append([int(u), int(v)])
                case [first, *_] if first.isdigit():
                    edges.append(list(map(int, row)))
        return cls(order, edges, weights, is_hypergraph)

    @property
    def vertices(self) -> range:
        return range(1, self.order + 1)

    def shuffled(self, chance: Random) -> Self:
        image = [0, *reordered(self.vertices, chance)]
        edges = (reordered((image[v] for v in edge), chance) for edge in self.edges)
        weights = {image[vertex]: weight for vertex, weight in self.weights.items()}
        return self._replace(edges=reordered(edges, chance), weights=weights)

    def lines(self) -> Iterator[str]:
        kind, mark = ("hs", "") if self.is_hypergraph else ("edge", "e ")
        yield f"p {kind} {self.order} {len(self.edges)}\n"
        yield from (f"n {vertex} {weight}\n" for vertex, weight in sorted(self.weights.items()))
        yield from (f"{mark}{' '.join(map(str, edge))}\n" for edge in self.edges)

    def arcs(self) -> set[tuple[int, int]]:
        return {arc for u, v in self.edges if u != v for arc in ((u, v), (v, u))}

    def neighbourhoods(self) -> Self:
        """The hypergraph whose hitting sets are this graph's dominating sets."""
        closed = [[vertex] for vertex in self.vertices]
        for u, v in sorted(self.arcs()):
            closed[u - 1].append(v)
        return self._replace(edges=closed, is_hypergraph=True)

    def hitting_set(self, solution: list[int]) -> int | None:
        """Of a graph, this is a vertex cover."""
        chosen = set(solution)
        if any(map(chosen.isdisjoint, self.edges)):
            return None
        return sum(self.weights.get(vertex, 1) for vertex in chosen)

    def with_usual_weights(self) -> Self:
        """Those of Pullan (2008), which most papers give to an unweighted graph."""
        return self._replace(weights={vertex: vertex % 200 + 1 for vertex in self.vertices})

    def dominating_set(self, solution: list[int]) -> int | None:
        return self.neighbourhoods().hitting_set(solution)

    def clique(self, solution: list[int]) -> int | None:
        is_clique = self.arcs().issuperset(combinations(solution, 2))
        return len(solution) if is_clique and set(solution) <= set(self.vertices) else None

    def weighted_clique(self, solution: list[int]) -> int | None:
        return self.clique(solution) and sum(self.weights.get(vertex, 1) for vertex in solution)

    def coloring(self, colours: list[int]) -> int | None:
        if len(colours) != self.order:
            return None
        is_proper = all(colours[u - 1] != colours[v - 1] for u, v in self.edges)
        return len(set(colours)) if is_proper else None

    def cycle(self, tour: list[int]) -> str | None:
        is_closed = self.arcs().issuperset(pairwise(tour + tour[:1]))
        return "SAT" if is_closed and sorted(tour) == list(self.vertices) else None

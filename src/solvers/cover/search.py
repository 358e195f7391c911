"""Minimum vertex cover: reduce, split into components, search those, and lift the result."""

from collections import deque
from typing import cast

from ...core.graph import Graph
from ..interface import Settings
from ..optimizer import Optimizer
from .portfolio import Portfolio
from .reductions import reduce


class CoverSearch(Optimizer[list[int]]):
    def __init__(self, graph: Graph, solver: str, settings: Settings, offset: int = 0) -> None:
        """A cover costs its size plus `offset`."""
        # Isolated vertices are in no minimum cover, and a header may claim any number of them.
        self._touched = sorted(set(graph.ends)) if graph.order > len(graph.ends) else None
        if self._touched is not None:
            graph = graph.induced(self._touched)
        self._kernel = reduce(graph, settings.budget)
        self._parts = [Portfolio(part, solver, settings) for part in self._kernel.components()]
        self._open = deque(part for part in self._parts if not part.is_finished())
        offset += self._kernel.decided()
        self.lower = offset + sum(part.lower for part in self._parts)
        self.upper = offset + sum(part.upper for part in self._parts)

    def advance(self, ticks: int) -> None:
        part = self._open.popleft()
        lower, upper = part.lower, part.upper
        part.target = None if self.target is None else int(self.target - (self.lower - lower))
        part.advance(ticks)
        self.lower, self.upper = self.lower + part.lower - lower, self.upper + part.upper - upper
        if part.lower < part.upper:
            self._open.append(part)

    def best(self) -> list[int]:
        chosen = (part.graph.labels[vertex] for part in self._parts for vertex in part.best())
        cover = self._kernel.lift(cast(list[int], list(chosen)))
        return cover if self._touched is None else [self._touched[vertex] for vertex in cover]

    def kernels(self) -> list[tuple[Graph, int]]:
        """Each component that the reductions leave, and the proven bound on its cover."""
        return [(part.graph, int(part.lower)) for part in self._parts]


class IndependentSetSearch(CoverSearch):
    """What a cover leaves out. A set costs minus its size."""

    def __init__(self, graph: Graph, solver: str, settings: Settings) -> None:
        super().__init__(graph, solver, settings, -graph.order)
        self._order = graph.order

    def best(self) -> list[int]:
        covered = set(super().best())
        return [vertex for vertex in range(self._order) if vertex not in covered]

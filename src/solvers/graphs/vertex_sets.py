"""Any problem that asks for a set of vertices: a first answer from above, and cores from below."""

import math

from ...core.graph import Graph
from ...encoders.graph_problem import GraphProblem
from ..interface import Settings
from ..optimize.core_guided import CoreGuided
from ..optimizer import Optimizer
from .greedy import Start


class VertexSetSearch(Optimizer[list[int]]):
    def __init__(
        self, problem: GraphProblem, graph: Graph, settings: Settings, start: Start
    ) -> None:
        self._problem, self._graph, self._settings = problem, graph, settings
        self._answer, self.lower = start
        self.upper = math.inf if self._answer is None else problem.cost(self._answer)
        self._cores: CoreGuided | None = None

    def best(self) -> list[int] | None:
        return self._answer

    def advance(self, ticks: int) -> None:
        if self._cores is None:
            self._cores = CoreGuided(self._problem.with_objective(self._graph), self._settings)
        self._cores.advance(ticks)
        if self._cores.upper < self.upper and (model := self._cores.best()):
            self._answer = self._problem.decode(self._graph, 0, model)
            self.upper = self._cores.upper
        self.lower = max(self.lower, self._cores.lower)

"""The largest independent set of one connected kernel, by three methods in turn.

Local search raises the lower bound. Core-guided SAT lowers the upper one from a clique partition,
and wins where that partition is nearly tight. Branch and bound wins on small kernels where it is
not. The method that looks weaker keeps a small share of the work.
"""

from collections.abc import Generator

from ...core.graph import Graph
from ...encoders.builder import ClauseBuilder
from ...encoders.cliques import clique_partition
from ...encoders.problems.vertex_cover import add_edges, whole_cliques
from ...solvers.cover.annealing import Annealer
from ...solvers.cover.branch import MOST_VERTICES, BranchAndBound
from ...solvers.interface import SLICE, Settings
from .cores import CoreSearch

_TINY = 60
_LARGEST_BRANCHED = 1500
# The partition's excess over the best known set, beyond which branching is the better bet.
_LOOSE = 1.12
_MINOR_SHARE = 0.08


class Component:
    def __init__(self, graph: Graph, solver: str, settings: Settings) -> None:
        self.graph = graph
        self._solver, self._settings = solver, settings
        self._annealer = Annealer(graph, settings.seed)
        self.best = self._annealer.independent_set()
        # No independent set is larger.
        self.ceiling = graph.order - (graph.size > 0)
        self._needed = 0
        self._turns = self._search()

    @property
    def is_solved(self) -> bool:
        return len(self.best) >= self.ceiling

    def advance(self, needed: int) -> None:
        """One turn. A set smaller than `needed` is of no interest."""
        self._needed = needed
        next(self._turns)
        if self.is_solved:
            self._turns.close()

    def _search(self) -> Generator[None, None, None]:
        order = self.graph.order
        may_branch = self._solver == "branch" or (
            self._solver == "auto" and order <= _LARGEST_BRANCHED
        )
        brancher = BranchAndBound(self.graph) if may_branch and order <= MOST_VERTICES else None
        if brancher and order <= _TINY:
            self._branch(brancher, SLICE)
            yield
        cliques = clique_partition(self.graph, min(40_000 * order, 20_000_000))
        self.ceiling = min(self.ceiling, len(cliques))
        self._anneal(min(2000 * order, SLICE))
        yield
        cores = None if self._solver == "branch" else self._core_search(cliques)
        while True:
            is_loose = brancher is not None and len(cliques) > _LOOSE * len(self.best)
            if brancher:
                self._branch(brancher, int(SLICE * (1 if is_loose or not cores else _MINOR_SHARE)))
                yield
            if cores:
                cores.advance(int(SLICE * (_MINOR_SHARE if is_loose else 1)))
                self.ceiling = min(self.ceiling, len(cliques) - cores.cost)
                if cores.model is not None:
                    self.best = [v for v in range(order) if not cores.model[v + 1]]
                yield
            self._anneal(int(SLICE * _MINOR_SHARE))
            yield

    def _core_search(self, cliques: list[list[int]]) -> CoreSearch:
        build = ClauseBuilder(self.graph.order)
        covers = range(1, self.graph.order + 1)
        add_edges(build, self.graph, covers)
        wholes = whole_cliques(build, cliques, covers)
        return CoreSearch(build.finish(), wholes, self._settings)

    def _anneal(self, ticks: int) -> None:
        self._annealer.advance(ticks, self.ceiling)
        if self._annealer.best_size > len(self.best):
            self.best = self._annealer.independent_set()

    def _branch(self, brancher: BranchAndBound, ticks: int) -> None:
        to_beat = max(len(self.best), self._needed - 1)
        is_finished = brancher.advance(ticks, to_beat)
        self.best = max(self.best, brancher.found, key=len)
        if is_finished:
            self.ceiling = min(self.ceiling, max(to_beat, len(self.best)))

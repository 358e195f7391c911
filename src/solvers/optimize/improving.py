"""Solution-improving search: ask for a model that is cheaper than the best, near the best.

The objective is one sum inside the engine, so a new bound costs nothing and all that was learned
stays. Costly literals are tried false, and the others as in the best model (Nadel, 2019).
"""

from array import array

from ...core.cnf import CNF
from ...core.result import UNSET, Status
from ..incremental import implications, incremental_solver
from ..interface import Settings
from .search import ModelSearch


class Improving(ModelSearch):
    """Needs weights that add up to less than MACHINE_SUM."""

    def __init__(self, cnf: CNF, settings: Settings) -> None:
        super().__init__(cnf, settings)
        self._engine = incremental_solver(cnf, settings)
        self._most = self.objective.offset + sum(self.objective.weights.values())
        if self.objective.weights:
            self._implied = self._implied_costs()
            self._sum = self._engine.add_sum(self.objective.at_most(self._most))
            self._advise()

    def statistics(self) -> dict[str, int]:
        return {"conflicts": self._engine.statistics()["conflicts"]}

    def advance(self, ticks: int) -> None:
        engine, limit = self._engine, self.work + ticks
        while self.work < limit and not self.is_finished() and not self.settings.budget.exhausted():
            if self.upper <= self._most:
                engine.tighten(self._sum, self._most - int(self.upper) + 1)
                self._most = int(self.upper) - 1
                while self._implied and self._implied[-1][0] > self._most:
                    engine.add(array("i", [-self._implied.pop()[1], 0]))
                self._advise()
            before = engine.work()
            status = engine.advance(limit - self.work)
            self.work += 100 + engine.work() - before
            if status is Status.SAT:
                self.offer(engine.model())
            elif status is Status.UNSAT:
                self.raise_lower()

    def _implied_costs(self) -> list[tuple[int, int]]:
        """What a model with each costly literal costs at least, where that implies others.

        The sum alone cannot see that, as when an integer is counted in unary.
        """
        weights, costs = self.objective.weights, []
        for literal, implied in implications(self._engine, weights):
            if len(paid := [weights[other] for other in implied if other in weights]) > 1:
                costs.append((self.objective.offset + sum(paid), literal))
        return sorted(costs)

    def _advise(self) -> None:
        values = bytearray(self.model or b"").ljust(self.cnf.num_vars + 1, bytes([UNSET]))
        for literal in self.objective.weights:
            values[abs(literal)] = literal < 0
        self._engine.advise(values)
        self.work += len(values) + 4 * len(self.objective.weights)

"""Chooses engines by the formula's structure, and interleaves them on one core.

Clause learning wins wherever there is structure. On random formulas local search finds models
sooner, and look-ahead refutes sooner as long as the variables are few. A formula that is hard with
very few variables tends to be a counting argument, where learning does not pay for itself. Clause
learning always keeps a share, so a wrong guess costs a constant factor. Shares are counted work,
so runs repeat.
"""

from collections.abc import Callable
from itertools import islice

from ..core.cnf import CNF
from ..core.flat import width_counts
from ..core.result import SolverOutput, Status, Values
from .cdcl.solver import Cdcl
from .interface import SLICE, Engine, Settings, run_engine
from .options import resolved
from .walk import Walker

_WIDEST_RANDOM = 9
_SAMPLE = 5000
_MOST_LOOKAHEAD_VARIABLES = 1000
_VERY_FEW_VARIABLES = 200


def solve(cnf: CNF, settings: Settings) -> SolverOutput:
    def cdcl(shares_proof: bool) -> Engine:
        engine = Cdcl(settings, shares_proof)
        engine.add(cnf.literals, cnf.num_vars)
        return engine

    def lookahead() -> Engine:
        from .dpll.search import Dpll

        return Dpll(cnf, settings)

    if not looks_random(cnf):
        if cnf.num_vars > _VERY_FEW_VARIABLES:
            return run_engine(cdcl(False), settings.budget)
        both = _Interleaving([(lambda: cdcl(True), 1), (lookahead, 2)])
        return run_engine(both, settings.budget)
    is_small = cnf.num_vars <= _MOST_LOOKAHEAD_VARIABLES
    shares: list[tuple[Callable[[], Engine], float]] = []
    if resolved(settings.options)["walk"]:
        shares.append(
            (lambda: Walker(cnf.literals, cnf.num_vars, settings.seed), 0.3 if is_small else 1)
        )
    if is_small:
        shares.append((lookahead, 1))
    shares.append((lambda: cdcl(is_small), 0.05 if is_small else 0.3))
    return run_engine(_Interleaving(shares), settings.budget)


def looks_random(cnf: CNF) -> bool:
    """Nearly all clauses have one width, and few share their variables as a gate's clauses do."""
    widths = width_counts(cnf.literals, _WIDEST_RANDOM + 1)
    if max(widths[3 : _WIDEST_RANDOM + 1]) <= 0.95 * sum(widths[2:]):
        return False
    scopes = [frozenset(map(abs, clause)) for clause in islice(cnf, _SAMPLE)]
    return len(set(scopes)) >= 0.9 * len(scopes)


class _Interleaving:
    """Engines in turn. Each is built at its first turn, which an easy formula never reaches."""

    def __init__(self, shares: list[tuple[Callable[[], Engine], float]]) -> None:
        self._shares = shares
        self._engines: list[Engine] = []
        self._turn = -1

    def advance(self, ticks: int = SLICE) -> Status:
        self._turn = (self._turn + 1) % len(self._shares)
        build, share = self._shares[self._turn]
        if self._turn == len(self._engines):
            self._engines.append(build())
        return self._engines[self._turn].advance(int(share * ticks))

    def model(self) -> Values:
        return self._engines[self._turn].model()

    def statistics(self) -> dict[str, int]:
        totals: dict[str, int] = {}
        for engine in self._engines:
            for name, count in engine.statistics().items():
                totals[name] = totals.get(name, 0) + count
        return totals

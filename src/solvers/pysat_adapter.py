"""PySAT's solvers, as the oracle and as back ends. No solver of ours calls this module.

MiniSat and Glucose can be interrupted, so they run in a thread. CaDiCaL and Kissat cannot, so
they run in a process that can be ended.
"""

import marshal
import signal
import sys
import threading
from array import array
from collections.abc import Sequence
from functools import partial
from typing import Any

from ..core.budget import Budget, shielded
from ..core.cnf import CNF
from ..core.errors import CnfkitError
from ..core.flat import renumber
from ..core.result import UNSET, SolverOutput, Status, Values
from .interface import Settings, Solve

_NAMES = {
    "minisat": "minisat22",
    "glucose": "glucose42",
    "cadical": "cadical195",
    "kissat": "kissat404",
}
_INTERRUPTIBLE = ("minisat", "glucose")
_POLL_SECONDS = 0.05

# The verdict (None if there is none), the model and the statistics.
_Answer = tuple[bool | None, list[int], dict[str, int]]


def pysat_solver(name: str) -> Solve:
    return partial(_solve, name)


def minisat_accepts(cnf: CNF, values: Values, budget: Budget) -> bool | None:
    """Whether MiniSat finds the clauses satisfiable under the assignment as assumptions."""
    literals, originals = renumber(cnf.literals)
    assumptions = [
        dense if values[variable] else -dense
        for dense, variable in enumerate(originals)
        if dense and values[variable] != UNSET
    ]
    return _in_thread("minisat", CNF.from_flat(literals), budget, assumptions)[0]


def _solve(name: str, cnf: CNF, settings: Settings) -> SolverOutput:
    # Dense numbers, since PySAT allocates for every variable below the highest.
    literals, originals = renumber(cnf.literals)
    run = _in_thread if name in _INTERRUPTIBLE else _in_process
    verdict, model, stats = run(name, CNF.from_flat(literals), settings.budget)
    if not verdict:
        return SolverOutput(Status.UNKNOWN if verdict is None else Status.UNSAT, stats=stats)
    values = bytearray(cnf.num_vars + 1)
    for literal in model[: len(originals) - 1]:
        values[originals[abs(literal)]] = literal > 0
    return SolverOutput(Status.SAT, values, stats)


def _new_solver(name: str) -> Any:
    from pysat.solvers import Solver

    return Solver(name=_NAMES[name])


def _in_thread(name: str, cnf: CNF, budget: Budget, assumptions: Sequence[int] = ()) -> _Answer:
    with _new_solver(name) as solver:
        for number, clause in enumerate(cnf):
            if number % 50_000 == 0 and budget.exhausted():
                return None, [], {}
            solver.add_clause(clause)
        verdicts: list[bool | None] = []
        finished = threading.Event()

        def search() -> None:
            try:
                verdicts.append(solver.solve_limited(assumptions, expect_interrupt=True))
            finally:
                finished.set()

        threading.Thread(target=search).start()
        try:
            while not finished.wait(_POLL_SECONDS) and not budget.exhausted():
                budget.report({})
        finally:
            # The solver must not be freed while its thread runs.
            with shielded():
                solver.interrupt()
                finished.wait()
        verdict = verdicts[0] if verdicts else None
        return verdict, (solver.get_model() or []) if verdict else [], solver.accum_stats()


def _in_process(name: str, cnf: CNF, budget: Budget) -> _Answer:
    from .process import run_process

    done = run_process([sys.executable, "-P", "-m", __name__, name], budget, cnf.literals.tobytes())
    # It shares our limit on processor time, and a scheduler signals every process of a job.
    if done.status in (None, -signal.SIGXCPU, -signal.SIGTERM):
        return None, [], {}
    if done.status:
        last_words = done.errors.decode(errors="replace").strip().rpartition("\n")[2]
        raise CnfkitError(f"PySAT's {name} ended with status {done.status}: {last_words}")
    # The solver's own remarks may come before the answer.
    return marshal.loads(bytes.fromhex(done.output.rpartition(b"\n")[2].decode()))


def _serve(name: str) -> None:
    """The child's side of `_in_process`."""
    cnf = CNF.from_flat(array("i", sys.stdin.buffer.read()))
    with _new_solver(name) as solver:
        for clause in cnf:
            solver.add_clause(clause)
        verdict = solver.solve()
        # Kissat's wrapper keeps no statistics.
        stats = {} if name == "kissat" else solver.accum_stats()
        answer = verdict, (solver.get_model() or []) if verdict else [], stats
    sys.stdout.write("\n" + marshal.dumps(answer).hex())


if __name__ == "__main__":
    _serve(sys.argv[1])

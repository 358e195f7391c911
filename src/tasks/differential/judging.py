"""Rules on each solver's answer. MiniSat is asked, but only a model or a checked proof convicts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from time import perf_counter

from ...checks.models import clause_fault
from ...core.budget import Budget
from ...core.cnf import CNF
from ...core.result import Status
from ...formats.solution import Claim
from ...solvers.interface import Settings
from ...solvers.pysat_adapter import minisat_accepts
from ..solving import Request, solve_cnf
from .contestants import Builtin, Contestant, Mishap, Ruling

# The oracle gets this long even where the contestants get less.
_LEAST_ORACLE_SECONDS = 10.0


@dataclass(frozen=True)
class Finding:
    solver: str
    ruling: Ruling
    detail: str = ""
    said: Status | None = None
    expected: Status | None = None
    seconds: float = 0.0


def assignment_fault(cnf: CNF, claim: Claim) -> str | None:
    return claim.flaw(cnf.num_vars) or clause_fault(cnf, claim.values(cnf.num_vars))


def judge(
    cnf: CNF, contestants: Sequence[Contestant], seconds: float | None, budget: Budget
) -> list[Finding]:
    """A finding for each contestant, and one more if MiniSat itself is shown wrong."""
    runs = []
    for contestant in contestants:
        start = perf_counter()
        runs.append((contestant.run(cnf, budget.part(seconds)), perf_counter() - start))
    court = _Court(cnf, [run for run, _ in runs], seconds, budget)
    findings = []
    for contestant, (run, spent) in zip(contestants, runs, strict=True):
        ruling, detail = run if isinstance(run, Mishap) else court.rule(run)
        said = None if isinstance(run, Mishap) else run.status
        findings.append(Finding(contestant.name, ruling, detail, said, court.truth, spent))
    if court.oracle_says and court.oracle_says is not court.truth:
        detail = "the oracle is contradicted by checked evidence"
        findings.append(
            Finding("minisat", Ruling.WRONG_VERDICT, detail, court.oracle_says, court.truth)
        )
    return findings


class _Court:
    def __init__(
        self, cnf: CNF, runs: list[Claim | Mishap], seconds: float | None, budget: Budget
    ) -> None:
        self._cnf, self._budget = cnf, budget
        self._seconds = None if seconds is None else max(seconds, _LEAST_ORACLE_SECONDS)
        oracle = Builtin("minisat").run(cnf, budget.part(self._seconds))
        self.oracle_says = oracle.status if isinstance(oracle, Claim) else None
        self._claims = [run for run in (*runs, oracle) if isinstance(run, Claim)]

    @cached_property
    def truth(self) -> Status | None:
        offered = [claim for claim in self._claims if claim.literals is not None]
        if any(assignment_fault(self._cnf, claim) is None for claim in offered):
            return Status.SAT
        verdicts = {claim.status for claim in self._claims} - {Status.UNKNOWN}
        if verdicts == {self.oracle_says} == {Status.UNSAT}:
            return Status.UNSAT
        if not verdicts:
            return None
        settings = Settings(self._budget.part(self._seconds))
        settled = solve_cnf(self._cnf, Request(settings=settings, certify=True)).status
        return None if settled is Status.UNKNOWN else settled

    def rule(self, claim: Claim) -> tuple[Ruling, str]:
        if claim.status is Status.UNKNOWN:
            return Ruling.UNDECIDED, "it gave up"
        if self.truth and claim.status is not self.truth:
            evidence = (
                "a model exists" if self.truth is Status.SAT else "a checked proof refutes it"
            )
            return Ruling.WRONG_VERDICT, f"it says {claim.status}, but {evidence}"
        if claim.literals is not None and claim.status is Status.SAT:
            if fault := assignment_fault(self._cnf, claim):
                return Ruling.INVALID_ASSIGNMENT, fault
            values = claim.values(self._cnf.num_vars)
            if minisat_accepts(self._cnf, values, self._budget) is False:
                return Ruling.INVALID_ASSIGNMENT, "MiniSat rejects it as assumptions"
        if self.truth is None:
            return Ruling.UNDECIDED, "neither MiniSat nor a proof settled it in time"
        is_bare = claim.status is Status.SAT and claim.literals is None
        return Ruling.OK, "verdict only: it gave no assignment" if is_bare else ""

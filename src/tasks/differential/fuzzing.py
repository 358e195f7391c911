"""Runs solvers on generated cases until one fails, then shrinks that case and saves it."""

import os
import shlex
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from random import Random

from ...core.budget import Budget, Overdue, shielded
from ...core.cnf import CNF
from ...core.errors import CheckError, InputError
from ...core.result import Status
from ...formats.dimacs_writer import dimacs_chunks
from ...formats.output import write_file
from ...formats.unpacking import display_name
from ...solvers.interface import Settings
from ...solvers.options import OPTIONS
from ...solvers.registry import PROVERS
from ..parallel.running import run_tasks
from ..parallel.workers import Workers
from ..solving import Request, solve_cnf
from .contestants import FAULTS, Builtin, Contestant, Ruling
from .generators import Case, family_of, generate_case
from .judging import Finding, judge
from .shrinking import shrink

_OURS = *PROVERS, "textbook"
# While a hang is shrunk, each try waits only this long, or five times the slowest good run.
_SHORT_WAIT = 0.25


@dataclass(frozen=True)
class Campaign:
    seed: int = 0
    # Without any, our own solvers run with random options, and proofs and encoders are checked.
    contestants: Sequence[Contestant] = ()
    seconds: float | None = 5.0


@dataclass
class Failure:
    number: int
    family: str
    finding: Finding
    cnf: CNF
    # None if the fault is in an encoder or a proof.
    contestant: Contestant | None
    path: str = ""
    replay: str = ""


@dataclass
class Report:
    cases: int = 0
    # The cases on which a solver gave up.
    undecided: int = 0
    failures: list[Failure] = field(default_factory=list)


def random_options(random: Random) -> Mapping[str, int]:
    """Mostly on, and with short intervals so that small formulas reach every technique."""
    longest = random.choice((3, 10, 100))
    return {
        name: int(random.random() < 0.8) if option.highest == 1 else random.randint(1, longest)
        for name, option in OPTIONS.items()
    }


def fuzz(campaign: Campaign, runs: int, folder: str, workers: Workers, budget: Budget) -> Report:
    report = Report()
    slowest = 0.0
    budget.begin("fuzzing")
    with closing(run_tasks(_try_case, campaign, range(runs), workers, budget)) as outcomes:
        for report.failures, findings in outcomes:
            report.cases += 1
            report.undecided += any(f.ruling is Ruling.UNDECIDED for f in findings)
            slowest = max([slowest, *(f.seconds for f in findings if f.ruling is Ruling.OK)])
            budget.report({"cases": report.cases})
            if report.failures:
                break
    for failure in report.failures:
        budget.begin("shrinking")
        with suppress(Overdue):
            _shrink_failure(failure, campaign.seconds, max(_SHORT_WAIT, 5 * slowest), budget)
        with shielded():
            _save(failure, campaign, folder)
    return report


def _try_case(
    campaign: Campaign, number: int, budget: Budget
) -> tuple[list[Failure], list[Finding]]:
    case = generate_case(campaign.seed, number)
    options = random_options(Random(f"options/{campaign.seed}/{number}"))
    contestants = list(campaign.contestants) or [
        Builtin(name, number, options if name in PROVERS else {})
        for name in (*_OURS, *["walk"] * (case.satisfiable is True))
    ]
    findings = judge(case.cnf, contestants, campaign.seconds, budget)
    faults: list[tuple[Finding, Contestant | None]] = [
        (finding, contestant)
        for finding, contestant in zip(findings, [*contestants, Builtin("minisat")], strict=False)
        if finding.ruling in FAULTS or finding.ruling is Ruling.TIMEOUT
    ]
    if not campaign.contestants and not faults:
        settings = Settings(budget, number, None, options)
        if finding := _own_fault(case, findings[0].expected, PROVERS[number % 3], settings):
            faults.append((finding, None))
    bare = case.cnf.bare()
    failures = [Failure(number, family_of(number), finding, bare, who) for finding, who in faults]
    return failures, findings


def _own_fault(case: Case, truth: Status | None, solver: str, settings: Settings) -> Finding | None:
    if truth and case.satisfiable not in (None, truth is Status.SAT):
        return Finding("encoder", Ruling.WRONG_VERDICT, f"the encoding is {truth}, the problem not")
    try:
        solve_cnf(case.cnf, Request(solver, settings, certify=True))
    except CheckError as error:
        return Finding(solver, Ruling.INVALID_ASSIGNMENT, str(error))
    return None


def _shrink_failure(
    failure: Failure, seconds: float | None, short_wait: float, budget: Budget
) -> None:
    if (contestant := failure.contestant) is None:
        return

    def same_fault(cnf: CNF, wait: float | None) -> Finding | None:
        finding = judge(cnf, [contestant], wait, budget)[0]
        is_same = finding.ruling is failure.finding.ruling and not budget.exhausted()
        return finding if is_same else None

    is_hang = failure.finding.ruling is Ruling.TIMEOUT
    wait = min(short_wait, seconds) if is_hang and seconds else seconds
    small = shrink(failure.cnf, lambda cnf: not budget.exhausted() and bool(same_fault(cnf, wait)))
    if budget.exhausted():
        failure.cnf = failure.cnf if is_hang else small
    elif confirmed := same_fault(small, seconds):
        failure.cnf, failure.finding = small, replace(confirmed, seconds=0.0)


def _save(failure: Failure, campaign: Campaign, folder: str) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"cannot make the folder: {error.strerror}", display_name(folder)
        ) from None
    stem = os.path.join(
        folder, f"seed{campaign.seed}-case{failure.number}-{failure.finding.ruling}"
    )
    copy = 1
    while os.path.exists(path := f"{stem}{f'-{copy}' if copy > 1 else ''}.cnf"):
        copy += 1
    if failure.contestant:
        limit = ["--timeout", f"{campaign.seconds:g}"] if campaign.seconds else []
        command = ["crosscheck", path, *failure.contestant.arguments(), *limit]
    else:
        command = ["fuzz", "--seed", str(campaign.seed), "--runs", str(failure.number + 1)]
    failure.path, failure.replay = path, shlex.join(["cnfkit", *command])
    comments = f"{failure.finding.ruling}: {failure.finding.detail}", f"replay: {failure.replay}"
    write_file(path, dimacs_chunks(failure.cnf, comments))

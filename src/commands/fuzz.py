"""`fuzz`: solvers against MiniSat, on generated cases."""

from collections.abc import Iterator
from typing import Annotated, Any

import typer
from typer import Option

from ..core.budget import require_seconds
from ..core.errors import InputError
from ..core.text import counted, printable
from ..tasks.differential import fuzzing
from ..tasks.differential.runners import runners_for
from ..tasks.parallel.workers import Workers
from . import options as o
from .supervision import supervised
from .terminal import emit, emit_json

_MOST_SHOWN_CLAUSES = 20


def fuzz(
    runs: Annotated[int, Option("--runs", metavar="N", help="Try N cases.")] = 300,
    seed: o.Seed = 0,
    solvers: o.Solvers = None,
    externals: o.Externals = None,
    folder: Annotated[
        str, Option("--out", metavar="DIR", help="Where a failing case is saved.")
    ] = "fuzz-failures",
    timeout: o.RunTimeout = 5.0,
    jobs: o.Jobs = 1,
    scheduler: o.Scheduler = None,
    json: o.Json = False,
    output: o.Output = None,
) -> None:
    """Test a solver on generated cases. The first failure is shrunk, and the exit status is 1.

    Without --solver or --external, it tests cnfkit's own solvers, proofs and encoders.

    \b
    Example:
      cnfkit fuzz --external './my-solver {}' --runs 500
    """
    require_seconds(timeout)
    if runs < 1:
        raise InputError(f"--runs must be one or more, not {runs}")
    workers = Workers(jobs, scheduler)
    runners = runners_for(solvers or [], externals or [], workers, seed)
    with supervised(None) as budget:
        plan = fuzzing.FuzzSettings(seed, runners, timeout)
        report = fuzzing.fuzz(plan, runs, folder, workers, budget)
    if json:
        failures = [_failure_json(failure) for failure in report.failures]
        facts = {"seed": seed, "cases": report.cases, "undecided": report.undecided}
        emit_json({**facts, "interrupted": budget.stopped, "failures": failures}, output)
    else:
        emit(_lines(report, seed, budget.stopped), output)
    raise typer.Exit(130 if budget.stopped else int(bool(report.failures)))


def _failure_json(failure: fuzzing.Failure) -> dict[str, Any]:
    run_report = failure.run_report
    return {
        "case": failure.number,
        "family": failure.family,
        "solver": run_report.solver,
        "ruling": run_report.ruling,
        "detail": run_report.detail,
        "clauses": list(failure.cnf),
        "file": failure.path,
        "replay": failure.replay,
    }


def _lines(report: fuzzing.Report, seed: int, is_interrupted: bool) -> Iterator[str]:
    for failure in report.failures:
        run_report, cnf = failure.run_report, failure.cnf
        yield printable(f"{run_report.ruling} in {run_report.solver}: {run_report.detail}")
        yield f"Case {failure.number} ({failure.family}), shrunk to {counted(len(cnf), 'clause')}:"
        if len(cnf) <= _MOST_SHOWN_CLAUSES:
            yield f"  p cnf {cnf.num_vars} {len(cnf)}"
            yield from ("  " + " ".join(map(str, (*clause, 0))) for clause in cnf)
        yield printable(f"Saved as {failure.path}. Replay it with:")
        yield printable(f"  {failure.replay}")
    verdict = counted(len(report.failures), "fault") if report.failures else "no fault"
    if report.undecided:
        verdict += f", but {report.undecided:,} left undecided"
    ending = " (interrupted)" if is_interrupted else ""
    yield f"{counted(report.cases, 'case')} with seed {seed}: {verdict}{ending}"

"""Compares solvers with MiniSat on files and folders."""

import os
import re
from collections.abc import Iterator, Sequence

from ...core.budget import Budget
from ...core.cnf import CNF
from ...core.errors import InputError
from ...formats.source import read_source
from ...formats.unpacking import display_name
from ..loading import as_cnf
from ..parallel.running import run_tasks
from ..parallel.workers import Workers
from .oracle import RunReport, run_and_compare
from .runners import Ruling, Runner

_CNF_NAME = re.compile(r"(?i).*\.(cnf|dimacs)(\.(gz|bz2|xz))?", re.DOTALL)

# The file's place in the list, and its clauses or why there are none.
_Case = tuple[int, CNF | str]


def list_files(paths: Sequence[str]) -> list[str]:
    """A folder stands for the CNF files below it."""
    files = []
    for path in paths:
        if not os.path.isdir(path):
            files.append(path)
            continue
        below = (os.path.join(root, name) for root, _, names in os.walk(path) for name in names)
        found = sorted(filter(_CNF_NAME.fullmatch, below))
        if not found:
            raise InputError("no .cnf or .dimacs files in this folder", display_name(path))
        files += found
    return files


def crosscheck(
    files: Sequence[str],
    runners: Sequence[Runner],
    seconds: float | None,
    workers: Workers,
    budget: Budget,
    format: str | None = None,
) -> list[tuple[str, RunReport]]:
    """The reports by file, in order. If the budget ends, those that were finished."""
    finished: dict[int, list[RunReport]] = {}
    cases = _read(files, format)
    budget.begin("comparing")
    for number, reports in run_tasks(_compare_case, (runners, seconds), cases, workers, budget):
        finished[number] = reports
        budget.report({"files done": len(finished), "of": len(files)})
    return [
        (display_name(files[n]), run_report) for n in sorted(finished) for run_report in finished[n]
    ]


def _read(files: Sequence[str], format: str | None) -> Iterator[_Case]:
    for number, file in enumerate(files):
        try:
            cnf = as_cnf(read_source(file), format)
            yield number, cnf.bare()
        except InputError as error:
            yield number, error.summary


def _compare_case(
    shared: tuple[Sequence[Runner], float | None], case: _Case, budget: Budget
) -> tuple[int, list[RunReport]]:
    number, cnf = case
    if isinstance(cnf, str):
        return number, [RunReport("", Ruling.BAD_FILE, cnf)]
    return number, run_and_compare(cnf, *shared, budget)

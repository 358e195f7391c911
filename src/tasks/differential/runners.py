"""The solvers under test: ours by name, or any program."""

import os
import shlex
import shutil
import signal
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple, Protocol

from ...core.budget import Budget, enforced
from ...core.cnf import CNF
from ...core.errors import InputError, TimeLimitError
from ...core.result import SolverOutput, Status
from ...core.text import printable, shortened
from ...formats.dimacs_writer import dimacs_chunks
from ...formats.solution import read_solver_output
from ...formats.source import Source
from ...solvers.interface import Settings
from ...solvers.options import note_unused_options
from ...solvers.process import Finished, run_process
from ...solvers.registry import require_solver, run_solver
from ..parallel.workers import Workers

_EXIT_VERDICTS = {10: Status.SAT, 20: Status.UNSAT}


class Ruling(StrEnum):
    OK = "ok"
    WRONG_VERDICT = "wrong-verdict"
    INVALID_ASSIGNMENT = "invalid-assignment"
    CRASH = "crash"
    UNREADABLE = "unreadable-output"
    TIMEOUT = "timeout"
    # The solver gave up, or no one could settle its verdict in time.
    UNDECIDED = "undecided"
    BAD_FILE = "bad-file"


FAULTS = frozenset(
    [Ruling.WRONG_VERDICT, Ruling.INVALID_ASSIGNMENT, Ruling.CRASH, Ruling.UNREADABLE]
)


class FailedRun(NamedTuple):
    """A run that gave no verdict."""

    ruling: Ruling
    detail: str


class Runner(Protocol):
    @property
    def name(self) -> str: ...

    def arguments(self) -> list[str]:
        """What selects it on the command line."""

    def run(self, cnf: CNF, budget: Budget) -> SolverOutput | FailedRun: ...


@dataclass(frozen=True)
class Builtin:
    name: str
    seed: int = 0
    options: Mapping[str, int] = field(default_factory=dict)

    def __post_init__(self) -> None:
        require_solver(self.name, Settings(options=self.options))

    def arguments(self) -> list[str]:
        settings = [word for n, v in self.options.items() for word in ("--set", f"{n}={v}")]
        return ["--solver", self.name, "--seed", str(self.seed), *settings]

    def run(self, cnf: CNF, budget: Budget) -> SolverOutput | FailedRun:
        try:
            with enforced(budget):
                settings = Settings(budget, self.seed, None, self.options)
                output = run_solver(self.name, cnf, settings)
        except TimeLimitError:
            output = SolverOutput(Status.UNKNOWN)
        except InputError as error:
            return FailedRun(Ruling.UNDECIDED, str(error))
        except Exception as error:  # RunReport such faults is the point.
            return FailedRun(Ruling.CRASH, printable(repr(error)))
        # Local search refutes nothing, so for it running out of time is giving up.
        if output.status is Status.UNKNOWN and budget.exhausted() and self.name != "walk":
            return FailedRun(Ruling.TIMEOUT, "no answer within the time limit")
        return output


@dataclass(frozen=True)
class External:
    """A command, run without a shell.

    `{}` stands for the CNF file, which is otherwise standard input, and `{out}` for a result file.
    """

    name: str

    def words(self) -> list[str]:
        try:
            words = shlex.split(self.name)
        except ValueError as error:
            raise InputError(f"cannot split the command {self.name!r}: {error}") from None
        if not words:
            raise InputError("the external command is empty")
        return words

    def require_installed(self) -> None:
        if shutil.which(program := self.words()[0]) is None:
            raise InputError(f"the program {program!r} was not found, or may not be run")

    def arguments(self) -> list[str]:
        return ["--external", self.name]

    def run(self, cnf: CNF, budget: Budget) -> SolverOutput | FailedRun:
        text = b"".join(dimacs_chunks(cnf.bare()))
        with tempfile.TemporaryDirectory(prefix="cnfkit-") as folder:
            problem, result = os.path.join(folder, "input.cnf"), os.path.join(folder, "result.txt")
            with open(problem, "wb") as stream:
                stream.write(text)
            command = [
                word.replace("{out}", result).replace("{}", problem) for word in self.words()
            ]
            try:
                done = run_process(command, budget, b"" if "{}" in self.name else text, [folder])
            except OSError as error:
                return FailedRun(Ruling.CRASH, f"cannot start {command[0]!r}: {error.strerror}")
            if os.path.isfile(result):
                with open(result, "rb") as written:
                    done = done._replace(output=done.output + b"\n" + written.read())
        return _interpret(done, cnf.num_vars)


def _interpret(done: Finished, num_vars: int) -> SolverOutput | FailedRun:
    if done.status is None:
        return FailedRun(Ruling.TIMEOUT, "no answer within the time limit")
    if done.status < 0:
        return FailedRun(Ruling.CRASH, f"ended by a signal: {signal.strsignal(-done.status)}")
    try:
        text = Source(done.output.decode(errors="replace"), "its output")
        output, has_verdict = read_solver_output(text, num_vars)
        flaw = "" if has_verdict or done.status in _EXIT_VERDICTS else "no verdict in its output"
    except InputError as error:
        output, has_verdict, flaw = None, False, error.summary
    said = output.status if output and has_verdict else None
    # Some solvers use the status 1 for UNSAT.
    is_quiet_unsat = done.status == 1 and said is Status.UNSAT and not done.errors
    if done.status not in (0, *_EXIT_VERDICTS) and not is_quiet_unsat:
        last_words = done.errors.decode(errors="replace").strip().rpartition("\n")[2]
        remark = f": {printable(shortened(last_words, 100))}" if last_words else ""
        return FailedRun(Ruling.CRASH, f"exit status {done.status}{remark}")
    status = _EXIT_VERDICTS.get(done.status) or said
    if said not in (None, status):
        flaw = f"it says {said}, but its exit status {done.status} says {status}"
    if flaw or not status:
        return FailedRun(Ruling.UNREADABLE, flaw)
    return output if output and output.status is status else SolverOutput(status)


def runners_for(
    solvers: Sequence[str],
    commands: Sequence[str],
    workers: Workers,
    seed: int = 0,
    options: Mapping[str, int] | None = None,
) -> list[Runner]:
    note_unused_options(solvers, options or {})
    externals = [External(command) for command in commands]
    # On a cluster, the program need only be on the workers.
    for external in externals if workers.scheduler is None else ():
        external.require_installed()
    return [*(Builtin(name, seed, options or {}) for name in solvers), *externals]

"""Tells a readable solver's search in the user's names, and draws its tree on the way."""

from collections.abc import Iterator

from ...core.budget import Budget
from ...core.clauses import format_clause, format_clauses, format_literal
from ...core.cnf import CNF
from ...core.errors import InputError, unknown_choice
from ...core.result import UNSET, Status, values_from
from ...core.search_tree import Ending, SearchTree
from ...core.text import quoted_if_needed
from ...solvers.readable import deduce, textbook
from ...solvers.readable.heuristics import heuristic_named
from ...solvers.readable.steps import Rule, Step, note_size
from ..verifying import require_model

TRACED_SOLVERS = ("textbook", "deduce")
_TITLES = {
    Rule.UNIT: "unit",
    Rule.PURE: "pure",
    Rule.DECIDE: "split",
    Rule.REVERSE: "other branch",
}
_DEEPEST_INDENT = 20


class Trace:
    """`status` and `tree` are complete once `lines` has been read to its end."""

    def __init__(self, cnf: CNF, solver: str, heuristic: str | None, budget: Budget) -> None:
        if solver not in TRACED_SOLVERS:
            raise unknown_choice("solver to trace", solver, TRACED_SOLVERS)
        if heuristic and solver != "textbook":
            raise InputError("a heuristic is for the solver textbook")
        heuristic_named(heuristic)
        note_size(solver, cnf, comfortable_variables=60)
        self._cnf, self._solver, self._budget = cnf, solver, budget
        self._steps = textbook.steps(cnf, heuristic) if solver == "textbook" else deduce.steps(cnf)
        self._names = {
            v: quoted_if_needed(cnf.name(v)) if cnf.names else f"x{v}"
            for v in range(1, cnf.num_vars + 1)
        }
        self.status = Status.UNSAT
        self.tree = SearchTree()

    def lines(self) -> Iterator[str]:
        if len(self._cnf.user_variables()) < self._cnf.num_vars:
            yield "Names such as _7 are helpers of the encoding."
        self._budget.begin("tracing")
        yield "Clauses:"
        for number, clause in enumerate(self._cnf, 1):
            yield f"{number:>4}. {format_clause(clause, self._names)}"
        yield "Steps:"
        # The length of the trail at each split above the current step.
        splits: list[int] = []
        for step in self._steps:
            if step.rule is Rule.SATISFIED:
                yield from self._solution(step)
                return
            if self._budget.exhausted():
                self.status = Status.UNKNOWN
                break
            if step.rule in (Rule.DECIDE, Rule.REVERSE):
                splits = [length for length in splits if length < len(step.trail)]
                self.tree.branch(len(splits), self._setting(step.trail[-1]))
                splits.append(len(step.trail))
            indent = "  " * min(len(splits) + 1, _DEEPEST_INDENT)
            yield from (indent + line for line in self._told(step))
        yield str(self.status)

    def _setting(self, literal: int) -> str:
        return f"{self._names[abs(literal)]} = {'true' if literal > 0 else 'false'}"

    def _told(self, step: Step) -> Iterator[str]:
        if step.rule is Rule.CONFLICT:
            self.tree.end(Ending.CONFLICT)
            yield "conflict: a clause is empty"
            return
        if step.rule in (Rule.UNIT, Rule.PURE):
            self.tree.force(format_literal(step.trail[-1], self._names))
        if step.rule is Rule.TAUTOLOGIES:
            yield "drop the tautologies"
        else:
            yield f"{_TITLES[step.rule]}: {self._setting(step.trail[-1])}"
        left = [clause for clause in step.clauses if clause is not None]
        yield f"    {format_clauses(left, self._names) if left else 'no clauses left'}"

    def _solution(self, step: Step) -> Iterator[str]:
        values = values_from(step.trail, self._cnf.num_vars)
        require_model(self._cnf, values, self._solver)
        self.status = Status.SAT
        self.tree.end(Ending.SOLUTION)
        yield "SAT"
        for v in self._cnf.user_variables():
            is_free = values[v] == UNSET
            yield (
                f"  {self._names[v]} = either"
                if is_free
                else f"  {self._setting(v if values[v] else -v)}"
            )

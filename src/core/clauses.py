"""Textbook operations on clauses, written to be read.

A clause is a sequence of literals, and an assignment maps some variables to True or False.
Evaluation has three values: True, False, and None for "not known yet".
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from operator import neg

from .cnf import Clause

Clauses = Iterable[Sequence[int]]


def evaluate_clause(clause: Sequence[int], assignment: Mapping[int, bool | None]) -> bool | None:
    """True if a literal is true, False if all are false, else None."""
    if any(assignment.get(abs(literal)) == (literal > 0) for literal in clause):
        return True
    return None if any(assignment.get(abs(literal)) is None for literal in clause) else False


def evaluate(clauses: Clauses, assignment: Mapping[int, bool | None]) -> bool | None:
    """False if a clause is false, True if all are true, else None."""
    values = {evaluate_clause(clause, assignment) for clause in clauses}
    return False if False in values else None if None in values else True


def simplify_clause(clause: Sequence[int], literal: int) -> Clause | None:
    """What is left of the clause once `literal` is true; None if that satisfies it."""
    return None if literal in clause else simplify([clause], literal)[0]


def simplify(clauses: Clauses, literal: int) -> list[Clause]:
    """The clauses left once `literal` is true, in their order."""
    negation = -literal
    return [
        tuple(other for other in clause if other != negation)
        if negation in clause
        else tuple(clause)
        for clause in clauses
        if literal not in clause
    ]


def find_unit(clauses: Clauses) -> int | None:
    """The literal of the leftmost clause that has exactly one."""
    return next((clause[0] for clause in clauses if len(clause) == 1), None)


def pure_literals(clauses: Clauses) -> list[int]:
    """The literals whose negation does not occur, by variable."""
    present = set(chain.from_iterable(clauses))
    return sorted(present.difference(map(neg, present)), key=abs)


def drop_tautologies(clauses: Clauses) -> list[Clause]:
    """The clauses that do not hold both a literal and its negation."""
    return [tuple(c) for c in clauses if set(c).isdisjoint(-literal for literal in c)]


def format_literal(
    literal: int, names: Mapping[int, str] | None = None, negation: str = "!"
) -> str:
    name = (names or {}).get(abs(literal), str(abs(literal)))
    return name if literal > 0 else negation + name


def format_clause(
    clause: Sequence[int] | None, names: Mapping[int, str] | None = None, negation: str = "!"
) -> str:
    """Such as `(a | !b)`. A satisfied clause (None) is `(1)` and the empty one `(0)`."""
    if clause is None:
        return "(1)"
    return f"({' | '.join(format_literal(literal, names, negation) for literal in clause) or 0})"


def format_clauses(
    clauses: Iterable[Sequence[int] | None],
    names: Mapping[int, str] | None = None,
    negation: str = "!",
) -> str:
    """Such as `(a | !b) & (c)`. With no clauses, `(1)`."""
    return " & ".join(format_clause(clause, names, negation) for clause in clauses) or "(1)"

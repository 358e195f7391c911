"""Tells a conversion step by step, in the user's names."""

from collections.abc import Iterator

from ...core.clauses import format_clause
from ...core.cnf import CNF
from ...core.formula import OPERATORS, Kind
from .clausify import Step


def describe_steps(cnf: CNF, steps: list[Step]) -> Iterator[str]:
    names = dict(cnf.names or {})
    taken = set(names.values())
    for step in steps:
        if step.helper:
            name = f"t{step.helper}"
            while name in taken:
                name = f"_{name}"
            names[step.helper] = name

    for step in steps:
        gate = _gate_text(
            step.kind, [("!" if o < 0 else "") + names[abs(o)] for o in step.operands]
        )
        if step.helper:
            yield f"define {names[step.helper]} <-> ({gate})"
        elif step.denied:
            yield f"assert !{gate}" if step.kind is Kind.VARIABLE else f"assert !({gate})"
        else:
            yield f"assert {gate}"
        for clause in CNF.from_flat(step.clauses):
            yield f"    {format_clause(clause, names)}    {' '.join(map(str, (*clause, 0)))}"


def _gate_text(kind: Kind, operands: list[str]) -> str:
    if kind is Kind.VARIABLE:
        return operands[0]
    if kind is Kind.ITE:
        return f"ITE({', '.join(operands)})"
    return f" {OPERATORS[kind]} ".join(operands) or ("true" if kind is Kind.AND else "false")

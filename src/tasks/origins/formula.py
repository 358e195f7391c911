"""A Boolean formula, through Tseitin's conversion."""

from dataclasses import dataclass

from ...checks.models import formula_fault
from ...core.cnf import CNF
from ...core.formula import Formula
from ...core.origin import Origin
from ...core.result import Values
from ...encoders.tseitin.clausify import Step
from ...encoders.tseitin.conversion import tseitin


@dataclass(frozen=True)
class FormulaOrigin(Origin):
    formula: Formula

    def fault(self, cnf: CNF, values: Values) -> str | None:
        return formula_fault(self.formula, named_values(cnf, values))


def encode_formula(
    formula: Formula, polarity: bool = False, steps: list[Step] | None = None
) -> CNF:
    cnf = tseitin(formula, polarity, steps)
    cnf.origin = FormulaOrigin(formula)
    cnf.has_number_keys = formula.has_number_keys
    if symbols := formula.symbols:
        cnf.aliases = {symbols[n]: v for v, n in (cnf.names or {}).items() if n in symbols}
    return cnf


def formula_of(cnf: CNF) -> Formula | None:
    return cnf.origin.formula if isinstance(cnf.origin, FormulaOrigin) else None


def named_values(cnf: CNF, values: Values) -> dict[str, int]:
    return {name: values[variable] for variable, name in (cnf.names or {}).items()}

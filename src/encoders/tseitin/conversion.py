"""Tseitin's conversion: a helper variable for each gate, and clauses that define it."""

from ...core.cnf import CNF
from ...core.formula import Formula
from ...core.limits import require_within
from .clausify import Step, clausify
from .lowering import lowered
from .shapes import with_shapes

# A numeric formula keeps its numbers unless more than this many would lie unused.
_SPARE_NUMBERS = 1000


def tseitin(formula: Formula, polarity: bool = False, steps: list[Step] | None = None) -> CNF:
    """The inputs come first. `steps`, if given, receives what each group of clauses is for.

    By default each model of the formula extends to exactly one model of the result. With
    `polarity`, a helper is defined only in the direction in which it is used.
    """
    require_within("variables", len(formula.variables), "the formula has")
    names = _numbered_inputs(formula)
    gates = with_shapes(lowered(formula)) if formula.is_netlist else lowered(formula)
    inputs = {gates.variables[name]: variable for variable, name in names.items()}
    literals, num_vars = clausify(gates, inputs, polarity, steps)
    return CNF.from_flat(literals, num_vars, names)


def _numbered_inputs(formula: Formula) -> dict[int, str]:
    if formula.numbered:
        names = {int(name): name for name in formula.variables}
        if max(names, default=0) <= 2 * len(names) + _SPARE_NUMBERS:
            return names
    return dict(enumerate(formula.variables, 1))

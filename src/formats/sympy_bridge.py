"""SymPy Booleans to and from our formulas, without recursion."""

from typing import Any

import sympy
from sympy.logic import boolalg

from ..core.cnf import CNF
from ..core.errors import InputError
from ..core.formula import FALSE, TRUE, Formula, Kind
from ..core.formula_builder import FormulaBuilder
from .calls import CONNECTIVES

_CLASSES = {
    Kind.AND: boolalg.And,
    Kind.OR: boolalg.Or,
    Kind.XOR: boolalg.Xor,
    Kind.IFF: boolalg.Equivalent,
    Kind.IMPLIES: boolalg.Implies,
    Kind.ITE: boolalg.ITE,
}


def from_sympy(expression: Any) -> Formula:
    """Variables are numbered in the order of their names."""
    build = FormulaBuilder()
    symbols: dict[str, Any] = {}
    # Keyed by identity, since SymPy hashes and compares an expression recursively.
    references: dict[int, int] = {}
    stack: list[tuple[Any, Any]] = [(expression, None)]
    alive = []
    while stack:
        node, arguments = stack.pop()
        if id(node) in references:
            continue
        alive.append(node)
        if arguments is not None:
            operands = [references[id(argument)] for argument in arguments]
            references[id(node)] = _connect(build, node, operands)
        elif isinstance(node, bool | boolalg.BooleanAtom):
            references[id(node)] = TRUE if node else FALSE
        elif isinstance(node, sympy.Symbol):
            if symbols.setdefault(str(node), node) != node:
                raise InputError(f"two different symbols are both named {node}")
            references[id(node)] = build.variable(str(node))
        elif isinstance(node, boolalg.BooleanFunction):
            arguments = _arguments(node)
            stack += [(node, arguments), *((argument, None) for argument in arguments)]
        else:
            raise InputError(f"{node} is not a Boolean formula over symbols")
    formula = build.finish([references[id(expression)]])
    formula.variables = dict(sorted(formula.variables.items()))
    return formula


def _arguments(node: Any) -> tuple[Any, ...]:
    """`args` sorts by recursing into the operands, so it is asked only where there is no order."""
    if not isinstance(node, boolalg.Equivalent):
        return node._args
    try:
        return node.args
    except RecursionError:
        return tuple(node._argset)


def _connect(build: FormulaBuilder, node: Any, operands: list[int]) -> int:
    name = type(node).__name__.lower()
    if name == "exclusive":
        return -build.at_least(2, operands)
    if name not in CONNECTIVES:
        raise InputError(f"SymPy's {type(node).__name__} is not supported")
    return CONNECTIVES[name](build, operands)


def formula_to_sympy(formula: Formula) -> Any:
    nodes: list[Any] = [None, sympy.true]
    names = {node: name for name, node in formula.variables.items()}

    def resolve(reference: int) -> Any:
        return nodes[reference] if reference > 0 else boolalg.Not(nodes[-reference])

    for node in range(2, len(formula.kinds)):
        operands = [resolve(reference) for reference in formula.operands(node)]
        if node in names:
            nodes.append(sympy.Symbol(names[node]))
        elif node in formula.bounds:
            nodes.append(_at_least(formula.bounds[node], operands))
        else:
            nodes.append(_CLASSES[Kind(formula.kinds[node])](*operands))
    return boolalg.And(*map(resolve, formula.roots))


def _at_least(bound: int, operands: list[Any]) -> Any:
    reached = [sympy.true] + [sympy.false] * bound
    for operand in operands:
        for count in range(bound, 0, -1):
            reached[count] |= reached[count - 1] & operand
    return reached[bound]


def cnf_to_sympy(cnf: CNF) -> Any:
    """Helpers become dummy symbols, which no name of the user can clash with."""
    named = set(cnf.user_variables())
    symbols = {
        variable: sympy.Symbol(cnf.name(variable))
        if variable in named
        else sympy.Dummy(f"t{variable}")
        for variable in set(map(abs, cnf.literals)) - {0}
    }
    clauses = ([symbols[lit] if lit > 0 else ~symbols[-lit] for lit in clause] for clause in cnf)
    return boolalg.And(*(boolalg.Or(*clause) for clause in clauses))

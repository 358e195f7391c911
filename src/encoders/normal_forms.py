"""NNF, CNF and DNF over a formula's own variables, which can take exponential space."""

import math
from collections.abc import Iterable
from itertools import combinations

from ..core.budget import checkpoint
from ..core.errors import LimitError, unknown_choice
from ..core.formula import FALSE, TRUE, Formula, Kind
from ..core.formula_builder import FormulaBuilder
from ..core.limits import limit

FORMS = "nnf", "cnf", "dnf"
_MOST_LITERALS = 1_000_000
# Up to this many clauses, those that another subsumes are dropped.
_MOST_COMPARED = 2000

Clauses = list[frozenset[int]]


def normal_form(formula: Formula, form: str) -> Formula:
    """It has one root. A DNF is the CNF of the negation, negated."""
    if form not in FORMS:
        raise unknown_choice("normal form", form, FORMS)
    build = FormulaBuilder()
    literals = {node: build.variable(name) for name, node in formula.variables.items()}
    literals |= {-node: -image for node, image in literals.items()}
    top = [[-root for root in formula.roots]] if form == "dnf" else [[x] for x in formula.roots]
    layers = _layers(formula, top, form)
    if form == "nnf":
        return build.finish([_nnf(build, layers, literals)])
    sign, outer, inner = (1, Kind.AND, Kind.OR) if form == "cnf" else (-1, Kind.OR, Kind.AND)
    parts = [sorted((sign * x for x in clause), key=abs) for clause in _cnf(layers, literals, form)]
    return build.finish([_joined(build, outer, [_joined(build, inner, part) for part in parts])])


def _require_small(literals: int, form: str) -> None:
    if literals > (most := min(_MOST_LITERALS, limit("literals"))):
        raise LimitError(
            f"its {form.upper()} would take over {most:,} literals; "
            "'tseitin' writes a CNF of linear size, with helper variables"
        )


def _layers(formula: Formula, top: list[list[int]], form: str) -> dict[int, list[list[int]]]:
    """Each needed gate or its negation as clauses over its operands, from the inside out.

    The key 0 is the whole.
    """
    layers, needed = {0: top}, {x for clause in top for x in clause}
    for node in range(len(formula.kinds) - 1, 0, -1):
        checkpoint()
        for reference in node, -node:
            if reference in needed and formula.kinds[node] != Kind.VARIABLE:
                layers[reference] = _as_clauses(formula, reference, form)
                needed.update(*layers[reference])
    return dict(reversed(layers.items()))


def _as_clauses(formula: Formula, reference: int, form: str) -> list[list[int]]:
    sign, kind = 1 if reference > 0 else -1, formula.kinds[abs(reference)]
    operands = list(formula.operands(abs(reference)))
    if kind == Kind.ITE:
        return [[-operands[0], sign * operands[1]], [operands[0], sign * operands[2]]]
    if kind in (Kind.XOR, Kind.IFF):
        a, b = operands[0], operands[1] * (sign if kind == Kind.IFF else -sign)
        return [[-a, b], [a, -b]]
    if kind == Kind.IMPLIES:
        operands[0] = -operands[0]
    # The rest all say "at least so many", even the constant.
    least = {Kind.AND: len(operands), Kind.CONSTANT: 0}.get(Kind(kind), 1)
    least = formula.bounds.get(abs(reference), least)
    width = len(operands) - least + 1 if sign > 0 else least
    _require_small(math.comb(len(operands), width) * width, form)
    return [[sign * x for x in chosen] for chosen in combinations(operands, width)]


def _nnf(
    build: FormulaBuilder, layers: dict[int, list[list[int]]], literals: dict[int, int]
) -> int:
    images, sizes = dict(literals), dict.fromkeys(literals, 1)
    # The operands of each gate that is built, so that a chain of one operator becomes one gate.
    inside: dict[tuple[Kind, int], list[int]] = {}

    def gate(kind: Kind, operands: list[int]) -> int:
        flat = [x for operand in operands for x in inside.get((kind, operand), [operand])]
        if (
            (made := _joined(build, kind, flat)) not in flat
            and abs(made) != TRUE
            and len(flat) < 100
        ):
            inside[kind, made] = flat
        return made

    for reference, clauses in layers.items():
        checkpoint()
        sizes[reference] = sum(sizes[x] for clause in clauses for x in clause)
        _require_small(sizes[reference], "nnf")
        images[reference] = gate(Kind.AND, [gate(Kind.OR, [images[x] for x in c]) for c in clauses])
    return images[0]


def _cnf(layers: dict[int, list[list[int]]], literals: dict[int, int], form: str) -> Clauses:
    found = {reference: [frozenset([literal])] for reference, literal in literals.items()}
    for reference, clauses in layers.items():
        result: Clauses = []
        size = 0
        for clause in clauses:
            checkpoint()
            result += (more := _distributed([found[x] for x in clause], form))
            _require_small(size := size + sum(map(len, more)), form)
        found[reference] = _minimal(result)
    return found[0]


def _distributed(factors: list[Clauses], form: str) -> Clauses:
    """The clauses of their disjunction."""
    shared = frozenset[int]().union(*(factor[0] for factor in factors if len(factor) == 1))
    product = [shared] * shared.isdisjoint(-x for x in shared)
    for factor in sorted((factor for factor in factors if len(factor) != 1), key=len):
        checkpoint()
        sizes = sum(map(len, product)) * len(factor) + sum(map(len, factor)) * len(product)
        _require_small(sizes, form)
        opposed = [(clause, {-x for x in clause}) for clause in factor]
        product = _minimal(
            a | b for a in product for b, negated in opposed if a.isdisjoint(negated)
        )
    return product


def _minimal(clauses: Iterable[frozenset[int]]) -> Clauses:
    distinct = list(dict.fromkeys(clauses))
    if len(distinct) > _MOST_COMPARED:
        return distinct
    by_size = sorted(distinct, key=len)
    if not by_size or len(by_size[0]) == len(by_size[-1]):
        return distinct
    return [clause for clause in distinct if not any(map(clause.__gt__, by_size))]


def _joined(build: FormulaBuilder, kind: Kind, operands: list[int]) -> int:
    neutral = TRUE if kind is Kind.AND else FALSE
    kept = [operand for operand in dict.fromkeys(operands) if operand != neutral]
    if -neutral in kept:
        return -neutral
    return build.gate(kind, kept) if len(kept) > 1 else (*kept, neutral)[0]

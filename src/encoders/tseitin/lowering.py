"""Rewrites a formula into plain gates: constants are folded away and counters built out."""

from collections.abc import Sequence

from ...core.formula import FALSE, TRUE, Formula, Kind
from ...core.formula_builder import FormulaBuilder
from ..cardinality import adder, sequential
from ..cardinality.gates import Terms

# Registers for each input, above which a counter is binary so that the size stays linear.
_MOST_UNARY_DIGITS = 32


def lowered(formula: Formula) -> Formula:
    """Only a root of the result can be a constant, and then it is an empty AND or OR."""
    uses = formula.references, formula.roots
    if not formula.bounds and not any(c in refs for refs in uses for c in (TRUE, FALSE)):
        return formula
    gates = _FoldingBuilder()
    images = {node: gates.build.variable(name) for name, node in formula.variables.items()}
    images[TRUE] = TRUE

    def image(reference: int) -> int:
        return images[reference] if reference > 0 else -images[-reference]

    for node in range(2, len(formula.kinds)):
        operands = [image(reference) for reference in formula.operands(node)]
        if node in formula.bounds:
            images[node] = gates.at_least(formula.bounds[node], operands)
        elif node not in images:
            images[node] = gates.gate(formula.kinds[node], operands)
    empty = {TRUE: gates.build.gate(Kind.AND, ()), FALSE: gates.build.gate(Kind.OR, ())}
    return gates.build.finish([empty.get(root, root) for root in map(image, formula.roots)])


class _FoldingBuilder:
    def __init__(self) -> None:
        self.build = FormulaBuilder()

    def gate(self, kind: int, operands: Sequence[int]) -> int:
        if kind == Kind.AND:
            return self._junction(kind, operands, TRUE)
        if kind == Kind.OR:
            return self._junction(kind, operands, FALSE)
        if TRUE not in operands and FALSE not in operands:
            return self.build.gate(kind, operands)
        if kind == Kind.IMPLIES:
            return self.any(-operands[0], operands[1])
        if kind == Kind.ITE:
            condition, then, otherwise = operands
            return self.any(self.all(condition, then), self.all(-condition, otherwise))
        # TRUE is 1 and FALSE is -1, so a product with either is an equivalence.
        equal = operands[0] * operands[1]
        return equal if kind == Kind.IFF else -equal

    def all(self, *operands: int) -> int:
        return self._junction(Kind.AND, operands, TRUE)

    def any(self, *operands: int) -> int:
        return self._junction(Kind.OR, operands, FALSE)

    def _junction(self, kind: int, operands: Sequence[int], neutral: int) -> int:
        if -neutral in operands:
            return -neutral
        kept = [operand for operand in operands if operand != neutral]
        return self.build.gate(kind, kept) if len(kept) > 1 else kept[0] if kept else neutral

    def at_least(self, bound: int, operands: Sequence[int]) -> int:
        misses = len(operands) - bound
        if misses < 0:
            return FALSE
        if bound == 1 or misses == 0:
            return self.any(*operands) if bound == 1 else self.all(*operands)
        counter = adder if min(bound, misses) > _MOST_UNARY_DIGITS else sequential
        return self.any_of(counter.exceeding(self, operands, bound - 1))

    def any_of(self, terms: Terms) -> int:
        return self.any(*(self.all(*term) for term in terms))

    def sum_and_carry(self, bits: Sequence[int]) -> tuple[int, int]:
        a, b, c = (*bits, FALSE)[:3]
        odd = self.gate(Kind.XOR, (a, b))
        return self.gate(Kind.XOR, (odd, c)), self.any(self.all(a, b), self.all(odd, c))

"""Gates that are given by the names of their nets, in any order."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

from ...core.budget import checkpoint
from ...core.circuit import Circuit, Latch
from ...core.formula import FALSE, TRUE, Formula, Kind
from ...core.formula_builder import FormulaBuilder
from ...core.limits import require_within
from ...core.text import shortened
from ..source import Source

Function = Callable[[FormulaBuilder, list[int]], int]


def conjunction(build: FormulaBuilder, operands: list[int]) -> int:
    return build.gate(Kind.AND, operands) if len(operands) > 1 else (*operands, TRUE)[0]


def disjunction(build: FormulaBuilder, operands: list[int]) -> int:
    return build.gate(Kind.OR, operands) if len(operands) > 1 else (*operands, FALSE)[0]


class _Gate(NamedTuple):
    line: int
    function: Function
    operands: Sequence[Hashable]


class Netlist:
    def __init__(self, source: Source) -> None:
        self.source, self.build = source, FormulaBuilder()
        self.references: dict[Any, int] = {}
        self._waiting: dict[Hashable, _Gate] = {}
        self._inputs: list[str] = []
        self._outputs: dict[str, int] = {}
        self._latches: dict[str, tuple[int, str, bool | None]] = {}

    def drive(self, line: int, net: Hashable, reference: int) -> None:
        if net in self.references or net in self._waiting:
            raise self.source.error(f"the net {_shown(net)} is driven twice", line)
        self.references[net] = reference

    def gate(
        self, line: int, net: Hashable, function: Function, operands: Sequence[Hashable]
    ) -> None:
        try:
            references = [self.references[operand] for operand in operands]
        except KeyError:
            self.drive(line, net, 0)
            del self.references[net]
            self._waiting[net] = _Gate(line, function, operands)
        else:
            self.drive(line, net, function(self.build, references))

    def input(self, line: int, net: str) -> None:
        self.drive(line, net, self.build.variable(net))
        self._inputs.append(net)

    def output(self, line: int, net: str) -> None:
        self._outputs.setdefault(net, line)

    def latch(self, line: int, net: str, next: str, reset: bool | None) -> None:
        self.drive(line, net, self.build.variable(net))
        self._latches[net] = line, next, reset

    def reference(self, line: int, net: Hashable) -> int:
        """Once all gates are given."""
        path: dict[Hashable, int] = {}
        stack = [(line, net)]
        while stack:
            checkpoint()
            line, wanted = stack[-1]
            if wanted in self.references:
                stack.pop()
            elif (gate := self._waiting.get(wanted)) is None:
                cause = f"nothing drives the net {_shown(wanted)}; the file may be cut off"
                raise self.source.error(cause, line)
            elif path.setdefault(wanted, len(stack)) != len(stack):
                cause = f"the net {_shown(wanted)} depends on itself, with no latch in the loop"
                raise self.source.error(cause, gate.line)
            elif missing := [x for x in gate.operands if x not in self.references]:
                stack += [(gate.line, operand) for operand in missing]
            else:
                operands = [self.references[operand] for operand in gate.operands]
                self.references[wanted] = gate.function(self.build, operands)
                del self._waiting[wanted], path[wanted]
        return self.references[net]

    def gates(self) -> Formula:
        for net, gate in list(self._waiting.items()):
            self.reference(gate.line, net)
        formula = self.build.finish([])
        require_within("variables", len(formula.kinds) - 2, "its gates need", self.source.name)
        require_within("literals", len(formula.references), "its gates have", self.source.name)
        return formula

    def circuit(self) -> Circuit:
        gates = self.gates()
        if not self._outputs and not self._latches:
            raise self.source.error("it has no outputs; the file may be cut off")
        outputs = {net: self.reference(line, net) for net, line in self._outputs.items()}
        latches = {
            net: Latch(self.reference(line, next), reset)
            for net, (line, next, reset) in self._latches.items()
        }
        nets = set(map(abs, self.references.values()))
        return Circuit(self.source.name, gates, self._inputs, latches, outputs, nets=nets)


def _shown(net: Hashable) -> str:
    return repr(shortened(net)) if isinstance(net, str) else str(net)

"""The netlists of the ISCAS benchmarks: `INPUT(a)`, `OUTPUT(y)` and `y = NAND(a, b)`."""

import re

from ...core.budget import checkpoint
from ...core.circuit import Circuit
from ...core.formula import FALSE, TRUE
from ...core.text import shortened
from ..source import Source
from .netlist import Function, Netlist, conjunction, disjunction

_NET = r"[^\s(),=]+"
_PORT = re.compile(rf"(?i)(in|out)put\s*\(\s*({_NET})\s*\)")
_GATE = re.compile(rf"({_NET})\s*=\s*(\w+)\s*(?:\(\s*((?:{_NET}\s*(?:,\s*|(?=\))))*+)\))?")
_FUNCTIONS: dict[str, Function] = {
    "AND": conjunction,
    "OR": disjunction,
    "NAND": lambda build, operands: -conjunction(build, operands),
    "NOR": lambda build, operands: -disjunction(build, operands),
    "XOR": lambda build, operands: build.parity(operands),
    "XNOR": lambda build, operands: -build.parity(operands),
    "NOT": lambda _, operands: -operands[0],
    "BUF": conjunction,
    "BUFF": conjunction,
    "VDD": lambda *_: TRUE,
    "GND": lambda *_: FALSE,
}
_ARITIES = {"NOT": 1, "BUF": 1, "BUFF": 1, "DFF": 1, "VDD": 0, "GND": 0}


def read_bench(source: Source, strict: bool) -> Circuit:
    netlist = Netlist(source)
    for line, whole in source.lines():
        checkpoint()
        if not (text := whole.partition("#")[0].rstrip()):
            continue
        if port := _PORT.fullmatch(text):
            (netlist.input if port[1].lower() == "in" else netlist.output)(line, port[2])
            continue
        if not (gate := _GATE.fullmatch(text)):
            cause = f"expected INPUT(a), OUTPUT(a) or a = GATE(b, c), found {shortened(text)!r}"
            raise source.error(cause, line)
        kind, operands = gate[2].upper(), re.findall(_NET, gate[3] or "")
        if kind not in _FUNCTIONS and kind != "DFF":
            known = ", ".join([*_FUNCTIONS, "DFF"])
            raise source.error(f"there is no gate {shortened(gate[2])!r}; there are {known}", line)
        if len(operands) != _ARITIES.get(kind, max(1, len(operands))):
            raise source.error(f"{kind} cannot have {len(operands)} inputs", line)
        if kind == "DFF":
            netlist.latch(line, gate[1], operands[0], False)
        else:
            netlist.gate(line, gate[1], _FUNCTIONS[kind], operands)
    return netlist.circuit()

"""The one-bit cells that Yosys writes to BLIF as `.subckt` lines, without a model for them.

A flip-flop's name spells its controls: N or P for each polarity, and 0 or 1 for the value of a
reset. So `$_SDFFE_PN0P_` takes D at a rising edge if E is high, and 0 if R is low at that edge.
"""

import re
from collections.abc import Hashable, Mapping
from functools import partial
from typing import NamedTuple

from ...core.formula import FALSE, TRUE
from ...core.formula_builder import FormulaBuilder
from ...core.text import shortened
from .netlist import (
    CLOCKING_ADVICE,
    COMMON_GATES,
    Function,
    Netlist,
    conjunction,
    disjunction,
    multiplexer,
)

# By name: the input pins, and the function of those. The output is Y.
_GATES: dict[str, tuple[str, Function]] = {
    **{name: ("AB", function) for name, function in COMMON_GATES.items()},
    "ANDNOT": ("AB", lambda build, x: conjunction(build, [x[0], -x[1]])),
    "ORNOT": ("AB", lambda build, x: disjunction(build, [x[0], -x[1]])),
    "MUX": ("SBA", lambda build, x: multiplexer(build, *x)),
    "NMUX": ("SBA", lambda build, x: -multiplexer(build, *x)),
}


class _Kind(NamedTuple):
    # The pin that each letter of the name's ending is about; "v" is the value of the reset.
    letters: str
    # The controls that act at a clock edge, and those that act at once, each the strongest last.
    at_edge: str = ""
    at_once: str = ""


_FLIP_FLOPS = {
    "FF": [_Kind("")],
    "DFF": [_Kind("C"), _Kind("CRv", at_once="R")],
    "DFFE": [_Kind("CE", "E"), _Kind("CRvE", "E", "R")],
    "SDFF": [_Kind("CRv", "R")],
    "SDFFE": [_Kind("CRvE", "ER")],
    "SDFFCE": [_Kind("CRvE", "RE")],
    "ALDFF": [_Kind("CL", at_once="L")],
    "ALDFFE": [_Kind("CLE", "E", "L")],
    "DFFSR": [_Kind("CSR", at_once="SR")],
    "DFFSRE": [_Kind("CSRE", "E", "SR")],
}
_NAME = re.compile(r"\$_([A-Z]+)_(?:([NP01]+)_)?")


class _Part(NamedTuple):
    """A net inside a flip-flop, which is shown under the name of the flip-flop's output."""

    output: Hashable
    role: str

    def __str__(self) -> str:
        return str(self.output)


def add_cell(netlist: Netlist, line: int, name: str, pins: Mapping[str, Hashable]) -> bool:
    """Add a gate or a flip-flop, and tell whether it was a flip-flop."""

    def require_pins(*wanted: str) -> None:
        if pins.keys() != set(wanted):
            raise netlist.source.error(f"{name} must have the ports {', '.join(wanted)}", line)

    family, ending = found.groups("") if (found := _NAME.fullmatch(name)) else ("", "")
    if family in ("BUF", "NOT") and not ending:
        require_pins("A", "Y")
        netlist.copy(line, pins["Y"], pins["A"], family == "NOT")
        return False
    if family in _GATES and not ending:
        inputs, function = _GATES[family]
        require_pins(*sorted(inputs), "Y")
        netlist.gate(line, pins["Y"], function, [pins[pin] for pin in inputs])
        return False
    for kind in _FLIP_FLOPS.get(family, ()):
        if [letter in "01" for letter in ending] == [pin == "v" for pin in kind.letters]:
            require_pins(*kind.letters.replace("v", ""), *["AD"] * ("L" in kind.letters), "D", "Q")
            _add_flip_flop(netlist, line, kind, dict(zip(kind.letters, ending, strict=True)), pins)
            return True
    cause = f"the cell {shortened(name)!r} is not read; run Yosys's synth or techmap first"
    if family.startswith(("DLATCH", "SR")):
        cause = f"this latch ({name}) follows a level, and not a clock's edge; {CLOCKING_ADVICE}"
    raise netlist.source.error(cause, line)


def _add_flip_flop(
    netlist: Netlist, line: int, kind: _Kind, spelled: dict[str, str], pins: Mapping[str, Hashable]
) -> None:
    """A control that acts at once shows at the output in the same step, and is also stored."""
    state, following = _Part(pins["Q"], "state"), _Part(pins["Q"], "next")
    nets = {**pins, "state": state}

    def add(net: Hashable, start: str, controls: str) -> None:
        used = [start, *controls, *["AD"] * ("L" in controls), *["state"] * ("E" in controls)]
        netlist.gate(line, net, partial(_controlled, used, spelled), [nets[pin] for pin in used])

    netlist.latch(line, state, following, None, is_reset_stated=False)
    add(following, "D", kind.at_edge + kind.at_once)
    add(pins["Q"], "state", kind.at_once)
    if "C" in pins:
        netlist.clock(line, pins["C"], spelled["C"] == "P")


def _controlled(
    used: list[str], spelled: dict[str, str], build: FormulaBuilder, operands: list[int]
) -> int:
    """Start from the first operand, and let each control in turn override what there is so far."""
    value, by_pin = operands[0], dict(zip(used, operands, strict=True))
    for pin in used[1:]:
        if pin in spelled:
            is_active = by_pin[pin] if spelled[pin] == "P" else -by_pin[pin]
            if pin == "E":
                value = multiplexer(build, is_active, value, by_pin["state"])
            else:
                is_set = pin == "S" or spelled.get("v") == "1"
                loaded = by_pin["AD"] if pin == "L" else TRUE if is_set else FALSE
                value = multiplexer(build, is_active, loaded, value)
    return value

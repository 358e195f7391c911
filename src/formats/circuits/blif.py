"""The Berkeley Logic Interchange Format, for one flat model."""

from collections.abc import Iterator
from functools import partial

from ...core.budget import checkpoint
from ...core.circuit import Circuit
from ...core.formula_builder import FormulaBuilder
from ...core.text import shortened
from ..source import Source
from .netlist import Netlist, conjunction, disjunction

_REFUSED = {
    ".subckt": "hierarchy is not read; flatten the circuit",
    ".search": "hierarchy is not read; flatten the circuit",
    ".blackbox": "a black box has no function",
    ".gate": "its function is in a cell library; write it with .names",
    ".mlatch": "its function is in a cell library; write it with .latch",
    ".exdc": "external don't-cares would change the question",
    ".start_kiss": "state tables are not read",
}
# Clocks, timing and annotations, which leave the function as it is.
_PASSED_OVER = (
    ".clock",
    ".cycle",
    ".area",
    ".delay",
    ".wire",
    ".input_",
    ".output_",
    ".default_",
    ".max_input_load",
    ".attr",
    ".param",
    ".cname",
)
_RESETS = {"0": False, "1": True, "2": None, "3": None}
_CLOCKINGS = "fe", "re", "ah", "al", "as"

Row = tuple[int, list[str]]


def read_blif(source: Source, strict: bool) -> Circuit:
    netlist, clocks = Netlist(source), set[tuple[str, ...]]()
    has_begun = has_ended = False
    line = 1
    for line, (command, *words), rows in _commands(source):
        if has_ended or (command == ".model" and has_begun):
            raise source.error(f"a second model starts here; {_REFUSED['.subckt']}", line)
        has_begun, has_ended = True, command == ".end"
        if command in _REFUSED:
            raise source.error(f"{command}: {_REFUSED[command]}", line)
        if rows and command != ".names":
            raise source.error(f"{shortened(rows[0][1][0])!r} stands under no .names", rows[0][0])
        if command in (".inputs", ".outputs"):
            for net in words:
                (netlist.input if command == ".inputs" else netlist.output)(line, net)
        elif command == ".names" and words:
            cover = partial(_cover, *_cubes(source, rows, len(words) - 1))
            netlist.gate(line, words[-1], cover, words[:-1])
        elif command in (".conn", ".barbuf") and len(words) == 2:
            netlist.gate(line, words[1], conjunction, words[:1])
        elif command == ".latch":
            clocks.update(_latch(netlist, line, words))
            if len(clocks) > 1:
                raise source.error("this latch has another clock; only one is read", line)
        elif not command.startswith((".model", ".end", *_PASSED_OVER)):
            raise source.error(f"not valid BLIF: {shortened(' '.join([command, *words]))!r}", line)
    circuit = netlist.circuit()
    if not has_ended:
        cause = "there is no .end, so the file may be cut off"
        if strict or not source.data.endswith(b"\n"):
            raise source.error(cause, source.data.count(b"\n") + 1)
        source.warn(cause)
    return circuit


def _commands(source: Source) -> Iterator[tuple[int, list[str], list[Row]]]:
    """Each with the rows below it."""
    command: tuple[int, list[str], list[Row]] | None = None
    for line, words in _joined_lines(source):
        if command and not words[0].startswith("."):
            command[2].append((line, words))
            continue
        if command:
            yield command
        command = line, words, []
    if command:
        yield command


def _joined_lines(source: Source) -> Iterator[Row]:
    start, words = 0, []
    for line, whole in enumerate(source.text.rstrip().split("\n"), 1):
        checkpoint()
        text = whole.partition("#")[0].rstrip()
        start = start or line
        words += text.removesuffix("\\").split()
        if not text.endswith("\\"):
            if words:
                yield start, words
            start, words = 0, []
    if words:
        raise source.error("the last line is continued, so the file is cut off", start)


def _cubes(source: Source, rows: list[Row], width: int) -> tuple[list[str], bool]:
    """Also whether they are those of the value 0."""
    cubes = []
    for line, words in rows:
        cubes.append("".join(words[:-1]))
        if len(cubes[-1]) != width or cubes[-1].strip("01-") or words[-1] not in ("0", "1"):
            inputs = f"{width} of 0, 1 and -, and then " * bool(width)
            found = shortened(" ".join(words))
            raise source.error(f"expected {inputs}the value 0 or 1, found {found!r}", line)
        if words[-1] != rows[0][1][-1]:
            raise source.error("a cover has rows for the value 0 and for the value 1", line)
    return cubes, bool(rows) and rows[0][1][-1] == "0"


def _cover(cubes: list[str], is_off_set: bool, build: FormulaBuilder, operands: list[int]) -> int:
    terms = [
        [x if mark == "1" else -x for x, mark in zip(operands, cube, strict=True) if mark != "-"]
        for cube in cubes
    ]
    result = disjunction(build, [conjunction(build, term) for term in terms])
    return -result if is_off_set else result


def _latch(netlist: Netlist, line: int, words: list[str]) -> list[tuple[str, ...]]:
    """Its clock, if it names one."""
    reset = words.pop() if len(words) in (3, 5) else "3"
    if (
        len(words) not in (2, 4)
        or reset not in _RESETS
        or words[2:3]
        and words[2] not in _CLOCKINGS
    ):
        raise netlist.source.error("expected '.latch INPUT OUTPUT [TYPE CONTROL] [0 to 3]'", line)
    netlist.latch(line, words[1], words[0], _RESETS[reset])
    return [tuple(words[2:])] if words[3:] not in ([], ["NIL"]) else []

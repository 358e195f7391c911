"""What solvers print: SAT Competition lines, MiniSat's result file, or a bare verdict."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ..core.limits import MOST_VARIABLES
from ..core.result import UNSET, Status, Values, values_from
from ..core.text import shortened
from .integers import scan_integers
from .source import Source

_VERDICTS = {
    "SAT": Status.SAT,
    "SATISFIABLE": Status.SAT,
    "UNSAT": Status.UNSAT,
    "UNSATISFIABLE": Status.UNSAT,
    "UNKNOWN": Status.UNKNOWN,
    "INDET": Status.UNKNOWN,
    "INDETERMINATE": Status.UNKNOWN,
}
_VERDICT_LINE = re.compile(rf"(?:s\s+)?({'|'.join(_VERDICTS)})\b[.:!]?((?:\s+-?\d+)*)", re.I)
_BARE_LITERALS = re.compile(r"\[?\s*-?\d[-\d\s,]*+\]?")
_PER_LINE = 10


@dataclass
class Claim:
    """A solver's word. Either part is None where the solver left it out."""

    status: Status | None
    literals: list[int] | None

    def flaw(self, num_vars: int) -> str | None:
        """Why the literals are no assignment to `num_vars` variables, if they are not."""
        given = set(self.literals or ())
        for literal in self.literals or ():
            if abs(literal) > num_vars:
                return f"it sets variable {abs(literal)}, but the formula has only {num_vars}"
            if -literal in given:
                return f"it sets variable {abs(literal)} both true and false"
        return None

    def values(self, num_vars: int) -> Values:
        return values_from(self.literals or (), num_vars)


def read_claim(source: Source) -> Claim:
    """Lines that are neither a verdict nor literals are a solver's chatter."""
    status = None
    marked: list[tuple[int, str]] = []
    bare: list[tuple[int, str]] = []
    for number, line in source.lines():
        if verdict := _VERDICT_LINE.fullmatch(line):
            said = _VERDICTS[verdict[1].upper()]
            if status not in (None, said):
                raise source.error(f"it says both {status} and {said}", number)
            if status is None:
                # Numbers above the verdict are statistics, unless a 0 closes them.
                bare = bare if bare and bare[-1][1].endswith(" 0") else []
            if verdict[2]:
                bare.append((number, verdict[2]))
            status = said
        elif line == "v" or re.match(r"v\s", line):
            marked.append((number, line[1:]))
        elif _BARE_LITERALS.fullmatch(line):
            bare.append((number, re.sub(r"[][,]", " ", line)))
    lines = marked or bare
    if not lines or status is Status.UNSAT:
        return Claim(status, None)
    literals: list[int] = []
    for number, line in lines:
        text = line.encode()
        found, stop = scan_integers(text, 0, MOST_VARIABLES)
        if stop < len(text):
            word = shortened(text[stop:].decode().split(" ")[0])
            raise source.error(f"expected a literal, found {word!r}", number)
        literals += filter(None, found)
    return Claim(status, literals)


def value_lines(values: Values) -> Iterator[str]:
    """The `v` lines of the SAT Competition."""
    for start in range(1, max(2, len(values)), _PER_LINE):
        variables = range(start, min(start + _PER_LINE, len(values)))
        words = [str(v if values[v] else -v) for v in variables if values[v] != UNSET]
        yield " ".join(["v", *words, *["0"] * (start + _PER_LINE >= len(values))])

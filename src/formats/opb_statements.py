"""Linear pseudo-Boolean constraints (OPB), in the competitions' old and new syntax."""

import re
from array import array
from collections.abc import Mapping
from typing import Any

import cython
from cython.cimports.cnfkit.core.buffers import extend_array, ints
from cython.cimports.cnfkit.core.polling import poll
from cython.cimports.libcpp.vector import vector

from ..core.errors import InputError
from ..core.limits import require_within
from ..core.naming import SerialNames
from ..core.text import counted
from ..core.weighted import LinearConstraints
from .dimacs import word_at
from .numbers import NUMBER, exact_number, whole_multiples
from .source import Source

_DECLARED = re.compile(
    rb"\s*\*[ \t]*#variable=[ \t]*(\d{1,30})(?:[ \t]+#constraint=[ \t]*(\d{1,30}))?"
)
_GOAL = re.compile(rb"(?i)(min|max)(?:imi[sz]e)?[ \t]*:")
_SOFT = re.compile(rb"soft[ \t]*:|\[\s*[-+]?\d")
_RELATION = re.compile(">=|<=|==?|>|<|≥|≤".encode())
_AT_LEAST, _AT_MOST = (b">=", b">", "≥".encode()), (b"<=", b"<", "≤".encode())
_SERIAL = re.compile(r"x[1-9]\d{0,9}")
_CUT_OFF = "this statement has no closing ';': the file is cut off"


def read_opb(source: Source, strict: bool = False) -> LinearConstraints:
    def complain(cause: str) -> None:
        if strict:
            raise source.error(f"{cause} (refused by --strict)", 1)
        source.warn(cause)

    header = _DECLARED.match(source.data)
    declared = int(header[1]) if header else 0
    require_within("variables", declared, "the header declares", source.name, 1)
    body: _Statements = _Statements(source)
    body.scan()
    found = len(body.offsets)
    require_within("variables", len(body.numbers), "it holds", source.name)
    require_within("literals", body.literals.size() - found, "it holds", source.name)
    if header and header[2] and int(header[2]) != found:
        doubt = "; it may be cut off" * (found < int(header[2]))
        stated = counted(int(header[2]), "constraint")
        complain(f"the header declares {stated}, but the file has {found:,}{doubt}")

    names, images = _numbering([name.decode() for name in body.numbers], declared)
    if header and len(names) > declared:
        complain(f"the header declares {counted(declared, 'variable')}, but {len(names):,} occur")
    literals = extend_array(array("i"), body.literals)
    items, image = ints(literals), ints(images)
    for index in range(len(literals)):
        items[index] = image[items[index]] if items[index] > 0 else -image[-items[index]]
    objective, decimals = None, 0
    if body.objective is not None:
        weights, decimals = whole_multiples([weight for _, weight in body.objective])
        renamed = [images[x] if x > 0 else -images[-x] for x, _ in body.objective]
        objective = list(zip(renamed, weights, strict=True))
    limits = body.lowest, body.highest, body.offsets
    return LinearConstraints(
        names, literals, body.weights, *limits, objective, decimals, body.is_maximised
    )


def _numbering(names: list[str], declared: int) -> tuple[Mapping[int, str], Any]:
    """The variables, and the number of each name in turn. x1, x2, … keep their order.

    Those that the header declares exist even if they are not used.
    """
    if not all(map(_SERIAL.fullmatch, names)):
        return dict(enumerate(names, 1)), array("i", range(len(names) + 1))
    numbers = [int(name[1:]) for name in names]
    if max(numbers, default=0) <= max(declared, len(names)):
        return SerialNames(max(declared, len(names)), "x"), array("i", [0, *numbers])
    ranks = {number: rank for rank, number in enumerate(sorted(numbers), 1)}
    return {rank: f"x{n}" for n, rank in ranks.items()}, array("i", [0, *map(ranks.get, numbers)])


@cython.cfunc
@cython.inline
@cython.exceptval(check=False)
def _ends_name(text: cython.p_const_uchar) -> cython.bint:
    is_sign: cython.bint = text[0] == 0xE2 and text[1] == 0x89 and (text[2] & 0xFE) == 0xA4  # ≤ ≥
    return text[0] <= 32 or text[0] in b";<>=!*+~" or is_sign


@cython.final
@cython.cclass
class _Statements:
    source: Source
    data: bytes
    text: cython.p_const_uchar
    at: cython.Py_ssize_t
    start: cython.Py_ssize_t
    has_decimals: cython.bint
    numbers: dict[bytes, int]
    literals: vector[cython.int]
    weights: list[Any]
    lowest: list[Any]
    highest: list[Any]
    offsets: list[int]
    objective: list[Any] | None
    is_maximised: cython.bint

    def __init__(self, source: Source) -> None:
        self.source, self.data = source, source.data
        self.text = self.data
        self.numbers, self.weights, self.lowest, self.highest, self.offsets = {}, [], [], [], []

    @cython.cfunc
    def scan(self) -> cython.void:
        while self._next(True):
            self.start, self.has_decimals = self.at, False
            first = self.text[self.at]
            if first in b"s[" and _SOFT.match(self.data, self.at):
                raise self._error(self.at, "soft constraints (WBO) are not supported")
            if first in b"mM" and (goal := _GOAL.match(self.data, self.at)):
                self._objective(goal)
            else:
                self._constraint()
            if self._next(False) != ord(";"):
                raise self._expected("';'")
            self.at += 1

    def _objective(self, goal: re.Match[bytes]) -> None:
        if self.objective is not None:
            raise self._error(self.at, "a second objective; there can be only one")
        self.at, self.is_maximised = goal.end(), goal[1].lower() == b"max"
        first: cython.size_t = len(self.weights)
        self._terms(True)
        self.objective = [
            (self.literals[i], self.weights[i]) for i in range(first, len(self.weights))
        ]
        self.literals.resize(first)
        del self.weights[first:]

    @cython.cfunc
    def _constraint(self) -> cython.void:
        first = len(self.weights)
        self._terms(False)
        relation: bytes
        if self.text[self.at] == ord(">") and self.text[self.at + 1] == ord("="):
            relation = b">="
        elif found := _RELATION.match(self.data, self.at):
            relation = found[0]
        else:
            raise self._expected("a term, '>=', '=' or '<='")
        self.at += len(relation)
        is_negative = self._sign() < 0
        bound = self._number(is_negative)
        if bound is None:
            raise self._expected("a number")
        if self.has_decimals:
            *self.weights[first:], bound = whole_multiples([*self.weights[first:], bound])[0]
        self.lowest.append(None if relation in _AT_MOST else bound + (relation == b">"))
        self.highest.append(None if relation in _AT_LEAST else bound - (relation == b"<"))
        self.offsets.append(self.start)
        self.literals.push_back(0)
        self.weights.append(0)

    @cython.cfunc
    def _terms(self, takes_constants: cython.bint) -> cython.void:
        is_first: cython.bint = True
        while True:
            poll(self.literals.size())
            self._next(False)
            start = self.at
            sign = self._sign()
            weight = self._number(sign < 0)
            if weight is not None and self._next(False) == ord("*"):
                self.at += 1
            literal = self._literal(weight is not None)
            if literal and weight is None and not sign and not is_first:
                raise self._error(start, "products of variables (non-linear OPB) are not supported")
            if not literal and not sign and weight is None:
                if self.text[self.at] == ord("*") and not is_first:
                    raise self._error(
                        start, "products of variables (non-linear OPB) are not supported"
                    )
                return
            if not literal and (weight is None or not takes_constants):
                raise self._expected("a variable")
            self.literals.push_back(literal)
            self.weights.append((sign or 1) if weight is None else weight)
            is_first = False

    @cython.cfunc
    @cython.exceptval(check=False)
    def _next(self, is_between: cython.bint) -> cython.uchar:
        """The next byte after blanks and comments, which start a line or follow a statement."""
        text = self.text
        while text[self.at] and (text[self.at] <= 32 or (is_between and text[self.at] == ord("*"))):
            if text[self.at] == ord("*"):
                while text[self.at] and text[self.at] != ord("\n"):
                    self.at += 1
            else:
                is_between |= text[self.at] == ord("\n")
                self.at += 1
        return text[self.at]

    @cython.cfunc
    @cython.exceptval(check=False)
    def _sign(self) -> cython.int:
        """0 if there is none. Programs that join terms with `+` also write `+ -3`."""
        sign: cython.int = 0
        while self._next(False) in b"+-":
            sign = (sign or 1) * (44 - self.text[self.at])  # The two stand either side of 44.
            self.at += 1
        return sign

    @cython.cfunc
    def _number(self, is_negative: cython.bint) -> Any:
        text, end = self.text, self.at
        small: cython.longlong = 0
        while 48 <= text[end] <= 57 and end - self.at < 18:
            small = 10 * small + text[end] - 48
            end += 1
        if end > self.at and (text[end] <= 32 or text[end] in b"*;x"):
            self.at = end
            return -small if is_negative else small
        found = NUMBER.match(self.data, self.at) if end > self.at or text[end] == 46 else None
        if not found:
            return None
        self.at = found.end()
        if text[self.at] > 32 and text[self.at] not in b"*;x~":
            raise self._error(found.start(), f"{word_at(self.data, found.start())!r} is no number")
        number = exact_number(b"-" * is_negative + found[0])
        self.has_decimals |= not isinstance(number, int)
        return number

    @cython.cfunc
    def _literal(self, has_weight: cython.bint) -> cython.int:
        text = self.text
        is_negated: cython.bint = self._next(False) == ord("~")
        start = self.at + is_negated
        if _ends_name(text + start) or text[start] in b"-.0123456789":
            if is_negated:
                raise self._error(self.at, "a variable must follow '~' at once")
            return 0
        self.at = start
        depth: cython.int = 0
        # A name may hold a minus, but without a weight `x-y` is a difference.
        while not _ends_name(text + self.at) and (has_weight or depth or text[self.at] != 45):
            depth += (text[self.at] in b"([{") - (text[self.at] in b")]}")
            self.at += 1
        name = self.data[start : self.at]
        variable: cython.int = self.numbers.setdefault(name, len(self.numbers) + 1)
        return -variable if is_negated else variable

    def _expected(self, what: str) -> InputError:
        if not self.text[self.at]:
            return self._error(self.start, _CUT_OFF)
        return self._error(self.at, f"expected {what}, found {word_at(self.data, self.at)!r}")

    def _error(self, offset: int, cause: str) -> InputError:
        return self.source.error_at_byte(offset, cause)

"""Clause lists, such as `(x,!y,z)(w)(!w,x)`."""

import re
from unicodedata import normalize

from ..core.formula import Formula, Kind
from ..core.formula_builder import FormulaBuilder
from .source import Source

_BLANKS = r"(?:\s++|#[^\n]*+)*+"
# Operators are kept out of names, so that `(a+b)(c+d)` is refused instead of misread.
_NAME = r"[^\s(),#!~¬&|+*^<>=∧∨⊕→↔\\-][^\s(),!~¬&|+*^<>=∧∨⊕→↔\\]*+"
_SKIP = re.compile(_BLANKS)
_LITERAL = re.compile(rf"((?:[!~¬-]\s*+)*+)({_NAME}){_BLANKS}")


def _skip(text: str, at: int) -> int:
    match = _SKIP.match(text, at)
    assert match
    return match.end()


def read_clause_list(source: Source) -> Formula:
    text, build = source.text, FormulaBuilder()
    roots, spans = [], []
    at = _skip(text, 0)
    while at < len(text):
        if text[at] != "(":
            raise source.error_at(at, "expected '(' to open a clause")
        literals, end = _clause(source, at, build)
        roots.append(build.gate(Kind.OR, literals))
        spans.append((at, end))
        at = _skip(text, end)
    formula = build.finish(roots)
    formula.spans = spans
    return formula


def _clause(source: Source, opening: int, build: FormulaBuilder) -> tuple[list[int], int]:
    text = source.text
    literals: list[int] = []
    at = _skip(text, opening + 1)
    if text.startswith(")", at):
        return literals, at + 1
    while at < len(text):
        match = _LITERAL.match(text, at)
        if not match:
            raise source.error_at(at, "expected a variable's name")
        node = build.variable(normalize("NFC", match[2]))
        literals.append(-node if len("".join(match[1].split())) % 2 else node)
        at = match.end()
        if text.startswith(")", at):
            return literals, at + 1
        if at < len(text) and text[at] != ",":
            raise source.error_at(at, "expected ',' or ')' in a clause list such as (x,!y)(z)")
        at = _skip(text, at + 1)
    raise source.error_at(opening, "this bracket is never closed")

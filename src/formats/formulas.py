"""Tells the formula syntaxes and DIMACS apart by content, and reads whichever it is."""

import re

from ..core.cnf import CNF
from ..core.errors import InputError, unknown_choice
from ..core.formula import Formula
from .dimacs import DimacsFile, content_start, read_dimacs
from .source import Source

FORMULA_FORMATS = ("dimacs", "infix", "numeric", "clauses", "counted")

_HEAD = 4096
_COMMENTS = rb"(?:\s++|#[^\n]*+)*+"
_DIMACS_HEADER = rb"(?i)p[ \t]+(?:(?:inc|i|w)?cnf\b|(?!(?:and|or|xor)\b)[a-z]+[ \t]+\d)"
_COUNTED = _COMMENTS + rb"\d+[ \t]+\d+[ \t]*(?:#[^\n]*+)?\n" + _COMMENTS + rb"[-!~\xc2\xac \t]*x\d"
# Two numbers with no operator between them, or a number and a word that is no operator.
_BARE_CLAUSES = rb"(?i)-?\d+(?:\s+-?\d|[ \t]+(?!(?:and|or|xor)\b)[a-z])"
# The same after a letter: XOR, or a hard clause, assumptions or quantifiers of a related format.
_MARKED_CLAUSE = rb"(?:x[ \t]*|[haek][ \t]+)(?:-?[1-9]\d*[ \t]+)*+(?<=[ \t])0(?!\S)"
_OPB = rb"\s*+(?:\*[^\n]*+\s++)*+(?:min:|max:|[-+]?\d+[ \t*]+~?[a-z][^\n;=]*+=[^\n;]*+;)"
_NUMERIC = rb"(?:[-+.()\d\s]++|#[^\n]*+)*+"
# A comma in a bracket that no function's name precedes, or an empty bracket.
_CLAUSE_LIST = r"(?:\A|\))\s*+\((?:[^(),]*+,|\s*+\))"
# Brackets that touch, with a word in each, whose names need not be those of infix.
_UNIT_CLAUSES = r"(?s)(?=.*\)[ \t]*+\()(?:\([\s!~¬-]*+[^\s()&|+*^<>=∧∨⊕→↔⇒⇔←\\]++\s*+\)\s*+)++"


def read_formula(
    source: Source, format: str | None = None, strict: bool = False, split: bool = False
) -> Formula | CNF | DimacsFile:
    match format or detect_formula_format(source):
        case "dimacs":
            return read_dimacs(source, strict)
        case "infix":
            from .infix import read_infix

            return read_infix(source, split)
        case "numeric":
            from .infix import read_numeric

            return read_numeric(source, split)
        case "clauses":
            from .clause_list import read_clause_list

            return read_clause_list(source)
        case "counted":
            from .counted import read_counted

            return read_counted(source)
        case other:
            raise unknown_choice("format", other, FORMULA_FORMATS)


def detect_formula_format(source: Source) -> str:
    data = source.data
    start = content_start(data)
    if re.match(_DIMACS_HEADER, data[start : start + 200]):
        return "dimacs"
    if not data.strip():
        raise source.error("it is empty")
    if re.match(_COUNTED, data):
        return "counted"
    if re.match(_OPB, data):
        raise source.error("pseudo-Boolean constraints (OPB) are not supported")
    if re.compile(_MARKED_CLAUSE).match(data, start):
        return "dimacs"
    if re.compile(_BARE_CLAUSES).match(data, start):
        return _headerless_format(source, start)
    if _is_clause_list(source):
        return "clauses"
    if re.fullmatch(_NUMERIC, data):
        return _digits_format(source, re.sub(rb"#[^\n]*", b"", data).strip())
    return "infix"


def _is_clause_list(source: Source) -> bool:
    if not re.match(_COMMENTS + rb"\(", source.data):
        return False
    from .names import BRACKETED, QUOTED

    def masked(text: str) -> str:
        names = rf"(?<![^\s(,!~¬&|+*^>-])(?:{QUOTED.pattern})|{BRACKETED}"
        return re.sub(rf"({names})|#.*", lambda found: "n" if found[1] else "", text).strip()

    # Where the start has these operators, a long file need not be searched for a slip.
    head = masked(source.text[:_HEAD])
    if len(source.text) > _HEAD and re.search("[&|]", head):
        return False
    bare = masked(source.text)
    return bool(re.search(_CLAUSE_LIST, bare) or re.fullmatch(_UNIT_CLAUSES, bare))


def _headerless_format(source: Source, start: int) -> str:
    if lone := re.fullmatch(rb"\s*(\d{1,9})[ \t]+0\s*", source.data):
        number = int(lone[1])
        source.warn(
            f"read as the clause ({number}); for {number} variables and no clauses, "
            "give --format counted"
        )
    elif counts := re.compile(rb"\d+[ \t]+([1-9]\d{0,9})[ \t]*\n").match(source.data, start):
        if len(re.findall(rb"\s0(?!\S)", source.data[start:])) == int(counts[1]):
            raise source.error_at_byte(
                start,
                "ambiguous: these are the counts of a header (put 'p cnf' before them), "
                "or literals of the first clause (--format dimacs)",
            )
    elif start and _parses_as_infix(source):
        # The lines that look like comments are statements about a variable c.
        raise source.ambiguous({"infix": "a formula", "dimacs": "clauses after comments"})
    return "dimacs"


def _digits_format(source: Source, bare: bytes) -> str:
    """Text of digits and `+ - . ( )` is numeric, unless its 0s and 1s are constants."""
    if b"." in bare or re.search(rb"[2-9]|\d\d", bare) or not _parses_as_infix(source):
        return "numeric"
    if b"0" in bare or bare == b"1":
        return "infix"
    raise source.ambiguous({"infix": "the constant 1", "numeric": "the variable 1"})


def _parses_as_infix(source: Source) -> bool:
    try:
        read_formula(source, "infix")
    except InputError:
        return False
    return True

"""DIMACS CNF: read as people write it, written as strictly as any solver asks."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from ..core.cnf import CNF
from ..core.errors import InputError
from ..core.flat import IntArray
from ..core.limits import limit, past_limit, require_within
from ..core.text import counted, printable, shortened
from .annotations import Annotations, annotation_lines, find_annotations
from .integers import format_clauses, scan_integers
from .source import Source

_PREAMBLE = re.compile(rb"(?:\s++|c[^\n]*+)*+")
_HEADER = re.compile(rb"p[ \t]+cnf[ \t]+(\d{1,30})[ \t]+(\d{1,30})(?=\s|$)", re.IGNORECASE)
_FOOTER = re.compile(rb"[ \t]*%[ \t0]*(?:\n|\Z)")
_WORD = re.compile(rb"\S*")
_CHUNK = 1 << 18


class DimacsFile(NamedTuple):
    cnf: CNF
    annotations: Annotations | None


def content_start(data: bytes) -> int:
    """The offset of the first word that is not in a `c` comment."""
    match = _PREAMBLE.match(data)
    assert match
    return match.end()


def word_at(data: bytes, offset: int) -> str:
    match = _WORD.match(data, offset, offset + 200)
    assert match
    return shortened(match[0].decode(errors="ignore"))


def read_dimacs(source: Source, strict: bool = False) -> DimacsFile:
    def complain(cause: str) -> None:
        if strict:
            raise source.error(f"{cause} (refused by --strict)", header_line)
        source.warn(cause)

    data = source.data
    start = content_start(data)
    header_line = data.count(b"\n", 0, start) + 1
    header = _HEADER.match(data, start)
    declared_vars, declared_clauses = map(int, header.groups()) if header else (0, 0)
    require_within("variables", declared_vars, "the header declares", source.name, header_line)

    literals, stop = scan_integers(data, header.end() if header else start, limit("variables"))
    if stop < len(data) and not _is_footer(data, stop):
        raise _unexpected_word(source, stop, is_first=stop == start)
    unclosed = _close_last_clause(literals)
    cnf = CNF.from_flat(literals, declared_vars)
    require_within("literals", len(literals) - len(cnf), "it holds", source.name)

    if unclosed and len(cnf) < declared_clauses:
        raise source.error_at_byte(
            len(data[:stop].rstrip()),
            f"clause {len(cnf)} of {declared_clauses} has no closing 0: the file is cut off, "
            "or its clauses do not each end in 0",
        )
    if unclosed:
        complain("the last clause has no closing 0")
    if not header:
        complain("no 'p cnf' header; read as DIMACS clauses")
    elif len(cnf) != declared_clauses:
        declared = counted(declared_clauses, "clause")
        complain(f"the header declares {declared}, but the file has {len(cnf):,}")
    if header and cnf.num_vars > declared_vars:
        declared = counted(declared_vars, "variable")
        complain(f"the header declares {declared}, but variable {cnf.num_vars} occurs")
    return DimacsFile(cnf, find_annotations(source, start))


def clause_offsets(source: Source) -> list[int]:
    """The byte at which each clause starts."""
    start = content_start(source.data)
    header = _HEADER.match(source.data, start)
    offsets: list[int] = []
    scan_integers(source.data, header.end() if header else start, limit("variables"), 0, offsets)
    return offsets


def _is_footer(data: bytes, offset: int) -> bool:
    """Only a `%` alone ends the file: one that starts a remark would hide the clauses below."""
    return _FOOTER.match(data, data.rfind(b"\n", 0, offset) + 1) is not None


def _close_last_clause(literals: IntArray) -> bool:
    if literals and literals[-1]:
        literals.append(0)
        return True
    return False


def _unexpected_word(source: Source, offset: int, is_first: bool) -> InputError:
    word = word_at(source.data, offset)
    line = source.data[offset : offset + 200].partition(b"\n")[0].decode(errors="ignore")
    if re.fullmatch(r"[-+]?[0-9]+(\.\.\.)?", word):
        number = source.data.count(b"\n", 0, offset) + 1
        return past_limit("variables", f"the literal {word} names a variable", source.name, number)
    if re.match(r"p\s+wcnf|h\s+-?\d", line):
        cause = "weighted CNF (MaxSAT) is not supported"
    elif re.match(r"[ae]\s+\d", line):
        cause = "quantifier lines (QDIMACS) are not supported"
    elif re.match(r"p\s+(edges?|col|td)\b", line):
        cause = "this is a graph, not a CNF; give it to 'encode' or 'find'"
    elif word == "p" and is_first:
        cause = "the header must read 'p cnf VARIABLES CLAUSES'"
    elif word == "p":
        cause = "a header may stand only once, before the clauses"
    else:
        cause = f"expected a literal or 0, found {word!r}"
    return source.error_at_byte(offset, cause)


def dimacs_chunks(cnf: CNF, comments: Iterable[str] = ()) -> Iterator[bytes]:
    lines = chain(
        annotation_lines(cnf),
        (f"c {printable(comment)}\n" for comment in comments),
        [f"p cnf {cnf.num_vars} {len(cnf)}\n"],
    )
    while batch := "".join(islice(lines, 4096)):
        yield batch.encode()
    for start in range(0, len(cnf.literals), _CHUNK):
        yield format_clauses(cnf.literals[start : start + _CHUNK])

"""From whatever the user has to a CNF or a graph."""

import os
import re
import sys
from collections.abc import Callable, Iterable
from typing import Any, Protocol, SupportsIndex

from ..core.cnf import CNF
from ..core.errors import InputError
from ..core.formula import Formula
from ..core.graph import Graph
from ..core.naming import with_comment_names
from ..formats.dimacs import DimacsFile
from ..formats.formulas import read_formula
from ..formats.source import Source, read_source
from .origins import restore_origin

_FILE_ENDINGS = ".cnf", ".dimacs", ".txt", ".gz", ".xz", ".bz2"


class _SymPyBoolean(Protocol):
    @property
    def free_symbols(self) -> Any: ...


class _NetworkXGraph(Protocol):
    def is_directed(self) -> bool: ...


FormulaLike = Iterable[Iterable[SupportsIndex]] | _SymPyBoolean | bool | str | os.PathLike[str]
GraphLike = _NetworkXGraph | str | os.PathLike[str]


def as_source(given: Any) -> Source | None:
    """A str is the text of a formula, and a path object names a file."""
    if isinstance(given, os.PathLike):
        return read_source(given)
    if isinstance(given, str | bytes):
        if isinstance(given, str) and is_file_name(given):
            cause = f"{given!r} looks like a file's name; to read a file, pass a pathlib.Path"
            raise InputError(cause)
        return Source(given)
    return given if isinstance(given, Source) else None


def is_file_name(text: str) -> bool:
    """Such text is also a formula of one variable, but is hardly meant as one."""
    if len(text) > 255 or not re.fullmatch(r"[\w./-]+\.[a-zA-Z]\w*", text):
        return False
    return text.lower().endswith(_FILE_ENDINGS) or os.path.isfile(text)


def as_formula(
    given: Any, format: str | None = None, strict: bool = False, split: bool = False
) -> Formula | CNF:
    """With `split`, each operand of an AND at the top is a statement of its own."""
    if isinstance(given, CNF | Formula):
        return given
    if source := as_source(given):
        read = read_formula(source, format, strict, split)
        return _restored(read) if isinstance(read, DimacsFile) else read
    if bridge := _bridge_for(given):
        return bridge[0](conjuncts(given) if split else [given])
    return CNF(given)


def conjuncts(expression: Any) -> list[Any]:
    """The operands of the ANDs at the top of a SymPy or PySAT expression."""
    bridge = _bridge_for(expression)
    found, waiting = [], [expression]
    while waiting and bridge:
        node = waiting.pop()
        parts = bridge[1](node)
        if len(parts) == 1 and parts[0] is node:
            found.append(node)
        else:
            waiting += reversed(parts)
    return found


def _bridge_for(given: Any) -> tuple[Callable[..., Formula | CNF], Callable[..., Any]] | None:
    """How to convert another library's formula, and how to split it."""
    sympy, pysat = sys.modules.get("sympy"), sys.modules.get("pysat.formula")
    if isinstance(given, bool) or (sympy and isinstance(given, sympy.Basic)):
        from ..formats.sympy_bridge import from_sympy, sympy_conjuncts

        return from_sympy, sympy_conjuncts
    if pysat and isinstance(given, pysat.Formula | pysat.WCNF):
        from ..formats.pysat_bridge import from_pysat, pysat_conjuncts

        return from_pysat, pysat_conjuncts
    return None


def _restored(file: DimacsFile) -> CNF:
    cnf = file.cnf
    if file.annotations:
        cnf.origin = restore_origin(file.annotations)
        cnf.names = file.annotations.names(cnf.num_vars, takes_added=cnf.origin is None)
    if file.xors:
        from .origins.xor import encode_xors

        return encode_xors(cnf, file.xors)
    return cnf


def as_cnf(
    given: Any,
    format: str | None = None,
    strict: bool = False,
    polarity: bool = False,
    names: bool = False,
) -> CNF:
    """With `names`, a DIMACS file's variables go by the names in its comments."""
    formula = as_formula(given, format, strict)
    if isinstance(formula, CNF):
        return with_comment_names(formula) if names else formula
    from .origins.formula import encode_formula

    return encode_formula(formula, polarity)


def as_graph(given: Any, format: str | None = None) -> Graph:
    """A str or a path object names a file."""
    if isinstance(given, Graph):
        return given
    if isinstance(given, str | os.PathLike):
        from ..formats.graphs.detect import read_graph

        return read_graph(read_source(given), format)
    networkx = sys.modules.get("networkx")
    if networkx is None or not isinstance(given, networkx.Graph):
        raise InputError(f"expected a networkx graph or a file's path, not {type(given).__name__}")
    from ..formats.graphs.networkx_bridge import from_networkx

    return from_networkx(given)

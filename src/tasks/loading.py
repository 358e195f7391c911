"""From whatever the user has to a CNF or a graph."""

import os
import sys
from collections.abc import Iterable
from typing import Any, Protocol, SupportsIndex

from ..core.cnf import CNF
from ..core.errors import InputError
from ..core.formula import Formula
from ..core.graph import Graph
from ..formats.dimacs import DimacsFile
from ..formats.formulas import read_formula
from ..formats.source import Source, read_source
from .origins import restore_origin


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
        return Source(given)
    return given if isinstance(given, Source) else None


def as_formula(given: Any, format: str | None = None, strict: bool = False) -> Formula | CNF:
    if isinstance(given, CNF | Formula):
        return given
    if source := as_source(given):
        read = read_formula(source, format, strict)
        return _restored(read) if isinstance(read, DimacsFile) else read
    sympy = sys.modules.get("sympy")
    if isinstance(given, bool) or (sympy and isinstance(given, sympy.Basic)):
        from ..formats.sympy_bridge import from_sympy

        return from_sympy(given)
    return CNF(given)


def _restored(file: DimacsFile) -> CNF:
    cnf = file.cnf
    if file.annotations:
        cnf.origin = restore_origin(file.annotations)
        cnf.names = file.annotations.names(cnf.num_vars, takes_added=cnf.origin is None)
    return cnf


def as_cnf(
    given: Any, format: str | None = None, strict: bool = False, polarity: bool = False
) -> CNF:
    formula = as_formula(given, format, strict)
    if isinstance(formula, CNF):
        return formula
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

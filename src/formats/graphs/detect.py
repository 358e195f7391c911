"""Tells the graph formats apart by content, and reads whichever it is."""

import re
from collections.abc import Callable
from functools import partial

from ...core.errors import unknown_choice
from ...core.graph import Graph
from ..dimacs import content_start
from ..source import Source
from .dimacs import read_dimacs_graph
from .matrix_market import read_matrix_market
from .metis import read_metis
from .networkx_bridge import read_gml, read_graph6, read_graphml
from .tabular import TABLE_FORMATS, read_table

READERS: dict[str, Callable[[Source], Graph]] = {
    **{name: partial(read_table, format=name) for name in TABLE_FORMATS},
    "dimacs": read_dimacs_graph,
    "pace": read_dimacs_graph,
    "metis": read_metis,
    "mtx": read_matrix_market,
    "graphml": read_graphml,
    "gml": read_gml,
    "graph6": read_graph6,
}
_SIGNATURES = {
    "mtx": rb"(?i)\s*%%MatrixMarket\b",
    "graphml": rb"\s*<(?:\?xml|graphml|!--|!DOCTYPE)",
    "gml": rb"(?:\s++|#[^\n]*+|(?:Creator|Version)\b[^\n]*+)*+graph\s*\[\s",
    "graph6": rb"\s*(?:>>(?:graph|sparse)6<<|:[?-~]++\s*\Z)",
}
_HEAD_BYTES = 1 << 16


def read_graph(source: Source, format: str | None = None) -> Graph:
    format = format or _detect(source)
    if format is None:
        return read_table(source)
    if format not in READERS:
        raise unknown_choice("graph format", format, READERS)
    return READERS[format](source)


def _detect(source: Source) -> str | None:
    """None for a table, whose kind shows only once it is split into cells."""
    data = source.data
    for name, signature in _SIGNATURES.items():
        if re.match(signature, data):
            return name
    start = content_start(data)
    line = data[start : start + 200]
    if re.match(rb"p[ \t]+w?cnf[ \t]+\d+[ \t]+\d", line):
        raise source.error_at_byte(start, "this is a CNF, not a graph; give it to 'solve'")
    if re.match(rb"(?i)p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d", line):
        return "dimacs"
    # Below a stray title, the lines would otherwise pass for edges at the vertices p and e.
    if re.search(rb"(?i)\n[ \t]*p[ \t]+(?:edges?|col|td)[ \t]+\d+[ \t]+\d", data[:_HEAD_BYTES]):
        return "dimacs"
    if re.compile(rb"(?:e[ \t]+\d+[ \t]+\d+\s*+(?:c\b[^\n]*+\s*+)*+)++").fullmatch(data, start):
        readings = {"dimacs": "DIMACS edges with no header", "edges": "weighted edges at vertex e"}
        raise source.ambiguous(readings)
    if source.suffix in (".metis", ".graph") and re.fullmatch(rb"(?:[\d\s]++|%[^\n]*+)*+", data):
        return "metis"
    if source.suffix in (".g6", ".graph6") or _has_graph6_length(data.strip()):
        return "graph6"
    return None


def _has_graph6_length(word: bytes) -> bool:
    if not re.fullmatch(rb"[?-~]+", word):
        return False
    if word[:1] == b"~":
        return True
    order = word[0] - 63
    return len(word) == 1 + (order * (order - 1) // 2 + 5) // 6

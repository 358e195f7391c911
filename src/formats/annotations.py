"""The `c cnfkit` comments, which let a DIMACS file be decoded alone. See docs/formats.md."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..core.cnf import CNF
from ..core.graph import Edge, Graph, GraphQuestion
from .source import Source

VERSION = 1

_LINE = re.compile(rb"^[ \t]*c[ \t]+cnfkit[ \t]+(\w+)[ \t]*(.*)", re.MULTILINE)
# Some solvers read comments into a buffer of fixed size, so lines stay short.
_PER_LINE = 8


def annotation_lines(cnf: CNF) -> Iterator[str]:
    if cnf.names is None:
        return
    yield f"c cnfkit format {VERSION}\n"
    yield f"c cnfkit encoding {json.dumps({'variables': cnf.num_vars, 'named': len(cnf.names)})}\n"
    quote = json.JSONEncoder().encode
    for variable, name in cnf.names.items():
        yield f"c cnfkit var {variable} {quote(name)}\n"
    if isinstance(question := cnf.origin, GraphQuestion):
        graph = question.graph
        facts = {"name": question.problem, "k": question.k}
        facts |= {"vertices": graph.order, "edges": graph.size}
        yield f"c cnfkit problem {json.dumps(facts)}\n"
        yield from _list_lines("vertices", graph.names())
        yield from _list_lines("edges", [(u + 1, v + 1) for u, v in graph.edges()])


def _list_lines(keyword: str, items: Sequence[object]) -> Iterator[str]:
    encode = json.JSONEncoder(separators=(",", ":")).encode
    for start in range(0, len(items), _PER_LINE):
        yield f"c cnfkit {keyword} {encode(items[start : start + _PER_LINE])}\n"


def _typed(value: Any, kind: type) -> Any:
    if type(value) is not kind or (isinstance(value, int) and value < 0):
        raise ValueError(value)
    return value


@dataclass
class _Annotations:
    variables: int = 0
    named: int = -1
    names: dict[int, str] = field(default_factory=dict)
    problem: str | None = None
    k: int | None = None
    shape: tuple[int, int] = (0, 0)
    labels: list[str] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)

    def take(self, keyword: bytes, rest: str) -> None:
        if keyword == b"var":
            variable, name = rest.split(None, 1)
            self.names[int(variable)] = _typed(json.loads(name), str)
        elif keyword == b"encoding":
            facts = json.loads(rest)
            self.variables, self.named = (_typed(facts[key], int) for key in ("variables", "named"))
        elif keyword == b"problem":
            facts = json.loads(rest)
            self.problem = _typed(facts["name"], str)
            self.k = None if facts["k"] is None else _typed(facts["k"], int)
            self.shape = facts["vertices"], facts["edges"]
        elif keyword == b"vertices":
            self.labels += [_typed(label, str) for label in _typed(json.loads(rest), list)]
        elif keyword == b"edges":
            self.edges += [(_typed(u, int) - 1, _typed(v, int) - 1) for u, v in json.loads(rest)]

    def is_whole(self) -> bool:
        order = len(self.labels)
        return (
            self.named == len(self.names) == len(set(self.names.values()))
            and all(1 <= variable <= self.variables for variable in self.names)
            and self.shape == (order, len(self.edges))
            and len(set(self.labels)) == order
            and all(0 <= u < order and 0 <= v < order for u, v in self.edges)
        )


def apply_annotations(cnf: CNF, source: Source, end: int) -> None:
    """Give `cnf` the names and the graph that the comments before `end` hold, if any."""
    lines = list(_LINE.finditer(source.data, 0, end))
    versions = [line for line in lines if line[1] == b"format"]
    if not versions:
        return
    if (version := versions[0][2].decode().strip()) != str(VERSION):
        cause = f"this release reads cnfkit format {VERSION}, not {version!r}; upgrade cnfkit"
        raise source.error_at_byte(versions[0].start(2), cause)
    found = _Annotations()
    for line in lines:
        try:
            found.take(line[1], line[2].decode())
        except (ValueError, TypeError, KeyError, RecursionError):
            raise source.error_at_byte(line.start(2), "this cnfkit comment is damaged") from None
    if not found.is_whole() or found.variables > cnf.num_vars:
        raise source.error("the 'c cnfkit' comments are incomplete, or do not fit the clauses")
    cnf.names = names = dict(sorted(found.names.items()))
    if found.problem is not None:
        cnf.origin = GraphQuestion(found.problem, Graph(found.labels, found.edges), found.k)
        return
    # Variables that the user added afterwards are theirs, not helpers.
    taken = set(names.values())
    for variable in range(found.variables + 1, cnf.num_vars + 1):
        names[variable] = f"#{variable}" if str(variable) in taken else str(variable)

"""Graph problems, one a file. docs/encodings.md shows how to add another."""

import operator

from ...core.cnf import CNF
from ...core.errors import InputError, unknown_choice
from ...core.graph import Graph
from . import clique, coloring, dominating_set, hamiltonian_cycle, independent_set, vertex_cover
from .interface import Goal, GraphProblem

_MODULES = vertex_cover, independent_set, clique, coloring, dominating_set, hamiltonian_cycle
PROBLEMS: dict[str, GraphProblem] = {module.PROBLEM.name: module.PROBLEM for module in _MODULES}


def problem_named(name: str) -> GraphProblem:
    if name not in PROBLEMS:
        raise unknown_choice("problem", name, PROBLEMS)
    return PROBLEMS[name]


def checked_bound(problem: GraphProblem, k: int | None) -> int | None:
    if k is None:
        return None
    if problem.goal is Goal.DECIDE:
        raise InputError(f"{problem.name} takes no k")
    if not hasattr(k, "__index__") or k < 0:
        raise InputError(f"k must be a whole number, zero or more, not {k!r}")
    return operator.index(k)


def checked_encoding(problem: GraphProblem, encoding: str | None) -> str:
    if encoding is not None and encoding not in problem.encodings:
        raise unknown_choice(f"{problem.name} encoding", encoding, problem.encodings)
    return encoding or problem.encodings[0]


def encode_problem(name: str, graph: Graph, k: int | None, encoding: str | None = None) -> CNF:
    problem = problem_named(name)
    k = checked_bound(problem, k)
    if k is None and problem.goal is not Goal.DECIDE:
        raise InputError(f"{name} needs its bound: give k, as in -k 3")
    return problem.encode(graph, k or 0, checked_encoding(problem, encoding))

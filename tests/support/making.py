"""Strategies and families of inputs."""

import itertools
import random
from collections.abc import Callable
from itertools import combinations
from typing import NamedTuple

import networkx as nx
import sympy
from hypothesis import strategies as st
from sympy.logic import boolalg

from cnfkit import CNF
from cnfkit.core.graph import Graph
from cnfkit.tasks.differential.generators import LARGE_FAMILIES, family_of, generate_case

NAMES = list("abcde")


@st.composite
def cnfs(draw, most_vars=6, most_clauses=14):
    num_vars = draw(st.integers(0, most_vars))
    literals = st.sampled_from([s * v for v in range(1, num_vars + 1) for s in (1, -1)] or [0])
    clause = (
        st.lists(literals, min_size=draw(st.integers(0, 2)), max_size=4)
        if num_vars
        else st.just([])
    )
    return CNF(draw(st.lists(clause, max_size=most_clauses)), num_vars)


@st.composite
def graphs(draw, most=7, loops=True):
    graph = nx.gnp_random_graph(
        draw(st.integers(0, most)), draw(st.floats(0, 1)), draw(st.integers(0, 999))
    )
    if loops and graph and draw(st.integers(0, 3)) == 0:
        graph.add_edges_from(
            (v, v) for v in draw(st.sets(st.sampled_from(list(graph)), max_size=2))
        )
    return graph


def plain(graph):
    return Graph(list(graph), graph.edges)


def outcome(generator):
    """What the generator returns, once it has run to its end."""
    while True:
        try:
            next(generator)
        except StopIteration as end:
            return end.value


def expressions():
    def compounds(inner):
        wide = (boolalg.And, boolalg.Or, boolalg.Xor, boolalg.Nand, boolalg.Nor, boolalg.Equivalent)
        return st.one_of(
            st.builds(boolalg.Not, inner),
            st.builds(boolalg.Implies, inner, inner),
            st.builds(boolalg.ITE, inner, inner, inner),
            st.builds(
                lambda f, xs: f(*xs), st.sampled_from(wide), st.lists(inner, min_size=2, max_size=4)
            ),
        )

    return st.recursive(st.sampled_from(sympy.symbols(NAMES)), compounds, max_leaves=10)


class Written(NamedTuple):
    """A formula's text, with its meaning as a Python function."""

    text: str
    value: Callable
    names: frozenset


_BINARY = {
    "& && * ∧ /\\ and AND": lambda a, b: a and b,
    "| || + ∨ \\/ or": lambda a, b: a or b,
    "^ ⊕ xor": lambda a, b: a != b,
    "-> => → >>": lambda a, b: not a or b,
    "<- <<": lambda a, b: a or not b,
    "<-> <=> ↔": lambda a, b: a == b,
}
_COUNTERS = {"atmost": int.__le__, "atleast": int.__ge__, "exactly": int.__eq__}


def _combined(text, function, parts):
    names = frozenset().union(*(part.names for part in parts))
    return Written(text, lambda row: function(*(part.value(row) for part in parts)), names)


def written():
    def binary(spellings, left, right, pick):
        word = spellings.split()[pick % len(spellings.split())]
        return _combined(f"({left.text} {word} {right.text})", _BINARY[spellings], [left, right])

    def counter(name, k, parts):
        text = f"{name}({', '.join([str(k), *(part.text for part in parts)])})"
        return _combined(text, lambda *values: _COUNTERS[name](sum(values), k), parts)

    def ite(*parts):
        text = f"ITE({', '.join(part.text for part in parts)})"
        return _combined(text, lambda c, a, b: a if c else b, parts)

    def compounds(inner):
        return st.one_of(
            st.builds(binary, st.sampled_from(list(_BINARY)), inner, inner, st.integers(0, 9)),
            inner.map(lambda f: _combined(f"(!{f.text})", lambda a: not a, [f])),
            st.builds(ite, inner, inner, inner),
            st.builds(
                counter,
                st.sampled_from(list(_COUNTERS)),
                st.integers(0, 4),
                st.lists(inner, max_size=5),
            ),
        )

    leaves = [Written(name, lambda row, n=name: row[n], frozenset(name)) for name in NAMES * 2]
    leaves += [
        Written("true", lambda _: True, frozenset()),
        Written("⊥", lambda _: False, frozenset()),
    ]
    return st.recursive(st.sampled_from(leaves), compounds, max_leaves=14)


def random_3sat(num_vars, seed, ratio=4.26):
    chance = random.Random(seed)
    drawn = (chance.sample(range(1, num_vars + 1), 3) for _ in range(round(ratio * num_vars)))
    return CNF([[chance.choice((v, -v)) for v in clause] for clause in drawn], num_vars)


def pigeonhole(holes):
    sits = [[p * holes + h + 1 for h in range(holes)] for p in range(holes + 1)]
    return CNF(
        sits + [[-a, -b] for hole in zip(*sits, strict=True) for a, b in combinations(hole, 2)]
    )


def hard_formula():
    """No solver refutes it within hours, and it has no model to find."""
    return random_3sat(900, 1, 5.0)


def small_cases(count, seed):
    """The fuzzer's, without those that grow."""
    numbers = (
        n for n in itertools.count() if family_of(n) not in (*LARGE_FAMILIES, "wide", "chain")
    )
    return (generate_case(seed, number).cnf for number in itertools.islice(numbers, count))

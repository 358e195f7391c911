"""Answers by trying everything, which shares nothing with the code under test."""

import re
from functools import cache
from itertools import combinations, permutations, product

import networkx as nx
from pysat.solvers import Minisat22


def rows(names):
    return [dict(zip(names, row, strict=True)) for row in product((False, True), repeat=len(names))]


def satisfies(clauses, row):
    return all(any(row[abs(literal)] == (literal > 0) for literal in clause) for clause in clauses)


def models_of(clauses, num_vars):
    return [row for row in rows(range(1, num_vars + 1)) if satisfies(clauses, row)]


@cache
def _truth_tables(num_vars):
    """By literal, a bit for each assignment."""
    everything, tables = (1 << 2**num_vars) - 1, {}
    for place in range(num_vars):
        tables[-place - 1] = everything // ((1 << 2**place) + 1)
        tables[place + 1] = everything ^ tables[-place - 1]
    return everything, tables


def solutions(clauses, num_vars):
    """Each model as a number whose bit i is the variable i + 1. It suits up to 18 variables."""
    left, tables = _truth_tables(num_vars)
    for clause in clauses:
        satisfying = 0
        for literal in clause:
            satisfying |= tables[literal]
        left &= satisfying
    return [found.start() for found in re.finditer("1", f"{left:b}"[::-1])]


def holds_in(row, literal):
    return row >> abs(literal) - 1 & 1 == (literal > 0)


def weight_in(row, terms):
    return sum(weight for literal, weight in terms if holds_in(row, literal))


def projected_models(cnf, variables):
    """Every model of the CNF, cut down to the variables, as the set of the true ones."""
    with Minisat22() as minisat:
        for clause in cnf:
            minisat.add_clause(clause)
        return {
            frozenset(v for v in row if row[v])
            for row in rows(variables)
            if minisat.solve([v if row[v] else -v for v in row])
        }


def propagated(clauses, literals):
    """The true literals after unit propagation, or None after a conflict."""
    true, size, clauses = set(literals), -1, list(clauses)
    while len(true) > size:
        size = len(true)
        for clause in clauses:
            left = {literal for literal in clause if -literal not in true}
            if not left:
                return None
            true |= left if len(left) == 1 else set()
    return true


def subsets(items):
    return [frozenset(s) for size in range(len(items) + 1) for s in combinations(items, size)]


IS_ANSWER = {
    "vertex-cover": lambda g, s: all(u in s or v in s for u, v in g.edges),
    "independent-set": lambda g, s: not any(u in s and v in s for u, v in g.edges),
    "clique": lambda g, s: all(g.has_edge(u, v) for u, v in combinations(s, 2)),
    "hitting-set": lambda g, s: all(u in s or v in s for u, v in g.edges),
    "dominating-set": lambda g, s: nx.is_dominating_set(g, s),
}
MAXIMISED = ("independent-set", "clique")


def colourings(graph, k):
    every = (dict(zip(graph, c, strict=True)) for c in product(range(k), repeat=len(graph)))
    return (colours for colours in every if all(colours[u] != colours[v] for u, v in graph.edges))


def optimum(problem, graph):
    """None if there is no answer."""
    if problem == "coloring":
        if nx.number_of_selfloops(graph):
            return None
        return next(k for k in range(len(graph) + 1) if any(True for _ in colourings(graph, k)))
    sizes = [len(s) for s in subsets(list(graph)) if IS_ANSWER[problem](graph, s)]
    return max(sizes) if problem in MAXIMISED else min(sizes)


def is_cycle(graph, order):
    steps = zip(order, [*order[1:], *order[:1]], strict=True)
    return (
        len(graph) >= 3
        and sorted(order) == sorted(graph)
        and all(graph.has_edge(*s) for s in steps)
    )


def directed_cycles(graph):
    nodes = list(graph)
    return sum(is_cycle(graph, [*nodes[:1], *rest]) for rest in permutations(nodes[1:]))

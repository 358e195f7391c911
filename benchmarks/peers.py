"""PySAT's tools as processes: `peers.py NAME FILE` prints the seconds at work, then the answer.

Start-up and reading are left out of those seconds, which favours the peer.
"""

import re
import sys
from time import perf_counter

import cnfkit


def kissat(path: str) -> None:
    from pysat.solvers import Solver

    solver = Solver(name="kissat404", bootstrap_with=map(list, cnfkit.read_cnf(path)))
    start = perf_counter()
    is_satisfiable = solver.solve()
    print(f"c {perf_counter() - start}\ns {'' if is_satisfiable else 'UN'}SATISFIABLE")
    if is_satisfiable:
        print("v", *solver.get_model(), 0)


def rc2(path: str) -> None:
    """Minimum vertex cover on the textbook MaxSAT model."""
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    graph, model = cnfkit.read_graph(path), WCNF()
    for u, v in graph.edges:
        model.append([int(u), int(v)])
    for vertex in graph:
        model.append([-int(vertex)], weight=1)
    start = perf_counter()
    solver = RC2(model)
    solver.compute()
    print(f"c {perf_counter() - start}\n{solver.cost}")


def formula(path: str) -> None:
    """Builds and clausifies a fully bracketed tree of `&`, `|` and `!`."""
    from pysat.formula import And, Atom, Neg, Or

    with open(path) as file:
        tokens = re.findall(r"[&|)]|!?\w+", file.read())
    start, stack = perf_counter(), []
    for token in tokens:
        if token == ")":
            right, operator, left = stack.pop(), stack.pop(), stack.pop()
            stack.append(operator(left, right))
        elif token in "&|":
            stack.append(And if token == "&" else Or)
        else:
            stack.append(Neg(Atom(token[1:])) if token[0] == "!" else Atom(token))
    clauses = list(stack.pop())
    print(f"c {perf_counter() - start}\n{len(clauses)}")


def counter(path: str, k: str, encoding: str) -> None:
    """Writes DIMACS for a cover of at most k vertices, with one of CardEnc's counters."""
    from pysat.card import CardEnc, EncType

    graph = cnfkit.read_graph(path)
    vertices = list(range(1, len(graph) + 1))
    cnf = CardEnc.atmost(vertices, int(k), len(graph), encoding=getattr(EncType, encoding))
    cnf.extend([int(u), int(v)] for u, v in graph.edges)
    cnf.to_fp(sys.stdout)


if __name__ == "__main__":
    {peer.__name__: peer for peer in (kissat, rc2, formula, counter)}[sys.argv[1]](*sys.argv[2:])

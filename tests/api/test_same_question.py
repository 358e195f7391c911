"""A value that passes from one call to the next still asks the same question."""

import networkx as nx
import pytest

import cnfkit
from cnfkit import CNF
from support.running import run


def infeasible():
    p = cnfkit.Problem()
    y = p.integer("y", 0, 3)
    p.add(y >= 2, y <= 1)
    return p.cnf()


def pairwise_counter():
    builder = cnfkit.Builder()
    builder.exactly([builder.variable(name) for name in "ab"], 1)
    return builder.cnf()


ENCODINGS = {
    "problem": infeasible,
    "graph": lambda: cnfkit.encode("vertex-cover", nx.path_graph(2), 0),
    "formula": lambda: cnfkit.tseitin("(a & b) | (c & d)"),
    "auxiliary variables": lambda: CNF([[1, 2], [-2]], names={1: "a"}),
    "counter": pairwise_counter,
}


@pytest.mark.parametrize("kind", ENCODINGS)
def test_the_clauses_of_an_encoding_never_turn_soft(kind, write):
    cnf = ENCODINGS[kind]()
    for call in cnfkit.optimize, lambda given: cnfkit.write_wcnf(given, "out.wcnf"):
        with pytest.raises(cnfkit.InputError, match="none of them can be soft"):
            call(cnf)
    # In a file, a counter that needs no auxiliary variable is only its clauses.
    for flags in [] if kind == "counter" else [[], ["--format", "wcnf"], ["--format", "dimacs"]]:
        done = run("optimize", write(cnfkit.to_dimacs(cnf)), *flags)
        assert (done.status, done.out) == (2, "") and "input.txt: these clauses" in done.err


def test_bare_clauses_are_all_soft():
    builder = cnfkit.Builder()
    for sign in 1, -1:
        builder.add_clause([sign * builder.variable("a")])
    for bare in [[1], [-1]], builder.cnf(), list(infeasible()):
        assert cnfkit.optimize(bare).cost == 1


def test_decoding_an_optimum_keeps_it_only_under_the_same_costs():
    graph = nx.path_graph(3)
    cnf = cnfkit.encode("vertex-cover", graph, to="wcnf")
    assert cnfkit.decode(cnf, cnfkit.optimize(cnf)).status == "OPTIMAL"
    text, other = "h 1 2 0\n1 -1 0\n2 -2 0\n", "h 1 2 0\n3 -1 0\n2 -2 0\n"
    decoded = cnfkit.decode(text, cnfkit.optimize(text))
    assert (decoded.status, decoded.cost) == ("OPTIMAL", 1)
    assert cnfkit.decode(other, cnfkit.optimize(text)).status == "SAT"
    assert cnfkit.verify(text, model=cnfkit.optimize(text))


def test_cnfs_that_ask_different_questions_differ():
    def costed(weight):
        return cnfkit.encode("vertex-cover", nx.path_graph(2), to="wcnf", weight={0: weight, 1: 1})

    assert costed(2) == costed(2) != costed(3)
    remarks = "", "c p show 1 0", "c p weight 1 0.5 0", "c MUST MULTIPLY BY 2"
    cnfs = [cnfkit.tseitin(f"{remark}\np cnf 2 1\n1 2 0\n") for remark in remarks]
    assert [cnfs.count(cnf) for cnf in cnfs] == [1] * 4


def test_the_incremental_solver_shows_integers():
    p = cnfkit.Problem()
    p.add(p.integer("x", 0, 5) * 2 == 6, p.integer("y", 0, 9) > 8, p.boolean("b"))
    assert cnfkit.Solver(p.cnf()).solve().model == {"b": True, "x": 3, "y": 9}


def test_equiv_does_not_match_the_digits_of_different_encodings():
    def stated(condition):
        p = cnfkit.Problem()
        p.add(condition(p.integer("x", 0, 2)))
        return p.cnf()

    assert cnfkit.equiv(stated(lambda x: x > 0), stated(lambda x: 2 * x >= 1))
    with pytest.raises(cnfkit.InputError, match="another range or encoding"):
        cnfkit.equiv(stated(lambda x: x > 0), stated(lambda x: x != 0))

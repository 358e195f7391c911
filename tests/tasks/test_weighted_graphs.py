"""Weights on vertices, and hitting sets, from file to answer."""

import json
import random
from decimal import Decimal
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cnfkit
from cnfkit.encoders.sums import PLANNERS
from support import brute
from support.making import graphs
from support.running import run

WEIGHTS = st.lists(st.integers(0, 6) | st.just(2**50), min_size=12, max_size=12)


def weights_of(problem, graph, weights):
    sets = (s for s in brute.subsets(list(graph)) if brute.IS_ANSWER[problem](graph, s))
    return [sum(weights[v] for v in s) for s in sets]


@pytest.mark.parametrize("problem", brute.IS_ANSWER)
@pytest.mark.parametrize("solver", ["auto", "cdcl", "branch", "dpll"])
@settings(max_examples=30)
@given(graphs(7), WEIGHTS)
@pytest.mark.slow
def test_at_the_optimum_and_one_step_past(problem, solver, graph, numbers):
    weights, sign = dict(zip(graph, numbers, strict=False)), -1 if problem in brute.MAXIMISED else 1
    best = sign * min(sign * weight for weight in weights_of(problem, graph, weights))

    def find(k=None):
        return cnfkit.find(
            problem, graph, k, solver=solver, weight=weights, check=True, certify=True
        )

    answer = find()
    assert (answer.status, answer.weight, answer.lower_bound, answer.upper_bound) == (
        "OPTIMAL",
        *[best] * 3,
    )
    assert sum(weights[v] for v in answer.solution) == best and answer.size == len(answer.solution)
    assert answer.checked and answer.certificate and find(best).weight == best
    assert best - sign < 0 or (find(best - sign).status, find(best - sign).weight) == (
        "UNSAT",
        None,
    )


@pytest.mark.parametrize("problem", brute.IS_ANSWER)
@pytest.mark.parametrize("encoding", [None, *PLANNERS])
def test_the_models_of_an_encoding_are_the_answers(problem, encoding):
    graph = nx.gnp_random_graph(7, 0.45, 3)
    weights = dict(zip(graph, [3, 5, 1, 8, 2, 2, 6], strict=True))
    k, sign = (6, -1) if problem in brute.MAXIMISED else (21, 1)
    stored = cnfkit.to_dimacs(cnfkit.encode(problem, graph, k, weight=weights, encoding=encoding))
    fitting = [w for w in weights_of(problem, graph, weights) if sign * w <= sign * k]
    assert cnfkit.count(stored) == len(fitting) > 1
    assert cnfkit.decode(stored, cnfkit.solve(stored)).weight in fitting
    best = cnfkit.optimize(cnfkit.encode(problem, graph, weight=weights, to="wcnf"))
    assert best.cost == 27 * (sign < 0) + min(sign * w for w in fitting)


@pytest.mark.parametrize("density", [0.04, 0.1, 0.3, 0.6, 0.85])
@pytest.mark.slow
def test_larger_graphs_against_networkx(density):
    for seed in range(6):
        graph, chance = (
            nx.gnp_random_graph(45 + 6 * seed * (density < 0.8), density, seed),
            random.Random(seed),
        )
        nx.set_node_attributes(
            graph, {v: chance.randint(1, 3 + 40 * (seed % 2)) for v in graph}, "w"
        )
        best = nx.max_weight_clique(graph, "w")[1]
        assert cnfkit.find("clique", graph, weight="w").weight == best
        if density > 0.2:
            complement = nx.complement(graph)
            nx.set_node_attributes(complement, dict(graph.nodes(data="w")), "w")
            assert cnfkit.find("independent-set", complement, weight="w").weight == best


def test_two_equal_elements_are_both_taken_where_the_third_is_heavy():
    weights = {"a": 1, "b": 1, "c": 100}
    assert cnfkit.find("hitting-set", [*map(set, ["ab", "bc", "ac"])], weight=weights).weight == 2


PATH = "a b\nb c\n"
NODES = [("a", "1.5"), ("b", "4"), ("c", "2")]


@pytest.mark.parametrize(
    "text",
    [
        "p edge 3 2\nn 1 1.5\nn 2 4\nn 3 2\ne 1 2\ne 2 3\n",
        "3 2 10\n1.5 2\n4 1 3\n2 2\n",
        "3 2 110\n9 1.5 2\n9 4 1 3\n9 2 2\n",
        "graph { a [weight=1.5]; { node [weight=4]; b } node [weight=2]; a -- b -- c }",
        "graph [ "
        + " ".join(f"node [ id {i} weight {w} ]" for i, (_, w) in enumerate(NODES))
        + " edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]",
        json.dumps(
            {
                "nodes": [{"id": n, "weight": float(w)} for n, w in NODES],
                "links": [["a", "b"], ["b", "c"]],
            }
        ),
        '<graphml><key id="d" for="node" attr.name="weight"><default>4</default></key><graph>'
        '<node id="a"><data key="d">1.5</data></node><node id="b"/>'
        '<node id="c"><data key="d">2</data>'
        '</node><edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>',
    ],
)
def test_a_files_weights_count_only_when_asked_for(write, text):
    plain = run("find", "vertex-cover", write(text), "--json")
    assert (plain.json()["size"], plain.json()["weight"]) == (1, None) and "--weighted" in plain.err
    done = run("find", "vertex-cover", "input.txt", "--weighted")
    assert (done.out.splitlines()[0], done.err) == (
        "OPTIMAL: vertex cover with 2 vertices and weight 3.5",
        "",
    )
    statuses = [
        run("find", "vertex-cover", "input.txt", "--weighted", "-k", k).status
        for k in (3.49, 3.5, 4)
    ]
    assert statuses == [1, 0, 0]
    graph = cnfkit.read_graph("input.txt", weighted=True)
    assert cnfkit.find("independent-set", graph, weight="weight").weight == 4


@pytest.mark.parametrize(
    "table",
    [
        "a,1.5\nb,4\nc,2\n",
        "label,weight\nc, 2\n\n# so far\na,1.50\nb,4e0\n",
        '"a";1,5\nb;4\nc;2;\n;;\n',
        "a 1.5\nb\t4\nc: 2\n",
    ],
)
def test_a_table_of_weights(write, table):
    done = run("find", "vertex-cover", write(PATH), "--weights", "-", "--json", stdin=table)
    assert (done.json()["weight"], done.json()["solution"], done.err) == (3.5, ["a", "c"], "")
    assert cnfkit.find(
        "vertex-cover", "input.txt", weight=Path(write(table, "w"))
    ).weight == Decimal("3.5")


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("a,1\nb,2\n", "no weight for the vertex 'c'"),
        ("a,1\nb,2\nc,3\nd,4\n", "<stdin>:4: 'd' is no vertex"),
        ("a,1\na,2\n", "<stdin>:2: 'a' has a weight already"),
        ("a,1\nb,-2\nc,3\n", "<stdin>:2: expected a weight of zero or more"),
        ("a,1,5\n", "<stdin>:1: expected a label and a weight"),
        ("a;1,500\n", "ambiguous"),
        (f"a,1\nb,2\nc,{2**62}\n", "less than 2^62"),
    ],
)
def test_bad_tables(write, table, cause):
    done = run("find", "clique", write(PATH), "--weights", "-", stdin=table)
    assert (done.status, done.out) == (2, "") and cause in done.err


def test_weights_that_cannot_be(write):
    assert "weights are needed" in run("find", "clique", write(PATH), "--weighted").err
    assert "takes no weights" in run("find", "coloring", "input.txt", "--weighted").err
    assert "whole number" in run("find", "clique", "input.txt", "-k", 1.5).err
    for weight in ("cost", {0: 1}, {0: 1, 1: -1}, {0: 1, 1: "x"}, [1, 2]):
        with pytest.raises(cnfkit.InputError):
            cnfkit.find("clique", nx.path_graph(2), weight=weight)


@pytest.mark.parametrize(
    ("text", "solution"),
    [
        ("c a comment\np hs 5 3\n1 2\n2 3 4\n5\n", ["2", "5"]),
        ("a b\nb c d\n\n# why\ne\n", ["b", "e"]),
        ("New York, Rome\nNew York,Oslo,\n,,\nLa Paz\n", ["New York", "La Paz"]),
        ("{1, 2}, {2, 3, 4}\n{10}\n", ["2", "10"]),
        ("[['a', 'b'],\n ['b', 'c']]", ["b"]),
        ("{1}\n{}\n", None),
        ("S1 = {a, b}\nS2 = {b, c}\n", ["b"]),
        ("set one = {a b}; S2 := {b c}\n", ["b"]),
        ("S1: a, b\nS2: a, c\n", ["a"]),
        ('{"A": [1,2], "B b": [2,4]}', ["2"]),
        ('{\n "A": [\n  "x",\n  "y"\n ],\n "B": ["y"]\n}', ["y"]),
        ("10:30 f(x)\n10:30 C++\n", ["10:30"]),
    ],
)
def test_sets_as_people_write_them(write, text, solution):
    done = run("find", "hitting-set", write(text), "--json", "--check", "--certify")
    assert (done.json()["solution"], done.status, done.err) == (solution, int(solution is None), "")
    run("encode", "hitting-set", "input.txt", "-k", len(solution or ()), "-o", "h.cnf")
    decoded = run("decode", "h.cnf", "-", "--json", stdin=run("solve", "h.cnf").out)
    assert decoded.json()["solution"] == solution


@pytest.mark.parametrize(
    "text",
    [
        "source,target\na,b\n",
        "a -> b\nc -> d\n",
        "a - b\n",
        "1 2 0\n3 4 0\n",
        "{a, b\nc, d}x\n",
        "A: a\nb\n",
    ],
)
def test_lines_that_may_be_no_sets_are_refused(write, text):
    done = run("find", "hitting-set", write(text))
    assert done.status == 2 and "ambiguous" in done.err and "--format sets" in done.err
    assert run("find", "hitting-set", "input.txt", "--format", "sets").status == 0


def test_sets_from_python():
    sets = [{"x", "y"}, ["y", "z"], ("w", "z")]
    assert cnfkit.find("hitting-set", sets, weight={"x": 1, "y": 5, "z": 2, "w": 9}).solution == [
        "x",
        "z",
    ]

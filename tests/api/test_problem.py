"""Problem as a user meets it: blocks, texts, mistakes, files and limits."""

import random
import re
from pathlib import Path

import numpy as np
import pytest
import sympy

import cnfkit
from support.places import ROOT
from support.running import run, shell


@pytest.fixture
def p():
    return cnfkit.Problem()


def test_blocks(p):
    on = p.booleans("on", ["ann", "bob"], 3)
    assert (len(on), on.shape, repr(on["bob", 2])) == (6, (2, 3), "on[bob,2]")
    assert repr(on["ann"]) == repr(on["ann", :]) == "<Block 3: on[ann,0], on[ann,1], on[ann,2]>"
    assert repr(on[:, 1]) == "<Block 2: on[ann,1], on[bob,1]>"
    assert on[["bob"], 1:]["bob", 2] is on["bob"][np.int64(2)]
    edge = p.integers("edge", -1, 1, [("a", "b"), ("b", "c")])
    assert [repr(v) for v in edge] == ["edge[a,b]", "edge[b,c]"] and ("a", "b") in edge
    p.add(sum(edge) == -2, on[:, 0], ~cnfkit.any_of(on[:, 1:]))
    best = p.solve()
    assert best[edge] == {("a", "b"): -1, ("b", "c"): -1} and best[on["bob"]][0] is True
    assert (best["edge[a,b]"], best[2 * edge["a", "b"] + on["ann", 0]]) == (-1, -1)
    assert (best.status, best.cost, best.broken) == ("SAT", None, [])


def test_a_block_takes_a_variable_as_its_index(p):
    after, start = p.integers("after", 0, 3, 4), p.integer("start", 0, 3)
    p.add(cnfkit.all_different(after), after[after[start]] == start, after[start] != start)
    assert p.count() == 24


def test_expressions_read_as_they_were_written(p):
    a, b, x, y = p.boolean("a"), p.boolean("b"), p.integer("x", 0, 2), p.integer("y", 0, 9)
    for text in [
        "3 * x - (y + 1) <= -abs(x - y)",
        "~(a & b) | (x == 1) ^ a",
        "(a | b).implies((x < y) == a)",
        "all_different(x, y + 1, 3)",
        "any_of(a, b, element([1, y, 2], x) > maximum(x, 2 * (y - 1)))",
    ]:
        names = {name: getattr(cnfkit, name) for name in cnfkit.__all__}
        assert repr(eval(text, names | {"a": a, "b": b, "x": x, "y": y})) == text
    p.add(a)
    p.maximize(x + 1)
    assert repr(p) == "<Problem: 4 variables, 1 constraint, maximize x + 1>"
    assert (
        repr(p.solve(assume=[~b, y == 4])) == "<Solution OPTIMAL, cost 3: a=True b=False x=2 y=4>"
    )


def test_formula_text_and_sympy_share_the_names(p):
    a, on = p.boolean("a"), p.booleans("on", ["ann", "bob"], 2)
    p.add("a -> on[ann,0] & !on[bob, 1]", "exactly(1, on[ann,1], on[bob,0])")
    p.add(sympy.Symbol("a") | sympy.Symbol("on[bob,1]"))
    p.prefer("!a", 2)
    assert p.count() == 6
    assert p.solve(assume="!on[bob,1]").broken == ["!a"]
    assert p.explain(assume=[a, on["bob", 1]]) == ["a -> on[ann,0] & !on[bob, 1]", "a", "on[bob,1]"]


@pytest.mark.parametrize(
    ("mistake", "cause"),
    [
        ("a and b", "no truth value"),
        ("1 if x else 0", "no truth value"),
        ("1 <= x <= 3", "(1 <= x) & (x <= 3)"),
        ("max(x, y)", "maximum"),
        ("x <= 2 & a", "brackets"),
        ("~x", "a number, not a condition"),
        ("p.add(x)", "a number, not a condition"),
        ("p.add(None)", "expected a condition"),
        ("p.add({1: a})", "such as its values"),
        ("0.5 * x", "no integer"),
        ("x <= np.float64(2)", "no integer"),
        ("x * y", "multiplies variables"),
        ("x // 2", "multiply the other side"),
        ("[4, 5][x]", "cnfkit.element"),
        ("cnfkit.element([4, 5], x)", "the places 0 to 1"),
        ("cnfkit.table([x, y], [[1]])", "2 integers"),
        ("cnfkit.minimum([])", "of nothing"),
        ("p.integer('z', 3, 2)", "no value from 3 to 2"),
        ("p.integer('z', 0, 1e9)", "must be an integer"),
        ("p.boolean('x')", "used twice"),
        ("p.booleans('on', 2)", "used twice"),
        ("p.boolean('on[0]')", "used twice"),
        ("p.booleans('c', 'aba')", "there twice"),
        ("p.booleans('c', 10**6, 10**6)", "past the limit"),
        ("on[7]", "not among the keys 0, 1"),
        ("on[0, 0]", "not among the keys"),
        ("a | other", "another problem"),
        ("p.add(other)", "another problem"),
        ("p.minimize(other)", "another problem"),
        ("p.solve()[other]", "another problem"),
        ("p.solve()[p.boolean('late')]", "no variable 'late'"),
        ("p.solve(assume=False)[a]", "the status is UNSAT"),
        ("p.add('a & typo')", "'typo', which is no variable"),
        ("p.add('x')", "an integer"),
        ("p.prefer(a, -1)", "zero or more"),
        ("p.relax(keep=['typo'])", "no constraint has the label"),
    ],
)
def test_mistakes(p, mistake, cause):
    names = {"a": p.boolean("a"), "b": p.boolean("b"), "x": p.integer("x", 0, 5), "p": p}
    names |= {"y": p.integer("y", 0, 5), "on": p.booleans("on", 2), "np": np, "cnfkit": cnfkit}
    with pytest.raises(cnfkit.InputError, match=re.escape(cause)):
        eval(mistake, names | {"other": cnfkit.Problem().boolean("a")})


def test_numpy_numbers(p):
    x = p.integers("x", np.int32(0), np.int64(3), np.arange(3))
    p.add(np.dot(np.array([2, 3, 5]), np.array(list(x))) == np.int64(11), np.True_)
    p.add(np.int64(1) <= x[0], cnfkit.table(x[1:], np.array([[0, 1], [3, 0]])))
    p.maximize(np.uint8(200) * x[0] * np.int64(2**62))
    assert p.solve().cost == 600 * 2**62


def test_wide_ranges(p):
    x, y, z = p.integers("v", -(10**9), 10**9, 3)
    p.add(3 * x + 5 * y == 1_000_000_007, x >= y, z == abs(y - 7), cnfkit.all_different(x, y, z))
    p.minimize(x)
    best = p.solve(check=True)
    assert (best[x], best[y], best[z]) == (125_000_004, 124_999_999, 124_999_992)
    assert p.explain(assume=[x < y]) == ["v[0] >= v[1]", "v[0] < v[1]"]


@pytest.mark.slow
def test_long_and_deep_expressions(p):
    many = p.booleans("b", 20_000)
    total, chain, doubled = sum(many), many[0], many[1]
    for b in many[:3000]:
        chain = b & (many[2] | chain)
    for _ in range(50):
        doubled = doubled + doubled
    p.add(total == 19_999, chain, doubled < 5)
    assert repr(total).endswith("...") and repr(chain).endswith("...")
    assert p.solve()[many[1]] is False


def pigeons(p, count, holes):
    place = p.booleans("place", count, holes)
    for pigeon in range(count):
        p.add(sum(place[pigeon]) >= 1, label=f"pigeon {pigeon}")
    for hole in range(holes):
        p.add(sum(place[:, hole]) <= 1, label=f"hole {hole}")
    return place


def test_a_second_solve_keeps_what_was_learned(p):
    place = pigeons(p, 7, 7)
    shut = ~cnfkit.any_of(place[:, 0])
    first = p.solve(assume=shut)
    p.add(place[0, 1] | place[0, 2] | ~place[1, 1])
    second = p.solve(assume=shut)
    assert first.status == second.status == "UNSAT"
    assert second.stats["conflicts"] < first.stats["conflicts"] / 10 and p.solve()


@pytest.mark.slow
def test_a_shortage_is_explained_by_counting(p):
    pigeons(p, 13, 12)
    p.add(p.boolean("aside"))
    assert len(p.explain()) == 25 and len(p.relax()) == 1


@pytest.mark.slow
def test_a_time_limit_gives_the_best_so_far(p):
    chance, b, seen = random.Random(1), p.booleans("b", 300), []
    for _ in range(3000):
        p.prefer(cnfkit.any_of(chance.choice((x, ~x)) for x in chance.sample(list(b), 3)))
    best = p.solve(timeout=2, on_improvement=seen.append)
    assert best.status == "SAT" and best.lower_bound < best.upper_bound == best.cost
    assert best.cost == len(best.broken) == seen[-1].cost
    assert p.solve(timeout=1).cost <= best.cost
    with pytest.raises(cnfkit.TimeLimitError):
        p.count(timeout=0, assume=sum(b) == 150)


def test_integers_come_back_from_the_file_alone(p, write):
    x, y, big, on = (
        p.integer("x", -3, 3),
        p.integer("y", 1, 4),
        p.integer("big", 0, 10**9),
        p.boolean("o n"),
    )
    p.add(y != 2, x + 2 * y == 3, big == 10**8 * y + on, on)
    cnfkit.write_dimacs(p.cnf(), "p.cnf")
    rows = [{"o n": True, "x": 3 - 2 * y, "y": y, "big": 10**8 * y + 1} for y in (1, 3)]
    assert sorted(cnfkit.models(Path("p.cnf")), key=lambda row: row["y"]) == rows
    assert cnfkit.count(Path("p.cnf"), only=["y"]) == 2
    for flags in ([], ["--json"]):
        said = run("solve", "p.cnf", "--solver", "minisat", *flags).out
        assert run("decode", "p.cnf", "-", "--json", stdin=said).json()["model"] in rows
    p.minimize(y)
    p.write_wcnf("p.wcnf")
    shown = run("decode", "p.wcnf", "-", stdin=run("optimize", "p.wcnf").out).out
    assert shown == 'OPTIMAL: cost 1\n"o n" = true\nx = 1\ny = 1\nbig = 100000001\n'


def test_stored_integers_still_open():
    stored = ROOT / "tests" / "formats" / "integers-1" / "problem.cnf"
    assert cnfkit.solve(stored).model == {"on": True, "order": -1, "direct": 3, "binary": 70_000}


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("rota", "  cat is on a course on day 2"),
        ("killer_sudoku", "It is the only solution: True"),
        ("packages", "Install: app==1 web==2 db==2 ssl==2"),
        ("job_shop", "OPTIMAL: all done at 11"),
        ("bin_packing", "OPTIMAL: 4 bins"),
    ],
)
@pytest.mark.slow
def test_examples(name, line):
    assert line in shell(f"python {ROOT}/examples/{name}.py").out.splitlines()

import pytest
import sympy
from hypothesis import given

import cnfkit
from support import brute
from support.making import expressions
from support.running import run


@pytest.mark.parametrize(
    ("text", "bracketed"),
    [
        ("!a & b ^ c | d -> e <-> f", "((((((!a) & b) ^ c) | d) -> e) <-> f)"),
        ("a <-> b -> c | d ^ e & !f", "a <-> (b -> (c | (d ^ (e & (!f)))))"),
        ("a -> b -> c", "a -> (b -> c)"),
        ("a <- b <- c", "c -> (b -> a)"),
        ("a | b <- c & d", "(c & d) -> (a | b)"),
        ("~a >> b", "(!a) -> b"),
        ("NOT a AND b Or c", "((!a) & b) | c"),
        ("not (a) & b", "(!a) & b"),
        ("a and (b or c)", "a & (b | c)"),
        ("a\n| b\n-c", "(a | b) & !c"),
        ("a\n# why\n\n-> b", "a -> b"),
        ("a\nor (b & c)", "a | (b & c)"),
        ("Or(a, b)\nOr(c, d)", "(a | b) & (c | d)"),
        ("a\nor(b, c)", "a & (b | c)"),
        ("(a\n\n|b)", "a | b"),
        ("c\np\ne", "c & p & e"),
        ("c | d\np or q", "(c | d) & (p | q)"),
        ("(a)\n(b | c)", "a & (b | c)"),
        ("(Or(a, b)) & c", "(a | b) & c"),
        ("1 & a | 0", "a"),
        ("1 + 0", "true"),
        ("ite & atmost", "ite & atmost"),
        ("e\u0301 | !é", "true"),
        ("(x-1, !2y)(2y)", "(2y)(x-1)"),
        ("# two clauses\n(a,b) (!a) # done", "b & !a"),
        ("1.-2+\n3", "(1,3)(!2,3)"),
    ],
)
def test_reading(text, bracketed):
    assert cnfkit.equiv(text, bracketed)


@given(expressions())
@pytest.mark.slow
def test_what_sympy_prints_is_read_back(expression):
    back = cnfkit.to_sympy(str(expression))
    for row in brute.rows(list(expression.free_symbols)):
        assert bool(back.subs(row)) == bool(expression.subs(row))


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        ("a &\n& b", "2:1", "expected a variable"),
        ("a b", "1:3", "expected an operator"),
        ("a &", "1:4", "ends where an operand"),
        ("a & (b | (c)", "1:5", "never closed"),
        ("a)", "1:2", "closes nothing"),
        ("é = b", "1:3", "'<->'"),
        ("a >> b >> c", "1:8", "ambiguous"),
        ("a >> b | c", "1:8", "ambiguous"),
        ("a -> b <- c", "1:8", "ambiguous"),
        ("Implies(a)", "1:1", "takes 2 arguments"),
        ("atmost(a, b)", "1:1", "whole number"),
        ("And(a,)", "1:7", "expected a variable"),
        ("a, b", "1:2", "comma"),
        ("2x | a", "1:1", "not a name"),
        ("__import__('os')", "1:1", "unknown function"),
        ("(a+b,c)(d)", "1:3", "clause list"),
        ("1+(2.0)", "1:6", "0 closes"),
        ("2 1\nx0 | x2", "2:6", "beyond the 2 variables"),
        ("2 3\nx0\nx1", "1", "cut off"),
    ],
)
def test_errors(text, place, cause):
    with pytest.raises(cnfkit.InputError) as raised:
        cnfkit.tseitin(text)
    assert raised.value.summary.startswith(f"<text>:{place}: ")
    assert cause in raised.value.cause


def test_an_error_shows_its_line_with_a_caret():
    assert run("tseitin", "-e", "a\n(b & | c)").err.endswith("  (b & | c)\n       ^\n")


def test_two_readings_are_both_named():
    assert "--format infix" in run("solve", "-e", "-1").err
    assert run("solve", "-e", "-1", "--format", "infix").status == 20
    assert run("solve", "-e", "-1", "--format", "numeric").status == 10


def test_numeric_variables_keep_their_numbers_unless_that_is_wasteful():
    assert list(cnfkit.tseitin("5+-3 0")) == [(5, -3)]
    assert cnfkit.count("5+-3 0") == 3
    assert cnfkit.tseitin("5+-99999999999 0").names == {1: "5", 2: "99999999999"}


def test_windows_1252_is_read_with_a_note():
    done = run("solve", "-", "--json", stdin="café & ¬thé".encode("cp1252"))
    assert done.json()["model"] == {"café": True, "thé": False}
    assert "Windows-1252" in done.err


@pytest.mark.parametrize(
    "text",
    [
        "(" * 100_000 + "a" + ")" * 100_000,
        "!" * 100_000 + "a",
        "a -> " * 100_000 + "b",
        "(a & (b | " * 50_000 + "true" + "))" * 50_000,
    ],
    ids=["brackets", "negations", "implications", "alternation"],
)
@pytest.mark.slow
def test_deep_nesting(text):
    assert cnfkit.solve(text, partial=True)


def test_a_deep_sympy_expression():
    a, expression = sympy.symbols("a b")
    for _ in range(5000):
        expression = sympy.Basic.__new__(sympy.Implies, expression, a)
    assert cnfkit.count(expression) == 3

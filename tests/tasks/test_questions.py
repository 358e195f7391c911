from itertools import combinations, product

import networkx as nx
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import cnfkit
from support import brute
from support.making import NAMES, cnfs, hard_formula, random_3sat, written
from support.running import run


def cut(rows, keys):
    return {tuple(row[key] for key in keys) for row in rows}


def assert_lists_and_counts(formula, true_rows, keys):
    listed = [tuple(model[key] for key in keys) for model in cnfkit.models(formula, only=keys)]
    assert sorted(listed) == sorted(cut(true_rows, keys))
    assert cnfkit.count(formula, only=keys) == len(listed)


@settings(max_examples=300)
@given(cnfs(8, 16), st.sets(st.integers(1, 8)))
@pytest.mark.slow
def test_counting_and_listing_clauses(cnf, some):
    variables = range(1, cnf.num_vars + 1)
    for keys in (list(variables), [v for v in variables if v in some]):
        assert_lists_and_counts(cnf, brute.models_of(cnf, cnf.num_vars), keys)


@settings(max_examples=200)
@given(written(), st.sets(st.sampled_from(NAMES)))
def test_counting_and_listing_formulas(formula, some):
    true_rows = [row for row in brute.rows(formula.names) if formula.value(row)]
    assert cnfkit.count(formula.text) == len(true_rows)
    assert_lists_and_counts(formula.text, true_rows, sorted(some & formula.names))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.slow
def test_counting_with_many_components(seed):
    cnf = random_3sat(13, seed, 1.3)
    assert cnfkit.count(cnf) == len(brute.models_of(cnf, 13))


def test_known_counts():
    cells = list(product(range(8), repeat=2))
    rows = [" | ".join(f"q{r}{c}" for c in range(8)) for r in range(8)]
    attacks = [
        f"!(q{a}{b} & q{c}{d})"
        for (a, b), (c, d) in combinations(cells, 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    ]
    assert cnfkit.count("\n".join(rows + attacks)) == 92
    half = f"exactly(10, {', '.join(f'x{i}' for i in range(20))})"
    assert cnfkit.count(half) == cnfkit.count(cnfkit.to_dimacs(half)) == 184_756
    fibonacci = [0, 1]
    while len(fibonacci) < 203:
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    assert cnfkit.count(cnfkit.encode("vertex-cover", nx.path_graph(200), 200)) == fibonacci[202]
    assert len(run("count", "-", stdin="p cnf 20000 0\n").out) == 6022


@settings(max_examples=200)
@given(written(), written(), st.sampled_from(["text", "dimacs", "polarity"]))
@pytest.mark.slow
def test_equivalence(first, second, form):
    def given_as(text):
        return (
            text
            if form == "text"
            else cnfkit.to_dimacs(cnfkit.tseitin(text, polarity=form == "polarity"))
        )

    comparison = cnfkit.equiv(given_as(first.text), given_as(second.text))
    assert bool(comparison) == all(
        first.value(row) == second.value(row) for row in brute.rows(NAMES)
    )
    if not comparison:
        assert comparison.assignment.keys() == first.names | second.names
        assert comparison.values == (
            first.value(comparison.assignment),
            second.value(comparison.assignment),
        )
    assert cnfkit.equiv(given_as(first.text), f"!!{first.text} | false")


def adder(lookahead, faulty_bit=None):
    """Relates the inputs a and b to the sum s."""
    lines, carry = [], "false"
    for i in range(32):
        lines.append(f"s{i} <-> a{i} {'|' if i == faulty_bit else '^'} b{i} ^ ({carry})")
        if lookahead:
            terms = (
                " & ".join([f"a{j} & b{j}", *(f"(a{k} | b{k})" for k in range(j + 1, i + 1))])
                for j in range(i + 1)
            )
            carry = " | ".join(terms)
        else:
            carry = f"a{i} & b{i} | (a{i} ^ b{i}) & ({carry})"
    return "\n".join(lines)


def test_two_32_bit_adders():
    assert cnfkit.equiv(adder(False), adder(True))
    comparison = cnfkit.equiv(adder(False), adder(True, faulty_bit=17))
    a, b, s = (sum(comparison.assignment[f"{x}{i}"] << i for i in range(32)) for x in "abs")
    assert comparison.values == (((a + b) % 2**32 == s), ((a + b) % 2**32 != s))


def assert_minimal(conflict, can_hold, count):
    if conflict is None:
        assert can_hold(range(count))
        return
    indices = [statement.index for statement in conflict]
    assert not can_hold(indices)
    assert all(can_hold(set(indices) - {index}) for index in indices)


@given(st.lists(written(), min_size=1, max_size=6))
@pytest.mark.slow
def test_explaining_lines(lines):
    lines = [line._replace(text=f"!!{line.text}") for line in lines]
    conflict = cnfkit.explain("# rules\n" + "\n\n".join(line.text for line in lines))
    table = brute.rows(NAMES)
    assert_minimal(
        conflict, lambda some: any(all(lines[i].value(r) for i in some) for r in table), len(lines)
    )
    assert all((s.line, s.text) == (2 + 2 * s.index, lines[s.index].text) for s in conflict or ())


def test_explain_splits_a_sympy_conjunction():
    a, b, c = sympy.symbols("a b c")
    assert sorted(s.text for s in cnfkit.explain((a | b) & c & ~a & ~b)) == ["a | b", "~a", "~b"]


@given(cnfs(4))
def test_explaining_clauses(cnf):
    clauses, conflict = list(cnf), cnfkit.explain(cnfkit.to_dimacs(cnf))
    assert_minimal(conflict, lambda some: brute.models_of([clauses[i] for i in some], 4), len(cnf))
    assert all(statement.line == statement.index + 2 for statement in conflict or ())


@pytest.mark.parametrize(
    ("text", "quoted"),
    [
        ("b |\n  b # why\nc\n!b", ["line 1: b |", "line 2:   b", "line 4: !b"]),
        (
            "a & (c & (b | d)) &\n !b & And(e, !(d))",
            ["line 1: (b | d)", "line 2: !b", "line 2: !(d)"],
        ),
        (
            "(a + b)(c)(-a)(-b + -c)",
            ["line 1: (a + b)", "line 1: (c)", "line 1: (-a)", "line 1: (-b + -c)"],
        ),
        ("a & b & !a | false", ["line 1: a & b & !a | false"]),
        ("(a,b)(!a)\n(c)(!b)", ["line 1: (a,b)", "line 1: (!a)", "line 2: (!b)"]),
        ("2 3\n\nx0\nx1\n-x0", ["line 3: x0", "line 5: -x0"]),
        ("c é\np cnf 2 3\n2 0 1\n0\nc\n-1 0", ["line 3: 1 0", "line 6: -1 0"]),
    ],
)
def test_explain_quotes_each_syntax(text, quoted):
    assert [line[2:] for line in run("explain", "-e", text).out.splitlines()[1:]] == quoted


@pytest.mark.parametrize("command", ["count", "models", "explain", "equiv -e false"])
@pytest.mark.slow
def test_the_time_limit(command):
    done = run(*command.split(), "-", "--timeout", 0.2, stdin=cnfkit.to_dimacs(hard_formula()))
    assert (done.status, done.out) == (3, "")
    assert "time limit" in done.err

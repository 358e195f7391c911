"""Objects of PySAT and SymPy, and names that could be confused."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from pysat import formula as pysat

import cnfkit
from support import brute


def pysat_formulas():
    def compounds(inner):
        wide = st.sampled_from([pysat.And, pysat.Or, pysat.XOr, pysat.Equals])
        several = st.lists(inner, min_size=2, max_size=3, unique=True)
        return st.one_of(
            st.builds(pysat.Neg, inner),
            st.builds(pysat.Implies, inner, inner),
            st.builds(pysat.ITE, inner, inner, inner),
            st.builds(lambda make, parts: make(*parts), wide, several),
        )

    return st.recursive(st.sampled_from("abcd").map(pysat.Atom), compounds, max_leaves=7)


@given(pysat_formulas())
@pytest.mark.slow
def test_a_pysat_formula_keeps_its_names_and_its_count(formula):
    names = sorted(atom.object for atom in formula.atoms())
    expected = [
        row
        for row in brute.rows(names)
        if formula.satisfied([pysat.Atom(n) if row[n] else ~pysat.Atom(n) for n in names])
    ]
    assert sorted(cnfkit.models(formula), key=str) == sorted(expected, key=str)
    assert cnfkit.count(formula) == len(expected)
    assert bool(cnfkit.Solver(formula).solve()) == bool(expected)


def test_pysat_atoms_that_are_numbers_stay_numbers():
    formula = (pysat.Atom(5) & ~pysat.Atom(7)) | pysat.PYSAT_FALSE
    assert (cnfkit.solve(formula).model, cnfkit.count(formula)) == ({5: True, 7: False}, 1)
    assert len(cnfkit.solve(pysat.Atom(1) & ~pysat.Atom("1")).model) == 2


def test_pysat_clauses_and_counting_constraints():
    plain = pysat.CNF(from_clauses=[[1, 2]])
    plain.nv = 3
    assert cnfkit.count(plain) == 6
    plus = pysat.CNFPlus(from_string="p cnf+ 4 3\n1 4 0\n1 2 3 <= 1\n")
    assert cnfkit.count(plus) == 5
    plus.atmosts.append([[1, 4], 2, [3, 2]])
    assert [model[4] for model in cnfkit.models(plus)] == [True] * 3
    with pytest.raises(cnfkit.InputError, match="WCNF"):
        cnfkit.solve(pysat.WCNF(from_string="2 1 0"))


def test_two_dummies_of_one_name_are_two_variables():
    first, second, named = sympy.Dummy("x"), sympy.Dummy("x"), sympy.Symbol("_x")
    assert cnfkit.count(first | second | named) == 7
    assert cnfkit.solve(first & second & ~named).model["_x"] is False
    assert cnfkit.count(first & (second | named), only=[second]) == 2
    assert not cnfkit.equiv(first, second) and not cnfkit.equiv(first, "_x")
    assert cnfkit.equiv(first & ~second, ~(second | ~first))
    assert cnfkit.to_sympy(first & ~second) == first & ~second


def test_our_own_dummies_do_not_clash():
    halves = [cnfkit.to_sympy(cnfkit.tseitin(text)) for text in ("(a & b) | c", "(a & !b) | !c")]
    assert cnfkit.count(sympy.And(*halves)) == 2


def test_a_builder_keeps_alike_names_apart():
    builder = cnfkit.Builder()
    builder.add_clause([builder.variable(1)])
    builder.add_clause([~builder.variable("1")])
    assert cnfkit.solve(builder.cnf()).model == {"1#2": True, "1": False}
    assert list(cnfkit.models(builder.cnf(), only=[1])) == [{"1#2": True}]
    assert cnfkit.count(cnfkit.to_dimacs(builder.cnf())) == 1


def test_a_builders_literals_negate_but_do_not_combine():
    builder = cnfkit.Builder()
    x, y = builder.variable("x"), builder.variable("y")
    assert (~x, ~~x, ~-y, x + 1) == (-1, 1, 2, 2)
    with pytest.raises(TypeError):
        x | ~y


def test_evaluate_takes_names():
    text = "(a & b) | (c & !a)"
    for formula in (text, cnfkit.tseitin(text), sympy.sympify(text.replace("!", "~"))):
        assert cnfkit.evaluate(formula, cnfkit.solve(text).model) is True
        assert cnfkit.evaluate(formula, {"a": True, "b": False}) is False
        assert cnfkit.evaluate(formula, {"a": True}) is None
    builder = cnfkit.Builder()
    builder.at_most([builder.variable(name) for name in "abcd"], 1)
    for row in brute.rows("abcd"):
        assert cnfkit.evaluate(builder.cnf(), row) is (sum(row.values()) <= 1)
    for call in (lambda: cnfkit.evaluate(text, {"z": True}), lambda: cnfkit.evaluate([["a"]], {})):
        with pytest.raises(cnfkit.InputError):
            call()


def test_a_result_shows_its_model():
    assert "model={'a': True, 'b': False}" in repr(cnfkit.solve("a & !b"))
    assert "20: True, ...}" in repr(cnfkit.solve([[v] for v in range(1, 999)]))


def test_an_option_that_the_solver_lacks_gets_a_warning():
    with pytest.warns(cnfkit.InputWarning, match="vivify is cdcl's, and has no effect on dpll"):
        cnfkit.solve("a", solver="dpll", options={"vivify": 0})

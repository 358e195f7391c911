import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cnfkit
from support import brute
from support.making import cnfs, written
from support.running import run

SOLVERS = st.sampled_from(["auto", "dpll", "textbook", "deduce", "minisat"])


@settings(max_examples=300)
@given(written(), SOLVERS, st.booleans())
@pytest.mark.slow
def test_every_completion_satisfies_the_formula(formula, solver, through_dimacs):
    given_as = cnfkit.to_dimacs(formula.text) if through_dimacs else formula.text
    result = cnfkit.solve(given_as, solver=solver, partial=True)
    assert not result or all(formula.value(row | result.model) for row in brute.rows(formula.names))


@given(cnfs(), SOLVERS)
def test_every_completion_satisfies_the_clauses_and_no_value_is_spare(cnf, solver):
    def suffices(partial):
        return all(brute.satisfies(cnf, row | partial) for row in brute.rows(range(1, 7)))

    if model := cnfkit.solve(cnf, solver=solver, partial=True).model:
        assert suffices(model)
        assert not any(suffices({v: x for v, x in model.items() if v != spare}) for spare in model)


def test_the_lines():
    assert run("solve", "-e", "x & !y & (x | y ^ z)", "--partial")[:2] == (
        10,
        "x TRUE\ny FALSE\nz DONTCARE\n",
    )
    assert run("solve", "-e", "(x,!x)", "--partial").out == "x DONTCARE\n"
    assert run("solve", "-e", "x & !x", "--partial")[:2] == (20, "UNSAT\n")


def test_a_partial_model_of_a_formula_is_verified():
    assert cnfkit.verify("a | (b ^ c)", model={"a": True})
    assert not cnfkit.verify("a | (b ^ c)", model={"b": True})

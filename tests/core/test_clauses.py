import pytest
from hypothesis import given
from hypothesis import strategies as st

import cnfkit
from support import brute
from support.making import cnfs


@given(cnfs(), st.dictionaries(st.integers(1, 6), st.booleans()))
@pytest.mark.slow
def test_a_known_value_holds_for_every_completion(cnf, partial):
    value = cnfkit.evaluate(cnf, partial)
    completions = {brute.satisfies(cnf, row | partial) for row in brute.rows(range(1, 7))}
    assert value is None or completions == {value}
    assert value is not None or not partial.keys() >= {abs(x) for clause in cnf for x in clause}


@given(cnfs(), st.integers(1, 6), st.booleans())
def test_simplifying_is_assigning(cnf, variable, value):
    rest = cnfkit.simplify(cnf, variable if value else -variable)
    for row in brute.rows(range(1, 7)):
        assert brute.satisfies(rest, row) == brute.satisfies(cnf, row | {variable: value})


def test_the_operations_keep_the_order():
    clauses = [(3, -1, 2), (1, 4), (5, -5), (-2,), (4,)]
    assert cnfkit.simplify(clauses, 1) == [(3, 2), (5, -5), (-2,), (4,)]
    assert cnfkit.find_unit(clauses) == -2
    assert cnfkit.pure_literals(clauses) == [3, 4]
    assert cnfkit.drop_tautologies(clauses) == [(3, -1, 2), (1, 4), (-2,), (4,)]
    assert cnfkit.simplify_clause((1, 4), 4) is None
    assert cnfkit.format_clauses([(1, -2), None, ()], {1: "a"}) == "(a | !2) & (1) & (0)"

"""Blocks are compared cell by cell, as NumPy's arrays are."""

import operator
from itertools import product

import numpy as np
import pandas as pd
import pytest

import cnfkit

RELATIONS = operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt
SHAPES = (1,), (3,), (2, 1), (1, 3), (2, 3), (3, 1), (2, 1, 3), (0,), (2, 0)


def fixed_block(problem, name, values):
    block = problem.integers(name, 0, 2, *values.shape)
    problem.add(cell == value for cell, value in zip(block, values.flat, strict=True))
    return block


@pytest.mark.parametrize("relation", RELATIONS)
def test_any_two_shapes_against_numpy(relation):
    chance = np.random.default_rng(1)
    for shapes in product(SHAPES, repeat=2):
        p, (left, right) = cnfkit.Problem(), (chance.integers(0, 3, shape) for shape in shapes)
        a, b = fixed_block(p, "a", left), fixed_block(p, "b", right)
        try:
            expected = relation(left, right)
        except ValueError:
            with pytest.raises(cnfkit.InputError, match="shapes"):
                relation(a, b)
            continue
        found = p.solve()
        pairs = [(a, b), (a, right), (left, b), (a, right.tolist()), (left.tolist(), b)]
        for pair in pairs if left.size and right.size else pairs[:1]:
            compared = relation(*pair)
            assert compared.shape == expected.shape
            assert list(found[compared].values()) == list(expected.flat)


@pytest.mark.parametrize("relation", RELATIONS)
def test_a_number_or_an_expression_on_either_side(relation):
    p = cnfkit.Problem()
    v, x = p.integers("v", 0, 2, "ab"), p.integer("x", 1, 1)
    expected = sum(relation(value, 1) for value in range(3)) ** 2
    for one in 1, np.int64(1), x, 2 * x - 1:
        assert p.count(assume=relation(v, one)) == expected
        assert p.count(assume=relation(one, v)) == sum(relation(1, n) for n in range(3)) ** 2


def test_a_dict_goes_by_key_and_a_slice_by_position():
    p = cnfkit.Problem()
    v = p.integers("v", 0, 2, "abc")
    assert p.solve(assume=v == {"c": 0, "a": 2, "b": 1})[v] == {"a": 2, "b": 1, "c": 0}
    assert p.solve(assume=v[:-1] < v[1:])[v] == {"a": 0, "b": 1, "c": 2}
    assert p.count(assume=sum(v == 1) == 2) == 6
    assert [*map(repr, reversed(v))] == [repr(v[key]) for key in "cba"]


@pytest.mark.parametrize(
    "slip",
    [
        lambda v: 0 <= v <= 1,
        lambda v: not v == 1,  # noqa: SIM201
        lambda v: v == None,  # noqa: E711
        lambda v: v == "1",
        lambda v: v == {0, 1},
        lambda v: v == {"a": 1},
        lambda v: v == [[0, 1], [0]],
        lambda v: v == [{0: 2, 1: 2}],
        lambda v: v == pd.DataFrame([[2, 2]]),
        lambda v: v == pd.Series({1: 2, 0: 1}),
        lambda v: v == 0.5,
        lambda v: v[0] in v,
    ],
)
def test_a_slip_never_becomes_true_or_false(slip):
    with pytest.raises(cnfkit.InputError):
        slip(cnfkit.Problem().integers("v", 0, 2, 2))


def test_a_loop_over_cells_gets_a_warning_and_rows_are_rows():
    p = cnfkit.Problem()
    m = p.integers("m", 1, 3, 2, 3)
    with pytest.warns(cnfkit.InputWarning, match=r"rows\(\)"):
        p.add(cnfkit.all_different(row) for row in m)
    p.add(cnfkit.all_different(row) for row in m.rows())
    assert p.count() == 36 and m and {m: 1}[m]


def test_a_shape_in_brackets_gets_a_warning(recwarn):
    p = cnfkit.Problem()
    assert p.booleans("a", [2, 3]).shape == p.booleans("b", (0, 1)).shape == (2,) and not recwarn
    with pytest.warns(cnfkit.InputWarning, match="2, 3 without brackets"):
        assert p.booleans("c", (2, 3)).shape == (2,)
    with pytest.raises(cnfkit.InputError, match="3, 3 without brackets"):
        p.integers("d", 0, 1, (3, 3))

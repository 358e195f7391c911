import operator
import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cnfkit
from cnfkit.encoders.sums import PLANNERS
from cnfkit.encoders.sums.normalize import normalized
from support import brute

RELATIONS = {"at_most": operator.le, "at_least": operator.ge, "exactly": operator.eq}
LITERALS = st.sampled_from([s * v for v in range(1, 7) for s in (1, -1)])
WEIGHTS = st.integers(-20, 20) | st.sampled_from([64, 2**70, 2**70 + 3, -(2**70)])
TERMS = st.lists(st.tuples(LITERALS, WEIGHTS), max_size=10)


def value(terms, chosen):
    return sum(weight for x, weight in terms if (abs(x) in chosen) == (x > 0))


def builder_over(n):
    builder = cnfkit.Builder()
    return builder, [builder.variable(i) for i in range(n)]


@pytest.mark.parametrize("encoding", [*PLANNERS, None])
@settings(max_examples=120)
@given(
    TERMS,
    st.sets(st.integers(1, 6)),
    st.integers(-2, 2),
    st.sampled_from(list(RELATIONS)),
    st.lists(st.lists(LITERALS, min_size=2, max_size=4), max_size=2),
)
@pytest.mark.slow
def test_exactly_the_right_models(encoding, terms, near, shift, relation, groups):
    builder, variables = builder_over(6)
    for group in groups:
        builder.at_most(group, 1)
    k = value(terms, near) + shift
    literals, weights = [x for x, _ in terms], [w for _, w in terms]
    getattr(builder, relation)(literals, k, weights=weights, encoding=encoding)
    expected = {
        s
        for s in brute.subsets(variables)
        if RELATIONS[relation](value(terms, s), k)
        and all(value([(x, 1) for x in group], s) <= 1 for group in groups)
    }
    assert brute.projected_models(builder.cnf(), variables) == expected


@pytest.mark.parametrize("encoding", [*PLANNERS, None])
@pytest.mark.slow
def test_counts_of_larger_knapsacks(encoding):
    chance = random.Random(1)
    for largest in (3, 30, 300):
        weights = [chance.randint(1, largest) for _ in range(11)]
        k = sum(weights) // 2
        builder, variables = builder_over(11)
        builder.at_most(variables, k, weights=np.array(weights), encoding=encoding)
        terms = list(zip(variables, weights, strict=True))
        fitting = sum(value(terms, s) <= k for s in brute.subsets(variables))
        assert len(brute.projected_models(builder.cnf(), variables)) == fitting


@pytest.mark.parametrize(
    ("encoding", "finds_conflicts", "propagates"),
    [("diagram", 1, 1), ("totalizer", 1, 1), ("watchdog", 1, 0), ("adder", 0, 0)],
)
@pytest.mark.slow
def test_the_stated_strength_of_propagation(encoding, finds_conflicts, propagates):
    chance, conflicts, implications = random.Random(2), [], []
    for _ in range(150):
        weights = [chance.randint(1, 25) for _ in range(8)]
        k = sum(weights) // 2
        builder, variables = builder_over(8)
        builder.at_most(variables, k, weights=weights, encoding=encoding)
        chosen = chance.sample(variables, chance.randint(2, 5))
        room = k - sum(weights[v - 1] for v in chosen)
        true = brute.propagated(builder.cnf(), chosen)
        if room < 0:
            conflicts.append(true is None)
        else:
            heavy = {-v for v in variables if v not in chosen and weights[v - 1] > room}
            implications.append(heavy <= true)
    assert (all(conflicts), all(implications)) == (finds_conflicts, propagates)


@pytest.mark.parametrize(
    ("terms", "bound", "expected"),
    [
        ([(1, 6), (2, 4), (3, 2), (4, 2)], 9, ([], ([(1, 3), (2, 2), (3, 1), (4, 1)], 4))),
        ([(1, 9), (2, 1), (3, 1)], 1, ([-1], ([(2, 1), (3, 1)], 1))),
        ([(1, -9), (2, -7), (3, -4)], -3, ([], ([(-1, 1), (-2, 1), (-3, 1)], 2))),
        ([(1, 2), (-1, 2)], 1, ([], ((), -1))),
    ],
)
def test_normal_forms(terms, bound, expected):
    assert normalized(terms, bound) == expected


def test_groups_and_intervals_keep_an_encoding_small():
    sizes = []
    for is_known in (False, True):
        builder, variables = builder_over(60)
        for start in range(0, 60 * is_known, 10):
            builder.at_most(variables[start : start + 10], 1)
        builder.at_most(variables, 200, weights=range(1, 61), encoding="diagram")
        sizes.append(builder.cnf().num_vars)
    assert sizes[1] < sizes[0] / 10
    builder, variables = builder_over(400)
    builder.exactly(variables, 0, weights=[s << i for i in range(200) for s in (1, -1)])
    assert len(builder.cnf()) < 4000


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"weights": [1.5, 2]}, "scale all the numbers"),
        ({"weights": [1]}, "2 literals, but 1 weights"),
        ({"weights": [1, 2], "encoding": "ladder"}, "choose from diagram"),
    ],
)
def test_bad_weights(arguments, cause):
    builder, variables = builder_over(2)
    with pytest.raises(cnfkit.InputError, match=cause):
        builder.at_most(variables, 1, **arguments)

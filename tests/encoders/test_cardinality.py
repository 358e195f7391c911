import operator

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cnfkit
from cnfkit.encoders.builder import ClauseBuilder
from cnfkit.encoders.cardinality import AT_MOST_ONE, COUNTERS, at_most, at_most_one
from support import brute

RELATIONS = {"at_most": operator.le, "at_least": operator.ge, "exactly": operator.eq}


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("encoding", [*COUNTERS, None])
@pytest.mark.slow
def test_exactly_the_right_models(encoding, relation):
    for n in range(10):
        for k in range(-1, n + 2):
            builder = cnfkit.Builder()
            variables = [builder.variable(f"x{i}") for i in range(n)]
            getattr(builder, relation)(variables, k, encoding=encoding)
            expected = {s for s in brute.subsets(variables) if RELATIONS[relation](len(s), k)}
            assert brute.projected_models(builder.cnf(), variables) == expected, (n, k)


@given(
    st.lists(st.sampled_from([1, -1, 2, -2, 3, -3, 4, -4]), max_size=40),
    st.integers(0, 40),
    st.sampled_from(list(COUNTERS)),
)
def test_negated_and_repeated_literals_in_two_counters(literals, k, encoding):
    builder = cnfkit.Builder()
    variables = [builder.variable(name) for name in "abcd"]
    builder.at_most(literals, k, encoding=encoding)
    builder.at_least(literals, k - 2, encoding=encoding)
    expected = {
        s
        for s in brute.subsets(variables)
        if k - 2 <= sum((abs(x) in s) == (x > 0) for x in literals) <= k
    }
    assert brute.projected_models(builder.cnf(), variables) == expected


@pytest.mark.parametrize("encoding", COUNTERS)
@pytest.mark.parametrize(("n", "k"), [(50, 1), (50, 25), (333, 7), (333, 300)])
def test_the_predicted_size_is_a_close_upper_bound(encoding, n, k):
    build = ClauseBuilder(n)
    at_most(build, range(1, n + 1), k, encoding)
    cnf = build.finish()
    actual = cnf.num_vars - n, len(cnf.literals) - len(cnf)
    for built, predicted in zip(actual, COUNTERS[encoding].size(n, k), strict=True):
        assert built <= predicted <= 1.6 * built


@pytest.mark.parametrize("encoding", AT_MOST_ONE)
@pytest.mark.parametrize("n", [0, 1, 2, 3, 7, 10, 50])
def test_at_most_one_has_its_models_and_propagates_fully(encoding, n):
    builder = cnfkit.Builder()
    variables = [builder.variable(i) for i in range(n)]
    builder.at_most(variables, 1, encoding=encoding)
    cnf = builder.cnf()
    assert cnfkit.count(cnf) == n + 1
    assert len(cnf.literals) - len(cnf) <= at_most_one.size(encoding, n)[1]
    for chosen in variables:
        assert {-v for v in variables if v != chosen} <= brute.propagated(cnf, [chosen])


def test_at_most_one_refuses_another_bound():
    builder = cnfkit.Builder()
    with pytest.raises(cnfkit.InputError, match="only at most one"):
        builder.at_most([builder.variable(name) for name in "abcde"], 2, encoding="ladder")

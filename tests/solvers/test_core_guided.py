import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cnfkit import CNF
from cnfkit.core.budget import Budget
from cnfkit.core.objective import Objective
from cnfkit.solvers.interface import Settings
from cnfkit.solvers.optimize.core_guided import CoreGuided
from cnfkit.solvers.optimizer import run_optimizer
from support import brute
from support.making import cnfs

LITERALS = st.sampled_from([s * v for v in range(1, 7) for s in (1, -1)])
TERMS = st.lists(st.tuples(LITERALS, st.integers(-9, 9) | st.just(2**70)), max_size=12)


def cost(terms, row):
    return sum(weight for literal, weight in terms if row[abs(literal)] == (literal > 0))


def assert_finds_the_optimum(cnf, terms, ticks):
    costs = [5 + cost(terms, row) for row in brute.models_of(cnf, cnf.num_vars)]
    optimum = min(costs, default=math.inf)
    cnf.objective = Objective.of(terms, 5)
    assert all(weight > 0 for weight in cnf.objective.weights.values())
    search = CoreGuided(cnf, Settings())
    while not search.is_finished():
        search.advance(ticks)
        assert search.lower <= optimum <= search.upper
    assert search.lower == optimum
    assert not costs or 5 + cost(terms, search.best()) == optimum


@settings(max_examples=150)
@given(cnfs(), TERMS, st.sampled_from([30, 10**6]))
@pytest.mark.slow
def test_any_weights_against_brute_force(cnf, terms, ticks):
    assert_finds_the_optimum(CNF(cnf, 6), terms, ticks)


@pytest.mark.slow
def test_overlapping_cores_split_their_weights():
    chance = random.Random(1)
    for _ in range(40):
        sets = [chance.sample(range(1, 10), chance.randint(2, 4)) for _ in range(25)]
        terms = [(variable, chance.randint(1, 12)) for variable in range(1, 10)]
        assert_finds_the_optimum(CNF(sets, 9), terms, 200)


def test_a_target_ends_the_search_early():
    cnf = CNF([[v, v + 1] for v in range(1, 40, 2)])
    cnf.objective = Objective(dict.fromkeys(range(1, 41), 3))
    search = CoreGuided(cnf, Settings())
    search.target = 10
    run_optimizer(search, Budget())
    assert search.lower == 12

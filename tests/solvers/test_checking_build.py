"""The checks of the checking build can fail. CI runs all of tests/solvers in that build."""

import logging
import os

import pytest

import cnfkit
from cnfkit.solvers.proof_log import is_checking_build
from support.making import pigeonhole

needs_checking = pytest.mark.skipif(not is_checking_build(), reason="not the checking build")


def test_the_build_is_the_one_that_was_asked_for():
    assert is_checking_build() or os.environ.get("CNFKIT_CHECKING", "0") in ("", "0")


@needs_checking
def test_a_clause_that_does_not_follow_is_caught():
    from cnfkit.solvers.invariants import LemmaChecker

    checker = LemmaChecker()
    for clause in ([1, 2], [1, -2], [-1, 3, 4]):
        checker.given(clause)
    checker.derive([9, 3])
    checker.derive([-9, -1, 4])
    checker.delete([2, 1])
    for wrong in ([1], [3, 4], [-9, 2], []):
        with pytest.raises(AssertionError, match="does not follow"):
            checker.derive(wrong)
    with pytest.raises(AssertionError, match="not there"):
        checker.delete([1, 2])


@needs_checking
@pytest.mark.parametrize("solver", ["cdcl", "dpll"])
def test_the_search_is_logged(caplog, solver):
    with caplog.at_level(logging.DEBUG, "cnfkit.search"):
        cnfkit.solve(pigeonhole(3), solver=solver)
    assert any(line.startswith(solver) for line in caplog.messages)
    assert caplog.messages[-1] == "derive []"

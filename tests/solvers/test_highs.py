"""Our linear programs and the user's own runs of HiGHS, which share one scheduler."""

import subprocess
import sys

import highspy
import pytest

import cnfkit

ROWS = (f"+2 {x} +3 {y} +4 {z} >= 5 ;\n" for x, y, z in ("abc", "bcd", "cde", "dea", "eab"))
TEXT = "min: +3 a +4 b +5 c +6 d +7 e ;\n" + "".join(ROWS)
PROGRAM = f"""
import sys, cnfkit, highspy

def theirs(_=None):
    own = highspy.Highs()
    own.silent()
    own.setOptionValue("threads", int(sys.argv[1]))
    own.addConstr(own.addVariable(0, 4) >= 1)
    assert own.run() == highspy.HighsStatus.kOk

def ours(callback=None):
    best = cnfkit.optimize({TEXT!r}, solver="lp", on_improvement=callback)
    assert best.cost == 18 and 0 < best.stats["pivots"] < 10_000

exec(sys.argv[2])
"""


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize(
    "calls", ["theirs(); ours(); theirs()", "ours(); theirs()", "ours(theirs)"]
)
@pytest.mark.slow
def test_either_may_run_first(threads, calls):
    subprocess.run([sys.executable, "-Werror", "-c", PROGRAM, str(threads), calls], check=True)


def test_a_run_that_fails_gets_a_warning_and_the_optimum_stays_right(monkeypatch):
    class Failing(highspy._core._Highs):
        def run(self):
            return highspy.HighsStatus.kError

    monkeypatch.setattr(highspy._core, "_Highs", Failing)
    with pytest.warns(cnfkit.InputWarning, match="HiGHS could not start"):
        assert cnfkit.optimize(TEXT, solver="lp").cost == 18

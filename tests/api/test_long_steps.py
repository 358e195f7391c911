"""One step of a search or an encoding can be as long as the input, and must still be stoppable.

Each input here takes many seconds in one step unless that step looks at the clock.
"""

import subprocess
import sys
import time
from contextlib import suppress
from itertools import pairwise
from random import Random

import pytest

import cnfkit
from cnfkit.core import budget
from support.places import ROOT
from support.running import interrupt

pytestmark = pytest.mark.slow
# In seconds of the processor, which a busy machine does not stretch.
LONGEST_GAP = 1.5


def knapsack(count, most_weight=1000):
    chance = Random(1)
    gains, weights = (
        " ".join(f"+{chance.randint(1, most)} x{n}" for n in range(1, count + 1))
        for most in (1000, most_weight)
    )
    room = most_weight * count // 4 if most_weight > 1 else 1
    return f"max: {gains} ;\n{weights} <= {room} ;\n"


def chain(count):
    links = "".join(f"h {-n} {n + 1} 0\n" for n in range(1, count))
    return links + "".join(f"{1 + n % 7} {n if n % 3 else -n} 0\n" for n in range(1, count + 1))


def problem_with(make):
    p = cnfkit.Problem()
    p.add(make(p))
    return p


def optimizing(make, solver):
    return make, lambda given, limit: cnfkit.optimize(given, solver=solver, timeout=limit)


def stating(make):
    return lambda: problem_with(make), lambda p, limit: p.solve(timeout=limit)


CASES = {
    "a node of branch and bound": optimizing(lambda: knapsack(400), "branch"),
    "a chain under branch and bound": optimizing(lambda: chain(30_000), "branch"),
    "a chain under auto": optimizing(lambda: chain(30_000), "auto"),
    "conflicts on a long sum": optimizing(lambda: knapsack(20_000), "improving"),
    "cores of a long sum": optimizing(lambda: knapsack(20_000), "core-guided"),
    "a long at-most-one": optimizing(lambda: knapsack(30_000, 1), "improving"),
    "all different": stating(lambda p: cnfkit.all_different(p.integers("v", 0, 10**6, 2500))),
    "some equal": stating(lambda p: ~cnfkit.all_different(p.integers("v", 0, 50, 2500))),
    "huge integers": stating(lambda p: sum(p.integers("v", 0, 2**20_000, 2)) == 2**19_999 + 1),
    "a long clause to count": (
        lambda: [range(1, 150_000), *([-a, -b] for a, b in pairwise(range(1, 150_000)))],
        lambda clauses, limit: cnfkit.count(clauses, timeout=limit),
    ),
}


def longest_gap(case):
    make, call = CASES[case]
    given, readings = make(), [time.process_time()]

    def clock():
        readings.append(time.process_time())
        return readings[-1]

    budget.monotonic = clock
    with suppress(cnfkit.TimeLimitError):
        call(given, 1)
    clock()
    return max(later - earlier for earlier, later in pairwise(readings))


@pytest.mark.parametrize("case", CASES)
def test_the_clock_is_read_often(case):
    """It runs in a process of its own, because the MiniSat oracle cannot be stopped."""
    code = f"from api.test_long_steps import longest_gap; print(longest_gap({case!r}))"
    gap = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT / "tests", timeout=100)
    assert float(gap) < LONGEST_GAP


def test_ctrl_c_stops_a_node_of_branch_and_bound(write):
    done = interrupt("optimize", write(knapsack(400)), "--solver", "branch")
    assert done.status in (0, 10) and "\ns " in done.out

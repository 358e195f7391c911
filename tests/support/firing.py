"""Runs random trials of some rules, and demands that each of them has fired."""

import os
from collections import Counter
from random import Random

from cnfkit.solvers.firing import count_firings

SCALE = int(os.environ.get("CNFKIT_TEST_RUNS", 1000)) / 1000
FEWEST_FIRINGS = 3
# The weights that break a careless rule: ties, zeros, and one that dwarfs the others.
WEIGHINGS = "ties", "zeros", "one huge"


def weights_for(weighing, chance, count):
    choices = {"ties": (1, 1, 2), "zeros": (0, 1, 1, 2, 3, 5), "one huge": (1, 2, 2, 3)}[weighing]
    weights = [chance.choice(choices) for _ in range(count)]
    if weighing == "one huge" and weights:
        weights[chance.randrange(count)] = 2**55 + 1
    return weights


def run_trials(trial, runs, rules):
    """Calls the trial with that many seeded generators. Each rule must fire in several trials."""
    trials_with = Counter()
    try:
        for seed in range(int(runs * max(SCALE, 1))):
            count_firings(counts := {})
            try:
                trial(Random(seed))
            except AssertionError as error:
                error.add_note(f"with the seed {seed}, after {counts}")
                raise
            trials_with.update(counts.keys())
    finally:
        count_firings(None)
    rare = {rule: trials_with[rule] for rule in rules if trials_with[rule] < FEWEST_FIRINGS}
    assert not rare, f"these rules fired in too few trials: {rare}"

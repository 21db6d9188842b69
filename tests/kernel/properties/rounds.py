"""Seeded rounds of a property, and the tally that shows that it was not vacuous."""

import os
from collections import Counter
from random import Random

from bull_engine.kernel.errors import LimitExceeded
from kernel.properties.oracle.reduction import OutOfSteps

USUAL = 250
DEPTH = max(1, int(os.environ.get("BULL_FUZZ_ROUNDS", USUAL)) / USUAL)


class Tally(Counter):
    """How often each case occurred."""

    def require(self, least, *cases):
        """Each case must occur this often at the usual depth, and in proportion at a greater one."""
        rare = {case: self[case] for case in cases if self[case] < least * DEPTH}
        assert not rare, f"too rare: {rare}"


def run(trial, rounds):
    """Call `trial(random, tally)` for each seed. A few rounds may run out of steps, since an essence can diverge."""
    tally, rounds = Tally(), int(rounds * DEPTH)
    for seed in range(rounds):
        try:
            trial(Random(seed), tally)
        except (OutOfSteps, LimitExceeded):
            tally["out of steps"] += 1
        except Exception as failure:
            failure.add_note(f"in the round with the seed {seed}")
            raise
    assert tally["out of steps"] <= rounds / 50, f"{tally['out of steps']} rounds ran out of steps"
    return tally

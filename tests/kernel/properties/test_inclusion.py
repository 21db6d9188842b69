"""Accepted subtyping is inclusion in small finite models."""

from kernel.properties import asking, rounds
from kernel.properties.oracle.models import Model
from kernel.properties.oracle.reduction import essence
from kernel.properties.oracle.terms import nodes, tag_of
from kernel.properties.related_types import SIGNATURE, changed_type, dependent_type

MODELS = 25


def has_counterexample(random, source, target):
    source, target = essence(source), essence(target)
    for _ in range(MODELS):
        model = Model(random)
        if not model.members(source) <= model.members(target):
            return True
    return False


def test_accepted_subtyping_is_inclusion():
    def trial(random, tally):
        one = dependent_type(random)
        other = changed_type(random, one)
        if one == other or asking.refusal([], other, "Type", SIGNATURE):
            return
        for source, target in ((one, other), (other, one)):
            signature, member = asking.with_axiom(SIGNATURE, source)
            code = asking.refusal([], ("coe", target, member), target, signature)
            refuted = has_counterexample(random, source, target)
            if code is None:
                assert not refuted, asking.shown([], source, target)
                tally["accepted"] += 1
                tally["dependent"] += 0 in nodes(source)
                tally.update({tag_of(node) for node in nodes(source)})
            else:
                assert code == "subtype", asking.shown([], source, target)
                tally["refused, with a counterexample"] += refuted

    tally = rounds.run(trial, 500)
    tally.require(200, "accepted", "refused, with a counterexample")
    tally.require(10, "dependent", "&", "|", "forall", "sforall", "coe", "proj_l")

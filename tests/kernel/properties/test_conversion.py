"""Two terms of one type in one context: when the kernel lets them convert, and when it lets them pair."""

import pytest

from kernel.properties import asking, rounds
from kernel.properties.generator import judgment
from kernel.properties.oracle.conditions import conditions_hold
from kernel.properties.oracle.reduction import essence, normal
from kernel.properties.untyped import untyped_judgment
from kernel.properties.variations import changed, convertible_variant, near_miss, other_essence

EACH_SOURCE = pytest.mark.parametrize("source", [judgment, untyped_judgment])


def similar_terms(source, random, fuel):
    """A context, two terms that are convertible or nearly so, and their type. None if the kernel refuses the second."""
    generator, term, type_ = source(random, fuel)
    left = random.choice([term, normal(term), convertible_variant(generator, term)])
    right = near_miss(generator, term)
    context = generator.context
    assert asking.refusal(context, left, type_) is None, asking.shown(context, left, type_)
    return None if asking.refusal(context, right, type_) else (context, left, right, type_)


@EACH_SOURCE
def test_convertible_terms_have_one_essence_and_one_normal_form(source):
    def trial(random, tally):
        if found := similar_terms(source, random, 3):
            context, left, right, _ = found
            convertible = asking.convertible(context, left, context, right)
            if convertible:
                assert essence(left) == essence(right), asking.shown(context, left, right)
            assert convertible == (normal(left) == normal(right)), asking.shown(context, left, right)
            if left != right:
                tally["convertible" if convertible else "not convertible"] += 1

    rounds.run(trial, 200).require(30, "convertible", "not convertible")


@EACH_SOURCE
def test_terms_pair_exactly_if_they_have_one_essence(source):
    def trial(random, tally):
        if found := similar_terms(source, random, 2):
            context, left, right, type_ = found
            code = asking.refusal(context, ("pair", left, right), ("&", type_, type_))
            assert code == (None if essence(left) == essence(right) else "essence"), asking.shown(context, left, right)
            tally[code or ("convertible" if normal(left) == normal(right) else "not convertible")] += 1

    rounds.run(trial, 150).require(10, "convertible", "not convertible", "essence")


def test_the_side_conditions_hold_in_every_subterm_of_an_accepted_term():
    def trial(random, tally):
        generator, term, type_ = judgment(random)
        term = changed(generator, convertible_variant(generator, term), [other_essence])
        code = asking.refusal(generator.context, term, type_)
        if code in (None, "essence"):
            assert conditions_hold(term) == (code is None), asking.shown(generator.context, term)
        tally[code or "accepted"] += 1

    rounds.run(trial, 200).require(15, "accepted", "essence")

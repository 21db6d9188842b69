"""Two terms of one type in one context: when the kernel lets them convert, and when it lets them pair."""

from kernel.properties import asking, rounds
from kernel.properties.generator import judgment
from kernel.properties.oracle.conditions import conditions_hold
from kernel.properties.oracle.reduction import essence, normal
from kernel.properties.variations import convertible_variant, near_miss


def similar_terms(random, fuel):
    """A context, two terms that differ in a place or two, and their type. None if the kernel refuses the second."""
    generator, term, type_ = judgment(random, fuel)
    left = convertible_variant(generator, term)
    right = near_miss(generator, term)
    context = generator.context
    assert asking.refusal(context, left, type_) is None, asking.shown(context, left, type_)
    return None if asking.refusal(context, right, type_) else (context, left, right, type_)


def test_convertible_terms_have_one_essence_and_one_normal_form():
    def trial(random, tally):
        if found := similar_terms(random, 3):
            context, left, right, _ = found
            convertible = asking.convertible(context, left, context, right)
            if convertible:
                assert essence(left) == essence(right), asking.shown(context, left, right)
            assert convertible == (normal(left) == normal(right)), asking.shown(context, left, right)
            if left != right:
                tally["convertible" if convertible else "not convertible"] += 1

    rounds.run(trial, 300).require(40, "convertible", "not convertible")


def test_terms_pair_exactly_if_they_have_one_essence():
    def trial(random, tally):
        if found := similar_terms(random, 2):
            context, left, right, type_ = found
            code = asking.refusal(context, ("pair", left, right), ("&", type_, type_))
            assert code == (None if essence(left) == essence(right) else "essence"), asking.shown(context, left, right)
            tally[code or ("convertible" if normal(left) == normal(right) else "not convertible")] += 1

    rounds.run(trial, 200).require(10, "convertible", "not convertible", "essence")


def test_the_side_conditions_hold_in_every_subterm_of_an_accepted_term():
    def trial(random, tally):
        generator, term, type_ = judgment(random)
        term = near_miss(generator, term)
        code = asking.refusal(generator.context, term, type_)
        if code in (None, "essence"):
            assert conditions_hold(term) == (code is None), asking.shown(generator.context, term)
        tally[code or "accepted"] += 1

    rounds.run(trial, 400).require(5, "accepted", "essence", "type", "match")

"""Convertible terms have one essence, also where their variables have two typings.

Subtyping compares the codomains of `forall x : A & B, ...` and `forall x : B & A, ...` for one `x`, so `proj_l x` has
the type `A` on one side and `B` on the other. To get such pairs, a term is generated over the type parameters X and Y,
with hypotheses of the form `F X Y & F Y X`. It is then instantiated at A and B, and at B and A.
"""

from kernel.properties import asking, rounds
from kernel.properties.generator import Generator
from kernel.properties.oracle.reduction import essence
from kernel.properties.oracle.terms import Variable, apply, arrow, bind, instantiate, nodes, replace
from kernel.properties.signature import constants
from kernel.properties.variations import ETA_LAWS, NEAR_MISSES, changed, convertible_variant

IS, NAT = constants("is nat")
X, Y = Variable("Type"), Variable("Type")


def at(term, first, second):
    return instantiate(bind("binder", [X, Y], term), first, second)


class TwoSided(Generator):
    """Each hypothesis that names X or Y is the left side of an intersection with its mirror image."""

    def hypothesis(self, type_):
        mirrored = at(type_, Y, X)
        return (
            super().hypothesis(type_) if mirrored == type_ else ("proj_l", super().hypothesis(("&", type_, mirrored)))
        )


def instance(hypotheses, term, first, second):
    """The hypotheses and the term, with these types for X and Y."""
    variables = [Variable(at(hypothesis.type, first, second)) for hypothesis in hypotheses]
    for hypothesis, variable in zip(hypotheses, variables, strict=True):
        term = replace(term, hypothesis, variable)
    return variables, at(term, first, second)


def two_types(generator):
    """Often they are the two kinds of arrow, whose functions look alike and have different essences."""
    one, other = generator.type((), 1), generator.type((), 1)
    if generator.chance(0.5):
        return arrow(one, other), arrow(one, other, "sforall")
    return one, other


def two_typings(random):
    """Two contexts, a term in each, and their common type. The terms are variants of one expression."""
    plain, two_sided = Generator(random), TwoSided(random, [X, Y, X, Y])
    type_, own = random.choice([NAT, arrow(NAT, NAT)]), random.choice([X, two_sided.type((), 1)])
    tag, product = random.choice([("app", "forall"), ("relevant", "sforall")])
    function = two_sided.assumed(arrow(own, type_, product), ())
    term = (tag, function, two_sided.term(own, (), random.randint(0, 2)))

    first, second = two_types(plain)
    left_variables, left = instance(two_sided.hypotheses, term, first, second)
    right_variables, right = instance(two_sided.hypotheses, term, second, first)
    left = convertible_variant(plain, left, left_variables)
    right = changed(plain, right, [random.choice(random.choice([NEAR_MISSES, ETA_LAWS]))], right_variables)
    return plain.context + left_variables, left, plain.context + right_variables, right, type_


def test_convertible_terms_have_one_essence_under_two_typings():
    def trial(random, tally):
        left_context, left, right_context, right, type_ = two_typings(random)
        assert asking.refusal(left_context, left, type_) is None, asking.shown(left_context, left)
        if asking.refusal(right_context, right, type_):
            return
        source = bind("forall", left_context, apply(IS, type_, left))
        target = bind("forall", right_context, apply(IS, type_, right))
        code = asking.refusal([], ("fun", source, ("coe", target, 0)), arrow(source, target))
        convertible = asking.convertible(left_context, left, right_context, right)
        assert code == (None if convertible else "subtype"), asking.shown([], source, target)
        if convertible:
            ours, theirs = bind("binder", left_context, left), bind("binder", right_context, right)
            assert essence(ours) == essence(theirs), asking.shown([], source, target)
        used = nodes(asking.normal_form(left_context, left))
        if any(one in used and one.type != other.type for one, other in zip(left_context, right_context, strict=True)):
            tally[code or "accepted"] += 1

    rounds.run(trial, 250).require(30, "accepted", "subtype")

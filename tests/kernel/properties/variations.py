"""Changes to one subterm, which give pairs of terms that are convertible or nearly so.

A near miss is what a wrong rule of conversion would allow. It gives None where it does not apply, and it may make the
whole term ill typed.
"""

from kernel.properties.expansions import expanded
from kernel.properties.oracle.inference import is_object, type_of
from kernel.properties.oracle.reduction import head_normal
from kernel.properties.oracle.terms import Variable, bind, places, tag_of, unbind

OTHER_SIDE = {"proj_l": "proj_r", "proj_r": "proj_l", "inj_l": "inj_r", "inj_r": "inj_l"}


def other_term(generator, term, type_, scope):
    return generator.term(type_, scope, 0)


def other_variable(generator, term, type_, scope):
    if not isinstance(term, Variable):
        return None
    rivals = scope if term in scope else generator.hypotheses
    others = [each for each in rivals if each.type == type_ and each is not term]
    return generator.pick(others) if others else None


def other_side(generator, term, type_, scope):
    return (OTHER_SIDE[term[0]], *term[1:]) if tag_of(term) in OTHER_SIDE else None


def coercion(generator, term, type_, scope):
    return ("coe", type_, term)


def eta_law(connective):
    """The η-expansion for one connective, whether or not Bull has that law."""

    def change(generator, term, type_, scope):
        type_ = head_normal(type_)
        if tag_of(type_) != connective:
            return None
        _, left, right = type_
        injections = ("binder", left, ("inj_l", right, 0)), ("binder", right, ("inj_r", left, 0))
        return {
            "forall": ("fun", left, ("app", term, 0)),
            "sforall": ("sfun", left, ("relevant", term, 0)),
            "&": ("pair", ("proj_l", term), ("proj_r", term)),
            "|": ("smatch", term, ("binder", type_, type_), *injections),
        }[connective]

    return change


def omission(generator, term, type_, scope):
    if tag_of(term) != "match" or len(term) == 4:
        return None
    position = generator.random.randrange(4, len(term))
    return (*term[:position], "omitted", *term[position + 1 :])


def other_essence(generator, term, type_, scope):
    """Change a part that is under a side condition."""
    match term:
        case ("pair", left, right):
            return ("pair", left, near_miss(generator, right, scope))
        case ("sfun", _, _):
            return _other_body(generator, term, scope)
        case ("smatch", *rest, right):
            return ("smatch", *rest, _other_body(generator, right, scope))
    return None


def _other_body(generator, binder, scope):
    variable, body = unbind(binder)
    return bind(binder[0], [variable], near_miss(generator, body, (*scope, variable)))


ETA_LAWS = [eta_law(connective) for connective in ("forall", "sforall", "&", "|")]
NEAR_MISSES = [other_term, other_term, other_variable, other_variable, other_side, coercion, omission, *ETA_LAWS]


def changed(generator, term, changes, scope=()):
    """Make the first of the changes that applies somewhere, at a random place."""
    candidates = places(term, scope)
    generator.random.shuffle(candidates)
    for change in changes:
        for subterm, inner, plug in candidates:
            if is_object(subterm) and (new := change(generator, subterm, type_of(subterm), inner)) is not None:
                return plug(new)
    return term


def convertible_variant(generator, term, scope=()):
    return changed(generator, term, [expanded], scope)


def near_miss(generator, term, scope=()):
    return changed(generator, term, generator.random.sample(NEAR_MISSES, len(NEAR_MISSES)), scope)

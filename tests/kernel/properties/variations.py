"""Changes to one subterm, which give pairs of terms that are convertible or nearly so.

A near miss is what a wrong rule of conversion would allow. It gives None where it does not apply, and it may make the
whole term ill typed.
"""

from kernel.properties.expansions import expanded
from kernel.properties.oracle.inference import is_object, type_of
from kernel.properties.oracle.reduction import head_normal
from kernel.properties.oracle.terms import places, tag_of

OTHER_SIDE = {"proj_l": "proj_r", "proj_r": "proj_l", "inj_l": "inj_r", "inj_r": "inj_l"}


def other_term(generator, term, type_, scope):
    return generator.term(type_, scope, 0)


def other_variable(generator, term, type_, scope):
    others = [each for each in (*generator.hypotheses, *scope) if each.type == type_ and each is not term]
    return generator.pick(others) if others else None


def other_side(generator, term, type_, scope):
    return (OTHER_SIDE[term[0]], *term[1:]) if tag_of(term) in OTHER_SIDE else None


def coercion(generator, term, type_, scope):
    return ("coe", type_, term)


def expanded_by_type(generator, term, type_, scope):
    """The η law of the type's connective, whether or not Bull has that law."""
    match head_normal(type_):
        case ("forall", domain, _):
            return ("fun", domain, ("app", term, 0))
        case ("sforall", domain, _):
            return ("sfun", domain, ("relevant", term, 0))
        case ("&", _, _):
            return ("pair", ("proj_l", term), ("proj_r", term))
        case ("|", left, right):
            branches = ("binder", left, ("inj_l", right, 0)), ("binder", right, ("inj_r", left, 0))
            return ("smatch", term, ("binder", type_, type_), *branches)
    return None


def omission(generator, term, type_, scope):
    if tag_of(term) != "match" or len(term) == 4:
        return None
    position = generator.random.randrange(4, len(term))
    return (*term[:position], "omitted", *term[position + 1 :])


NEAR_MISSES = [other_term, other_variable, other_side, coercion, expanded_by_type, expanded_by_type, omission]


def changed(generator, term, change, scope=()):
    """Apply a change at a random place where it applies, if there is one."""
    candidates = places(term, scope)
    generator.random.shuffle(candidates)
    for subterm, inner, plug in candidates:
        if is_object(subterm) and (new := change(generator, subterm, type_of(subterm), inner)) is not None:
            return plug(new)
    return term


def convertible_variant(generator, term, scope=()):
    return changed(generator, term, expanded, scope)


def near_miss(generator, term, scope=()):
    return changed(generator, term, generator.pick(NEAR_MISSES), scope)

"""Reductions run backwards. Each takes a term and its type, and gives a redex that reduces to that term."""

from kernel.properties.oracle.reduction import head_normal
from kernel.properties.oracle.terms import Variable, apply, bind, tag_of
from kernel.properties.signature import constants

NAT, ZERO, ONE, SUCCESSOR, SECOND, LAST, NONE, MORE = constants("nat O one S second last none more")
LEFTMOST, NODE, BARE, GROVE = constants("leftmost node bare grove")


def beta(generator, term, type_, scope):
    discarded = generator.term(NAT, scope, 0)
    return generator.pick([("app", ("fun", type_, 0), term), ("app", ("fun", NAT, term), discarded)])


def relevant_beta(generator, term, type_, scope):
    return ("relevant", ("sfun", type_, 0), term)


def eta(generator, term, type_, scope):
    """A term that is not an ordinary function is left as it is."""
    product = head_normal(type_)
    return ("fun", product[1], ("app", term, 0)) if tag_of(product) == "forall" else term


def zeta(generator, term, type_, scope):
    """The local definition may be needed for a type to convert, or for two essences to be equal."""
    alias = Variable("Type", type_)
    with_alias = bind("let", [alias], ("let", alias, term, 0))
    return generator.pick([with_alias, ("let", type_, term, ("proj_l", ("pair", 0, term)))])


def annotation(generator, term, type_, scope):
    """The annotation holds a term of its own, which it discards."""
    own = generator.pick([("&", NAT, NAT), ("sforall", NAT, NAT)])
    written = ("app", ("fun", own, type_), generator.introduction(own, scope, 0))
    return generator.pick([("app", ("fun", written, 0), term), ("let", written, term, 0)])


def scheme(generator, term, type_, scope):
    return apply(SECOND, NAT, type_, generator.term(NAT, scope, 0), term)


def fixpoint(generator, term, type_, scope):
    items = apply(MORE, type_, term, apply(NONE, type_))
    return apply(LAST, type_, generator.term(type_, scope, 0), items)


def mutual_fixpoint(generator, term, type_, scope):
    """A term that is not a number is left as it is."""
    if type_ is not NAT:
        return term
    leaf = apply(NODE, term, BARE)
    return apply(LEFTMOST, apply(NODE, ZERO, apply(GROVE, leaf, BARE)))


def projection(generator, term, type_, scope):
    other = ("inj_l", NAT, term)
    return generator.pick([("proj_l", ("pair", term, other)), ("proj_r", ("pair", other, term))])


def strong_sum(generator, term, type_, scope):
    motive = ("binder", ("|", type_, type_), type_)
    taken, other = ("binder", type_, 0), ("binder", type_, ("coe", type_, 0))
    if generator.chance(0.5):
        return ("smatch", ("inj_l", type_, term), motive, taken, other)
    return ("smatch", ("inj_r", type_, term), motive, other, taken)


def match(generator, term, type_, scope):
    motive, other = ("binder", NAT, type_), generator.term(type_, scope, 0)
    if generator.chance(0.5):
        return ("match", NAT, ZERO, motive, term, ("binder", NAT, other))
    return ("match", NAT, generator.pick([ONE, apply(SUCCESSOR, ZERO)]), motive, other, ("binder", NAT, term))


EXPANSIONS = [
    beta,
    relevant_beta,
    eta,
    eta,
    zeta,
    annotation,
    scheme,
    fixpoint,
    mutual_fixpoint,
    projection,
    strong_sum,
    match,
]


def expanded(generator, term, type_, scope):
    return generator.pick(EXPANSIONS)(generator, term, type_, scope)

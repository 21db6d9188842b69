"""Random dependent types over a few atoms and families, and changes to them that may or may not give a subtype.

A variable serves as an index through a coercion, a projection or a cast, so that one expression stays well typed when
the variable's type changes.
"""

from kernel.properties.oracle.terms import Variable, apply, bind, places, replace, tag_of
from kernel.properties.signature import STATE, extended

TEXT = """
Axiom (r s t : Type).
Definition any := r | s | t.
Axiom (origin : any) (step : any -> any) (One : any -> Type) (Two : any -> any -> Type).
"""
SIGNATURE = extended(STATE, TEXT).signature
R, S, T, ANY, ORIGIN, STEP, ONE, TWO = map(SIGNATURE.get, ["r", "s", "t", "any", "origin", "step", "One", "Two"])
ATOMS = [R, S, T]
DUAL = {"&": "|", "|": "&", "forall": "sforall", "sforall": "forall"}


def is_data(type_):
    """Whether a type is made of atoms by `&` and `|`, and so is below `any`."""
    return type_ in ATOMS or (tag_of(type_) in ("&", "|") and is_data(type_[1]) and is_data(type_[2]))


def data(random):
    if random.random() < 0.5:
        return random.choice(ATOMS)
    return (random.choice("&|"), random.choice(ATOMS), random.choice(ATOMS))


def index(random, scope):
    if random.random() < 0.15:
        return apply(STEP, index(random, scope))
    indices = []
    for variable in scope:
        if is_data(variable.type):
            indices.append(("coe", ANY, variable))
        if is_data(variable.type) and tag_of(variable.type) == "&":
            indices.append(("coe", ANY, ("proj_l", variable)))
        if tag_of(variable.type) == "sforall" and is_data(variable.type[2]):
            indices += [("coe", ANY, ("relevant", variable, each)) for each in scope if each.type == variable.type[1]]
        if tag_of(variable.type) == "forall" and is_data(variable.type[2]):
            indices += [("coe", ANY, ("app", variable, each)) for each in scope if each.type == variable.type[1]]
    return random.choice(indices) if indices else ORIGIN


def random_type(random, scope, fuel):
    if fuel == 0 or random.random() < 0.1:
        if not scope or random.random() < 0.25:
            return data(random)
        return random.choice([apply(ONE, index(random, scope)), apply(TWO, index(random, scope), index(random, scope))])
    tag = random.choice(["&", "|", "forall", "forall", "forall", "sforall"])
    if tag in ("&", "|"):
        return (tag, random_type(random, scope, fuel - 1), random_type(random, scope, fuel - 1))
    variable = Variable(data(random) if random.random() < 0.75 else random_type(random, scope, fuel - 1))
    return bind(tag, [variable], random_type(random, (*scope, variable), fuel - 1))


def product(random, scope):
    variable = Variable(data(random))
    return bind("forall", [variable], random_type(random, (*scope, variable), 0))


def dependent_type(random, scope=()):
    """A type under a few binders, which its families may then confuse, or an overloaded function."""
    if random.random() < 0.15:
        return (random.choice("&&|"), product(random, scope), product(random, scope))
    if len(scope) == 2 or random.random() < 0.3:
        return random_type(random, scope, random.randint(0 if scope else 1, 3 - len(scope)))
    variable = Variable(data(random))
    tag = random.choice(["forall", "sforall"]) if scope else "forall"
    return bind(tag, [variable], dependent_type(random, (*scope, variable)))


def merged(random, one, other):
    return random.choice([one, other, ("&", one, other), ("|", one, other)])


def rewritings(random, type_, scope):
    """What may replace a type. The laws of distribution are tried for all the connectives, rightly or wrongly."""
    if len(scope) > 1 and random.random() < 0.5:
        return [replace(type_, *random.sample(scope, 2))]
    other = random_type(random, scope, random.randint(0, 1))
    found = [(random.choice("&|"), type_, other)]
    if tag_of(type_) == "app":
        return [*found, other, *[("app", type_[1], index(random, scope)) for _ in range(4)]]
    if tag_of(type_) not in DUAL:
        return [*found, other]
    tag, left, right = type_
    found.append((DUAL[tag], left, right))
    if tag in ("&", "|") and tag_of(left) == tag_of(right) == "forall":
        found += [("forall", merged(random, left[1], right[1]), merged(random, left[2], right[2])) for _ in range(8)]
    if tag in ("&", "|"):
        found += [left, (tag, right, left)]
    if tag_of(right) in ("&", "|"):
        found += [(outer, (tag, left, right[1]), (tag, left, right[2])) for outer in "&|"]
    if tag_of(left) in ("&", "|"):
        found += [(outer, (tag, left[1], right), (tag, left[2], right)) for outer in "&|"]
    return found


def changed_type(random, type_, scope=()):
    """Change one place. The result is ill formed if an index needed the type that its variable had."""
    candidates = [place for place in places(type_, scope) if place[0] in ATOMS or _is_compound(place[0])]
    by_tag = {}
    for place in candidates:
        by_tag.setdefault(tag_of(place[0]), []).append(place)
    subterm, inner, plug = random.choice(random.choice(list(by_tag.values())))
    return plug(random.choice(rewritings(random, subterm, inner)))


def _is_compound(term):
    match term:
        case ("app", ("app", family, _), _):
            return family is TWO
        case ("app", family, _):
            return family is ONE
    return tag_of(term) in DUAL

"""The oracle's own terms, which are locally nameless, so that `==` is equality up to bound names.

A leaf is an index, a free `Variable`, an entry of the signature, "Type", "Kind" or "omitted". A node is a tuple:

    ("fun", A, t)    ("sfun", A, t)    ("forall", A, B)    ("sforall", A, B)    ("let", A, value, t)
    ("app", f, t)    ("relevant", f, t)    ("&", A, B)    ("|", A, B)    ("coe", A, t)
    ("pair", t, u)    ("proj_l", t)    ("proj_r", t)    ("inj_l", B, t)    ("inj_r", A, t)
    ("smatch", subject, motive, left, right)    ("match", family, subject, motive, *branches)

Motives and branches bind their variables by ("binder", A, t). In an essence the annotations and motives are None, and
a constant is ("erased", entry).
"""

BINDERS = {"fun", "sfun", "forall", "sforall", "let", "binder"}  # Each binds one variable in its last part.


class Variable:
    """A free variable, equal to itself alone. One that `let` binds has a value."""

    def __init__(self, type_, value=None):
        self.type = type_
        self.value = value


def tag_of(term):
    return term[0] if type(term) is tuple else None


def replace(term, old, new, depth=0):
    """Replace a leaf. An index, whether old or new, is counted from outside the term."""
    if type(term) is not tuple:
        if term != (old + depth if type(old) is int else old):
            return term
        return new + depth if type(new) is int else new
    parts = [term[0]]
    for part in term[1:-1]:
        parts.append(replace(part, old, new, depth))
    parts.append(replace(term[-1], old, new, depth + 1 if term[0] in BINDERS else depth))
    return tuple(parts)


def instantiate(binder, *values):
    """The body of nested binders, with these values for their variables."""
    for value in values:
        binder = replace(binder[-1], 0, value)
    return binder


def unbind(binder):
    """A new variable for a binder, and its body at that variable."""
    variable = Variable(*binder[1:-1])
    return variable, instantiate(binder, variable)


def bind(tag, variables, body):
    """Put a binder around the body for each variable, the first one outermost."""
    for variable in reversed(variables):
        body = replace(body, variable, 0)
        body = ("let", variable.type, variable.value, body) if tag == "let" else (tag, variable.type, body)
    return body


def arrow(domain, codomain, tag="forall"):
    return (tag, domain, codomain)


def apply(function, *arguments):
    for argument in arguments:
        function = ("app", function, argument)
    return function


def spine(term):
    """The head of an ordinary application, and its arguments."""
    arguments = []
    while tag_of(term) == "app":
        arguments.append(term[2])
        term = term[1]
    return term, arguments[::-1]


def nodes(term):
    """Every node and leaf. Binders are not opened, so these may have loose indices."""
    found = [term]
    for each in found:
        if type(each) is tuple:
            found.extend(each[1:])
    return found


def places(term, scope=(), plug=lambda term: term):
    """Every subterm, with the variables in its scope and a function that puts another term in its place."""
    found = [(term, scope, plug)]
    if type(term) is not tuple:
        return found
    for position in range(1, len(term)):
        part, bound = term[position], ()
        if term[0] in BINDERS and position == len(term) - 1:
            variable, part = unbind(term)
            bound = (variable,)

        def plug_part(new, position=position, bound=bound):
            for variable in bound:
                new = replace(new, variable, 0)
            return plug((*term[:position], new, *term[position + 1 :]))

        found += places(part, (*scope, *bound), plug_part)
    return found

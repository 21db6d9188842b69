"""Essences, by the table of the manual."""

from functools import cache

from kernel.properties.oracle.reading import declared_body, declared_type, keyword
from kernel.properties.oracle.terms import BINDERS, Variable, instantiate, spine, tag_of

IDENTITY = ("fun", None, 0)


def erase(term):
    if type(term) is not tuple:
        if isinstance(term, Variable) and term.value is not None:
            return erase(term.value)
        return ("erased", term) if keyword(term) else term
    match term:
        case ("app", function, argument):
            head, arguments = spine(term)
            if keyword(head) and len(arguments) <= dropped(head):
                return erase(head)
            return ("app", erase(function), erase(argument))
        case ("fun" | "binder" as tag, _, body):
            return (tag, None, erase(body))
        case ("sfun", _, _):
            return IDENTITY
        case ("let", _, value, body):
            return ("let", None, erase(value), erase(body))
        case ("pair", left, _):
            return erase(left)
        case ("proj_l" | "proj_r" | "inj_l" | "inj_r" | "coe" | "relevant", *_, inner):
            return erase(inner)
        case ("smatch", subject, _, ("binder", _, left), _):
            return ("app", ("fun", None, erase(left)), erase(subject))
        case ("match", family, subject, _, *branches):
            return ("match", family, erase(subject), None, *[erase(branch) for branch in branches])
        case ("forall" | "sforall" | "&" | "|" as tag, left, right):
            return (tag, erase(left), erase(right))
    raise ValueError(f"no essence for {term[0]}")


@cache
def erased_body(entry):
    return erase(instantiate(declared_body(entry), *["Type"] * dropped(entry)))


@cache
def dropped(entry):
    """How many type arguments a constant loses in an essence. A type or a family loses none."""
    return 0 if is_kind(declared_type(entry)) else entry.type_parameters


def is_kind(type_):
    """Whether a type ends in a sort, as it is written."""
    while tag_of(type_) in BINDERS:
        type_ = type_[-1]
    return type_ in ("Type", "Kind")

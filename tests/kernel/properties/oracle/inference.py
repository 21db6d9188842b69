"""The type of a term that is known to have one. Nothing is checked."""

from kernel.properties.oracle.reading import declared_type, keyword
from kernel.properties.oracle.reduction import head_normal
from kernel.properties.oracle.terms import Variable, bind, instantiate, spine, tag_of, unbind


def type_of(term):
    match term:
        case Variable():
            return term.type
        case "Type":
            return "Kind"
        case ("&" | "|", _, _):
            return "Type"
        case ("forall" | "sforall" | "let", *_):
            variable, body = unbind(term)
            return type_of(body if variable.value is None else instantiate(term, variable.value))
        case ("fun" | "sfun" as tag, _, _):
            variable, body = unbind(term)
            return bind("forall" if tag == "fun" else "sforall", [variable], type_of(body))
        case ("app" | "relevant", function, argument):
            return instantiate(head_normal(type_of(function)), argument)
        case ("pair", left, right):
            return ("&", type_of(left), type_of(right))
        case ("proj_l" | "proj_r" as tag, pair):
            _, left, right = head_normal(type_of(pair))
            return left if tag == "proj_l" else right
        case ("inj_l", other, inner):
            return ("|", type_of(inner), other)
        case ("inj_r", other, inner):
            return ("|", other, type_of(inner))
        case ("coe", target, _):
            return target
        case ("smatch", subject, motive, _, _):
            return instantiate(motive, subject)
        case ("match", family, subject, motive, *_):
            _, arguments = spine(head_normal(type_of(subject)))
            return instantiate(motive, *arguments[family.parameters :], subject)
    return declared_type(term)


def telescope(type_):
    """A variable for each ordinary argument that a function of this type takes, and the type of its result."""
    variables = []
    while tag_of(type_ := head_normal(type_)) == "forall":
        variable, type_ = unbind(type_)
        variables.append(variable)
    return variables, type_


def is_object(term):
    """Whether a subterm is a term of some type, and so neither a type, a family, a branch nor a bare scheme."""
    head, arguments = spine(term)
    if type(term) is str or tag_of(term) == "binder" or (keyword(head) and len(arguments) < head.type_parameters):
        return False
    type_ = type_of(term)
    return type_ not in ("Type", "Kind") and type_of(type_) == "Type"

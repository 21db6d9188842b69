"""Reduction by substitution, of terms and of essences alike. A relevant function has no η."""

from kernel.properties.oracle.erasure import dropped, erase, erased_body
from kernel.properties.oracle.reading import declared_body, keyword
from kernel.properties.oracle.terms import BINDERS, Variable, apply, instantiate, replace, spine, tag_of, unbind

RULES = {"β", "relevant β", "η", "ζ", "local δ", "δ", "scheme", "Fixpoint", "projection", "smatch", "match"}
STEPS = 3000


class OutOfSteps(Exception):
    """A normal form was not reached. An essence need not have one."""


def contract(term):
    """The rule and the reduct, if the term is itself a redex."""
    if type(term) is not tuple:
        if isinstance(term, Variable) and term.value is not None:
            return "local δ", term.value
        return _unfold(term)
    match term:
        case ("app", ("fun", _, _) as function, argument):
            return "β", instantiate(function, argument)
        case ("app" | "erased", *_):
            return _unfold(term)
        case ("relevant", ("sfun", _, _) as function, argument):
            return "relevant β", instantiate(function, argument)
        case ("fun", _, ("app", function, 0)) if replace(function, 0, None) == function:
            return "η", function
        case ("let", _, value, _):
            return "ζ", instantiate(term, value)
        case ("proj_l", ("pair", side, _)) | ("proj_r", ("pair", _, side)):
            return "projection", side
        case ("smatch", ("inj_l", _, inner), _, branch, _) | ("smatch", ("inj_r", _, inner), _, _, branch):
            return "smatch", instantiate(branch, inner)
        case ("match", family, subject, _, *branches) if found := constructed(subject):
            constructor, arguments = found
            if constructor.family is family and branches[constructor.position] != "omitted":
                fields = arguments[len(arguments) - constructor.fields :]
                return "match", instantiate(branches[constructor.position], *fields)
    return None


def _constant(term):
    """The head of a spine, its arguments, and the number of type arguments that erasure has taken from it."""
    head, arguments = spine(term)
    if tag_of(head) == "erased":
        return head[1], arguments, dropped(head[1])
    return head, arguments, 0


def _unfold(term):
    """A scheme unfolds together with its type arguments, and a Fixpoint when it has just got a constructor."""
    entry, arguments, lost = _constant(term)
    if keyword(entry) not in ("Definition", "Fixpoint"):
        return None
    types = entry.type_parameters - lost
    if keyword(entry) == "Definition" and len(arguments) == types:
        rule = "scheme" if types else "δ"
    elif _ends_at_decreasing_argument(term) and constructed(arguments[-1]):
        rule = "Fixpoint"
    else:
        return None
    body = erased_body(entry) if tag_of(spine(term)[0]) == "erased" else declared_body(entry)
    return rule, apply(instantiate(body, *arguments[:types]), *arguments[types:])


def _ends_at_decreasing_argument(term):
    entry, arguments, lost = _constant(term)
    return keyword(entry) == "Fixpoint" and lost + len(arguments) == entry.decreasing + 1


def constructed(term):
    """The constructor and its arguments, if the term is a fully applied constructor."""
    entry, arguments, lost = _constant(term)
    if keyword(entry) == "Constructor" and lost + len(arguments) == entry.family.parameters + entry.fields:
        return entry, arguments
    return None


class _Normalizer:
    def __init__(self):
        self.steps = STEPS

    def head_normal(self, term):
        while True:
            match term:
                case ("fun", _, _):
                    return term
                case ("app", function, argument):
                    term = ("app", self.head_normal(function), argument)
                    if _ends_at_decreasing_argument(term):
                        term = ("app", term[1], self.subject(argument))
                case ("relevant" | "proj_l" | "proj_r" | "smatch" as tag, subject, *rest):
                    term = (tag, self.head_normal(subject), *rest)
                case ("match", family, subject, *rest):
                    term = ("match", family, self.subject(subject), *rest)
            step = contract(term)
            if step is None:
                return term
            self.steps -= 1
            if self.steps < 0:
                raise OutOfSteps
            term = step[1]

    def subject(self, term):
        """In an essence, a function may be a constructor up to η."""
        term = self.head_normal(term)
        return self.normal(term) if tag_of(term) == "fun" else term

    def normal(self, term):
        term = self.head_normal(term)
        if tag_of(term) in (None, "erased"):
            return term
        if term[0] not in BINDERS:
            return (term[0], *[self.normal(part) for part in term[1:]])
        variable, body = unbind(term)
        term = (term[0], self.normal(term[1]), replace(self.normal(body), variable, 0))
        step = contract(term)
        return term if step is None else step[1]


def head_normal(term):
    return _Normalizer().head_normal(term)


def normal(term):
    return _Normalizer().normal(term)


def essence(term):
    """The normal form of a term's essence."""
    return normal(erase(term))


def clash(left, right):
    """Whether two normal forms have different constructors at one place, with only constructors above them."""
    ours, theirs = constructed(left), constructed(right)
    if ours is None or theirs is None:
        return False
    return ours[0] is not theirs[0] or any(map(clash, ours[1], theirs[1]))

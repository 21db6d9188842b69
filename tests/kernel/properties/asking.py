"""Questions to the kernel about the oracle's terms, with no refiner in between. A context is a list of variables."""

from bull_engine.kernel import declare, operators
from bull_engine.kernel import terms as core
from bull_engine.kernel.budget import Budget
from bull_engine.kernel.conversion import Conversion
from bull_engine.kernel.environment import EMPTY, extend
from bull_engine.kernel.errors import Refusal
from bull_engine.kernel.essence import Eraser
from bull_engine.kernel.readback import Normalizer
from bull_engine.kernel.values import variable
from bull_engine.syntax.printer import show
from kernel.properties.oracle.reading import read, read_essence
from kernel.properties.oracle.terms import bind, instantiate, spine
from kernel.properties.signature import SIGNATURE

STEPS = 20_000
LEAVES = {"Type": core.TYPE, "Kind": core.KIND, "omitted": core.OMITTED}
OPERATORS = {each.name: each for each in vars(operators).values() if isinstance(each, operators.Operator)}
OPERATORS["relevant"] = operators.RELEVANT


def write(term):
    """The core term for a term that has no free `Variable`."""
    if type(term) is int:
        return core.Var(term)
    if type(term) is not tuple:
        return LEAVES[term] if type(term) is str else term.term
    match term:
        case ("app", _, _):
            head, arguments = spine(term)
            return core.App(write(head), tuple([write(argument) for argument in arguments]))
        case ("fun" | "sfun" | "binder" as tag, domain, body):
            return core.Lam("x", write(domain), write(body), tag == "sfun")
        case ("forall" | "sforall" as tag, domain, body):
            return core.Pi("x", write(domain), write(body), tag == "sforall")
        case ("let", annotation, value, body):
            return core.Let("x", write(annotation), write(value), write(body))
        case ("match", family, *parts):
            return core.Primitive(family.matchers[0], tuple([write(part) for part in parts]))
    return core.Primitive(OPERATORS[term[0]], tuple([write(part) for part in term[1:]]))


def shown(context, *terms):
    """The terms as functions of their context, one a line, for the message of a failure."""
    return "\n".join(show(write(bind("fun", context, term))) for term in terms)


def refusal(context, term, type_, signature=SIGNATURE):
    """The code with which the kernel refuses `term : type_`, or None. A context may start with type parameters."""
    type_, body = write(bind("forall", context, type_)), write(bind("fun", context, term))
    try:
        declare.declare_definition(signature, "new", type_, body, Budget(STEPS), polymorphic=True)
    except Refusal as refused:
        return refused.code
    return None


def with_axiom(signature, type_):
    """A longer signature, and its new constant of this type."""
    signature = declare.declare_axiom(signature, "assumed", write(type_), Budget(STEPS))
    return signature, signature.get("assumed")


def with_fixpoints(signature, types, bodies_of):
    """Declare a block whose bodies are a function of its entries. Gives the signature and the entries, or None."""
    budget = Budget(STEPS)
    block = [declare.open_fixpoint(f"f{len(signature) + at}", write(each), budget) for at, each in enumerate(types)]
    members = [(entry, write(body)) for entry, body in zip(block, bodies_of(block), strict=True)]
    try:
        return declare.declare_fixpoints(signature, members, budget), block
    except Refusal:
        return None


def _value(context, term, budget):
    inside, env = write(bind("fun", context, term)), EMPTY
    for level in range(len(context)):
        inside, env = inside.body, extend(env, variable(level))
    return inside.evaluate(env, budget)


def convertible(left_context, left, right_context, right):
    """The contexts have one length, and their variables count as the same, as they do under a dependent product."""
    budget = Budget(STEPS)
    values = _value(left_context, left, budget), _value(right_context, right, budget)
    return Conversion(budget).equal(*values, len(left_context))


def _under(context, term):
    """Give the loose indices of a term the variables of the context."""
    for _ in context:
        term = ("binder", None, term)
    return instantiate(term, *context)


def normal_form(context, term):
    budget = Budget(STEPS)
    return _under(context, read(Normalizer(budget).quote(_value(context, term, budget), len(context))))


def normal_essence(context, term):
    budget = Budget(STEPS)
    value = Eraser(budget).erase(write(bind("fun", context, term))).evaluate(EMPTY, budget)
    for level in range(len(context)):
        value = value.open(variable(level), budget)
    return _under(context, read_essence(Normalizer(budget).quote(value, len(context))))

"""From the kernel's terms and entries to the oracle's. The kernel's classes serve only to tell its nodes apart."""

from functools import cache

from bull_engine.kernel import terms as core
from kernel.properties.oracle.terms import apply


def read(term, constant=lambda entry: entry):
    def visit(term):
        match term:
            case None:
                return None
            case core.Leaf():
                return term.name
            case core.Var():
                return term.index
            case core.Const():
                return constant(term.entry)
            case core.App():
                return apply(visit(term.function), *[visit(argument) for argument in term.arguments])
            case core.Pi():
                return ("sforall" if term.relevant else "forall", visit(term.domain), visit(term.body))
            case core.Lam():
                return ("sfun" if term.relevant else "fun", visit(term.domain), visit(term.body))
            case core.Let():
                return ("let", visit(term.annotation), visit(term.value), visit(term.body))
        operator = term.operator
        parts = [_binders(visit(part), count) for part, count in zip(term.parts, operator.binders, strict=True)]
        if operator.name == "match":
            if operator.first_branch == 1:
                parts.insert(1, None)
            return ("match", operator.family.original, *parts)
        return ("relevant" if operator.name == "relevant application" else operator.name, *parts)

    return visit(term)


def read_essence(term):
    return read(term, lambda entry: ("erased", entry.original))


def _binders(part, count):
    """Turn the first λs of a motive or a branch into its binders."""
    if count == 0 or part == "omitted":
        return part
    return ("binder", part[1], _binders(part[2], count - 1))


@cache
def declared_type(entry):
    return read(entry.type)


@cache
def declared_body(entry):
    return read(entry.body)


def keyword(term):
    """For a constant, one of Axiom, Definition, Fixpoint, Inductive and Constructor. For any other term, None."""
    return getattr(term, "keyword", None)

"""The refiner's refusals, worded, with their terms as they stand when they are made."""

from __future__ import annotations

from ..kernel.budget import Budget
from ..kernel.errors import LimitExceeded
from ..kernel.operators import COE
from ..kernel.subtyping import Subtyping
from ..kernel.terms import KIND, TYPE, Primitive, Term
from ..kernel.values import Function, Value
from ..problems import Contrast, Hypothesis, OpenHole, Problem, Shown
from ..syntax.naming import distinct
from ..syntax.surface import Node
from .context import Context
from .metas import Meta
from .unifier import Comparison, Mismatch, Reason
from .zonk import Zonker


def complain(code: str, place: Node | None, context: Context, budget: Budget, *pieces: str | Term | Value) -> Problem:
    """A problem whose message is these texts, terms and values of one context."""
    zonker = Zonker(budget)
    return Problem(code, [piece if isinstance(piece, str) else zonker.show(piece, context) for piece in pieces], place)


def explain(problem: Problem, left: Shown, right: Shown, mismatch: Mismatch, budget: Budget) -> Problem:
    """Add to a problem why `left` and `right` do not unify."""
    zonker = Zonker(budget)
    one, other = zonker.show(mismatch.left, mismatch.context), zonker.show(mismatch.right, mismatch.context)
    problem.contrast = Contrast(left, right, (one, other) if mismatch.reason is Reason.CLASH else None)
    if mismatch.reason is Reason.OCCURS:
        problem.notes.append([one, " would have to be ", other, ", which contains it"])
    elif mismatch.reason is Reason.SCOPE:
        name = distinct(mismatch.context.names)[mismatch.level]
        problem.notes.append([one, " would have to be ", other, f", but {name} is not in its scope"])
    elif mismatch.reason is Reason.SORT:
        problem.notes.append([one, " cannot be ", other, ": variables range over terms, never over types"])
    elif _is_relevant_function(mismatch.left) != _is_relevant_function(mismatch.right):
        problem.notes.append(["an sfun equals only another sfun: there is no eta to make sfun x => f x equal to f"])
    return problem


def _is_relevant_function(value: Value) -> bool:
    return type(value) is Function and value.term.relevant


def wrong_type(
    place: Node, term: Term, found: Value, expected: Value, context: Context, budget: Budget, mismatch: Mismatch
) -> Problem:
    zonker = Zonker(budget)
    shown, ours, theirs = (zonker.show(part, context) for part in (term, found, expected))
    code = "sort" if mismatch.reason is Reason.SORT or (found is KIND and expected is TYPE) else "type"
    problem = Problem(
        code, ["the term ", shown, " has type ", ours, ", but it is expected to have type ", theirs], place
    )
    if _coercible(found, expected, context, budget):
        problem.notes.append(
            ["a coercion would mend this: ", zonker.show(Primitive(COE, (theirs.term, term)), context)]
        )
    return explain(problem, ours, theirs, mismatch, budget)


def _coercible(found: Value, expected: Value, context: Context, budget: Budget) -> bool:
    try:
        with budget.bounded("a hint", 20_000):
            return Subtyping(Comparison(budget)).holds(found, expected, context.depth)
    except LimitExceeded:
        return False


def open_hole(meta: Meta, essence: Term | None, budget: Budget) -> OpenHole:
    """Describe an unsolved meta-variable. `essence` is a term of its context."""
    zonker = Zonker(budget)
    names = distinct(meta.context.names)
    hypotheses = []
    for level, entry in enumerate(meta.context.entries()):
        type_, value = (
            None if part is None else Shown(zonker.quote(part, len(names)), names)
            for part in (entry.type, entry.definition)
        )
        if type_ is not None:
            hypotheses.append(Hypothesis(names[level], type_, value))
    goal = Shown(zonker.quote(meta.type or TYPE, len(names)), names)
    return OpenHole(str(meta), meta.place, hypotheses, goal, None if essence is None else Shown(essence, names))

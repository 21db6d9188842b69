"""Two essences that should have been one, with the first place in which they differ marked."""

from __future__ import annotations

from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.environment import extend
from ..kernel.errors import LimitExceeded
from ..kernel.terms import App, Term
from ..kernel.values import Value, variable, whnf
from ..refine.context import Context
from ..refine.unifier import Comparison
from ..refine.zonk import Zonker
from ..syntax.printer import Marked, Style, render
from .derivation import Derivation
from .records import EventKind, Record, Status
from .viewer import names_of

_STEPS = 200_000


class Side(NamedTuple):
    """A term on one line. `text[start:end]` is the part that differs."""

    text: str
    start: int
    end: int


class Difference(NamedTuple):
    """What a rule asks, the essence that was needed, and the one that was found."""

    rule: str
    needed: Side
    found: Side


def essence_difference(derivation: Derivation, node: Record, style: Style) -> Difference | None:
    """For a node that failed with a comparison of essences, whether above it or below."""
    end = derivation.end(node)
    if end.outcome is not Status.FAILED:
        return None
    innermost = derivation.innermost_failure(node, end.problem)
    path = [innermost, *derivation.ancestors(innermost)]
    comparison = next((each for each in path if each.kind is EventKind.ESSENCE_COMPARE), None)
    problem = derivation.end(comparison).problem if comparison else None
    if comparison is None or problem is None or problem.contrast is None:
        return None
    found, needed = problem.contrast.right, problem.contrast.left
    context = comparison.context.prefix(len(needed.names))
    budget = Budget()
    try:
        with budget.bounded("aligning", _STEPS):
            left, right = (side.term.evaluate(context.env, budget) for side in (needed, found))
            terms = _mark(left, right, context, budget)
    except LimitExceeded:
        terms = Marked(needed.term, None), Marked(found.term, None)
    sides = []
    for term in terms:
        text, marks = render(term, names_of(context), style._replace(width=None))
        sides.append(Side(text, *(marks[0][1:] if marks else (len(text), len(text)))))
    return Difference(comparison.detail, *sides)


def _mark(left: Value, right: Value, context: Context, budget: Budget) -> tuple[Term, Term]:
    """Only the way down to the difference is reduced, so the rest keeps the user's names."""
    env, depth = context.env, context.depth
    one, other = (Zonker(budget).quote(whnf(side, budget), depth) for side in (left, right))
    ours, theirs = one.children(), other.children()
    if type(one) is type(other) and one.label() == other.label() and len(ours) == len(theirs):
        for at, ((first, binders), (second, _)) in enumerate(zip(ours, theirs, strict=True)):
            inside = extend(env, variable(depth)) if binders else env
            values = first.evaluate(inside, budget), second.evaluate(inside, budget)
            if not Comparison(budget).equal(*values, depth + binders):
                if type(one) is App and not at:
                    return _with(one, 0, Marked(first, None)), _with(other, 0, Marked(second, None))
                first, second = _mark(values[0], values[1], context.bind("", None) if binders else context, budget)
                return _with(one, at, first), _with(other, at, second)
    return Marked(one, None), Marked(other, None)


def _with(term: Term, position: int, child: Term) -> Term:
    return term.rebuild([child if at == position else each for at, (each, _) in enumerate(term.children())])


def aligned(sides: tuple[Side, Side], width: int, ellipsis: str) -> list[Side]:
    """Both sides, moved so that their differences start in one column, and cut to `width` around it."""
    column = min(max(side.start for side in sides), max(width // 2, width - max(len(s.text) - s.start for s in sides)))
    lines = []
    for text, start, end in sides:
        lead = (
            text[:start].rjust(column) if start <= column else ellipsis + text[start - column + len(ellipsis) : start]
        )
        line = lead + text[start:]
        line = line if len(line) <= width else line[: width - len(ellipsis)] + ellipsis
        lines.append(Side(line, len(lead), min(len(line), len(lead) + end - start)))
    return lines

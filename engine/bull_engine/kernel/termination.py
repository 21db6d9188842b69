"""The guard condition of `Fixpoint f x1 ... xn`.

For one parameter xk of an inductive type, every occurrence of f, annotations included, is applied to at least k
arguments, and the k-th is *smaller*. The smaller terms are:

- a variable bound by a `match` on xk or on a smaller term, or by an `smatch` on a smaller term;
- a variable that `let` defines as a smaller term;
- a projection of a smaller term, or its ordinary application to anything.

A relevant application is not smaller: its essence is that of its argument.
"""

from __future__ import annotations

from .budget import Budget
from .errors import Refusal
from .operators import SMATCH, Matcher, Projection
from .signature import Fixpoint, Inductive
from .terms import App, Const, Lam, Let, Primitive, Term, Var
from .values import Product, Rigid, variable, whnf


def decreasing_argument(entry: Fixpoint, body: Term, budget: Budget) -> int:
    """The position of the first parameter for which the well-typed `body` is guarded."""
    candidates = []
    type_, inner, depth = entry.type_value, body, 0
    while type(inner) is Lam and not inner.relevant and type(type_ := whnf(type_, budget)) is Product:
        domain = whnf(type_.domain(budget), budget)
        if type(domain) is Rigid and isinstance(domain.head, Inductive):
            candidates.append(depth)
        type_, inner, depth = type_.open(variable(depth), budget), inner.body, depth + 1
    if not candidates:
        raise Refusal("termination", f"{entry.name} has no parameter of an inductive type to recurse on", body)
    # The parameter that the body matches on is tried first, and its failure is the one worth reporting.
    if type(inner) is Primitive and type(subject := inner.parts[0]) is Var:
        candidates.sort(key=lambda level: level != depth - 1 - subject.index)
    culprits = []
    for position in candidates:
        culprit = _Guard(entry, position, budget).unguarded(body, 0, 0)
        if culprit is None:
            return position
        culprits.append(culprit)
    raise Refusal(
        "termination",
        f"this use of {entry.name} may not terminate: one parameter must get, in every recursive call, "
        "a part of itself that a match has taken out",
        culprits[0],
    )


class _Guard:
    """`smaller` is always the set of the levels of the smaller variables, as bits."""

    def __init__(self, entry: Fixpoint, position: int, budget: Budget) -> None:
        self.entry = entry
        self.position = position
        self.budget = budget
        self.guarded: set[tuple[Term, int, int]] = set()

    def is_smaller(self, term: Term, depth: int, smaller: int) -> bool:
        while type(term) is App or (type(term) is Primitive and isinstance(term.operator, Projection)):
            term = term.children()[0][0]
        return type(term) is Var and bool(smaller >> (depth - 1 - term.index) & 1)

    def unguarded(self, term: Term, depth: int, smaller: int) -> Term | None:
        """The first occurrence of the function that breaks the condition."""
        self.budget.tick()
        if type(term) is Const:
            return term if term.entry is self.entry else None
        if (term, depth, smaller) in self.guarded:
            return None
        visits = [(child, depth + binders, smaller) for child, binders in term.children()]
        if type(term) is App and type(term.function) is Const and term.function.entry is self.entry:
            if len(term.arguments) <= self.position or not self.is_smaller(
                term.arguments[self.position], depth, smaller
            ):
                return term
            del visits[0]
        elif type(term) is Let and self.is_smaller(term.value, depth, smaller):
            visits[-1] = term.body, depth + 1, smaller | 1 << depth
        elif type(term) is Primitive and self._takes_apart(term, depth, smaller):
            del visits[2:]  # The branches follow the subject and the motive.
            for branch, count in zip(term.parts[2:], term.operator.binders[2:], strict=True):
                inner = smaller
                for level in range(depth, depth + count):
                    assert type(branch) is Lam and branch.domain is not None
                    visits.append((branch.domain, level, inner))
                    branch, inner = branch.body, inner | 1 << level
                visits.append((branch, depth + count, inner))
        for child, child_depth, child_smaller in visits:
            if culprit := self.unguarded(child, child_depth, child_smaller):
                return culprit
        self.guarded.add((term, depth, smaller))
        return None

    def _takes_apart(self, term: Primitive, depth: int, smaller: int) -> bool:
        subject = term.parts[0]
        if isinstance(term.operator, Matcher) and type(subject) is Var and depth - 1 - subject.index == self.position:
            return True
        return (term.operator is SMATCH or isinstance(term.operator, Matcher)) and self.is_smaller(
            subject, depth, smaller
        )

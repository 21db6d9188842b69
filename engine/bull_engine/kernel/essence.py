"""Essences: the pure λ-term that a Δ-term decorates, and the side conditions of the strong connectives.

    ≀<t, u>≀ = ≀t≀                  if ≀t≀ = ≀u≀
    ≀smatch s with x => t, x => u≀ = (λx. ≀t≀) ≀s≀    if ≀t≀ = ≀u≀, with x abstract
    ≀sfun x => t≀ = λx. x           if ≀t≀ = x
    ≀proj t≀ = ≀inj A t≀ = ≀coe A t≀ = ≀f t≀ for a relevant f = ≀t≀

Elsewhere the essence drops annotations and motives, and keeps the rest.
"""

from __future__ import annotations

from .budget import Budget
from .conversion import Conversion
from .environment import EMPTY, Env, extend
from .errors import Refusal
from .operators import INTER, PAIR, SMATCH, UNION, Matcher
from .signature import Definition, Fixpoint, Global
from .terms import App, Const, Lam, Let, Primitive, Term, Var
from .traversal import same_term
from .values import Value, variable

COMPARING = "comparing these essences"


def twin(entry: Global, budget: Budget) -> Global:
    """The constant of the same name that unfolds to the essence of `entry`'s body."""
    if not isinstance(entry, Definition):
        return entry
    result = entry.essence
    if result.body is None and entry.body is not None:
        body = Eraser(budget, entry).erase(entry.body)
        result.rank = entry.rank
        if isinstance(result, Fixpoint) and isinstance(entry, Fixpoint):
            result.decreasing = entry.decreasing
        result.body_value = body.evaluate(EMPTY, budget)
        result.body = body
    return result


def assemble(term: Term, children: list[Term]) -> Term:
    """The essence of a node other than a constant, from the essences of its children."""
    if type(term) is Lam:
        return Lam(term.name, None, Var(0) if term.relevant else children[-1])
    if type(term) is Let:
        return Let(term.name, None, children[-2], children[-1])
    if type(term) is not Primitive or term.operator in (INTER, UNION):
        return term.rebuild(children)
    operator = term.operator
    if operator is SMATCH:
        return App(children[2], (children[0],))
    if isinstance(operator, Matcher):
        assert operator.family.matchers is not None
        return Primitive(operator.family.matchers[1], (children[0], *children[operator.first_branch :]))
    return children[0] if operator is PAIR else children[-1]


class Eraser:
    """Computes essences, trusting the side conditions. `recursive` is the entry whose body is being erased."""

    def __init__(self, budget: Budget, recursive: Definition | None = None) -> None:
        self.budget = budget
        self._recursive = recursive
        self._erased: dict[Term, Term] = {}

    def erase(self, term: Term) -> Term:
        essence = self._erased.get(term)
        if essence is None:
            self.budget.tick()
            if type(term) is not Const:
                essence = assemble(term, [self.erase(child) for child, _ in term.children()])
            elif self._recursive is not None and term.entry is self._recursive:
                essence = self._recursive.essence.term
            else:
                essence = twin(term.entry, self.budget).term
            self._erased[term] = essence
        return essence


class EssenceChecker(Eraser):
    """Checks the side conditions in every subterm of a well-typed term. An `env` is the essence environment Ψ."""

    def __init__(self, budget: Budget) -> None:
        super().__init__(budget)
        self._checked: dict[Term, Env] = {}

    def check(self, term: Term, env: Env = EMPTY, depth: int = 0) -> None:
        children = term.children()
        if not children or self._checked.get(term) is env:
            return
        self.budget.tick()
        for child, binders in children:
            if not binders:
                self.check(child, env, depth)
                continue
            bound: Value = self.erase(term.value).evaluate(env, self.budget) if type(term) is Let else variable(depth)
            inner = extend(env, bound)
            self.check(child, inner, depth + 1)
            if type(term) is Lam and term.relevant and not self._same(child, Var(0), inner, depth + 1):
                raise Refusal("essence", "the body of a relevant function is not its argument in essence", term)
        two_sided = type(term) is Primitive and term.operator in (PAIR, SMATCH)
        if two_sided and not self._same(children[-2][0], children[-1][0], env, depth):
            raise Refusal("essence", "the two sides have different essences", term)
        self._checked[term] = env

    def _same(self, left: Term, right: Term, env: Env, depth: int) -> bool:
        left, right, budget = self.erase(left), self.erase(right), self.budget
        if same_term(left, right):
            return True
        with budget.bounded(COMPARING):
            return Conversion(budget).equal(left.evaluate(env, budget), right.evaluate(env, budget), depth)

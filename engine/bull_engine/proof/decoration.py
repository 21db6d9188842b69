"""`decorate`: from a pure λ-term in normal form and a type, a Δ-term of that type with that essence.

The search is bidirectional. A function is checked against the form of its type. A variable applied to arguments has
finitely many *typings*, by the sides of intersections. Where neither works, a subterm of a union type is taken apart,
and all its occurrences become the variable of the sum. Coercions come in a second pass, since they do not reduce.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.errors import LimitExceeded
from ..kernel.operators import INJ_L, INJ_R, INTER, PAIR, PROJ_L, PROJ_R, RELEVANT, UNION
from ..kernel.signature import Signature
from ..kernel.subtyping import Subtyping
from ..kernel.terms import App, Const, Lam, Primitive, Term, Var, application
from ..kernel.traversal import shift, subterms
from ..kernel.values import Product, Value, whnf
from ..problems import Problem
from ..refine.context import Context
from ..refine.unifier import Comparison
from ..refine.zonk import Zonker
from ..syntax.commands import Tactic
from ..syntax.implicit import implicit_positions
from .goals import Goal, type_of
from .prover import Prover
from .pure import abstract_part, closed_parts, eta_short, read_pure
from .refining import prove_by
from .sums import coercion, distributed, meet, strong_sum

_PLAIN_CHECKS = 5_000
_ALL_CHECKS = 50_000


class Typing(NamedTuple):
    term: Term
    type: Value


class _Exhausted(Exception):
    pass


class Decorator:
    """Solves no hole, and so leaves Φ alone. `exhausted` tells whether a search was cut short."""

    def __init__(self, signature: Signature, budget: Budget, hidden: frozenset[Context] = frozenset()) -> None:
        self.signature = signature
        self.budget = budget
        self.exhausted = False
        self._hidden = hidden
        self._equal = Comparison(budget).equal
        self._quote = Zonker(budget).quote
        self._coercing = False
        self._checks = 0
        self._typings: dict[tuple[Term, Context], list[Typing]] = {}
        self._unions: dict[tuple[Term, Context], list[Term]] = {}
        self._functions: dict[App, Term] = {}
        self._relevant: dict[Context, list[tuple[Context, Term, Product]]] = {}

    def decorate(self, essence: Term, type_: Value, context: Context, coercing: bool = True) -> Term | None:
        size = sum(1 for _ in subterms(essence))
        for self._coercing in (False, True)[: 1 + coercing]:
            self._checks = (_ALL_CHECKS if self._coercing else _PLAIN_CHECKS) + 100 * size
            self._typings.clear()
            self._unions.clear()
            try:
                self.exhausted = False
                if term := self._check(essence, type_, context):
                    return term
            except _Exhausted:
                self.exhausted = True
        return None

    def _check(self, essence: Term, goal: Value, context: Context) -> Term | None:
        self.budget.tick()
        self._checks -= 1
        if self._checks < 0:
            raise _Exhausted
        exposed = whnf(goal, self.budget)
        sides = INTER.parts_of(exposed)
        if type(essence) is Lam and not sides and (type(exposed) is not Product or exposed.term.relevant):
            essence = eta_short(essence)
        for typing in self._sides(essence, context):
            if self._equal(typing.type, goal, context.depth):
                return typing.term
        if sides:
            left = self._check(essence, sides[0], context)
            right = left and self._check(essence, sides[1], context)
            return left and right and Primitive(PAIR, (left, right))
        if type(exposed) is Product:
            return (
                self._function(essence, exposed, context)
                or self._coerce(essence, goal, context)
                or (self._split(essence, goal, context) if exposed.term.relevant else None)
            )
        return self._inject(essence, exposed, context) or self._split(essence, goal, context)

    def _function(self, essence: Term, product: Product, context: Context) -> Term | None:
        binder, domain = product.term, product.domain(self.budget)
        if type(essence) is Lam:
            name, body = essence.name, essence.body
        else:
            name, body = binder.name if binder.name != "_" else "x", application(shift(essence, 1), (Var(0),))
        if binder.relevant and not (type(body := eta_short(body)) is Var and body.index == 0):
            return None
        inner = context.bind(name, domain)
        term = self._check(body, product.open(inner.env[0], self.budget), inner)
        return term and Lam(name, self._quote(domain, context.depth), term, binder.relevant, binder.implicit)

    def _inject(self, essence: Term, goal: Value, context: Context) -> Term | None:
        sides = UNION.parts_of(goal) or ()
        for injection, own, other in zip((INJ_L, INJ_R), sides, sides[::-1], strict=False):
            if term := self._check(essence, own, context):
                return Primitive(injection, (self._quote(other, context.depth), term))
        return None

    def _coerce(self, essence: Term, goal: Value, context: Context) -> Term | None:
        whole = self._whole(essence, context) if self._coercing else None
        if whole and Subtyping(Comparison(self.budget)).holds(whole.type, goal, context.depth):
            return coercion(whole.term, goal, context, self.budget)
        return None

    def _split(self, essence: Term, goal: Value, context: Context) -> Term | None:
        """A plain sum forgets the other types of its subject, so each is tried. With coercions nothing is lost."""
        parts = self._union_parts(essence, context)
        if not self._coercing:
            for part in parts:
                for term, type_ in self._sides(part, context):
                    sides = UNION.parts_of(whnf(type_, self.budget))
                    if sides and (result := self._by_cases(essence, goal, context, part, term, sides)):
                        return result
            return None
        wholes = [(part, whole) for part in parts if (whole := self._whole(part, context))]
        for part, (term, type_) in wholes:
            if sides := UNION.parts_of(whnf(type_, self.budget)):
                return self._by_cases(essence, goal, context, part, term, sides) or self._coerce(essence, goal, context)
        if result := self._coerce(essence, goal, context):
            return result
        for part, (term, type_) in wholes:
            if sides := distributed(type_, self.budget):
                subject = coercion(term, UNION.build(sides), context, self.budget)
                return self._by_cases(essence, goal, context, part, subject, sides)
        return None

    def _by_cases(
        self, essence: Term, goal: Value, context: Context, part: Term, subject: Term, sides: tuple[Value, ...]
    ) -> Term | None:
        name = context.prefix(context.depth - part.index).name if type(part) is Var else "x"
        body, branches = abstract_part(essence, part), []
        for side in sides:
            inner = context.bind(name, side)
            if not (branch := self._check(body, goal, inner)):
                return None
            branches.append(branch)
        return strong_sum(subject, sides, goal, branches, inner, self.budget)

    def _union_parts(self, essence: Term, context: Context) -> list[Term]:
        """The subterms of this context that have a union among their types, the inner ones first."""
        if (essence, context) not in self._unions:
            self.budget.tick()
            inside: list[Term] = []
            if type(essence) is Lam:
                inside += closed_parts(essence.body, 1)
            elif type(essence) is App:
                inside += self._function_of(essence), essence.arguments[-1]
            found = [part for each in inside for part in self._union_parts(each, context)]
            if any(UNION.parts_of(whnf(type_, self.budget)) for _, type_ in list(self._sides(essence, context))):
                found.append(essence)
            self._unions[essence, context] = found
        return self._unions[essence, context]

    def _function_of(self, term: App) -> Term:
        if term not in self._functions:
            self._functions[term] = application(term.function, term.arguments[:-1])
        return self._functions[term]

    def _whole(self, essence: Term, context: Context) -> Typing | None:
        """All the typings of a term as one."""
        typings = self._infer(essence, context)
        if not typings:
            return None
        term = typings[-1].term
        for typing in reversed(typings[:-1]):
            term = Primitive(PAIR, (typing.term, term))
        return Typing(term, meet([typing.type for typing in typings]))

    def _sides(self, essence: Term, context: Context) -> Iterator[Typing]:
        return self._projections(self._infer(essence, context))

    def _projections(self, typings: list[Typing]) -> Iterator[Typing]:
        pending = typings[::-1]
        while pending:
            self.budget.tick()
            term, type_ = typing = pending.pop()
            yield typing
            if sides := INTER.parts_of(whnf(type_, self.budget)):
                pending += Typing(Primitive(PROJ_R, (term,)), sides[1]), Typing(Primitive(PROJ_L, (term,)), sides[0])

    def _infer(self, essence: Term, context: Context) -> list[Typing]:
        """One decoration for each type that a term has without a projection at the top."""
        if (essence, context) not in self._typings:
            found: list[Typing] = []
            if type(essence) is Var:
                found.append(Typing(essence, type_of(context.prefix(context.depth - essence.index))))
            elif type(essence) is Const and (entry := self.signature.get(essence.entry.name)):
                found.append(Typing(entry.term, entry.type_value))
            elif type(essence) is App:
                for term, type_ in list(self._sides(self._function_of(essence), context)):
                    product = whnf(type_, self.budget)
                    if type(product) is Product and not product.term.relevant:
                        argument = self._check(essence.arguments[-1], product.domain(self.budget), context)
                        if argument:
                            self._add(found, application(term, (argument,)), product, argument, context)
            self._cast(found, context)
            self._typings[essence, context] = found
        return self._typings[essence, context]

    def _add(self, found: list[Typing], term: Term, product: Product, argument: Term, context: Context) -> bool:
        type_ = product.open(argument.evaluate(context.env, self.budget), self.budget)
        is_new = not any(self._equal(type_, known, context.depth) for _, known in self._projections(found))
        if is_new:
            found.append(Typing(term, type_))
        return is_new

    def _cast(self, found: list[Typing], context: Context) -> None:
        """Add what relevant hypotheses make of the typings: applying one keeps the essence. Each is used once."""
        unused = list(self._relevant_in(context))
        while found and unused:
            for cast in unused:
                entry, function, product = cast
                domain = product.domain(self.budget)
                fitting = (term for term, own in self._projections(found) if self._equal(own, domain, context.depth))
                if argument := next(fitting, None):
                    term = Primitive(RELEVANT, (shift(function, context.depth - entry.depth), argument))
                    self._add(found, term, product, argument, context)
                    unused.remove(cast)
                    break
            else:
                return

    def _relevant_in(self, context: Context) -> list[tuple[Context, Term, Product]]:
        if context.parent is None:
            return []
        if context not in self._relevant:
            own = [Typing(Var(0), type_of(context))] if context not in self._hidden else []
            self._relevant[context] = self._relevant_in(context.parent) + [
                (context, term, product)
                for term, type_ in self._projections(own)
                if type(product := whnf(type_, self.budget)) is Product and product.term.relevant
            ]
        return self._relevant[context]


def decorate(prover: Prover, goal: Goal, tactic: Tactic) -> list[Goal]:
    node, context = tactic.term, goal.context
    assert node is not None
    scope = {name: entry.depth - 1 for name, entry in goal.hypotheses().items()}
    essence = read_pure(node, scope, context.depth, prover.refiner.signature)
    decorator = Decorator(prover.signature, prover.budget, goal.hidden)
    if term := decorator.decorate(essence, goal.type, context):
        prover.assign(goal.meta, term)
        return []
    if not _proves_as_written(prover, goal, tactic):
        raise _refusal(prover, goal, tactic, essence, decorator)
    return []


def _proves_as_written(prover: Prover, goal: Goal, tactic: Tactic) -> bool:
    """A term that needs no decoration may still need unification, for its implicit arguments or the goal's holes."""
    assert tactic.term is not None
    with suppress(Problem), prover.attempt():
        prove_by(prover, goal, tactic.term)
        if any(
            type(part) is Primitive and part.operator is RELEVANT for part in subterms(goal.meta.verbatim or Var(0))
        ):
            raise Problem("tactic", "a relevant application does not have the essence of an application", None)
    return goal.meta.solution is not None


def _refusal(prover: Prover, goal: Goal, tactic: Tactic, essence: Term, decorator: Decorator) -> Problem:
    verdict = "decorate gave up looking for a" if decorator.exhausted else "decorate finds no"
    problem = prover.refuse(
        goal, f"{verdict} term of type ", goal.type, " with the essence ", essence, place=tactic.term
    )
    sides = Subtyping(Comparison(prover.budget)).flatten(INTER, goal.type)
    if len(sides) > 1 and not decorator.exhausted:
        with suppress(LimitExceeded):
            if failing := next((side for side in sides if not decorator.decorate(essence, side, goal.context)), None):
                problem.notes.append(prover.refuse(goal, "the side that it does not fit is ", failing).pieces)
    if any(type(part) is Const and implicit_positions(part.entry.type) for part in subterms(essence)):
        problem.notes.append(["an essence includes the implicit arguments, so write them out after @"])
    return problem

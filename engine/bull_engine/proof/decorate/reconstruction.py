"""From a pure λ-term and a type, a Δ-term of that type with that essence.

The search is bidirectional. A function is checked against the form of its type. A variable applied to arguments has
finitely many *typings*, by the sides of intersections. Where neither works, a subterm of a union type is taken apart,
and all its occurrences become the variable of the sum. Coercions come in the last pass, since they do not reduce.
A redex is decorated by way of its reduct; see `redexes`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from enum import Enum

from ...kernel.budget import Budget
from ...kernel.operators import INJ_L, INJ_R, INTER, PAIR, UNION
from ...kernel.signature import Signature
from ...kernel.subtyping import Subtyping
from ...kernel.terms import TYPE, App, Const, Lam, Primitive, Term, Var, application
from ...kernel.traversal import free_variables, shift, subterms
from ...kernel.values import Product, Value, whnf
from ...refine.context import Context
from ...refine.metas import MetaTerm
from ...refine.unifier import Comparison
from ...refine.zonk import Zonker
from ...substitution import substitute
from ..auto.fingerprints import TypeNumbers
from ..decorations import coercion, distributed, meet, nested, strong_sum
from ..goals import type_of
from .expansion import Placeholder, Typing
from .inclusions import Inclusion, declared_inclusions, inclusions_of, projections
from .pure_terms import abstract_part, closed_parts, eta_short, is_applied, outline
from .redexes import Redexes, is_redex

_LARGEST_REMEMBERED = 60  # nodes


class _Pass(Enum):
    """The value is the number of checks that a pass may make, beyond those that the size of the term earns it."""

    SPARING = 1_000  # tries every choice of unions to take apart, so as to take no more than it must
    PLAIN = 20_000  # a sum on a term of no other type loses nothing, so it makes them early and never goes back
    COERCING = 50_000  # also distributes intersections, so that no sum loses anything


class Exhausted(Exception):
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
        self._pass = _Pass.SPARING
        self._numbers = TypeNumbers(budget)
        self._failed: set[object] | None = None  # kept from the first sum on: only then do problems recur
        self._checks = 0
        self._redexes = Redexes(self)
        self._typings: dict[tuple[Term, Context], list[Typing]] = {}
        self._unions: dict[tuple[Term, Context], list[Term]] = {}
        self._functions: dict[App, Term] = {}
        self._inclusions: dict[Context, list[Inclusion]] = {}
        self._declared: list[Inclusion] = []
        self._included: set[tuple[Term, Product]] = set()  # those being tried

    def decorate(self, essence: Term, type_: Value, context: Context, coercing: bool = True) -> Term | None:
        """The inclusions of the signature are used only if there is no term without them."""
        term = self._in_passes(essence, type_, context, coercing)
        if term is None and coercing and not self._declared:
            self._declared = declared_inclusions(self.signature, self.budget)
            self._inclusions.clear()
            return self._in_passes(essence, type_, context, coercing) if self._declared else None
        return term

    def _in_passes(self, essence: Term, type_: Value, context: Context, coercing: bool) -> Term | None:
        size = sum(1 for _ in subterms(essence))
        for self._pass in _Pass if coercing else [_Pass.SPARING]:
            if self._pass is _Pass.PLAIN and not self.exhausted:
                continue
            self._checks, self._failed = self._pass.value + size * (4 if self._pass is _Pass.SPARING else 30), None
            self._typings.clear()
            self._unions.clear()
            self._included.clear()
            try:
                self.exhausted = False
                if term := self.check(essence, type_, context):
                    return term
            except Exhausted:
                self.exhausted = True
        return None

    def spend(self) -> None:
        self.budget.tick()
        self._checks -= 1
        if self._checks < 0:
            raise Exhausted

    def check(self, essence: Term, goal: Value, context: Context) -> Term | None:
        self.spend()
        failed = self._failed if type(essence) is not Var else None
        problem = None if failed is None else self._fingerprint(essence, goal, context)
        if failed is None or problem is None:
            return self._search(essence, goal, context)
        term = None if problem in failed else self._search(essence, goal, context)
        if term is None:
            failed.add(problem)
        return term

    def _fingerprint(self, essence: Term, goal: Value, context: Context) -> object:
        """The problem, up to the names of its variables. None if it is large, or has a type with variables or holes."""
        levels: dict[int, int] = {}
        form = outline(essence, context.depth, levels, _LARGEST_REMEMBERED)
        if form is None:
            return None
        entries = [context.prefix(level + 1) for level in levels]
        if self._included or any(type(entry) is Placeholder for entry in entries):
            return None
        types = [goal, *map(type_of, entries), *[each.product for each in self._inclusions_in(context) if each.depth]]
        numbers = [self._numbers.of(type_, context.depth) for type_ in types]
        return (form, *numbers) if all(found and not found.is_dependent for found in numbers) else None

    def _enter(self, body: Term, goal: Value, inner: Context) -> Term | None:
        """Check under a new variable. One of a union type cannot be applied until it is taken apart."""
        sides = self._pass is not _Pass.SPARING and UNION.parts_of(whnf(type_of(inner), self.budget))
        if sides and (free_variables(body) & 1 if self._pass is _Pass.PLAIN else is_applied(body, 0)):
            return self._by_cases(body, goal, inner, Var(0), Var(0), sides)
        return self.check(body, goal, inner)

    def _search(self, essence: Term, goal: Value, context: Context) -> Term | None:
        if is_redex(essence, context):
            found = self._redexes.checked(essence, goal, context)
            return found[0].term if found else self._split(essence, goal, context)
        return self._by_form(essence, goal, context) or self._include(essence, goal, context)

    def _by_form(self, essence: Term, goal: Value, context: Context) -> Term | None:
        exposed = whnf(goal, self.budget)
        sides = INTER.parts_of(exposed)
        if type(essence) is Lam and not sides and (type(exposed) is not Product or exposed.term.relevant):
            essence = eta_short(essence)
        for typing in self.sides(essence, context):
            if self._equal(typing.type, goal, context.depth):
                return typing.term
        if sides:
            left = self.check(essence, sides[0], context)
            right = left and self.check(essence, sides[1], context)
            return left and right and Primitive(PAIR, (left, right))
        if type(exposed) is Product:
            return (
                self._function(essence, exposed, context)
                or self._coerce(essence, goal, context)
                or (self._split(essence, goal, context) if exposed.term.relevant else None)
            )
        injection = self._injected(exposed, context, lambda side: self.check(essence, side, context))
        return injection or self._split(essence, goal, context)

    def _function(self, essence: Term, product: Product, context: Context) -> Term | None:
        binder, domain = product.term, product.domain(self.budget)
        if type(essence) is Lam:
            name, body = essence.name, essence.body
        else:
            name, body = binder.name if binder.name != "_" else "x", application(shift(essence, 1), (Var(0),))
        if binder.relevant and not (type(body := eta_short(body)) is Var and body.index == 0):
            return None
        inner = context.bind(name, domain)
        term = self._enter(body, product.open(inner.env[0], self.budget), inner)
        return term and Lam(name, self._quote(domain, context.depth), term, binder.relevant, binder.implicit)

    def _injected(self, goal: Value, context: Context, prove: Callable[[Value], Term | None]) -> Term | None:
        sides = UNION.parts_of(goal) or ()
        for injection, own, other in zip((INJ_L, INJ_R), sides, sides[::-1], strict=False):
            if term := prove(own):
                return Primitive(injection, (self._quote(other, context.depth), term))
        return None

    def _coerce(self, essence: Term, goal: Value, context: Context) -> Term | None:
        whole = self._whole(essence, context) if self._pass is _Pass.COERCING else None
        if whole and Subtyping(Comparison(self.budget)).holds(whole.type, goal, context.depth):
            return coercion(whole.term, goal, context, self.budget)
        return None

    def _split(self, essence: Term, goal: Value, context: Context) -> Term | None:
        parts = self._union_parts(essence, context)
        wholes = [(part, whole) for part in parts if (whole := self._whole(part, context))]
        for part, (term, type_) in wholes if self._pass is not _Pass.SPARING else ():
            if sides := UNION.parts_of(whnf(type_, self.budget)):
                return self._by_cases(essence, goal, context, part, term, sides) or self._coerce(essence, goal, context)
        if self._pass is not _Pass.COERCING:
            for part in parts:
                for term, type_ in self.sides(part, context):
                    sides = UNION.parts_of(whnf(type_, self.budget))
                    if sides and (result := self._by_cases(essence, goal, context, part, term, sides)):
                        return result
            return None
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
        self._failed = set() if self._failed is None else self._failed
        body, branches = abstract_part(essence, part), []
        self._checks -= sum(1 for _ in subterms(body)) // 4
        for side in sides:
            inner = context.bind(name, side)
            if not (branch := self._enter(body, goal, inner)):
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
                inside += self.function_of(essence), essence.arguments[-1]
            found = [part for each in inside for part in self._union_parts(each, context)]
            if any(UNION.parts_of(whnf(type_, self.budget)) for _, type_ in list(self.sides(essence, context))):
                found.append(essence)
            self._unions[essence, context] = found
        return self._unions[essence, context]

    def function_of(self, term: App) -> Term:
        if term not in self._functions:
            self.budget.fuel -= len(term.arguments) >> 3
            self.budget.tick()
            self._functions[term] = application(term.function, term.arguments[:-1])
        return self._functions[term]

    def _whole(self, essence: Term, context: Context) -> Typing | None:
        """All the typings of a term as one."""
        typings = self.infer(essence, context)
        if not typings:
            return None
        return Typing(nested(PAIR, [typing.term for typing in typings]), meet([typing.type for typing in typings]))

    def sides(self, essence: Term, context: Context) -> Iterator[Typing]:
        return projections(self.infer(essence, context), self.budget)

    def infer(self, essence: Term, context: Context) -> list[Typing]:
        """One decoration for each type that a term has without a projection at the top."""
        if (essence, context) not in self._typings:
            found: list[Typing] = []
            if is_redex(essence, context):
                found = self._redexes.expanded(essence, context, self.infer, None)
            elif type(essence) is Var:
                found.append(Typing(essence, type_of(context.prefix(context.depth - essence.index))))
            elif type(essence) is Const and not (entry := essence.entry.original).type_parameters:
                found.append(Typing(entry.term, entry.type_value))
            elif type(essence) is App:
                for term, type_ in list(self.sides(self.function_of(essence), context)):
                    product = whnf(type_, self.budget)
                    if type(product) is Product and not product.term.relevant:
                        argument = self.check(essence.arguments[-1], product.domain(self.budget), context)
                        if argument:
                            self._add(found, application(term, (argument,)), product, argument, context)
            self._cast(found, context)
            self._typings[essence, context] = found
        return self._typings[essence, context]

    def _add(self, found: list[Typing], term: Term, product: Product, argument: Term, context: Context) -> bool:
        body = product.term.body
        is_needed = free_variables(body) & 1 or any(type(part) is MetaTerm for part in subterms(body))
        type_ = product.open(argument.evaluate(context.env, self.budget) if is_needed else TYPE, self.budget)
        is_new = not any(self._equal(type_, known, context.depth) for _, known in projections(found, self.budget))
        if is_new:
            found.append(Typing(term, type_))
        return is_new

    # Inclusions

    def _cast(self, found: list[Typing], context: Context) -> None:
        """Add what inclusions make of the typings. Each is used once."""
        unused = list(self._inclusions_in(context))
        while found and unused:
            known = list(projections(found, self.budget))
            for cast in unused:
                if argument := self._assembled(known, cast.product.domain(self.budget), context):
                    self._add(found, cast.applied(argument, context.depth), cast.product, argument, context)
                    unused.remove(cast)
                    break
            else:
                return

    def _assembled(self, known: list[Typing], goal: Value, context: Context) -> Term | None:
        """From these typings, by pairs and injections."""
        if term := next((term for term, own in known if self._equal(own, goal, context.depth)), None):
            return term
        exposed = whnf(goal, self.budget)
        if sides := INTER.parts_of(exposed):
            left, right = self._assembled(known, sides[0], context), self._assembled(known, sides[1], context)
            return left and right and Primitive(PAIR, (left, right))
        return self._injected(exposed, context, lambda side: self._assembled(known, side, context))

    def _include(self, essence: Term, goal: Value, context: Context) -> Term | None:
        """Backwards from the goal, for a term that has to be checked against the domain."""
        for cast in self._inclusions_in(context):
            key, product = (essence, cast.product), cast.product
            if key in self._included or free_variables(product.term.body) & 1:
                continue
            result = Typing(Var(0), product.open(TYPE, self.budget))
            for side, type_ in projections([result], self.budget):
                if self._equal(type_, goal, context.depth):
                    self._included.add(key)
                    argument = self.check(essence, product.domain(self.budget), context)
                    self._included.remove(key)
                    if argument:
                        return substitute(side, [cast.applied(argument, context.depth)], self.budget)
        return None

    def _inclusions_in(self, context: Context) -> list[Inclusion]:
        if context.parent is None:
            return self._declared
        if context not in self._inclusions:
            is_usable = context not in self._hidden and context.type is not None
            own = inclusions_of(Typing(Var(0), type_of(context)), context.depth, self.budget) if is_usable else []
            self._inclusions[context] = self._inclusions_in(context.parent) + own
        return self._inclusions[context]

    def allow_more(self) -> None:
        """For questions about the parts, after a failure. They may raise `Exhausted`."""
        self._pass, self._checks, self._failed = _Pass.COERCING, _Pass.COERCING.value, None

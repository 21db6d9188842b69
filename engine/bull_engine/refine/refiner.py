"""The three typing judgments: Δ ⇑ Δ' : σ (`infer`), σ F σ' : s (`force_type`) and Δ : σ ⇓ Δ' (`check`).

Each gives the refined term and its value. The value is built from those of the parts, so nothing is evaluated twice.
The other rules are in `applications`, `connectives`, `coercions` and `eliminations`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from ..kernel.environment import lookup
from ..kernel.operators import Operator
from ..kernel.signature import Constructor, Global, Signature
from ..kernel.subtyping import Subtyping
from ..kernel.terms import KIND, OMITTED, TYPE, Const, Lam, Let, Pi, Term, Var
from ..kernel.values import Function, Lazy, Product, Rigid, Value, force, whnf
from ..lazy import resolve
from ..problems import Problem
from ..syntax import surface
from ..syntax.implicit import implicit_positions
from ..syntax.languages import BULL, Language
from ..syntax.surface import Binder, Name, Node, Reference, Schematic
from . import coercions, connectives, overloading, sugar
from .applications import apply
from .complaints import complain, explain, wrong_type
from .context import Context
from .guessing import Guesser
from .metas import Meta, Variety, instance_of
from .references import Known
from .renaming import Stuck
from .schematic import FreeVariable, Weakened
from .solving import Imitation, is_sort, sort_of
from .unifier import Comparison, Mismatch, Unifier
from .zonk import Zonker

Checked = tuple[Term, Value]
Inferred = tuple[Term, Value, Value]  # with the type last

_TOP = Context()
_MATCH = "refine.patterns.refine"  # imported when it is first needed, to keep the start quick
HOLE = "this hole"


class Refiner:
    """`scope` gives the levels of each local name, and `places` where each core term was written.

    `pending` holds constants that are being declared. `strong` tells whether any essence condition came up.
    """

    def __init__(self, signature: Signature, unifier: Unifier, guesser: Guesser) -> None:
        self.signature = signature
        self.unifier = unifier
        self.guesser = guesser
        self.metas = unifier.metas
        self.budget = unifier.budget
        self.scope: dict[str, list[int]] = {}
        self.pending: dict[str, Global] = {}
        self.places: dict[Term, Node] = {}
        self.coercions: list[coercions.Obligation] = []
        self.pattern_variables: list[tuple[Name, Value]] = []  # whose types were unknown, so may be constructors
        self.first_factors: dict[Node, Node] = {}  # the head of each product, which tells what its `*` means
        self.warnings: dict[str, None] = {}
        self.strong = False
        self.generalizing = False  # whether this is within a match that tries a dependent motive with holes

    # Scopes and meta-variables

    def enter(self, context: Context) -> None:
        """Take the names of `context` for the scope of the terms to come."""
        self.scope = {}
        self.reveal(context.names, context)

    def reveal(self, names: Sequence[str], context: Context) -> None:
        """Bring the newest variables of `context` into scope."""
        level = context.depth - len(names)
        for name in names:
            self.scope.setdefault(name, []).append(level)
            level += 1

    def hide(self, names: Sequence[str]) -> None:
        for name in names:
            self.scope[name].pop()

    def hole(self, context: Context, type_: Value, place: Node, role: str | None = None) -> Meta:
        meta = self.metas.create(Variety.TYPED, context, type_, place, role)
        self.places[meta.term] = place
        return meta

    def unknown_sort(self, place: Node) -> Value:
        return self.metas.create(Variety.SORT, Context(), None, place).value

    def quote(self, value: Value, context: Context) -> Term:
        return Zonker(self.budget).quote(value, context.depth)

    def complain(self, code: str, place: Node, context: Context, *pieces: str | Term | Value) -> Problem:
        return complain(code, place, context, self.budget, *pieces)

    def equate(
        self, one: Value, other: Value, context: Context, place: Node, code: str, *why: str | Term | Value
    ) -> None:
        """Unify two values, or refuse with the message `why`."""

        def blame(mismatch: Mismatch) -> Problem:
            problem = self.complain(code, place, context, *why)
            if code == "sort":
                return problem
            zonker = Zonker(self.budget)
            return explain(problem, zonker.show(one, context), zonker.show(other, context), mismatch, self.budget)

        if one is not other:
            self.unifier.equate(one, other, context, place, blame)

    def expect(self, place: Node, term: Term, found: Value, expected: Value, context: Context) -> None:
        blame = partial(wrong_type, place, term, found, expected, context, self.budget)
        self.unifier.equate(found, expected, context, place, blame)

    def shaped(self, type_: Value, like: Pi | Lam | Operator, context: Context, place: Node) -> Value:
        """The weak head form of a type, which is given the shape of `like` if it is unknown so far."""
        type_ = whnf(type_, self.budget)
        if type(type_) is Lazy and instance_of(type_):
            try:
                imitation = Imitation(self.metas, type_)
                if isinstance(like, Operator):
                    self.equate(imitation.sort, TYPE, context, place, "sort", "intersections and unions are not kinds")
                    imitation.connective(like)
                else:
                    imitation.product(like)
            except Stuck:
                return type_
            self.unifier.propagate()
        return whnf(type_, self.budget)

    def require_object(self, place: Node, term: Term, type_: Value, context: Context) -> None:
        """Refuse a type, a family or a kind as a part of a pair or an injection."""
        why = term, " has type ", type_, ", but intersections and unions join types of sort Type only"
        self.equate(sort_of(self.metas, type_, context.depth) or KIND, TYPE, context, place, "sort", *why)

    def subtype(self, left: Value, right: Value, context: Context, place: Node | None) -> bool:
        return Subtyping(Comparison(self.budget)).holds(left, right, context.depth)

    def omit(self, constructor: Constructor, ours: Value, theirs: Value, context: Context, place: Node) -> Checked:
        """The branch for a constructor that builds `theirs`, which clashes with the subject's type `ours`."""
        return OMITTED, OMITTED

    # The judgments

    def force_type(self, node: Node, context: Context) -> Inferred:
        if type(node) is surface.Hole:
            sort = self.unknown_sort(node)
            meta = self.hole(context, sort, node, HOLE)
            return meta.term, meta.value, sort
        if type(node) is surface.Times:
            node = sugar.expand(self, node, context, as_type=True)
        term, value, type_ = self.infer(node, context)
        if type_ is TYPE or is_sort(sort := whnf(type_, self.budget)):
            return term, value, type_ if type_ is TYPE else sort
        if instance_of(sort):
            sort = TYPE if type(value) is Rigid else self.unknown_sort(node)  # A variable never stands for a kind.
            self.equate(type_, sort, context, node, "sort", term, " is used as a type, but ", self._only_terms())
            return term, value, sort
        raise self.complain("sort", node, context, "a type is expected here, but ", term, " has type ", type_)

    def check(self, node: Node, expected: Value, context: Context) -> Checked:
        if isinstance(node, surface.Sugar):
            node = sugar.expand(self, node, context, expected is TYPE)
        kind = type(node)
        checked: Checked | None = None
        if kind is Schematic:
            term, value, found = self.head(node, context)
        elif kind is Name or kind is Reference:
            term, value, found = self.head(node, context)
            if type(term) is Var and type(found) is Lazy:
                is_plain = type(exposed := force(found, self.budget)) is Rigid or instance_of(exposed) is not None
            else:
                is_plain = type(found) is Rigid
            if not is_plain and (found is not expected or self.scheme(node)):
                term, value, found = apply(self, node, node, (term, value, found), (), context, expected)
        elif kind is surface.Hole:
            meta = self.hole(context, expected, node, HOLE)
            return meta.term, meta.value
        else:
            if type(node) is surface.Fun:
                checked = self._check_function(node, expected, context)
            elif type(node) is surface.LetIn:
                checked = self._let(node, expected, context)[:2]
            elif type(node) is surface.Construct:
                checked = connectives.check(self, node, expected, context)
            elif isinstance(node, surface.Elimination) and node.motive is None:
                checked = resolve(_MATCH)(self, node, expected, context)[:2]
            elif type(node) is surface.Application:
                checked = self._check_application(node, expected, context)
            if checked is not None:
                self.places[checked[0]] = node
                return checked
            term, value, found = self.infer(node, context)
        if found is not expected:
            self.expect(node, term, found, expected, context)
        return term, value

    def infer(self, node: Node, context: Context) -> Inferred:
        self.budget.tick()
        if type(node) is surface.Application:
            if type(node.function) is surface.Numbered:
                node = surface.Application(
                    sugar.expand(self, node.function, context), node.arguments, node.start, node.end
                )
            if type(node.function) is surface.Construct and overloading.has_open_target(node.function):
                result = overloading.applied(self, node, None, context)
            else:
                result = apply(self, node, node.function, self.head(node.function, context), node.arguments, context)
        elif isinstance(node, Name):
            result = self.head(node, context)
            if type(result[2]) is not Rigid:
                result = apply(self, node, node, result, (), context)
        elif type(node) is surface.Forall:
            result = self._product(node, context)
        elif type(node) is surface.Arrow:
            result = self._arrow(node, context)
        elif type(node) is surface.Ascription:
            result = self._ascription(node, context)
        elif type(node) is surface.Fun:
            result = self._function(node, context)
        elif type(node) is surface.TypeSort:
            return TYPE, TYPE, KIND
        elif type(node) is surface.Hole:
            type_ = self.hole(context, self.unknown_sort(node), node).value
            meta = self.hole(context, type_, node, HOLE)
            return meta.term, meta.value, type_
        elif type(node) is surface.LetIn:
            result = self._let(node, None, context)
        elif type(node) is surface.Construct:
            result = connectives.infer(self, node, context)
        elif isinstance(node, surface.Sugar):
            result = self.infer(sugar.expand(self, node, context), context)
        elif type(node) is Known:
            result = self.quote(node.value, context), node.value, node.type
        else:
            assert isinstance(node, surface.Elimination)
            result = resolve(_MATCH)(self, node, None, context)
        self.places[result[0]] = node
        return result

    # Names and applications

    def _check_application(self, node: surface.Application, expected: Value, context: Context) -> Checked | None:
        """The expected type helps to find the target of `coe _`, and the type arguments of a scheme."""
        head = node.function
        if overloading.has_open_target(head):
            return overloading.applied(self, node, expected, context)[:2]
        if not self.scheme(head):
            return None
        term, value, found = apply(self, node, head, self.head(head, context), node.arguments, context, expected)
        self.expect(node, term, found, expected, context)
        return term, value

    def head(self, node: Node, context: Context) -> Inferred:
        """Infer the head of a spine: a name takes no implicit arguments yet."""
        if not isinstance(node, Name):
            return self.infer(node, context)
        term: Term
        if (levels := self.scope.get(node.text)) and type(node) is not Reference:
            index = context.depth - 1 - levels[-1]
            self.places[term := Var(index)] = node
            return term, lookup(context.env, index), lookup(context.types, index)
        if type(node) is Schematic:
            return self._free_variable(node)
        entry = self.constant(node)
        if entry is None:
            return sugar.numeral(self, node)
        self.places[term := Const(entry)] = node
        return term, entry.value, entry.type_value

    def _free_variable(self, name: Schematic) -> Inferred:
        if (entry := self.pending.get(name.text)) is None:
            type_ = self.hole(_TOP, TYPE, name, f"the type of {name.text}")
            entry = self.pending[name.text] = FreeVariable(name.text, type_.term, type_.value, name)
            return entry.term, entry.value, type_.value
        return entry.term, entry.value, force(entry.type_value, self.budget)

    def constant(self, name: Name) -> Global | None:
        """The constant that a name means, unless a local variable hides it."""
        return name.entry if type(name) is Reference else self.pending.get(name.text) or self.signature.get(name.text)

    def scheme(self, node: Node) -> Global | None:
        """The scheme that `node` names, if it names one."""
        if not isinstance(node, Name) or (self.scope.get(node.text) and type(node) is not Reference):
            return None
        entry = self.constant(node)
        return entry if entry is not None and entry.type_parameters else None

    def implicit_arguments(self, entry: Global) -> int:
        """The positions of a constant's implicit arguments, as bits. `Arguments` overrides what its type says."""
        marks: int | None = self.signature.notes.get(entry)
        return implicit_positions(entry.type) if marks is None else marks

    def instance(self, node: Node, context: Context) -> Inferred:
        """Infer a term, with holes for the type arguments that a scheme at its head lacks. For tactics and searches."""
        head, written = (node.function, node.arguments) if type(node) is surface.Application else (node, [])
        if entry := self.scheme(head):
            explicit = type(head) is surface.ExplicitName or (type(head) is Reference and head.explicit)
            implicit = 0 if explicit else self.implicit_arguments(entry) & ((1 << entry.type_parameters) - 1)
            missing = entry.type_parameters - implicit.bit_count() - len(written)
            if missing > 0:
                holes = [surface.Hole(head.start, head.end) for _ in range(missing)]
                node = surface.Application(head, [*written, *holes], node.start, node.end)
        return self.infer(node, context)

    # Binders

    def domain(self, binder: Binder, context: Context) -> Checked:
        """The type of a bound variable, which is of sort Type: the products are those of LF."""
        node = binder.annotation
        if node is None or type(node) is surface.Hole:
            meta = self.hole(context, TYPE, node or binder.name, HOLE if node else f"the type of {binder.name.text}")
            return meta.term, meta.value
        if type(node) is Known and node.type is TYPE:
            return self.quote(node.value, context), node.value
        term, value, sort = self.force_type(node, context)
        if sort is not TYPE:
            self.equate(sort, TYPE, context, node, "sort", term, " is a kind, but ", self._only_terms())
        return term, value

    def _only_terms(self) -> str:
        rule = "variables range over terms, never over types or families"
        exception = ", except for the first parameters of a declaration that starts with Polymorphic"
        exception += "; write them before its colon, as in: Polymorphic Lemma name (A : Type) : A -> A"
        return rule + exception * (Language.of(self.signature) is BULL)

    def parameters(self, binders: Sequence[Binder]) -> tuple[Context, list[Pi]]:
        """Bind the parameters of a `Polymorphic` declaration, which may range over types, and bring them into scope.

        Each is also given as a product, whose body is to be replaced.
        """
        context, products = Context(), []
        self.enter(context)
        for binder in binders:
            name = binder.name
            if binder.annotation is None:
                meta = self.hole(context, self.unknown_sort(name), name, f"the type of {name.text}")
                domain: Term = meta.term
                value: Value = meta.value
            else:
                domain, value, _ = self.force_type(binder.annotation, context)
            products.append(Pi(name.text, domain, TYPE, False, binder.implicit))
            context = context.bind(name.text, value)
            self.reveal(binder.reveals, context)
        return context, products

    def given_domain(self, binder: Binder, expected: Value, context: Context) -> Checked:
        """The type of a bound variable that must be `expected`."""
        if type(binder) is surface.StatedBinder:
            return self.quote(expected, context), expected
        term, value = self.domain(binder, context)
        if value is not expected:
            why = f"{binder.name.text} is annotated with ", value, ", but it is expected to have type ", expected
            self.equate(value, expected, context, binder.annotation or binder.name, "type", *why)
        return term, value if binder.annotation else expected

    def _product(self, node: surface.Forall, context: Context) -> Inferred:
        binder = node.binder
        domain, value = self.domain(binder, context)
        inner = context.bind(binder.name.text, value)
        self.reveal(binder.reveals, inner)
        try:
            body, _, sort = self.force_type(node.body, inner)
        finally:
            self.hide(binder.reveals)
        term = Pi(inner.name, domain, body, node.relevant, binder.implicit)
        return term, Product(term, context.env), sort

    def _arrow(self, node: surface.Arrow, context: Context) -> Inferred:
        """Both sides are refined in the same context."""
        domain = self.domain(node.binder, context)[0]
        body, value, sort = self.force_type(node.body, context)
        term = Pi("_", domain, Weakened(body, value, context.env))
        return term, Product(term, context.env), sort

    def _ascription(self, node: surface.Ascription, context: Context) -> Inferred:
        type_ = self.force_type(node.type, context)[1]
        term, value = self.check(node.term, type_, context)
        return term, value, type_

    def _function(self, node: surface.Fun, context: Context) -> Inferred:
        """A run of λs is inferred at once, so that the type of its body is read back once."""
        binders: list[tuple[surface.Fun, Term]] = []
        body: Node = node
        inner = context
        try:
            while type(body) is surface.Fun:
                domain, value = self.domain(body.binder, inner)
                inner = inner.bind(body.binder.name.text, value)
                self.reveal(body.binder.reveals, inner)
                binders.append((body, domain))
                body = body.body
            term, _, result = self.infer(body, inner)
        finally:
            for each, _ in binders:
                self.hide(each.binder.reveals)
        if is_sort(sort := whnf(result, self.budget)):
            self.equate(sort, TYPE, inner, body, "sort", term, " is a kind, and a function cannot return one")
        type_ = self.quote(result, inner)
        for each, domain in reversed(binders):
            name, implicit = each.binder.name.text, each.binder.implicit
            term, type_ = (
                Lam(name, domain, term, each.relevant, implicit),
                Pi(name, domain, type_, each.relevant, implicit),
            )
            self.places[term] = each
            self.strong |= each.relevant
        return term, term.evaluate(context.env, self.budget), type_.evaluate(context.env, self.budget)

    def _check_function(self, node: surface.Fun, expected: Value, context: Context) -> Checked | None:
        binder = node.binder
        product = self.shaped(
            expected, Lam(binder.name.text, None, TYPE, node.relevant, binder.implicit), context, node
        )
        if type(product) is not Product:
            if type(product) is Lazy:
                return None
            raise self.complain("type", node, context, "this is a function, but it is expected to have type ", expected)
        if product.term.relevant != node.relevant:
            wanted = "a relevant function (sfun)" if product.term.relevant else "an ordinary function (fun)"
            raise self.complain("type", node, context, "the type ", expected, " needs ", wanted)
        self.strong |= node.relevant
        domain, value = self.given_domain(binder, product.domain(self.budget), context)
        inner = context.bind(binder.name.text, value)
        self.reveal(binder.reveals, inner)
        try:
            body, _ = self.check(node.body, product.open(inner.env[0], self.budget), inner)
        finally:
            self.hide(binder.reveals)
        term = Lam(inner.name, domain, body, node.relevant, binder.implicit)
        return term, Function(term, context.env)

    def _let(self, node: surface.LetIn, expected: Value | None, context: Context) -> Inferred:
        binder = node.binder
        if binder.annotation is None:
            definition, value, type_ = self.infer(node.value, context)
            annotation = self.quote(type_, context)
        else:
            annotation, type_, _ = self.force_type(binder.annotation, context)
            definition, value = self.check(node.value, type_, context)
        inner = context.bind(binder.name.text, type_, value)
        self.reveal(binder.reveals, inner)
        try:
            if expected is None:
                body, result, expected = self.infer(node.body, inner)
            else:
                body, result = self.check(node.body, expected, inner)
        finally:
            self.hide(binder.reveals)
        return Let(inner.name, annotation, definition, body), result, expected

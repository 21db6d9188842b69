"""The one real refiner and unifier, wrapped so that they report. With no listener these classes are not used."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..kernel.budget import Budget
from ..kernel.signature import Signature
from ..kernel.terms import Term
from ..kernel.values import Value
from ..refine.context import Context
from ..refine.elaborator import Elaborator, Verdict
from ..refine.essences import Demand, EssenceRefiner
from ..refine.guessing import Guesser
from ..refine.metas import Blame, Constraint, Meta, MetaEnvironment, Variety
from ..refine.refiner import Checked, Inferred, Refiner
from ..refine.unifier import Unifier
from ..syntax.surface import Name, Node
from .events import EventKind
from .tracer import Tracer


class TracedMetas(MetaEnvironment):
    tracer: Tracer

    def create(
        self, variety: Variety, context: Context, type_: Value | None, place: Node | None, role: str | None = None
    ) -> Meta:
        meta = super().create(variety, context, type_, place, role)
        self.tracer.note(EventKind.META_CREATED, variety.value, place, context, {"type": type_} if type_ else {}, meta)
        return meta

    def assign(self, meta: Meta, solution: Term, mentions: tuple[Meta, ...], rule: str) -> None:
        super().assign(meta, solution, mentions, rule)
        kind = EventKind.META_PRUNED if rule == "Prune" else EventKind.META_SOLVED
        self.tracer.note(kind, rule, meta.place, meta.context, {"solution": solution}, meta)

    def postpone(
        self, left: Value, right: Value, context: Context, place: Node | None, blame: Blame, blockers: list[Meta]
    ) -> Constraint:
        self.tracer.note(EventKind.POSTPONE, "Postpone", place, context, {"left": left, "right": right})
        return super().postpone(left, right, context, place, blame, blockers)

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            with super().attempt():
                yield
        except Exception:
            self.tracer.note(EventKind.ROLLBACK, "Rollback", None, Context(), {})
            raise


class TracedUnifier(Unifier):
    tracer: Tracer

    def unify(self, left: Value, right: Value, context: Context) -> None:
        with self.tracer.judgment(EventKind.UNIFY, "Unify", self.place, context, {"left": left, "right": right}):
            super().unify(left, right, context)

    def wake(self, constraint: Constraint) -> None:
        sides = {"left": constraint.left, "right": constraint.right}
        with self.tracer.judgment(EventKind.WAKE, "Wake", constraint.place, constraint.context, {**sides}):
            super().wake(constraint)


class TracedGuesser(Guesser):
    tracer: Tracer

    def guess(self, constraint: Constraint, rule: str, make: Callable[[], None]) -> None:
        sides = {"left": constraint.left, "right": constraint.right}
        with self.tracer.judgment(EventKind.GUESS, rule, constraint.place, constraint.context, {**sides}):
            super().guess(constraint, rule, make)


class TracedRefiner(Refiner):
    tracer: Tracer

    def infer(self, node: Node, context: Context) -> Inferred:
        with self.tracer.judgment(EventKind.INFER, type(node).__name__, node, context, {}) as results:
            result = results["term"], _, results["type"] = super().infer(node, context)
            return result

    def head(self, node: Node, context: Context) -> Inferred:
        if not isinstance(node, Name):
            return super().head(node, context)
        with self.tracer.judgment(EventKind.INFER, "Name", node, context, {}) as results:
            result = results["term"], _, results["type"] = super().head(node, context)
            return result

    def force_type(self, node: Node, context: Context) -> Inferred:
        with self.tracer.judgment(EventKind.FORCE, "Force", node, context, {}) as results:
            result = results["term"], _, results["type"] = super().force_type(node, context)
            return result

    def check(self, node: Node, expected: Value, context: Context) -> Checked:
        with self.tracer.judgment(EventKind.CHECK, type(node).__name__, node, context, {"type": expected}) as results:
            result = results["term"], _ = super().check(node, expected, context)
            results["type"] = expected
            return result

    def subtype(self, left: Value, right: Value, context: Context, place: Node | None) -> bool:
        with self.tracer.judgment(EventKind.SUBTYPE, "Subtype", place, context, {"left": left, "right": right}):
            return super().subtype(left, right, context, place)


class TracedEssences(EssenceRefiner):
    tracer: Tracer

    def infer(self, term: Term, context: Context) -> Term:
        place = self.places.get(term, self.place)
        with self.tracer.judgment(EventKind.ESSENCE_INFER, "Essence", place, context, {"term": term}) as results:
            result = results["essence"] = super().infer(term, context)
            return result

    def check(self, term: Term, expected: Value, context: Context, demand: Demand) -> Term:
        place = self.places.get(term, self.place)
        subjects = {"term": term, "essence": expected}
        with self.tracer.judgment(EventKind.ESSENCE_CHECK, "Essence", place, context, subjects):  # type: ignore[arg-type]
            return super().check(term, expected, context, demand)

    def compare(self, expected: Value, found: Value, context: Context, demand: Demand) -> None:
        with self.tracer.judgment(
            EventKind.ESSENCE_COMPARE, "Compare", self.place, context, {"left": expected, "right": found}
        ):
            super().compare(expected, found, context, demand)


class TracedElaborator(Elaborator):
    def __init__(self, signature: Signature, budget: Budget, tracer: Tracer) -> None:
        self.tracer = tracer
        super().__init__(signature, budget)
        tracer.metas = self.metas

    def make_metas(self) -> MetaEnvironment:
        part = TracedMetas(self.budget)
        part.tracer = self.tracer
        return part

    def make_unifier(self) -> Unifier:
        part = TracedUnifier(self.metas)
        part.tracer = self.tracer
        return part

    def make_guesser(self) -> Guesser:
        part = TracedGuesser(self.unifier)
        part.tracer = self.tracer
        return part

    def make_refiner(self, signature: Signature) -> Refiner:
        part = TracedRefiner(signature, self.unifier)
        part.tracer = self.tracer
        return part

    def make_essences(self) -> EssenceRefiner:
        part = TracedEssences(self.unifier, self.refiner.places)
        part.tracer = self.tracer
        return part

    def has_essence_conditions(self) -> bool:
        return True

    def certify(self, name: str, place: Node | None, judge: Callable[[], Verdict]) -> Verdict:
        with self.tracer.judgment(EventKind.KERNEL, name, place, Context(), {}):
            return super().certify(name, place, judge)

"""Why one type is a subtype of another, or is not, in the types as the user wrote them.

The kernel's search has dead ends and works on interned shapes, so it makes poor reading. Here it decides every step of
a derivation that has neither. A step that fails shows only rules that lose nothing, so a failed leaf is a refutation.

    Refl        A ≤ A
    UnionL      A | B ≤ C           from A ≤ C and B ≤ C
    InterR      A ≤ B & C           from A ≤ B and A ≤ C
    InterL      A & B ≤ C           from A ≤ C, or from B ≤ C
    UnionR      A ≤ B | C           from A ≤ B, or from A ≤ C
    Dist        (A | B) & C ≤ D     from A & C ≤ D and B & C ≤ D
    Arrow       A -> B ≤ C -> D     from C ≤ A and B ≤ D
    ArrowInter  (A -> B) & (A' -> B') ≤ C -> D    from C ≤ A, C ≤ A' and B & B' ≤ D
    ArrowUnion  A ≤ B | C -> D      from A ≤ B -> D and A ≤ C -> D
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.errors import LimitExceeded
from ..kernel.operators import INTER, UNION
from ..kernel.subtyping import Subtyping
from ..kernel.terms import Pi
from ..kernel.values import Product, Value, variable, whnf
from ..refine.context import Context
from ..refine.unifier import Comparison
from ..refine.zonk import Zonker

MAX_STEPS = 500  # A derivation can be exponential. The steps past these have the rule "Omitted".
_ALLOWANCE = 1_000_000

Goal = tuple[Value, Value, Context]


class Inference(NamedTuple):
    rule: str
    left: Value
    right: Value
    context: Context
    holds: bool
    premises: Sequence[Inference] = ()


def derive(left: Value, right: Value, context: Context, holds: bool, budget: Budget) -> Inference:
    """Explain a verdict. That takes none of the steps of `budget`, so asking for it changes no result."""
    own = Budget(should_stop=budget.should_stop)
    own.journal = budget.journal
    try:
        with own.bounded("explaining", _ALLOWANCE):
            return _Deriver(Comparison(own)).derive(left, right, context)
    except LimitExceeded:
        return Inference("Omitted", left, right, context, holds)


def _meet(types: Sequence[Value]) -> Value:
    result = types[-1]
    for type_ in reversed(types[:-1]):
        result = INTER.build((type_, result))
    return result


class _Deriver(Subtyping):
    _steps = 0

    def derive(self, left: Value, right: Value, context: Context) -> Inference:
        holds = self.holds(left, right, context.depth)
        self._steps += 1
        if self._steps > MAX_STEPS and (holds or self._steps > 2 * MAX_STEPS):
            return Inference("Omitted", left, right, context, holds)
        rule, goals = self._rule(left, right, context, holds)
        premises = [self.derive(lower, upper, inner) for lower, upper, inner in goals]
        return Inference(rule, left, right, context, holds, premises)

    def _until_failure(self, goals: list[Goal]) -> list[Goal]:
        for count, (left, right, context) in enumerate(goals, 1):
            if not self.holds(left, right, context.depth):
                return goals[:count]
        return goals

    def _rule(self, left: Value, right: Value, context: Context, holds: bool) -> tuple[str, list[Goal]]:
        depth = context.depth
        if holds and self.conversion.equal(left, right, depth):
            return "Refl", []
        if UNION.parts_of(whnf(left, self.budget)):
            return "UnionL", self._until_failure([(case, right, context) for case in self.flatten(UNION, left)])
        if INTER.parts_of(whnf(right, self.budget)):
            return "InterR", self._until_failure([(left, part, context) for part in self.flatten(INTER, right)])
        members = self.flatten(INTER, left)
        for member in members if INTER.parts_of(whnf(left, self.budget)) else ():
            if self.holds(member, right, depth):
                return "InterL", [(member, right, context)]
        options = self.flatten(UNION, right) if UNION.parts_of(whnf(right, self.budget)) else []
        for option in options:
            if self.holds(left, option, depth):
                return "UnionR", [(left, option, context)]
        if unions := self._unions(members):
            for union in unions if holds else unions[:1]:
                if not holds or not self.holds(_meet([each for each in members if each is not union]), right, depth):
                    return "Dist", self._split([(case, right, context) for case in self._cases(members, union)], holds)
            return "InterL", [(_meet([each for each in members if each is not unions[0]]), right, context)]
        if options:
            return "UnionR", [(left, option, context) for option in options]
        arrows = [arrow for member in members if (arrow := self._arrow(member))]
        if arrows and (wanted := self._arrow(right)):
            return self._arrows(left, arrows, wanted, context, holds)
        if len(members) > 1:
            return "InterL", [(member, right, context) for member in members]
        return "Clash", []

    def _split(self, goals: list[Goal], holds: bool) -> list[Goal]:
        """All the cases, or the one that fails."""
        return goals if holds else self._until_failure(goals)[-1:]

    def _unions(self, members: list[Value]) -> list[Value]:
        return [member for member in members if UNION.parts_of(whnf(member, self.budget))]

    def _cases(self, members: list[Value], union: Value) -> list[Value]:
        return [_meet([side if each is union else each for each in members]) for side in self.flatten(UNION, union)]

    def _arrow(self, type_: Value) -> Product | None:
        exposed = whnf(type_, self.budget)
        return exposed if type(exposed) is Product and not exposed.term.relevant else None

    def _arrows(
        self, left: Value, arrows: list[Product], wanted: Product, context: Context, holds: bool
    ) -> tuple[str, list[Goal]]:
        budget, depth = self.budget, context.depth
        argument, result = wanted.domain(budget), wanted.open(variable(depth), budget)
        inner = context.bind(wanted.term.name if wanted.term.name != "_" else arrows[0].term.name, argument)
        domains = [(argument, arrow.domain(budget), context) for arrow in arrows]
        usable = [at for at, goal in enumerate(domains) if self.holds(argument, goal[1], depth)]
        goals = [domains[at] for at in usable]
        if usable:
            goals.append((_meet([arrows[at].open(variable(depth), budget) for at in usable]), result, inner))
        if len(arrows) == 1:
            return "Arrow", goals or domains
        members = self.flatten(INTER, argument)
        unions = self._unions(members)
        if not unions or (usable and self.holds(goals[-1][0], result, depth + 1)):
            unusable = [goal for at, goal in enumerate(domains) if at not in usable]
            return "ArrowInter", goals if holds else unusable + goals
        zonker = Zonker(budget)
        body = zonker.quote(result, depth + 1)
        cases = [Pi(inner.name, zonker.quote(case, depth), body) for case in self._cases(members, unions[0])]
        return "ArrowUnion", self._split([(left, Product(case, context.env), context) for case in cases], holds)

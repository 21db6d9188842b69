"""Subtyping in the theory Ξ, without a top type.

The paper puts the left side in disjunctive and the right side in conjunctive normal form, splits every arrow likewise,
and compares the pieces. This module decides the same relation, but splits a union only when the direct rules fail:

    A ≤ B                 iff  P ≤ B for each disjunct P of A's normal form (a *case* of A)
    P ≤ B & C, P ≤ B | C  iff  P ≤ B and P ≤ C;  P ≤ B or P ≤ C
    P ≤ atom              iff  the atom is a member of P
    P ≤ C -> D            iff  for each case Q of C, the meet of {B : (A -> B) in P, Q ≤ A} exists and is ≤ D

Read from right to left, the last three hold for any P, which gives the direct rules.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable

from .conversion import Conversion
from .operators import INTER, UNION, Operator
from .values import Product, Rigid, Value, variable, whnf


class Shape:
    """A type as subtyping sees it. Shapes are interned, and `value` is one type that has this shape.

    A meet (operator INTER) or a join (UNION) has its flattened members as parts, an arrow has its domain and codomain,
    and an atom has none. A meet or join made during the search has no value. `leaves` is the set of atoms reachable
    without entering an arrow, as bits, with bit 0 for any arrow.
    """

    __slots__ = ("leaves", "number", "operator", "parts", "value")

    def __init__(self, number: int, operator: Operator | None, parts: tuple[Shape, ...], value: Value | None) -> None:
        self.number = number
        self.operator = operator
        self.parts = parts
        self.value = value
        self.leaves = 0 if operator else 1 if parts else 2 << number
        if operator:
            for part in parts:
                self.leaves |= part.leaves

    def members(self, operator: Operator) -> tuple[Shape, ...]:
        return self.parts if self.operator is operator else (self,)

    @property
    def is_arrow(self) -> bool:
        return self.operator is None and bool(self.parts)


class Subtyping:
    """Decides subtyping between types of one context. `depth` is always the number of variables in scope."""

    def __init__(self, conversion: Conversion) -> None:
        self.conversion = conversion
        self.budget = conversion.budget
        self._shapes: dict[tuple[Value, int], Shape] = {}
        self._interned: dict[object, Shape] = {}
        self._atoms: dict[object, list[tuple[Value, Shape]]] = {}
        self._count = 0
        self._deepest = 0
        self._verdicts: dict[tuple[Shape, Shape], bool] = {}

    def holds(self, left: Value, right: Value, depth: int) -> bool:
        return self.below(self.shape(left, depth), self.shape(right, depth), depth)

    def shape(self, value: Value, depth: int) -> Shape:
        shape = self._shapes.get((value, depth))
        if shape is None:
            shape = self._shapes[value, depth] = self._new_shape(value, depth)
        return shape

    def _new_shape(self, value: Value, depth: int) -> Shape:
        budget = self.budget
        budget.tick()
        exposed = whnf(value, budget)
        for operator in (INTER, UNION):
            if operator.parts_of(exposed):
                return self.combine(
                    operator, [self.shape(part, depth) for part in self.flatten(operator, value)], value
                )
        if type(exposed) is Product and not exposed.term.relevant:
            domain = self.shape(exposed.domain(budget), depth)
            parts = domain, self.shape(exposed.open(variable(depth), budget), depth + 1)
            return self._intern((depth, parts), None, parts, value)
        self._deepest = max(self._deepest, depth)
        rivals = self._atoms.setdefault(exposed.head if type(exposed) is Rigid else None, [])
        for rival, shape in rivals:
            if self.conversion.equal(rival, exposed, self._deepest):
                return shape
        rivals.append((exposed, self._intern(exposed, None, (), value)))
        return rivals[-1][1]

    def flatten(self, operator: Operator, value: Value) -> list[Value]:
        """The members of a nest of intersections, or of unions, from left to right."""
        members, seen, pending = [], set(), [value]
        while pending:
            self.budget.tick()
            value = pending.pop()
            if value not in seen:
                seen.add(value)
                if parts := operator.parts_of(whnf(value, self.budget)):
                    pending += reversed(parts)
                else:
                    members.append(value)
        return members

    def combine(self, operator: Operator, shapes: Iterable[Shape], value: Value | None = None) -> Shape:
        """The meet or the join of at least one shape."""
        parts = tuple(dict.fromkeys(member for shape in shapes for member in shape.members(operator)))
        self.budget.fuel -= len(parts)
        return parts[0] if len(parts) == 1 else self._intern((operator, frozenset(parts)), operator, parts, value)

    def _intern(self, key: object, operator: Operator | None, parts: tuple[Shape, ...], value: Value | None) -> Shape:
        if key not in self._interned:
            self._interned[key] = Shape(self._count, operator, parts, value)
            self._count += 1
        return self._interned[key]

    def below(self, left: Shape, right: Shape, depth: int) -> bool:
        if left is right:
            return True
        if not left.leaves & right.leaves:
            return False
        verdict = self._verdicts.get((left, right))
        if verdict is None:
            self.budget.tick()
            verdict = self._verdicts[left, right] = self._decide(left, right, depth)
        return verdict

    def _decide(self, left: Shape, right: Shape, depth: int) -> bool:
        if left.operator is UNION or right.operator is INTER:
            goals = [(one, other) for one in left.members(UNION) for other in right.members(INTER)]
            for one, other in goals:  # noqa: SIM110 (a generator would recurse through the C stack)
                if not self.below(one, other, depth):
                    return False
            return True
        if left.operator is INTER:
            for member in left.parts:
                if member.leaves & right.leaves and self.below(member, right, depth):
                    return True
        return self._every_case(left, right.leaves, lambda case: self._direct(case, right, depth))

    def _direct(self, left: Shape, right: Shape, depth: int) -> bool:
        """Whether `left ≤ right` without splitting a union of `left`."""
        self.budget.tick()
        members = left.members(INTER)
        if not left.leaves & right.leaves:
            return False
        if right in members:
            return True
        if right.operator is not None:
            decisive = right.operator is UNION
            for part in right.parts:
                if self._direct(left, part, depth) is decisive:
                    return decisive
            return not decisive
        arrows = [member.parts for member in members if member.is_arrow]
        if not right.is_arrow or not arrows:
            return False

        def applies(argument: Shape) -> bool:
            results = [result for domain, result in arrows if self.below(argument, domain, depth)]
            return bool(results) and self.below(self.combine(INTER, results), right.parts[1], depth + 1)

        wanted = 0
        for domain, _ in arrows:
            wanted |= domain.leaves
        return self._every_case(right.parts[0], wanted, applies)

    def _every_case(self, shape: Shape, wanted: int, test: Callable[[Shape], bool]) -> bool:
        """Whether every case of `shape` passes `test`, which is monotone and looks at the leaves `wanted` alone."""
        if test(shape):
            return True
        members = shape.members(INTER)
        best: list[Shape] | None = None
        for union in members:
            # If a side says nothing of interest or nothing new, that case is as hard as the whole.
            if union.operator is UNION and all(side.leaves & wanted and side not in members for side in union.parts):
                rest = [member for member in members if member is not union]
                cases = [self.combine(INTER, [*rest, side]) for side in union.parts]
                remaining = [case for case in cases if not test(case)]
                if best is None or len(remaining) < len(best):
                    best = remaining
                if len(best) <= 1:
                    break
        if best is None:
            return False
        for case in best:  # noqa: SIM110 (as above)
            if not self._every_case(case, wanted, test):
                return False
        return True

"""Conversion: equality of values up to β, η, ζ, δ and ι."""

from __future__ import annotations

from typing import TypeGuard

from .budget import Budget
from .signature import Constructor, Fixpoint
from .terms import TYPE
from .values import Closure, Function, Head, Lazy, Rigid, Spine, Value, variable, whnf


class Conversion:
    """Compares folded forms first, and unfolds only when they differ."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._equal: set[object] = set()
        self._debt = 0
        self._recursions: dict[tuple[Fixpoint, Fixpoint], bool] = {}

    def equal(self, left: Value, right: Value, depth: int) -> bool:
        """Whether two values of a context of `depth` variables are convertible."""
        budget = self.budget
        while left is not right:
            budget.fuel -= 1
            if budget.fuel < 0:
                budget.refill()
            if type(left) is not Rigid or type(right) is not Rigid:
                if type(left) is Lazy or type(right) is Lazy:
                    if type(left) is type(right) and self.folded_alike(left, right, depth):
                        return True
                    if pair := unfold_one(left, right, budget):
                        left, right = pair
                        continue
                if not (isinstance(left, Spine) and isinstance(right, Spine)):
                    domains, bodies = open_both(left, right, depth, budget)
                    if bodies is None or (domains and not self.equal(domains[0], domains[1], depth)):
                        return False
                    left, right = bodies
                    depth += 1
                    continue
            ours, theirs = left.arguments, right.arguments
            if len(ours) != len(theirs) or (left.head != right.head and not self.twins(left.head, right.head, depth)):
                return False
            if ours == theirs:  # by identity
                return True
            for position in range(len(ours) - 1):
                if ours[position] is not theirs[position] and not self._branch(ours[position], theirs[position], depth):
                    return False
            left, right = ours[-1], theirs[-1]  # A loop on the last argument: numerals nest there by the million.
        return True

    def _branch(self, left: Value, right: Value, depth: int) -> bool:
        """`equal`, remembered, so that a shared tree costs its size as written."""
        if not (isinstance(left, Spine) and isinstance(right, Spine)):
            return self.equal(left, right, depth)
        key = (left.head, left.arguments, right.head, right.arguments)
        if key not in self._equal:
            if not self.equal(left, right, depth):
                return False
            self._equal.add(key)
        return True

    def folded_alike(self, left: Value, right: Value, depth: int) -> bool:
        """`alike`, rationed: a long search that fails is paid for by unfolding a while without any."""
        if self._debt > 0:
            self._debt -= 8
            return False
        before = self.budget.left
        if self.alike(left, right, depth):
            return True
        self._debt = before - self.budget.left - 64
        return False

    def alike(self, left: Value, right: Value, depth: int) -> bool:
        """Whether two values are equal with nothing unfolded. Failure says nothing."""
        if left is right:
            return True
        self.budget.tick()
        if isinstance(left, Spine) and isinstance(right, Spine):
            if left.head != right.head and not self.twins(left.head, right.head, depth):
                return False
            key = (left.head, left.arguments, right.head, right.arguments)
            if left.arguments == right.arguments or key in self._equal:
                return True
            if len(left.arguments) != len(right.arguments):
                return False
            for ours, theirs in zip(left.arguments, right.arguments, strict=True):
                if not self.alike(ours, theirs, depth):
                    return False
            self._equal.add(key)
            return True
        domains, bodies = open_both(left, right, depth, self.budget)
        if bodies is None or (domains and not self.alike(domains[0], domains[1], depth)):
            return False
        return self.alike(bodies[0], bodies[1], depth + 1)

    def twins(self, left: Head | int, right: Head | int, depth: int) -> bool:
        """Whether two distinct heads are equal all the same: the λs of two redexes that were put off, or the essences
        of two recursive functions.
        """
        if type(left) is Fixpoint and type(right) is Fixpoint:
            return left.essence is left and right.essence is right and self._same_recursion(left, right)
        return type(left) is Function and type(right) is Function and self.alike(left, right, depth)

    def _same_recursion(self, left: Fixpoint, right: Fixpoint) -> bool:
        """Whether the bodies are equal if the recursive calls are. Those are on smaller arguments: an induction."""
        if left.body_value is None or right.body_value is None or left.decreasing != right.decreasing:
            return False
        if (left, right) not in self._recursions:
            assuming = Conversion(self.budget)  # with a memory of its own, since the assumption may be false
            assuming._recursions = {**self._recursions, (left, right): True}
            holds = assuming._recursions[left, right] = assuming.equal(left.body_value, right.body_value, 0)
            self._recursions |= {pair: same for pair, same in assuming._recursions.items() if holds or not same}
        return self._recursions[left, right]


def eta_contract(function: Function, budget: Budget) -> Value:
    """`C a b` for an essence such as `fun x => C a b x`, with C fully applied. Any other function comes back as it is.

    The candidate is found by applying the function to dummies, and then compared with it. Reduction knows of no depth,
    so the comparison takes its fresh variables from far beyond any in use.
    """
    body: Value = function
    while type(body) is Function:
        budget.tick()
        body = whnf(body.open(TYPE, budget), budget)
    if type(body) is not Rigid or type(body.head) is not Constructor:
        return function
    candidate = Rigid(body.head, body.arguments[: body.head.arity])
    budget.nesting += 1
    try:
        return candidate if Conversion(budget).equal(function, candidate, budget.nesting << 32) else function
    finally:
        budget.nesting -= 1


Pair = tuple[Value, Value]


def unfold_one(left: Value, right: Value, budget: Budget) -> Pair | None:
    """Unfold the side with the later definition, or both if it is the same. None if neither unfolds."""
    if type(left) is Lazy and type(right) is Lazy:
        if left.head is right.head and (ours := left.step(budget)) and (theirs := right.step(budget)):
            return ours, theirs
        if left.head.rank >= right.head.rank and (ours := left.step(budget)):
            return ours, right
        if theirs := right.step(budget):
            return left, theirs
        ours = left.step(budget)
        return None if ours is None else (ours, right)
    ours, theirs = whnf(left, budget), whnf(right, budget)
    return None if ours is left and theirs is right else (ours, theirs)


def has_eta(value: Value) -> TypeGuard[Function]:
    """Whether this is an ordinary λ, which may equal a spine by η.

    A relevant λ has no η: the essence of `sfun x => f x` is the identity, and that of `f` is `f`.
    """
    return type(value) is Function and not value.term.relevant


def open_both(left: Value, right: Value, depth: int, budget: Budget) -> tuple[Pair | None, Pair | None]:
    """The domains (if both have one) and the bodies of two binders, with η for an ordinary λ beside a spine.

    There are no bodies if the two cannot be equal.
    """
    fresh = variable(depth)
    if isinstance(left, Closure) and isinstance(right, Closure):
        if type(left) is not type(right) or left.term.relevant != right.term.relevant:
            return None, None
        ours, theirs = left.domain(budget), right.domain(budget)
        domains = None if ours is None or theirs is None else (ours, theirs)
        return domains, (left.open(fresh, budget), right.open(fresh, budget))
    if has_eta(left) and isinstance(right, Spine):
        return None, (left.open(fresh, budget), right.apply((fresh,), budget))
    if has_eta(right) and isinstance(left, Spine):
        return None, (left.apply((fresh,), budget), right.open(fresh, budget))
    return None, None

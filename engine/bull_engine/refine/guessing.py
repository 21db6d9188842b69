"""The last resort for postponed constraints: well-typed solutions that need not be the only ones."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

from ..kernel.operators import Operator
from ..kernel.terms import Term, Var
from ..kernel.values import Lazy, Rigid, Spine, Value, force
from ..problems import Problem
from .context import Context
from .metas import Constraint, instance_of
from .renaming import Escape, Occurs, Renaming, Stuck
from .retyping import Retyper
from .solving import Inversion
from .unifier import Comparison, Mismatch, Unifier, differences

Guess = tuple[str, Callable[[], None]]


class _Abstraction(Renaming):
    """A renaming that also turns the subterms `others` into variables, and prefers the levels `repeats`."""

    others: list[tuple[Value, int]]
    repeats: dict[int, int]

    def counterpart(self, level: int) -> int | None:
        return self.repeats.get(level, super().counterpart(level)) if self.forcing else super().counterpart(level)

    def _unchanged(self, head: object) -> int:
        return 0

    def quote(self, value: Value, depth: int) -> Term:
        for other, level in reversed(self.others):
            if Comparison(self.budget).alike(value, other, depth):
                return Var(self.target.depth + depth - self.source - level - 1)
        return super().quote(value, depth)


class Guesser:
    def __init__(self, unifier: Unifier) -> None:
        self.unifier = unifier
        self.metas = unifier.metas
        self.guessed = False

    def exhaust(self) -> None:
        """Settle the constraints, guessing whenever they are stuck, until none is left or no guess helps."""
        self.unifier.settle()
        while self.metas.constraints and self._guess_one():
            self.unifier.settle()

    def _guess_one(self) -> bool:
        budget = self.metas.budget

        def both_unknown(constraint: Constraint) -> bool:
            return all(instance_of(force(side, budget)) for side in (constraint.left, constraint.right))

        for constraint in sorted(self.metas.constraints.values(), key=both_unknown):
            for rule, make in self._guesses(constraint):
                try:
                    with self.metas.attempt():
                        self.guess(constraint, rule, make)
                except (Problem, Mismatch, Stuck, Escape, Occurs):
                    continue
                self.guessed = True
                return True
        return False

    def guess(self, constraint: Constraint, rule: str, make: Callable[[], None]) -> None:
        """Make one guess and follow its consequences. Raises if it is wrong or solves nothing."""
        clock = self.metas.clock
        self.unifier.run(constraint.left, constraint.left, constraint.context, constraint.place, constraint.blame)
        make()
        if self.metas.clock == clock:
            raise Stuck
        self.unifier.settle()

    def _guesses(self, constraint: Constraint) -> Iterator[Guess]:
        budget, context = self.metas.budget, constraint.context
        left, right = force(constraint.left, budget), force(constraint.right, budget)
        ours, theirs = instance_of(left), instance_of(right)
        if ours and theirs and ours.meta is theirs.meta:
            if type(left) is Lazy and type(right) is Lazy and len(left.arguments) == len(right.arguments):
                pairs = [(one, other) for _, one, other in differences(left, right)]
                yield "Congruence", partial(self._pairwise, pairs, context)
            return
        if isinstance(left, Spine) and isinstance(right, Spine) and left.head is right.head:
            yield (
                "Congruence",
                partial(self._pairwise, list(zip(left.arguments, right.arguments, strict=False)), context),
            )
        for flex, other in ((left, right), (right, left)):
            if type(flex) is Lazy and instance_of(flex):
                if flex.arguments and isinstance(other, Spine):
                    yield "First-order", partial(self._first_order, flex, other, context)
                yield "Abstraction", partial(self._abstract, flex, other, context, True)
                yield "Constant", partial(self._abstract, flex, other, context, False)

    def _pairwise(self, pairs: list[tuple[Value, Value]], context: Context) -> None:
        for one, other in pairs:
            self.unifier.unify(one, other, context)

    def _first_order(self, flex: Lazy, other: Spine, context: Context) -> None:
        """`?f a b ≟ h c d e` by `?f ≟ h c`, `a ≟ d` and `b ≟ e`."""
        cut = len(other.arguments) - len(flex.arguments)
        if cut < (len(other.head.binders) if isinstance(other.head, Operator) else 0):
            raise Stuck
        ours = Lazy(flex.head, ())
        arguments = other.arguments[:cut]
        theirs = Lazy(other.head, arguments) if type(other) is Lazy else Rigid(other.head, arguments)
        if ours.head.meta.type is not None:  # type: ignore[attr-defined]
            retyper = Retyper(self.unifier)
            retyper.check(theirs, retyper.infer(ours, context), context)
        self._pairwise([(ours, theirs), *zip(flex.arguments, other.arguments[cut:], strict=True)], context)

    def _abstract(self, flex: Lazy, other: Value, context: Context, arguments_matter: bool) -> None:
        """Solve as if for a pattern: either every occurrence of an argument came from it, or none did."""
        inversion = Inversion(self.metas, flex, context.depth, _Abstraction)
        opening, renaming = inversion.opening, inversion.renaming
        assert isinstance(renaming, _Abstraction)
        renaming.others = inversion.others if arguments_matter else []
        renaming.repeats = inversion.repeats if arguments_matter else {}
        renaming.ambiguous, renaming.forcing = 0, True
        body = renaming.quote(other, context.depth)
        opening.solve(self.metas, body, renaming.mentions, "Guess")
        if opening.type is not None:
            value = body.evaluate(opening.context.env, self.metas.budget)
            Retyper(self.unifier).check(value, opening.type, opening.context)

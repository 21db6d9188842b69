"""Unification of values, Γ ⊢ Δ₁ ≟ Δ₂, for terms of one type and for essences.

It makes no choices: an equation without a most general solution is postponed. Choices are in `guessing`.
"""

from __future__ import annotations

from contextlib import suppress
from enum import Enum, auto

from ..kernel.conversion import Conversion, has_eta, open_both, unfold_one
from ..kernel.errors import LimitExceeded
from ..kernel.operators import INTER, UNION, Eliminator
from ..kernel.signature import Fixpoint, Global
from ..kernel.terms import Term
from ..kernel.traversal import free_variables
from ..kernel.values import Closure, Head, Lazy, Product, Rigid, Spine, Value, force, variable, whnf
from ..syntax.surface import Node
from .context import Context
from .metas import Blame, Constraint, Instance, Meta, MetaEnvironment, Variety, instance_of
from .renaming import Escape, Occurs, Stuck, prune, variable_level
from .retyping import Retyper
from .solving import Imitation, Inversion, is_sort, reorders, solve_first_order, sort_of
from .zonk import Zonker

Equation = tuple[Value, Value, Context]

_TRIAL_STEPS = 50_000


class Reason(Enum):
    CLASH = auto()  # the two sides differ
    OCCURS = auto()  # the left side, a meta-variable, would contain itself
    SCOPE = auto()  # it would need the variable `Mismatch.level`, which it cannot see
    SORT = auto()  # it would get a solution of the wrong sort


class Mismatch(Exception):
    """The innermost equation that has no solution."""

    def __init__(self, reason: Reason, left: Value, right: Value, context: Context, level: int = 0) -> None:
        self.reason = reason
        self.left = left
        self.right = right
        self.context = context
        self.level = level


class _Unordered(Exception):
    """A solution is to be found piece by piece; see `reorders`."""


class Comparison(Conversion):
    """Conversion that looks through solutions, and solves nothing."""

    def alike(self, left: Value, right: Value, depth: int) -> bool:
        return super().alike(self._solved(left), self._solved(right), depth)

    def _solved(self, value: Value) -> Value:
        while type(value) is Lazy and type(value.head) is Instance and (following := value.step(self.budget)):
            value = following
        return value

    def twins(self, left: Head | int, right: Head | int, depth: int) -> bool:
        if type(left) is not Instance or type(right) is not Instance:
            return super().twins(left, right, depth)
        return left.meta is right.meta and False not in [
            self.alike(ours, theirs, depth) for _, ours, theirs in aligned(left, right)
        ]


def aligned(left: Instance, right: Instance) -> list[tuple[int, Value, Value]]:
    """Where two suspended substitutions of one meta-variable may differ: the level, and both entries."""
    start = min(left.split()[0], right.split()[0])
    ours, theirs = ([*map(variable, range(start, prefix)), *rest] for prefix, rest in (left.split(), right.split()))
    defined = left.meta.context.defined
    return [
        (level, one, other)
        for level, (one, other) in enumerate(zip(ours, theirs, strict=True), start)
        if one is not other and not defined >> level & 1
    ]


def differences(left: Lazy, right: Lazy) -> list[tuple[int, Value, Value]]:
    """`aligned`, arguments included, for two spines of one meta-variable and one length."""
    assert type(left.head) is Instance and type(right.head) is Instance
    pairs = enumerate(zip(left.arguments, right.arguments, strict=True), left.head.meta.context.depth)
    return [*aligned(left.head, right.head), *[(level, one, other) for level, (one, other) in pairs]]


class Unifier:
    """If `hasty`, long conversions are assumed rather than done twice, here and in the kernel. `deferred` tells whether
    one was: an error is then no more than a hint to refine again without haste.
    """

    def __init__(self, metas: MetaEnvironment) -> None:
        self.hasty = False
        self.deferred = False
        self.as_twelf = False
        self.unchecked = False  # whether a solution was typed by `Retyper` alone, which does not look into branches
        self.metas = metas
        self.budget = metas.budget
        self.place: Node | None = None
        self._blame: Blame | None = None
        self._comparison = Comparison(self.budget)
        self._compared_at = 0
        self._settled: set[object] = set()

    def equate(self, left: Value, right: Value, context: Context, place: Node | None, blame: Blame) -> None:
        """Unify, then work on the constraints that this wakes. Raises the `Problem` of whichever equation fails."""
        self.run(left, right, context, place, blame)
        if self.metas.woken:
            self.propagate()

    def run(self, left: Value, right: Value, context: Context, place: Node | None, blame: Blame) -> None:
        self.place, self._blame = place, blame
        if self._settled:
            self._settled.clear()
        try:
            self.unify(left, right, context)
        except Mismatch as mismatch:
            raise blame(mismatch) from None

    def propagate(self) -> None:
        metas = self.metas
        while metas.woken:
            woken, metas.woken = metas.woken, []
            for constraint in woken:
                if metas.take(constraint):
                    self.wake(constraint)

    def wake(self, constraint: Constraint) -> None:
        self.run(constraint.left, constraint.right, constraint.context, constraint.place, constraint.blame)

    def settle(self) -> None:
        """Try every postponed constraint again, until none makes progress."""
        metas = self.metas
        clock = -1
        while clock != metas.clock:
            clock = metas.clock
            metas.woken += metas.constraints.values()
            self.propagate()

    @property
    def comparison(self) -> Comparison:
        """A comparison whose memory is of the present Φ."""
        if self._compared_at != self.metas.clock:
            self._comparison, self._compared_at = Comparison(self.budget), self.metas.clock
        return self._comparison

    def unify(self, left: Value, right: Value, context: Context) -> None:
        rest = self.step(left, right, context)
        while rest is not None:
            rest = self.step(rest[0], rest[1], rest[2])

    def step(self, left: Value, right: Value, context: Context) -> Equation | None:
        """Apply one rule. Its last premise is returned rather than solved, so that long spines take no stack."""
        if left is right:
            return None
        budget = self.budget
        budget.tick()
        if type(left) is not Rigid or type(right) is not Rigid:
            if type(left) is Lazy or type(right) is Lazy:
                written = left, right
                if type(left) is Lazy and not _is_unsolved(left):
                    left = force(left, budget)
                if type(right) is Lazy and not _is_unsolved(right):
                    right = force(right, budget)
                if left is right:
                    return None
                if (type(left) is Lazy and type(left.head) is Instance) or instance_of(right):
                    return self._flexible(left, right, written, context)
            if type(left) is Lazy or type(right) is Lazy:
                if type(left) is type(right) and self.comparison.folded_alike(left, right, context.depth):
                    return None
                if self.hasty:
                    return self._unfold_hastily(left, right, context)
                if pair := unfold_one(left, right, budget):
                    return pair[0], pair[1], context
                if (blockers := self._blockers(left, right)) and not (has_eta(left) or has_eta(right)):
                    return self.postpone(left, right, context, blockers)
            if not (isinstance(left, Spine) and isinstance(right, Spine)):
                return self.binders(left, right, context)
        same_head = left.head == right.head or self.comparison.twins(left.head, right.head, context.depth)
        if not same_head or len(left.arguments) != len(right.arguments):
            raise Mismatch(Reason.CLASH, left, right, context)
        ours, theirs = left.arguments, right.arguments
        if ours == theirs:
            return None
        for position in range(len(ours) - 1):
            one, other = ours[position], theirs[position]
            if one is other:
                continue
            if isinstance(one, Spine) and isinstance(other, Spine):  # A shared tree costs its size as written.
                key = (one.head, one.arguments, other.head, other.arguments)
                if key in self._settled:
                    continue
                self._settled.add(key)
            self.unify(one, other, context)
        return ours[-1], theirs[-1], context

    def _unfold_hastily(self, left: Value, right: Value, context: Context) -> Equation | None:
        """Unify for a while. If it is a long computation that can solve no hole, leave it to the kernel."""
        budget = self.budget
        self.hasty = False
        try:
            try:
                with budget.bounded("a trial", _TRIAL_STEPS):
                    self.unify(left, right, context)
                return None
            except LimitExceeded:
                self._settled.clear()
            zonker = Zonker(budget)
            zonker.quote(left, context.depth), zonker.quote(right, context.depth)
            if zonker.unsolved:
                self.unify(left, right, context)
            else:
                self.deferred = True
            return None
        finally:
            self.hasty = True

    def binders(self, left: Value, right: Value, context: Context) -> Equation:
        """Compare two binders, or an ordinary λ with a spine by η. Gives the equation between the bodies."""
        domains, bodies = open_both(left, right, context.depth, self.budget)
        if bodies is None:
            raise Mismatch(Reason.CLASH, left, right, context)
        if domains is not None and domains[0] is not domains[1]:
            self.unify(domains[0], domains[1], context)
        binders = [side for side in (left, right) if isinstance(side, Closure)]
        name = binders[0].term.name if binders[0].term.name != "_" else binders[-1].term.name
        return bodies[0], bodies[1], context.bind(name, domains[0] if domains else binders[0].domain(self.budget))

    def postpone(self, left: Value, right: Value, context: Context, blockers: list[Meta]) -> Equation | None:
        """Put an equation aside until one of the `blockers` is solved."""
        assert self._blame is not None
        self.metas.postpone(left, right, context, self.place, self._blame, blockers)
        return None

    def _blockers(self, *values: Value) -> list[Meta]:
        """The meta-variables that keep these values from reducing."""
        blockers = []
        for value in values:
            while type(value := whnf(value, self.budget)) is Lazy:
                head = value.head
                if type(head) is Instance:
                    blockers.append(head.meta)
                    break
                position = head.decreasing if isinstance(head, Fixpoint) and head.body else len(value.arguments)
                if isinstance(head, Eliminator):
                    position = 0
                if position >= len(value.arguments):
                    break
                value = value.arguments[position]
        return blockers

    def _flexible(self, left: Value, right: Value, written: tuple[Value, Value], context: Context) -> Equation | None:
        """At least one side is an unsolved meta-variable. `written` is both sides before their solved heads went."""
        ours, theirs = instance_of(left), instance_of(right)
        if ours and theirs and ours.meta is theirs.meta:
            assert type(left) is Lazy and type(right) is Lazy
            return self.same_meta(left, right, ours.meta, context)
        sides = [(left, written[1], right)] if ours else []
        if theirs:
            # The one that sees more variables is solved first, since the other then needs no pruning.
            first = ours is not None and (self.as_twelf or _reach(theirs, right) > _reach(ours, left))
            sides.insert(0 if first else 1, (right, written[0], left))
        for flex, other, forced in sides:
            assert type(flex) is Lazy
            if solve_first_order(self.metas, flex, other, self.as_twelf):
                return None
            try:
                return self._solve(flex, other, context)
            except _Unordered:
                if has_eta(forced):
                    return self.binders(left, right, context)
                if self.imitate(flex, whnf(forced, self.budget), context):
                    return left, right, context
            except Stuck:
                if force(left, self.budget) is not left or force(right, self.budget) is not right:
                    return left, right, context  # Pruning got some way first.
            except (Occurs, Escape) as failure:
                if has_eta(forced):  # as in ?f ≟ fun x => ?f x
                    return self.binders(left, right, context)
                if isinstance(failure, Escape):
                    raise Mismatch(Reason.SCOPE, flex, other, context, failure.level) from None
                raise Mismatch(Reason.OCCURS, flex, other, context) from None
        if not (ours and theirs):
            flex, _, forced = sides[0]
            assert type(flex) is Lazy
            if has_eta(forced):
                return self.binders(left, right, context)
            if self.imitate(flex, whnf(forced, self.budget), context):
                return left, right, context
        return self.postpone(left, right, context, self._blockers(left, right))

    def _solve(self, flex: Lazy, other: Value, context: Context) -> Equation | None:
        inversion = Inversion(self.metas, flex, context.depth, unfolding=self.as_twelf)
        opening, renaming = inversion.opening, inversion.renaming
        if inversion.others:
            raise Stuck
        if opening.meta.variety is Variety.SORT:
            if not is_sort(whnf(other, self.budget)):
                if instance_of(whnf(other, self.budget)):
                    raise Stuck
                raise Mismatch(Reason.SORT, flex, other, context)
            other = whnf(other, self.budget)
        body = renaming.quote(other, context.depth)
        if self.as_twelf and reorders(opening.type, other, renaming.mentions, self.metas):
            raise _Unordered
        if inversion.repeats and opening.type is not None:
            self._retype(body, opening.type, opening.context)
        self._respect_sort(opening.type, flex, other, context)
        opening.solve(self.metas, body, renaming.mentions, "Pattern")
        meta = opening.meta
        if renaming.prefix == meta.context.depth and not (flex.arguments or renaming.unfolded or meta.type is None):
            meta.solution_value = other  # Evaluating the solution would only give this again, less its sharing.
        return None

    def _retype(self, solution: Term, type_: Value, context: Context) -> None:
        """`?f a a p ≟ p` has the types of both sides right only where the first two arguments are the same."""
        self.unchecked = True
        try:
            with self.metas.attempt():
                Retyper(self).check(solution.evaluate(context.env, self.budget), type_, context)
        except Mismatch:
            self._settled.clear()
            raise Stuck from None

    def _respect_sort(self, expected: Value | None, flex: Lazy, solution: Value, context: Context) -> None:
        """Two sides of an equation have one type, except that a type may meet a kind."""
        if expected is None or type(expected) is Rigid or not is_sort(expected := whnf(expected, self.budget)):
            return
        found = sort_of(self.metas, solution, context.depth)
        try:
            if found is not None:
                self.unify(expected, found, context)
                return
        except Mismatch:
            pass
        raise Mismatch(Reason.SORT, flex, solution, context)

    def imitate(self, flex: Lazy, model: Value, context: Context) -> bool:
        """Give the unknown type `flex` the head of `model`. Tells whether it could."""
        try:
            imitation = Imitation(self.metas, flex)
            if type(model) is Lazy:
                return False
            if self._in_skeleton(imitation.opening.meta, model, context.depth):
                raise Mismatch(Reason.OCCURS, flex, model, context)
            self._respect_sort(imitation.sort, flex, model, context)
            imitation.copy(model)
        except Stuck:
            return False
        return True

    def _in_skeleton(self, meta: Meta, type_: Value, depth: int) -> bool:
        """Whether `meta` is among the types that arrows, connectives and schemes put together in `type_`."""
        pending = [(type_, depth)]
        while pending:
            self.budget.tick()
            type_, depth = pending.pop()
            type_ = whnf(type_, self.budget)
            if type(type_) is Product:
                pending += (type_.domain(self.budget), depth), (type_.open(variable(depth), self.budget), depth + 1)
            elif sides := INTER.parts_of(type_) or UNION.parts_of(type_):
                pending += (sides[0], depth), (sides[1], depth)
            elif type(type_) is Rigid and isinstance(type_.head, Global):
                pending += [(argument, depth) for argument in type_.arguments[: type_.head.type_parameters]]
            elif (head := instance_of(type_)) and head.meta is meta:
                return True
        return False

    def same_meta(self, left: Lazy, right: Lazy, meta: Meta, context: Context) -> Equation | None:
        """`?x[σ] ≟ ?x[τ]`: if they differ in variables only, ?x cannot depend on those."""
        depth, budget = context.depth, self.budget
        if len(left.arguments) == len(right.arguments):
            doomed = set()
            for level, one, other in differences(left, right):
                if not self.comparison.alike(one, other, depth):
                    if variable_level(one, depth, budget) is None or variable_level(other, depth, budget) is None:
                        doomed = self._one_sided(left, right, depth) or self._one_sided(right, left, depth)
                        break
                    doomed.add(level)
            else:
                if not doomed:
                    return None
            if doomed:
                with suppress(Stuck):
                    prune(self.metas, meta, len(left.arguments), doomed)
                    return left, right, context
        return self.postpone(left, right, context, [meta])

    def _one_sided(self, pattern: Lazy, other: Lazy, depth: int) -> set[int]:
        """If one side of `same_meta` is a pattern: the places of its variables that the other has nowhere."""
        try:
            inversion = Inversion(self.metas, pattern, depth)
        except Stuck:
            return set()
        if inversion.others or inversion.repeats:
            return set()
        free, renaming = free_variables(Zonker(self.budget, explicit=True).quote(other, depth)), inversion.renaming
        places = [renaming.counterpart(level) for level in range(depth) if not free >> depth - 1 - level & 1]
        return {place for place in places if place is not None}


def _is_unsolved(value: Lazy) -> bool:
    return type(value.head) is Instance and value.head.meta.solution is None


def _reach(head: Instance, flex: Value) -> tuple[bool, int, int]:
    assert isinstance(flex, Spine)
    meta = head.meta
    return meta.variety is not Variety.SORT, meta.context.depth + len(flex.arguments), meta.number

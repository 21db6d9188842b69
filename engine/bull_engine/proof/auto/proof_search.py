"""The search behind `auto`.

An intersection or a sum turns a lane into two, and an injection changes one; none of them shows in the essence.
A λ or an application does, so every lane of a task takes that step together.

Backtracking is by continuations: each method tries its options in turn, each inside an attempt that includes `then`,
the rest of the search, and gives True with Φ solved or False with Φ as it was.
"""

# The options are lambdas, since `partial` would recurse through C. Each is run before its loop goes on.
# ruff: noqa: B023

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from math import inf

from ...kernel.operators import INJ_L, INJ_R, INTER, PAIR, RELEVANT, UNION
from ...kernel.signature import Global
from ...kernel.terms import Lam, Primitive, Term, Var
from ...kernel.values import Product, Rigid, Value, force, whnf
from ...problems import Problem
from ...refine.context import Context
from ...refine.metas import Meta, Undo, instance_of
from ...refine.unifier import Comparison
from ..decorate.reconstruction import Decorator
from ..decorations import coercion, distributed, strong_sum
from ..equations import LEFT, as_equality
from ..paths import Path, Use, fit, follow, paths_of, shape_of
from ..prover import Prover
from ..requirements import Requirement
from .fingerprints import TypeNumbers
from .joint_goals import Head, Known, Lane, fingerprint

Then = Callable[[], bool]

_ESSENCE_COST = 5  # in trials
_GUESSING_COST = 150


class OutOfTrials(Exception):
    pass


class Search:
    """`trials` is the number of steps left, and `truncated` tells whether the bound on depth has kept any out.

    Unless `careful`, a task without holes keeps its first solution, and only the end result has its essences checked.
    """

    def __init__(self, prover: Prover, constants: Sequence[Global], hidden: frozenset[Context], trials: int) -> None:
        self.prover = prover
        self.budget = prover.budget
        self.trials = trials
        self.truncated = False
        self.careful = False
        self._constants = constants
        self._hidden = hidden
        self._numbers = TypeNumbers(prover.budget)
        self._failed: dict[object, float] = {}  # the greatest depth at which a problem has been tried in vain
        self._unions: dict[Value, tuple[Value, ...] | None] = {}
        self._paths: dict[Value, list[Path]] = {}

    def solve(self, lanes: Sequence[Lane], depth: int, then: Then) -> bool:
        """`depth` bounds the nesting of applications and sums."""
        lanes = [lane for lane in lanes if lane.meta.solution is None]
        if not lanes:
            return then()
        problem = None if self.careful else fingerprint(lanes, self._numbers)
        if problem is None:
            self.trials -= _GUESSING_COST * any(self._is_guess(lane) for lane in lanes)
            return self._start(lanes, depth, then)
        if depth <= self._failed.get(problem, -1):
            self.truncated |= self._failed[problem] < inf
            return False
        return self._trial(lambda: self._solve_once(lanes, depth, problem) and then())

    def _is_guess(self, lane: Lane) -> bool:
        """Whether it is an equation with an unknown side, as transitivity leaves. Every equation fits that."""
        equality = as_equality(self.prover, lane.type)
        return bool(equality and any(instance_of(force(side, self.budget)) for side in equality.arguments[LEFT:]))

    def _solve_once(self, lanes: list[Lane], depth: int, problem: object) -> bool:
        truncated, self.truncated = self.truncated, False
        is_solved = self._start(lanes, depth, lambda: True)
        if not is_solved:
            self._failed[problem] = depth if self.truncated else inf
        self.truncated |= truncated
        return is_solved

    def check_essences(self) -> dict[Meta, Requirement]:
        self.trials -= _ESSENCE_COST if self.prover.refiner.strong else 0
        return self.prover.check_essences()

    def _trial(self, option: Then) -> bool:
        self.trials -= 1
        if self.trials < 0:
            raise OutOfTrials
        try:
            with suppress(Undo), self.prover.attempt():
                if not option():
                    raise Undo
                return True
        except Problem as problem:
            if problem.code in ("limit", "internal"):
                raise
        return False

    def in_turn(self, tasks: Sequence[Sequence[Lane]], depth: int, then: Then) -> bool:
        if not tasks:
            return then()
        return self.solve(tasks[0], depth, lambda: self.in_turn(tasks[1:], depth, then))

    def _start(self, lanes: list[Lane], depth: int, then: Then) -> bool:
        """A hypothesis that proves every lane gives a shorter term than taking the lanes apart would."""
        if any(_is_compound(whnf(lane.type, self.budget)) for lane in lanes):
            for head in reversed(range(len(lanes[0].known))):
                if self._trial(lambda: self._by_hypothesis(lanes, head, then)):
                    return True
        return self._expand(lanes, depth, then)

    def _by_hypothesis(self, lanes: list[Lane], head: int, then: Then) -> bool:
        decorator = Decorator(self.prover.signature, self.budget, self._hidden)
        for lane in lanes:
            variable = self._term(head, lane)[0]
            term = type(variable) is Var and decorator.decorate(variable, lane.type, lane.meta.context, False)
            if not term:
                return False
            self.prover.assign(lane.meta, term)
        return then()

    def _expand(self, lanes: list[Lane], depth: int, then: Then, injected: int | None = None) -> bool:
        """`injected` is the last lane to have had a side chosen. Going back before it would only repeat work."""
        self.trials -= len(lanes) // 2
        exposed = [whnf(lane.type, self.budget) for lane in lanes]
        for position, type_ in enumerate(exposed):
            if sides := INTER.parts_of(type_):
                return self._trial(lambda: self._pair(lanes, position, sides, depth, then))
        products = [type_ for type_ in exposed if type(type_) is Product]
        if len(products) == len(lanes):
            if self._trial(lambda: self._abstract(lanes, products, depth, then)):
                return True
            if not any(product.term.relevant for product in products):
                return False
        shapes = [shape_of(type_, self.budget) for type_ in exposed]
        for head in self._heads(lanes[0], shapes[0]):
            if self._apply(lanes, shapes, head, depth, then):
                return True
        for position in range(injected or 0, len(lanes)):
            for which in range(2 if (sides := UNION.parts_of(exposed[position])) else 0):
                if self._trial(lambda: self._inject(lanes, position, which, depth, then)):
                    return True
        if len(lanes) > 1 and self._cast_one(lanes, shapes, depth, then):
            return True
        if injected is None:
            for head in self._heads(lanes[0], UNION):
                if self._take_apart(lanes, head, depth, then):
                    return True
        return False

    # Steps that follow the form of a goal

    def _pair(self, lanes: list[Lane], position: int, sides: tuple[Value, ...], depth: int, then: Then) -> bool:
        lane = lanes[position]
        halves = [self.prover.open(lane.meta.context, side) for side in sides]
        self.prover.assign(lane.meta, Primitive(PAIR, tuple([half.term for half in halves])))
        return self._expand([*lanes[:position], *map(lane.at, halves), *lanes[position + 1 :]], depth, then)

    def _inject(self, lanes: list[Lane], position: int, which: int, depth: int, then: Then) -> bool:
        prover, lane = self.prover, lanes[position]
        union = whnf(lane.type, self.budget)
        assert type(union) is Rigid
        side = prover.open(lane.meta.context, union.arguments[which])
        other = prover.quote(union.arguments[1 - which], lane.meta.context)
        prover.assign(lane.meta, Primitive((INJ_L, INJ_R)[which], (other, side.term)))
        return self._expand([*lanes[:position], lane.at(side), *lanes[position + 1 :]], depth, then, position)

    def _abstract(self, lanes: list[Lane], products: list[Product], depth: int, then: Then) -> bool:
        prover, budget, inside = self.prover, self.budget, []
        name = next((product.term.name for product in products if product.term.name != "_"), None)
        for lane, product in zip(lanes, products, strict=True):
            context, binder, domain = lane.meta.context, product.term, product.domain(budget)
            inner = context.bind(
                name or _invent_name(lanes[0].meta.context, products[0].domain(budget), prover), domain
            )
            body = prover.open(inner, product.open(inner.env[0], budget))
            annotation = prover.quote(domain, context)
            prover.assign(lane.meta, Lam(inner.name, annotation, body.term, binder.relevant, binder.implicit))
            inside.append(lane.under(body))
        return self._start(inside, depth, then)

    # Steps that use a hypothesis or a constant

    @cached_property
    def _index(self) -> dict[object, dict[Global, None]]:
        """The constants by the shapes that they can conclude. Those that can be casts are also under RELEVANT."""
        index: dict[object, dict[Global, None]] = {None: dict.fromkeys(self._constants)}
        for entry in self._constants:
            for path in paths_of(entry.type_value, self.budget, None, entry.type_parameters):
                is_union = path.shape is INTER and self._sides(path.conclusion)
                for key in (path.shape, *[UNION] * bool(is_union), *[RELEVANT] * path.is_cast):
                    index.setdefault(key, {})[entry] = None
        return index

    def _heads(self, lane: Lane, shape: object) -> Iterator[Head]:
        yield from reversed(range(len(lane.known)))
        yield from self._index.get(shape, ())

    def _term(self, head: Head, lane: Lane) -> tuple[Term, Value]:
        if isinstance(head, Global):
            return head.term, head.type_value
        level, value, type_ = lane.known[head]
        context = lane.meta.context
        return self.prover.quote(value, context) if level is None else Var(context.depth - 1 - level), type_

    def _paths_of(self, head: Head, lane: Lane) -> list[Path]:
        type_ = head.type_value if isinstance(head, Global) else lane.known[head].type
        if type_ not in self._paths:
            self._paths[type_] = paths_of(
                type_, self.budget, None, head.type_parameters if isinstance(head, Global) else 0
            )
        return self._paths[type_]

    def _follow(self, head: Head, lane: Lane, path: Path) -> Use:
        return follow(self.prover, *self._term(head, lane), path, lane.meta.context)

    def _conclude(self, head: Head, lane: Lane, path: Path) -> Use:
        use = self._follow(head, lane, path)
        fit(self.prover, use.type, lane.type, lane.meta.context)
        self.prover.assign(lane.meta, use.term)
        return use

    def _affords(self, cost: int, depth: int) -> bool:
        self.truncated |= cost > depth
        return cost <= depth

    def _each_lane(
        self,
        options: list[list[Path]],
        take: Callable[[int, Path], Use],
        finish: Callable[[list[Path], list[Use]], bool],
        taken: tuple[tuple[Path, Use], ...] = (),
    ) -> bool:
        """Choose a path for every lane, all with as many arguments."""
        if len(taken) == len(options):
            return finish([path for path, _ in taken], [use for _, use in taken])

        def along(path: Path) -> bool:
            return self._each_lane(options, take, finish, (*taken, (path, take(len(taken), path))))

        for path in options[len(taken)]:
            if (not taken or path.arity == taken[0][0].arity) and self._trial(lambda: along(path)):
                return True
        return False

    def _arguments(self, lanes: list[Lane], uses: list[Use], depth: int, then: Then) -> bool:
        """The arguments in one position share an essence. Those on which a type depends wait for unification."""
        if self.careful:
            self.check_essences()
        positions = sorted(range(len(uses[0].arguments)), key=lambda at: any(use.dependent[at] for use in uses))
        tasks = [[lane.at(use.arguments[at]) for lane, use in zip(lanes, uses, strict=True)] for at in positions]
        return self.in_turn(tasks, depth - 1, then)

    def _apply(self, lanes: list[Lane], shapes: list[object], head: Head, depth: int, then: Then) -> bool:
        options: list[list[Path]] = []
        for lane, shape in zip(lanes, shapes, strict=True):
            paths = [path for path in self._paths_of(head, lane) if path.may_prove(shape) and _is_shared(path, lanes)]
            if not paths:
                return False
            options.append(paths)
        options = _common_arities(options)
        options[0] = [path for path in options[0] if self._affords(min(path.arity, 1), depth)]
        return self._each_lane(
            options,
            lambda position, path: self._conclude(head, lanes[position], path),
            lambda _, uses: self._arguments(lanes, uses, depth, then),
        )

    def _cast_one(self, lanes: list[Lane], shapes: list[object], depth: int, then: Then) -> bool:
        """Apply a relevant function in one lane. Its last argument takes that lane's place."""

        def cast(position: int, head: Head, path: Path) -> bool:
            lane = lanes[position]
            *others, last = self._conclude(head, lane, path).arguments
            task = [*lanes[:position], lane.at(last), *lanes[position + 1 :]]
            return self.in_turn([task, *[[lane.at(other)] for other in others]], depth - 1, then)

        for position, (lane, shape) in enumerate(zip(lanes, shapes, strict=True)):
            for head in self._heads(lane, RELEVANT):
                for path in self._paths_of(head, lane):
                    is_usable = path.is_cast and path.may_prove(shape) and self._affords(1, depth)
                    if is_usable and self._trial(lambda: cast(position, head, path)):
                        return True
        return False

    def _take_apart(self, lanes: list[Lane], head: Head, depth: int, then: Then) -> bool:
        """Give a name to `head` on some arguments. In a lane where that has a union type, do so by a sum."""

        def finish(paths: list[Path], uses: list[Use]) -> bool:
            if not any(path in own for path, own in zip(paths, unions, strict=True)):
                return False
            rest = []
            for lane, path, use, own in zip(lanes, paths, uses, unions, strict=True):
                if path in own:
                    rest += self._cases(lane, use)
                else:
                    value = use.term.evaluate(lane.meta.context.env, self.budget)
                    rest.append(lane._replace(known=(*lane.known, Known(None, value, use.type))))
            return self._arguments(lanes, uses, depth, lambda: self.solve(rest, depth - 1, then))

        usable = [[path for path in self._paths_of(head, lane) if _is_shared(path, lanes)] for lane in lanes]
        unions = [
            [path for path in paths if self._is_news(path, lane)] for lane, paths in zip(lanes, usable, strict=True)
        ]
        arities = {path.arity for paths in unions for path in paths}
        if not arities or not self._affords(1, depth):
            return False
        options = [
            sorted(own, key=lambda path: path.shape is INTER)
            + [path for path in paths if path.arity in arities and path not in own and path.steps[-1:] in ((), (None,))]
            for own, paths in zip(unions, usable, strict=True)
        ]
        return self._each_lane(
            _common_arities(options), lambda position, path: self._follow(head, lanes[position], path), finish
        )

    def _is_news(self, path: Path, lane: Lane) -> bool:
        """Whether a path ends in a union. If one of its sides is known already, that case is as hard as the whole."""
        sides = self._sides(path.conclusion) if path.shape in (UNION, INTER) else None
        equal, depth = Comparison(self.budget).equal, lane.meta.context.depth + 1
        return bool(sides) and not any(equal(side, known.type, depth) for side in sides or () for known in lane.known)

    def _sides(self, type_: Value) -> tuple[Value, ...] | None:
        if type_ not in self._unions:
            self._unions[type_] = UNION.parts_of(type_) or distributed(type_, self.budget)
        return self._unions[type_]

    def _cases(self, lane: Lane, use: Use) -> list[Lane]:
        prover, budget, context = self.prover, self.budget, lane.meta.context
        subject, sides = use.term, UNION.parts_of(whnf(use.type, budget))
        if sides is None:
            sides = distributed(use.type, budget)
            assert sides is not None
            subject = coercion(subject, UNION.build(sides), context, budget)
        name = _invent_name(context, use.type, prover)
        branches = [prover.open(context.bind(name, side), lane.type) for side in sides]
        terms: list[Term] = [branch.term for branch in branches]
        prover.assign(lane.meta, strong_sum(subject, sides, lane.type, terms, branches[0].context, budget))
        return [lane.under(branch) for branch in branches]


def _is_compound(type_: Value) -> bool:
    return type(type_) is Product or bool(INTER.parts_of(type_) or UNION.parts_of(type_))


def _is_shared(path: Path, lanes: list[Lane]) -> bool:
    """A relevant function is no part of the essence, so several lanes cannot apply one together."""
    return len(lanes) == 1 or RELEVANT not in path.steps


def _common_arities(options: list[list[Path]]) -> list[list[Path]]:
    common = set.intersection(*[{path.arity for path in paths} for paths in options])
    return [[path for path in paths if path.arity in common] for paths in options]


def _invent_name(context: Context, type_: Value, prover: Prover) -> str:
    is_function = any(path.arity for path in paths_of(type_, prover.budget))
    taken = set(context.names)
    return next((name for name in ("fgh" if is_function else "xyz") if name not in taken), f"x{context.depth}")

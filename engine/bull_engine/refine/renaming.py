"""Moving a value from one context into another: the scope check, the occurs check and pruning, in one traversal."""

from __future__ import annotations

from enum import Enum, auto

from ..kernel.budget import Budget
from ..kernel.conversion import has_eta
from ..kernel.operators import Eliminator
from ..kernel.readback import Reader
from ..kernel.signature import Fixpoint
from ..kernel.terms import TYPE, Lam, Term, Var, application
from ..kernel.values import Function, Head, Lazy, Product, Rigid, Spine, Value, force, variable, whnf
from .context import Context
from .metas import Instance, Meta, MetaEnvironment, MetaTerm, Variety


class Stuck(Exception):
    """There is no single best answer yet."""


class Escape(Exception):
    """The variable of this level has no counterpart in the target context."""

    def __init__(self, level: int) -> None:
        self.level = level


class Occurs(Exception):
    """The meta-variable would contain itself."""


class Position(Enum):
    RIGID = auto()  # whatever happens to Φ, this subterm stays: so prune here, and failure is final
    FLEXIBLE = auto()  # a solution may yet discard this subterm
    FOLDED = auto()  # in an argument of a definition, which the caller unfolds on failure


def variable_level(value: Value, depth: int, budget: Budget) -> int | None:
    """The level of the variable that `value` is, up to η."""
    if type(value) is Rigid and not value.arguments:
        return value.head if isinstance(value.head, int) else None
    inner = depth
    while has_eta(value := force(value, budget)):
        value = value.open(variable(inner), budget)
        inner += 1
    if type(value) is not Rigid or not isinstance(value.head, int) or value.head >= depth:
        return None
    levels = [variable_level(argument, inner, budget) for argument in value.arguments]
    return value.head if levels == list(range(depth, inner)) else None


def _may_reduce(head: Head | int) -> bool:
    """Whether a rigid spine could reduce once terms are put for its variables."""
    return isinstance(head, (int, Eliminator, Fixpoint))


class Opening:
    """A meta-variable seen under `count` more binders, one for each argument: their context, and the type there."""

    def __init__(self, meta: Meta, count: int, budget: Budget) -> None:
        self.meta = meta
        self.context = meta.context
        self.type = meta.type
        for _ in range(count):
            if meta.variety is Variety.ESSENCE:
                self.context = self.context.bind("x", None)
                continue
            product = self.type and whnf(self.type, budget)
            if type(product) is not Product:
                raise Stuck
            self.type = product.open(variable(self.context.depth), budget)
            self.context = self.context.bind(product.term.name, product.domain(budget))

    def solve(self, metas: MetaEnvironment, body: Term, mentions: dict[Meta, None], rule: str) -> None:
        """Solve the meta-variable by `body`, a term of the opened context."""
        for entry in reversed(self.context.entries(self.meta.context.depth)):
            domain = None
            if entry.type is not None:
                assert entry.parent is not None
                same = Renaming(metas, entry.parent.depth, entry.parent, entry.parent.depth, self.meta)
                same.mentions = mentions
                domain = same.quote(entry.type, entry.parent.depth)
            body = Lam(entry.name, domain, body)
        metas.assign(self.meta, body, tuple(mentions), rule)


class Renaming(Reader):
    """Reads values of a context of `source` variables back as terms of the context `target`.

    The levels below `prefix` stay, unless `target` defines them; `levels` maps others. A level in `ambiguous` (a set of
    bits) has several counterparts. `solving` must not occur. `mentions` collects the meta-variables of the result.
    """

    def __init__(self, metas: MetaEnvironment, source: int, target: Context, prefix: int, solving: Meta | None) -> None:
        super().__init__(metas.budget)
        self.metas = metas
        self.source = source
        self.target = target
        self.prefix = prefix
        self.solving = solving
        self.levels: dict[int, int] = {}
        self.ambiguous = 0
        self.position = Position.RIGID
        self.discardable = False  # whether this is an argument of a variable, or a part of a match that is stuck on one
        self.unfolded = False  # whether a definition had to be unfolded to get rid of something
        self.forcing = False  # whether to prune even where that may lose solutions
        self.mentions: dict[Meta, None] = {}

    def counterpart(self, level: int) -> int | None:
        if level < self.prefix and not self.target.defined >> level & 1:
            return level
        return self.levels.get(level)

    def variable(self, level: int, depth: int) -> Term:
        if level >= self.source:
            return Var(depth - level - 1)
        if self.ambiguous >> level & 1:
            raise Stuck
        found = self.counterpart(level)
        if found is None:
            raise Escape(level)
        return Var(self.target.depth + depth - self.source - found - 1)

    def _unchanged(self, head: Instance) -> int:
        """How many of the oldest entries of a suspended substitution need no renaming."""
        count = min(head.split()[0], self.prefix)
        moved = (self.target.defined | self.ambiguous) & ~head.meta.context.defined
        return min(count, (moved & -moved).bit_length() - 1) if moved else count

    def expose(self, value: Value) -> Value:
        """Force the head, but keep a solved meta-variable that is known to fit, so that its solution stays shared."""
        while type(value) is Lazy and value.head.silent:
            head = value.head
            if type(head) is Instance and (
                head.meta.solution is None
                or (
                    not value.arguments
                    and self._unchanged(head) == head.meta.context.depth
                    and self.solving not in self.metas.unsolved_in(head.meta)
                )
            ):
                break
            value = value.step(self.budget) or value
        return value

    def spine(self, value: Spine, depth: int) -> Term:
        if type(value) is Rigid and value.arguments and not self.discardable and _may_reduce(value.head):
            self.discardable = True
            try:
                return super().spine(value, depth)
            finally:
                self.discardable = False
        if type(value) is not Lazy or value.head.silent or not value.arguments or self.position is Position.FOLDED:
            return super().spine(value, depth)
        position = self.position
        try:
            self.position = Position.FOLDED
            return super().spine(value, depth)
        except (Stuck, Escape, Occurs):
            self.position = position
            unfolded = value.step(self.budget)
            if unfolded is not None:
                self.unfolded = True
                return self.quote(unfolded, depth)
            self.position = Position.FLEXIBLE
            try:
                return super().spine(value, depth)
            except (Escape, Occurs):
                raise Stuck from None
        finally:
            self.position = position

    def foreign(self, value: Spine, depth: int) -> Term:
        head = value.head
        if type(head) is not Instance:
            raise Stuck
        meta = head.meta
        if meta is self.solving:
            # `?x f ≟ s (f (?x (fun y => k)))` has a solution, since the inner occurrence puts a function for `f`.
            entries = (*head.split()[1], *value.arguments) if self.discardable else ()
            raise Stuck if None in [variable_level(entry, depth, self.budget) for entry in entries] else Occurs
        kept = self._unchanged(head)
        prefix, values = head.split()
        values = [*[variable(level) for level in range(kept, prefix)], *values, *value.arguments]
        position, defined = self.position, meta.context.defined
        terms: list[Term] = []
        doomed: set[int] = set()
        self.position = Position.FLEXIBLE if position is Position.RIGID else position
        try:
            for level, entry in enumerate(values, kept):
                if defined and defined >> level & 1:
                    terms.append(TYPE)
                elif self._escapes(entry, depth):
                    doomed.add(level)
                else:
                    try:
                        terms.append(self.quote(entry, depth))
                    except (Stuck, Escape, Occurs):
                        if not self.forcing:
                            raise Stuck from None
                        doomed.add(level)
        finally:
            self.position = position
        if doomed:
            if position is not Position.RIGID or (not self.forcing and self._may_discard(values, depth)):
                raise Stuck
            prune(self.metas, meta, len(value.arguments), doomed)
            return self.quote(value, depth)
        self.mentions[meta] = None
        count = meta.context.depth - kept
        skip = self.target.depth + depth - self.source - kept
        return application(MetaTerm(meta, skip, tuple(terms[:count])), tuple(terms[count:]))

    def _escapes(self, value: Value, depth: int) -> bool:
        """Whether any use of `value` would show a variable that the target lacks."""
        if type(value) is not Rigid:
            value = force(value, self.budget)
            if type(value) is Function:
                level = variable_level(value, depth, self.budget)
                return level is not None and self._escapes(variable(level), depth)
            if type(value) is not Rigid:
                return False
        head = value.head
        if isinstance(head, int) and head < self.source and self.counterpart(head) is None:
            return True
        for argument in value.arguments:  # noqa: SIM110 (a generator would recurse through the C stack)
            if self._escapes(argument, depth):
                return True
        return False

    def _may_discard(self, values: list[Value], depth: int) -> bool:
        """Whether one entry is a function that a solution could use to throw another away."""
        budget = self.budget
        return any(
            type(value) is not Rigid
            and type(force(value, budget)) is Function
            and variable_level(value, depth, budget) is None
            for value in values
        )


def prune(metas: MetaEnvironment, meta: Meta, arguments: int, doomed: set[int]) -> None:
    """Solve `meta` by a new meta-variable that does without the `doomed` levels of its opened context."""
    opening = Opening(meta, arguments, metas.budget)
    own = opening.context
    first = min(doomed)
    context = own.prefix(first)
    levels: dict[int, int] = {}

    def strengthen(type_: Value | None, depth: int) -> Value | None:
        if type_ is None or meta.variety is Variety.ESSENCE:
            return None
        renaming = Renaming(metas, depth, context, first, meta)
        renaming.levels = levels
        return renaming.quote(type_, depth).evaluate(context.env, metas.budget)

    try:
        for level, entry in enumerate(own.entries(first), first):
            if level not in doomed and not own.defined >> level & 1:
                try:
                    type_ = strengthen(entry.type, level)
                except Escape:  # Its type needs a variable that goes, so it goes too.
                    continue
                levels[level] = context.depth
                context = context.bind(entry.name, type_)
        smaller = metas.create(meta.variety, context, strengthen(opening.type, own.depth), meta.place)
        smaller.generation = meta.generation
        body = MetaTerm(smaller, own.depth - first, tuple([Var(own.depth - 1 - level) for level in levels]))
        opening.solve(metas, body, {smaller: None}, "Prune")
    except (Escape, Occurs):
        raise Stuck from None

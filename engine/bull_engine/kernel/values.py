"""Values: terms evaluated to weak head form, with closures for binders and de Bruijn levels for variables.

Evaluation performs β and ζ only. Everything else that may reduce (a definition, a projection, a match) becomes a
`Lazy` spine, which keeps the form the user wrote and unfolds on demand.
"""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from .environment import CHUNK, Env, extend

if TYPE_CHECKING:
    from .budget import Budget
    from .terms import Lam, Pi


class Value:
    __slots__ = ()

    def apply(self, arguments: tuple[Value, ...], budget: Budget) -> Value:
        """Only an essence, or an ill-typed term, applies a sort or a product. The result is stuck."""
        return Rigid(MISAPPLIED, (self, *arguments))


class Head:
    """What a spine starts with, unless that is a variable."""

    __slots__ = ()

    rank = 0  # of two lazy spines, conversion unfolds the one of higher rank first
    silent = False  # whether unfolding hides no name of the user's, so that it is always done on reading back

    def unfold(self, arguments: tuple[Value, ...], budget: Budget) -> Value | None:
        """One reduction of this head on its arguments; a `Rigid` if none can ever happen; None if none can yet."""
        return None


MISAPPLIED = Head()  # Its first argument is what was applied to the others.


class Spine(Value):
    """A head and its arguments. An integer head is the level of a variable."""

    __slots__ = ("arguments", "head")

    head: Head | int
    arguments: tuple[Value, ...]

    def _longer(self, arguments: tuple[Value, ...], budget: Budget) -> tuple[Value, ...]:
        arguments = self.arguments + arguments
        budget.fuel -= len(arguments) >> 4  # The spine of a diverging essence may grow without end.
        return arguments


class Rigid(Spine):
    """A spine whose head never reduces."""

    __slots__ = ()

    def __init__(self, head: Head | int, arguments: tuple[Value, ...]) -> None:
        self.head = head
        self.arguments = arguments

    def apply(self, arguments: tuple[Value, ...], budget: Budget) -> Value:
        return Rigid(self.head, self._longer(arguments, budget))


class Lazy(Spine):
    """A spine that may reduce, glued to its unfolding once that is known."""

    __slots__ = ("unfolded",)

    head: Head

    def __init__(self, head: Head, arguments: tuple[Value, ...]) -> None:
        self.head = head
        self.arguments = arguments
        self.unfolded: Value | None = None

    def apply(self, arguments: tuple[Value, ...], budget: Budget) -> Value:
        return Lazy(self.head, self._longer(arguments, budget))

    def step(self, budget: Budget) -> Value | None:
        """The unfolding, or None while the head is blocked."""
        result = self.unfolded
        if result is None:
            result = self.head.unfold(self.arguments, budget)
            if result is not None:
                self.remember(result, budget)
        return result

    def remember(self, unfolding: Value, budget: Budget) -> None:
        self.unfolded = unfolding
        if budget.journal is not None:
            budget.journal.append(self)


class Closure(Value):
    """A binder, with the values of its free variables."""

    __slots__ = ("env", "term")

    term: Lam | Pi
    env: Env

    def open(self, argument: Value, budget: Budget) -> Value:
        return self.term.body.evaluate(extend(self.env, argument), budget)

    def domain(self, budget: Budget) -> Value | None:
        """The type of the bound variable; the λ of an essence has none."""
        domain = self.term.domain
        return None if domain is None else domain.evaluate(self.env, budget)


class Product(Closure):
    __slots__ = ()

    term: Pi

    def __init__(self, term: Pi, env: Env) -> None:
        self.term = term
        self.env = env

    def domain(self, budget: Budget) -> Value:
        return self.term.domain.evaluate(self.env, budget)


class Function(Closure, Head):
    """A λ. It is also the head of a β-redex that has been put off."""

    __slots__ = ()

    term: Lam
    rank = 1 << 60
    silent = True

    def __init__(self, term: Lam, env: Env) -> None:
        self.term = term
        self.env = env

    def apply(self, arguments: tuple[Value, ...], budget: Budget) -> Value:
        if self.term.domain is None:  # An essence may diverge, so it is reduced by need.
            return Lazy(self, arguments)
        return self.unfold(arguments, budget)

    def unfold(self, arguments: tuple[Value, ...], budget: Budget) -> Value:
        env = self.env
        term = binder = self.term
        for taken, argument in enumerate(arguments):
            if term.__class__ is not binder.__class__:
                return term.evaluate(env, budget).apply(arguments[taken:], budget)
            env = (argument,) + env if len(env) <= CHUNK else (argument, env)  # noqa: RUF005 (`extend`, inlined)
            term = term.body  # type: ignore[assignment]
        return term.evaluate(env, budget)


@cache
def variable(level: int) -> Rigid:
    """The variable of this level. Sharing them lets most comparisons end at `is`."""
    return Rigid(level, ())


def suspend(function: Value, arguments: tuple[Value, ...], budget: Budget) -> Value:
    """Apply without computing."""
    return Lazy(function, arguments) if isinstance(function, Function) else function.apply(arguments, budget)


def whnf(value: Value, budget: Budget) -> Value:
    """Unfold the head as far as it goes."""
    if type(value) is not Lazy:
        return value
    first = value = force(value, budget) if value.head.silent else value
    while type(value) is Lazy:
        following = value.unfolded or value.head.unfold(value.arguments, budget)
        if following is None:
            break
        value = following
    if value is not first and type(first) is Lazy:
        first.remember(value, budget)
    return value


def force(value: Value, budget: Budget) -> Value:
    """Unfold the head as far as it goes without losing a name."""
    passed = []
    while type(value) is Lazy and value.head.silent:
        following = value.unfolded or value.head.unfold(value.arguments, budget)
        if following is None:
            break
        passed.append(value)
        value = following
    for each in passed:
        if each.unfolded is not value:
            each.remember(value, budget)
    return value

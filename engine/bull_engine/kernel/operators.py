"""The constructs beyond the λΠ-calculus, and their ι-reductions.

Each is the head of a spine, so conversion and unification need no case for any of them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .signature import Inductive, constructed
from .terms import OMITTED
from .values import Function, Head, Lazy, Rigid, Value, whnf

if TYPE_CHECKING:
    from .budget import Budget


class Operator(Head):
    """A construct that never reduces. `binders` gives, for each part, the number of variables it binds."""

    __slots__ = ("binders", "name")

    def __init__(self, name: str, *binders: int) -> None:
        self.name = name
        self.binders = binders

    def build(self, parts: tuple[Value, ...]) -> Value:
        return Rigid(self, parts)

    def parts_of(self, value: Value) -> tuple[Value, ...] | None:
        """The parts of `value`, if it is exactly this construct."""
        if type(value) is Rigid and value.head is self and len(value.arguments) == len(self.binders):
            return value.arguments
        return None


INTER = Operator("&", 0, 0)
UNION = Operator("|", 0, 0)
PAIR = Operator("pair", 0, 0)
INJ_L = Operator("inj_l", 0, 0)  # the other side's type, the term
INJ_R = Operator("inj_r", 0, 0)
COE = Operator("coe", 0, 0)  # the target, the term


class Eliminator(Operator):
    """A construct that reduces when its first part, the subject, has the right form."""

    __slots__ = ()

    rank = 1 << 50

    def build(self, parts: tuple[Value, ...]) -> Value:
        return Lazy(self, parts)

    def unfold(self, arguments: tuple[Value, ...], budget: Budget) -> Value | None:
        subject = whnf(arguments[0], budget)
        result = self.reduce(subject, arguments, budget)
        if result is None:
            return Rigid(self, arguments) if type(subject) is Rigid else None
        rest = arguments[len(self.binders) :]
        return result.apply(rest, budget) if rest else result

    def reduce(self, subject: Value, parts: tuple[Value, ...], budget: Budget) -> Value | None:
        raise NotImplementedError


class Projection(Eliminator):
    __slots__ = ("side",)

    def __init__(self, name: str, side: int) -> None:
        super().__init__(name, 0)
        self.side = side

    def reduce(self, subject: Value, parts: tuple[Value, ...], budget: Budget) -> Value | None:
        pair = PAIR.parts_of(subject)
        return None if pair is None else pair[self.side]


class StrongSum(Eliminator):
    """`smatch`: the subject, the motive `fun x => T`, and the two branches `fun x : A => t`."""

    __slots__ = ()

    def reduce(self, subject: Value, parts: tuple[Value, ...], budget: Budget) -> Value | None:
        for injection, branch in ((INJ_L, parts[2]), (INJ_R, parts[3])):
            if found := injection.parts_of(subject):
                return branch.apply(found[1:], budget)
        return None


class RelevantApplication(Eliminator):
    """A relevant function and its argument."""

    __slots__ = ()

    def reduce(self, subject: Value, parts: tuple[Value, ...], budget: Budget) -> Value | None:
        return subject.open(parts[1], budget) if type(subject) is Function else None


PROJ_L = Projection("proj_l", 0)
PROJ_R = Projection("proj_r", 1)
SMATCH = StrongSum("smatch", 0, 1, 1, 1)
RELEVANT = RelevantApplication("relevant application", 0, 0)


class Matcher(Eliminator):
    """`match` on one inductive family.

    The parts are the subject; the motive `fun indices x => T`, which an essence lacks; and a branch `fun fields => t`
    or `OMITTED` for each constructor, in the order of declaration.
    """

    __slots__ = ("family", "first_branch")

    def __init__(self, family: Inductive, motive: tuple[int, ...]) -> None:
        super().__init__("match", 0, *motive, *(constructor.fields for constructor in family.constructors))
        self.family = family
        self.first_branch = 1 + len(motive)

    def reduce(self, subject: Value, parts: tuple[Value, ...], budget: Budget) -> Value | None:
        found = constructed(subject, budget)
        if found is None or found[0].family is not self.family:
            return None
        branch, fields = parts[self.first_branch + found[0].position], found[1][self.family.parameters :]
        return None if branch is OMITTED else branch.apply(fields, budget) if fields else branch

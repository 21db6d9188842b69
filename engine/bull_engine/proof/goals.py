"""A goal is an unsolved meta-variable. This module says which of its variables the user sees, and by what names."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.signature import Inductive
from ..kernel.terms import TYPE, Const, Term
from ..kernel.traversal import free_variables, subterms
from ..kernel.values import Rigid, Value, whnf
from ..refine.context import Context
from ..refine.metas import Meta
from ..refine.zonk import Zonker
from ..syntax.naming import distinct


class Goal(NamedTuple):
    """A context never shrinks, so a variable that a tactic has used up stays in it, and is `hidden`."""

    meta: Meta
    hidden: frozenset[Context] = frozenset()

    @property
    def context(self) -> Context:
        return self.meta.context

    @property
    def type(self) -> Value:
        return self.meta.type or TYPE

    def hypotheses(self) -> dict[str, Context]:
        """The visible variables by name, oldest first. Each is given as the context that it ends."""
        entries = self.context.entries()
        names = distinct([entry.name for entry in entries])
        return {name: entry for name, entry in zip(names, entries, strict=True) if entry not in self.hidden}


def type_of(entry: Context) -> Value:
    assert entry.type is not None
    return entry.type


def levels_in(term: Term, depth: int) -> set[int]:
    """The levels of the free variables of a term."""
    free = free_variables(term)
    return {depth - 1 - index for index in range(free.bit_length()) if free >> index & 1}


def holes_in(metas: Iterable[Meta], budget: Budget, since: int = 0) -> set[Meta]:
    """The unsolved meta-variables in the types of `metas`, and in those of their variables from level `since` on."""
    zonker = Zonker(budget)
    for meta in metas:
        for type_ in (meta.type or TYPE, *map(type_of, meta.context.entries(since))):
            zonker.quote(type_, meta.context.depth)
    return set(zonker.unsolved)


class Namer:
    """Makes up names as Coq does, clear of a goal's hypotheses and of the constants in its type."""

    def __init__(self, goal: Goal, budget: Budget, reserved: Iterable[str] = ()) -> None:
        self._budget = budget
        stated = Zonker(budget).quote(goal.type, goal.context.depth)
        self._taken = {*goal.hypotheses(), *reserved, *[t.entry.name for t in subterms(stated) if type(t) is Const]}

    def fresh(self, name: str) -> str:
        base, number = name.rstrip("0123456789") or name, 0
        while name in self._taken:
            name, number = f"{base}{number}", number + 1
        self._taken.add(name)
        return name

    def for_binder(self, name: str, type_: Value) -> str:
        """The binder's own name; else the initial of a type of data, as `n` for `nat`; else `H`."""
        if name == "_":
            type_ = whnf(type_, self._budget)
            family = type_.head if type(type_) is Rigid and not type_.arguments else None
            is_data = isinstance(family, Inductive) and len(family.constructors) > 1 and family.name[0].isalpha()
            name = family.name[0].lower() if isinstance(family, Inductive) and is_data else "H"
        return self.fresh(name)

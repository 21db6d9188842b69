"""Goals that must all get one essence, as `auto` sees them: the *lanes* of one task."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.signature import Global
from ..kernel.terms import TYPE, Term
from ..kernel.traversal import free_variables
from ..kernel.values import Value
from ..refine.context import Context
from ..refine.metas import Meta
from ..refine.zonk import Zonker
from .goals import Goal, type_of

Head = int | Global  # the number of a variable of the shared essence, or a constant


class Known(NamedTuple):
    """What a variable of the shared essence is in one lane: the variable of `level`, or else the term `value`."""

    level: int | None
    value: Value
    type: Value


class Lane(NamedTuple):
    meta: Meta
    known: tuple[Known, ...]

    @property
    def type(self) -> Value:
        return self.meta.type or TYPE

    def at(self, meta: Meta) -> Lane:
        return self._replace(meta=meta)

    def under(self, meta: Meta) -> Lane:
        """For a goal with one more variable."""
        return Lane(meta, (*self.known, _variable(meta.context)))


def _variable(entry: Context) -> Known:
    return Known(entry.depth - 1, entry.env[0], type_of(entry))


def lane_of(goal: Goal) -> Lane:
    return Lane(goal.meta, tuple(map(_variable, goal.hypotheses().values())))


class Fingerprints:
    """Tells when two tasks pose the same problem."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._numbers: dict[object, int] = {}
        self._types: dict[tuple[Value, int], tuple[int, bool]] = {}

    def of(self, lanes: Sequence[Lane]) -> object | None:
        """None if a goal has holes. Unless a type depends on them, hypotheses count as a set of types."""
        rows = []
        for lane in lanes:
            depth = lane.meta.context.depth
            rows.append([self._type(type_, depth) for type_ in (lane.type, *[known.type for known in lane.known])])
            if None in rows[-1]:
                return None
        goals, *hypotheses = zip(*rows, strict=True)
        is_dependent = any(found and found[1] for row in rows for found in row)
        return goals, tuple(hypotheses) if is_dependent else frozenset(hypotheses)

    def _type(self, type_: Value, depth: int) -> tuple[int, bool] | None:
        """A number for the type, and whether it has free variables. It is not kept if it rests on Φ."""
        if (type_, depth) in self._types:
            return self._types[type_, depth]
        zonker = _Watcher(self._budget)
        term = zonker.quote(type_, depth)
        if zonker.unsolved:
            return None
        found = self._number(term, {}), bool(free_variables(term))
        if not zonker.met_hole:
            self._types[type_, depth] = found
        return found

    def _number(self, term: Term, done: dict[Term, int]) -> int:
        if term not in done:
            key = type(term), term.label(), *[self._number(child, done) for child, _ in term.children()]
            done[term] = self._numbers.setdefault(key, len(self._numbers))
        return done[term]


class _Watcher(Zonker):
    met_hole = False

    def expose(self, value: Value) -> Value:
        exposed = super().expose(value)
        self.met_hole |= exposed is not value
        return exposed

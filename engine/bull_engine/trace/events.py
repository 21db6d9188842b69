"""What a listener is told.

An event holds its terms as values, with the time on Φ's clock. Values never change and each meta-variable keeps its
history, so the terms are read back only when someone looks, and still show what was known at that moment.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from enum import StrEnum
from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.terms import Term
from ..kernel.values import Value
from ..problems import Shown
from ..refine.context import Context
from ..refine.metas import Meta
from ..refine.zonk import Zonker
from ..syntax.sentences import Sentence, Span
from ..syntax.surface import Node


class EventKind(StrEnum):
    INFER = "infer"
    FORCE = "force"
    CHECK = "check"
    ESSENCE_INFER = "essence-infer"
    ESSENCE_CHECK = "essence-check"
    ESSENCE_COMPARE = "essence-compare"
    UNIFY = "unify"
    SUBTYPE = "subtype"
    WAKE = "wake"
    GUESS = "guess"
    KERNEL = "kernel"
    LEAVE = "leave"  # ends the event that is its parent, which is of one of the kinds above
    META_CREATED = "meta-created"
    META_SOLVED = "meta-solved"
    META_PRUNED = "meta-pruned"
    POSTPONE = "postpone"
    ROLLBACK = "rollback"


class Event(NamedTuple):
    id: int
    parent: int | None
    kind: EventKind
    rule: str
    outcome: str | None  # of a LEAVE: solved, failed or stuck
    sentence: Sentence
    place: Node | None
    context: Context
    subjects: Mapping[str, Term | Value]
    time: int
    meta: Meta | None

    @property
    def span(self) -> Span | None:
        return self.sentence.span(self.place.start, self.place.end) if self.place else None

    def shown(self, role: str, time: int | None = None) -> Shown:
        """One of the subjects, as it was at this event or at another time."""
        return Zonker(Budget(), self.time if time is None else time).show(self.subjects[role], self.context)


Listener = Callable[[Event], None]

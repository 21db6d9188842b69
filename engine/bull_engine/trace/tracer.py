"""Numbers events, nests them, and hands them to the listener."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from ..kernel.terms import Term
from ..kernel.values import Value
from ..refine.context import Context
from ..refine.metas import Meta, MetaEnvironment
from ..syntax.sentences import Sentence
from ..syntax.surface import Node
from .events import Event, EventKind, Listener

Subjects = dict[str, Term | Value]


class Tracer:
    """The events of one sentence."""

    def __init__(self, listener: Listener, sentence: Sentence) -> None:
        self.listener = listener
        self.sentence = sentence
        self.metas: MetaEnvironment | None = None
        self._count = 0
        self._open: list[Event] = []

    def note(
        self,
        kind: EventKind,
        rule: str,
        place: Node | None,
        context: Context,
        subjects: Subjects,
        meta: Meta | None = None,
        outcome: str | None = None,
    ) -> Event:
        self._count += 1
        parent = self._open[-1].id if self._open else None
        time = self.metas.clock if self.metas else 0
        event = Event(self._count, parent, kind, rule, outcome, self.sentence, place, context, subjects, time, meta)
        self.listener(event)
        return event

    @contextmanager
    def judgment(
        self, kind: EventKind, rule: str, place: Node | None, context: Context, subjects: Subjects
    ) -> Iterator[Subjects]:
        """Report entering and leaving a block, which puts its results in the dictionary it is given."""
        self._open.append(self.note(kind, rule, place, context, subjects))
        waiting = max(self.metas.constraints, default=0) if self.metas else 0
        results: Subjects = {}
        outcome = "failed"
        try:
            yield results
            outcome = "stuck" if self.metas and max(self.metas.constraints, default=0) > waiting else "solved"
        finally:
            self.note(EventKind.LEAVE, rule, place, context, results, outcome=outcome)
            self._open.pop()

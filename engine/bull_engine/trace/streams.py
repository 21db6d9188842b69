"""Handing events to subscribers so that none of them can harm the checker."""

from __future__ import annotations

import threading
from collections.abc import AsyncIterator, Callable, Iterable, Iterator
from types import TracebackType

from ..kernel.errors import Interrupted
from .events import Event
from .records import EventKind

Kinds = Iterable[EventKind | str] | None


def kind_set(kinds: Kinds) -> frozenset[EventKind]:
    """Raises `ValueError` for a word that names no kind."""
    if kinds is None:
        return frozenset(EventKind)
    return frozenset(map(EventKind, [kinds] if isinstance(kinds, str) else kinds))


class Subscription:
    """A callback's place among a session's subscribers.

    A callback that raises is dropped, and the command goes on. The exception is kept as `error`, and raised on leaving
    a `with` block, which also cancels the subscription.
    """

    def __init__(self, callback: Callable[[Event], object], kinds: Kinds) -> None:
        self._callback = callback
        self._kinds = kind_set(kinds)
        self._error: Exception | None = None

    @property
    def active(self) -> bool:
        return bool(self._kinds)

    @property
    def error(self) -> Exception | None:
        return self._error

    def cancel(self) -> None:
        """Hear no more. It may be called at any time, even by the callback."""
        self._kinds = frozenset()

    def __enter__(self) -> Subscription:
        return self

    def __exit__(self, _: object, raised: BaseException | None, traceback: TracebackType | None) -> None:
        self.cancel()
        if raised is None and self._error is not None:
            raise self._error


def deliver(event: Event, subscriptions: Iterable[Subscription]) -> None:
    for subscription in subscriptions:
        if event.kind in subscription._kinds:
            try:
                subscription._callback(event)
            except Exception as error:
                subscription.cancel()
                subscription._error = error


class Channel:
    """Carries events from a checking thread to one reader. The checker waits while `size` events are unread."""

    def __init__(self, size: int, work: Callable[[Channel], None]) -> None:
        self.closed = False
        self._size = size
        self._events: list[Event] = []
        self._asking = self._done = False
        self._fault: BaseException | None = None
        self._changed = threading.Condition()
        self._thread = threading.Thread(target=self._run, args=(work,), name="bull-events", daemon=True)

    def _run(self, work: Callable[[Channel], None]) -> None:
        try:
            work(self)
        except BaseException as fault:
            self._fault = fault
        with self._changed:
            self._done = True
            self._changed.notify_all()

    @property
    def is_checker(self) -> bool:
        """Whether this is the checking thread."""
        return threading.current_thread() is self._thread

    def put(self, event: Event) -> None:
        with self._changed:
            while len(self._events) >= self._size and not self.closed:
                self._changed.wait()
            if not self.closed:
                self._events.append(event)
                if self._asking:
                    self._asking = False
                    self._changed.notify_all()

    def drain(self) -> None:
        """Wait until the reader has had every event and asks for more. Raises `Interrupted` if it leaves instead."""
        with self._changed:
            self._changed.wait_for(lambda: self.closed or self._asking)
            if self.closed:
                raise Interrupted

    def take(self) -> list[Event]:
        """The events that are ready, once there is one; none at the end."""
        with self._changed:
            if self._thread.ident is None and not self.closed:
                self._thread.start()
            self._asking = not self._events
            self._changed.notify_all()
            self._changed.wait_for(lambda: self._events or self._done or self.closed)
            events, self._events = self._events, []
            self._changed.notify_all()
        if self.closed and not (self._done and self._fault is None and self._thread.ident):
            raise Interrupted
        if not events and self._fault is not None:
            raise self._fault
        return events

    def close(self) -> None:
        """Stop the checker, and wait for it."""
        with self._changed:
            self.closed = True
            self._events = []
            self._changed.notify_all()
        if self._thread.ident is not None and not self.is_checker:
            self._thread.join()


def read(channel: Channel) -> Iterator[Event]:
    try:
        while events := channel.take():
            yield from events
    finally:
        channel.close()


async def read_async(channel: Channel) -> AsyncIterator[Event]:
    import asyncio

    try:
        while events := await asyncio.to_thread(channel.take):
            for event in events:
                yield event
    finally:
        channel.close()

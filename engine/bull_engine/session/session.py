"""The library's front door."""

from __future__ import annotations

import os
import threading
import unicodedata
from collections.abc import AsyncIterator, Callable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..kernel.budget import DEFAULT_STEPS, Budget
from ..kernel.errors import Interrupted
from ..kernel.essence import Eraser
from ..kernel.terms import Term
from ..problems import Shown
from ..syntax.decoding import read_text, unify_newlines
from ..syntax.printer import Style
from ..syntax.sentences import sentences
from ..trace import streams
from ..trace.events import Event, Numbering
from ..trace.records import Listener, Record
from ..trace.streams import Channel, Kinds, Subscription
from . import messages
from .results import Result, reported
from .runner import execute
from .state import Options, State

if TYPE_CHECKING:
    from .steps import Step


@dataclass(frozen=True, slots=True)
class Declaration:
    """An entry of the signature. `keyword` is `Axiom`, `Definition`, `Fixpoint`, `Inductive` or `Constructor`."""

    name: str
    keyword: str
    type: str
    body: str | None
    essence: str | None
    admitted: bool
    uses: tuple[str, ...]


class Snapshot:
    """A session as it was. It can only be given to `Session.restore`."""

    __slots__ = ("_state",)

    def __init__(self, state: State) -> None:
        self._state = state


class Session:
    """A signature that grows as commands are run. Sessions share nothing, and each does one thing at a time."""

    def __init__(self, *, budget: int = DEFAULT_STEPS) -> None:
        """`budget` is the number of steps allowed to one normal form or one comparison of essences."""
        if budget < 1:
            raise ValueError("the budget must be positive")
        self._budget = budget
        self._state = State()
        self._subscriptions: list[Subscription] = []
        self._numbering = Numbering()
        self._channel: Channel | None = None
        self._running = threading.Lock()
        self._stopping = False

    # Running commands

    def run(self, text: str, file: str = "<input>", *, partial: bool = False) -> list[Result]:
        """Run every command of `text`, going on after errors. `Load` looks beside `file`.

        A text that ends inside a proof is refused, unless it is `partial`: the next text then goes on with the proof.
        """
        return list(self.stream(text, file, partial=partial))

    def run_file(self, path: str | os.PathLike[str]) -> list[Result]:
        """`run` on a file. Raises `UnreadableFile`."""
        return self.run(read_text(path)[0], os.fspath(path))

    def stream(self, text: str, file: str = "<input>", *, partial: bool = False) -> Iterator[Result]:
        """Like `run`, but each command is run only when its result is asked for."""
        self._begin()
        return self._results(text, file, partial, None)

    def interrupt(self) -> None:
        """From another thread or a callback: make the running command raise `Interrupted`. It then changes nothing."""
        self._stopping = True

    def _begin(self) -> None:
        self._take_over()
        self._stopping = False

    def _take_over(self) -> None:
        """End the stream of events that is under way, if there is one."""
        if self._channel is not None and not self._channel.is_checker:
            self._channel.close()
            self._channel = None
        if self._running.locked():
            raise RuntimeError("the session is in the middle of a command")

    def _results(self, text: str, file: str, partial: bool, channel: Channel | None) -> Iterator[Result]:
        def should_stop() -> bool:
            return self._stopping or (channel is not None and channel.closed)

        for sentence in sentences(unify_newlines(text)):
            self._take_over()
            with self._running:
                listener = self._listener()
                outcome = execute(self._state, sentence, file, Options(self._budget, should_stop, listener))
                if channel is not None:
                    channel.drain()
                if should_stop():
                    raise Interrupted
                self._state = outcome.after
            if listener is None:
                sentence.release()
            for each in reported(outcome):
                yield Result(each, self._budget)
            if outcome.quits:
                break
        if self._state.proof is not None and not partial:
            from .proving import unfinished

            outcome = unfinished(self._state, file)
            self._state = outcome.after._replace(proof=None)
            yield Result(outcome, self._budget)

    # Looking at the signature

    @property
    def names(self) -> list[str]:
        """The declared names, oldest first."""
        return [entry.name for entry in self._state.signature]

    def lookup(self, name: str) -> Declaration | None:
        """The declaration of a name, or None."""
        entry = self._state.signature.get(unicodedata.normalize("NFC", name))
        if entry is None:
            return None

        def text(term: Term) -> str:
            return messages.text_of(Shown(term), Style(limit=messages.result_limit(self._budget)))

        body, essence = (text(entry.body), text(Eraser(Budget()).erase(entry.body))) if entry.body else (None, None)
        uses = tuple(used.name for used in entry.uses)
        return Declaration(entry.name, entry.keyword, text(entry.type), body, essence, entry.admitted, uses)

    def steps(self, term: str, *, strategy: str = "applicative", essence: bool = False) -> Iterator[Step]:
        """The reduction of `term`, or of its essence, made a step at a time. Raises `TermRefused`."""
        from .steps import steps_of

        self._begin()
        return steps_of(self._state, term, strategy, essence, Options(self._budget, lambda: self._stopping))

    def snapshot(self) -> Snapshot:
        """The signature, the loaded files and any open proof, in constant time."""
        return Snapshot(self._state)

    def restore(self, snapshot: Snapshot) -> None:
        """Go back, or forward, to a snapshot of this session or of another."""
        self._take_over()
        self._state = snapshot._state

    # Events

    def subscribe(self, callback: Callable[[Event], object], kinds: Kinds = None) -> Subscription:
        """From the next command on, call `callback` with each event of these kinds. The checker waits for it."""
        subscription = Subscription(callback, kinds)
        self._subscriptions = [each for each in (*self._subscriptions, subscription) if each.active]
        return subscription

    def events(self, text: str, file: str = "<input>", *, kinds: Kinds = None, buffer: int = 256) -> Iterator[Event]:
        """Run `text` as its events are read, at most `buffer` of them ahead of the last batch read.

        A command takes effect when the reader asks for an event past its last. To stop reading is to interrupt it.
        """
        return streams.read(self._open(text, file, kinds, buffer))

    def async_events(
        self, text: str, file: str = "<input>", *, kinds: Kinds = None, buffer: int = 256
    ) -> AsyncIterator[Event]:
        """`events` for asyncio. The checking is done off the event loop."""
        return streams.read_async(self._open(text, file, kinds, buffer))

    def _open(self, text: str, file: str, kinds: Kinds, buffer: int) -> Channel:
        wanted = streams.kind_set(kinds)
        if buffer < 1:
            raise ValueError("the buffer must hold at least one event")

        def work(channel: Channel) -> None:
            with self.subscribe(channel.put, wanted):
                for _ in self._results(text, file, False, channel):
                    pass

        self._begin()
        self._channel = Channel(buffer, work)
        return self._channel

    def _listener(self) -> Listener | None:
        subscriptions = [each for each in self._subscriptions if each.active]

        def tell(record: Record) -> None:
            streams.deliver(self._numbering.event(record), subscriptions)

        return tell if subscriptions else None

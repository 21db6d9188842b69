"""The library's front door."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from ..kernel.budget import DEFAULT_STEPS
from ..syntax.decoding import read_text, unify_newlines
from .results import Result, reported
from .runner import run_text
from .state import Options, State

if TYPE_CHECKING:
    from ..trace.events import Event, Listener


class Session:
    """A signature that grows as commands are run. Sessions share nothing, and each belongs to one thread at a time."""

    def __init__(self, *, budget: int = DEFAULT_STEPS) -> None:
        """`budget` is the number of steps allowed to one normal form or one comparison of essences."""
        self._budget = budget
        self._state = State()
        self._listeners: list[Listener] = []
        self._stopping = False

    @property
    def names(self) -> list[str]:
        """The declared names, oldest first."""
        return [entry.name for entry in self._state.signature]

    def run(self, text: str, file: str = "<input>") -> list[Result]:
        """Run every command of `text`, going on after errors. `Load` looks beside `file`."""
        return list(self.stream(text, file))

    def run_file(self, path: str | os.PathLike[str]) -> list[Result]:
        """`run` on a file. Raises `UnreadableFile`."""
        return self.run(read_text(path)[0], os.fspath(path))

    def stream(self, text: str, file: str = "<input>") -> Iterator[Result]:
        """Like `run`, but each command is run only when its result is asked for."""
        self._stopping = False
        listeners = self._listeners

        def tell(event: Event) -> None:
            for listener in listeners:
                listener(event)

        options = Options(self._budget, lambda: self._stopping, tell if listeners else None)
        for outcome in run_text(self._state, unify_newlines(text), file, options):
            self._state = outcome.after
            for each in reported(outcome):
                yield Result(each, self._budget)

    def subscribe(self, listener: Listener) -> Callable[[], None]:
        """Call `listener` with each event from now on, until the returned function is called."""
        self._listeners.append(listener)
        return lambda: self._listeners.remove(listener)

    def interrupt(self) -> None:
        """From another thread: make the running command raise `Interrupted`. It then changes nothing."""
        self._stopping = True

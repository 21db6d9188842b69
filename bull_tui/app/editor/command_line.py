"""A line for running one command without touching the file."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar

from textual.binding import BindingType

from bull_tui.app.config.keys import bind
from bull_tui.app.widgets.field import Field


class CommandLine(Field):
    BINDINGS: ClassVar[list[BindingType]] = [
        bind("command_line.run", "enter", "Run the command", footer="Run"),
        bind("command_line.earlier", "up", "Recall an earlier command", footer="Earlier", action="recall(-1)"),
        bind("command_line.later", "down", "Recall a later command", action="recall(1)"),
        bind("command_line.close", "escape", "Close the command line", footer="Close"),
    ]

    def __init__(self, run: Callable[[str], None], close: Callable[[], None]) -> None:
        super().__init__("Run", placeholder="a command such as Check, Compute or Search, at the cursor")
        self.display = False
        self._run, self._close = run, close
        self._history: list[str] = []
        self._recalled = 0

    def action_run(self) -> None:
        if command := self.value.strip():
            self._history = [*(earlier for earlier in self._history if earlier != command), command]
            self._recalled, self.value = len(self._history), ""
            self._run(command)

    def action_recall(self, by: int) -> None:
        self._recalled = min(max(self._recalled + by, 0), len(self._history))
        self.value = [*self._history, ""][self._recalled]

    def action_close(self) -> None:
        self._close()

"""The app: it puts the workbench on the screen, and sees keys through to their actions."""

from __future__ import annotations

import asyncio
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from textual import events
from textual.screen import Screen
from textual.widgets import Input

from bull_engine import DEFAULT_STEPS
from bull_tui.app.config.settings import Folders
from bull_tui.app.files.open_file import OpenFile
from bull_tui.app.files.recovery import Recovery
from bull_tui.app.host import Host
from bull_tui.app.widgets.dialogs import Question
from bull_tui.app.widgets.text_box import TextBox
from bull_tui.app.workbench.screen import Workbench

if TYPE_CHECKING:
    from textual.notifications import SeverityLevel

_LONGEST_HOLD = 1.0  # seconds


class BullApp(Host, inherit_bindings=False):
    TITLE = "Bull"
    CSS_PATH = "style.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(
        self, files: list[OpenFile], folders: Folders, *, ascii_only: bool = False, budget: int = DEFAULT_STEPS
    ) -> None:
        super().__init__(folders, ascii_only, budget)
        self.recovery = Recovery(folders.state / "recovery", self._warn_from_thread)
        self.workbench = Workbench(self, self.recovery, files)

    def get_default_screen(self) -> Screen[Any]:
        return self.workbench

    def on_unmount(self) -> None:
        self.jobs.interrupt()
        self.recovery.close()

    async def action_quit(self) -> None:
        self.workbench.action_quit()

    def notify(
        self,
        message: str,
        *,
        title: str = "",
        severity: SeverityLevel = "information",
        timeout: float | None = None,
        markup: bool = False,
    ) -> None:
        """Show a sentence on the bottom line, as plain text."""
        self.workbench.notice.say(f"{title}: {message}" if title else message, severity)

    def _warn_from_thread(self, message: str) -> None:
        self.call_later(self.notify, message, severity="error")

    async def on_event(self, event: events.Event) -> None:
        handled = False
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded:
            handled = True  # even if it ends in a fault
            with self.surviving():
                handled = await self._act_on(event)
        if not handled:
            await super().on_event(event)

    async def _act_on(self, event: events.Key | events.Paste) -> bool:
        """Handle a key to the end before the next is read.

        Textual queues typing at the widget but runs bindings at the app, so keys that arrive in one packet, as they do
        over SSH, would overtake each other.
        """
        self.jobs.give_way()
        if held := self._held:
            self._held = None
            with suppress(TimeoutError):
                await asyncio.wait_for(held.wait(), _LONGEST_HOLD)
        if self._opening:
            opening, self._opening = self._opening, None
            await opening
        self.app_focus = True
        focused = self.screen.focused
        if isinstance(event, events.Paste):
            if isinstance(focused, TextBox):
                focused.paste_from_terminal(event.text)
            return isinstance(focused, TextBox)
        typist = self.screen if isinstance(self.screen, Question) else focused
        if isinstance(typist, TextBox | Question) and event.is_printable and event.character:
            typist.type_character(event.character)
            return True
        active = None if isinstance(focused, Input) else self.screen.active_bindings.get(event.key)
        return active is not None and await self.run_action(active.binding.action, active.node)

"""The app: it puts the workbench on the screen, and hands all input to one queue."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from textual import events
from textual.screen import Screen

from bull_engine import DEFAULT_STEPS
from bull_tui.app.config.settings import Folders
from bull_tui.app.files.open_file import OpenFile
from bull_tui.app.files.recovery import Recovery
from bull_tui.app.host import Host
from bull_tui.app.workbench.screen import Workbench
from bull_tui.app.workbench.typeahead import Input, Typeahead

if TYPE_CHECKING:
    from textual.notifications import SeverityLevel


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
        self.typeahead = Typeahead(self, self.workbench, super().on_event)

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
        if isinstance(event, Input) and not event.is_forwarded:
            await self.typeahead.take(event)
        else:
            await super().on_event(event)

"""The signature browser's pane."""

from __future__ import annotations

from textual.app import ComposeResult

from bull_tui.app.pane import Pane
from bull_tui.app.view import View
from bull_tui.app.widgets.text_view import TextView


class BrowserPane(Pane):
    def compose(self) -> ComposeResult:
        yield TextView()

    def follow(self, view: View) -> None:
        self.query_one(TextView).show(self.look.text("The declarations of the file are listed here.", "ui.muted"))

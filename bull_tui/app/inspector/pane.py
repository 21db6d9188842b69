"""The inspector's pane."""

from __future__ import annotations

from textual.app import ComposeResult

from bull_tui.app.pane import Pane
from bull_tui.app.view import View
from bull_tui.app.widgets.text_view import TextView


class InspectorPane(Pane):
    def compose(self) -> ComposeResult:
        yield TextView()

    def follow(self, view: View) -> None:
        self.query_one(TextView).show(
            self.look.text("Put the cursor on a command to see how it was checked.", "ui.muted")
        )

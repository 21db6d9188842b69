"""The goals of the proof under the cursor, shown below the editor."""

from __future__ import annotations

from bull_tui.app.pane import Pane
from bull_tui.app.view import View


class GoalsPane(Pane):
    def follow(self, view: View) -> None:
        self.display = False

"""The editor's frame: the source, the bars that open below it, and the messages."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType

from bull_tui.app.checking import Checker
from bull_tui.app.config.keys import bind
from bull_tui.app.dialogs import Prompt
from bull_tui.app.editor.command_line import CommandLine
from bull_tui.app.editor.find_bar import FindBar
from bull_tui.app.editor.source_editor import SourceEditor
from bull_tui.app.files.workspace import Workspace
from bull_tui.app.frames import Frame
from bull_tui.app.look import app_of
from bull_tui.app.pane import GoTo
from bull_tui.app.view import View
from bull_tui.app.widgets.text_view import TextView


class EditorFrame(Frame):
    BINDINGS: ClassVar[list[BindingType]] = [
        bind("editor.find", "ctrl+f", "Find", action="find(False)"),
        bind("editor.replace", "ctrl+r", "Find and replace", action="find(True)"),
        bind("editor.go_to_line", "ctrl+l", "Go to a line"),
    ]

    def __init__(self, files: Workspace, checker: Checker, on_move: Callable[[], None]) -> None:
        super().__init__(id="editor")
        self._files, self._checker, self._on_move = files, checker, on_move
        self.editor = SourceEditor(checker, lambda: None)
        self.editor.on_change = self._editor_changed
        self.messages = TextView(id="messages")
        self._find_bar = FindBar(self.editor)
        self._seen = (0, 0)

    def compose(self) -> ComposeResult:
        yield from (self.editor, self._find_bar, self.messages)

    def show_file(self) -> None:
        self.editor.buffer = self._files.current.buffer
        self.editor.changed()

    def _editor_changed(self) -> None:
        file = self._files.current
        if self._seen != (file.number, file.buffer.version):
            self._seen = (file.number, file.buffer.version)
            self._files.back_up(file)
        self.set_title(app_of(self).look.text(file.name))
        self._on_move()

    def follow(self, view: View) -> None: ...
    def highlight(self, span: tuple[int, int] | None) -> None: ...
    def restyle(self) -> None: ...

    def action_find(self, replacing: bool) -> None:
        self._find_bar.open(replacing=replacing)

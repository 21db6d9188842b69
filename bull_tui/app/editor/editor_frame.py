"""The editor's frame: the source, the bars that open below it, and the messages."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType

from bull_tui.app.checking import Checker
from bull_tui.app.config.keys import bind
from bull_tui.app.editor.annotations import Annotations
from bull_tui.app.editor.command_line import CommandLine
from bull_tui.app.editor.find_bar import FindBar
from bull_tui.app.editor.messages import MessageHeading, Messages
from bull_tui.app.editor.source_editor import SourceEditor
from bull_tui.app.files.open_file import OpenFile
from bull_tui.app.files.workspace import Workspace
from bull_tui.app.host import app_of
from bull_tui.app.pane import Frame, GoTo
from bull_tui.app.widgets.dialogs import Prompt
from bull_tui.app.widgets.text_box import TextBox

if TYPE_CHECKING:
    from bull_tui.app.editor.assistance import Assistance


class EditorFrame(Frame):
    BINDINGS: ClassVar[list[BindingType]] = [
        bind("editor.find", "ctrl+f", "Find", action="find(False)"),
        bind("editor.replace", "ctrl+r", "Find and replace", action="find(True)"),
        bind("editor.go_to_line", "ctrl+l", "Go to a line"),
        bind("editor.definition", "ctrl+d,f12", "Go to the definition"),
        bind("editor.cause", "shift+f7,f19", "Go to the error that blocks this command"),
        bind("editor.back", "ctrl+u,alt+left", "Go back to before the last jump"),
        bind("editor.fill", "ctrl+t", "Fill in the hole under the cursor, or declare what Infer found"),
        bind("editor.command_line", "ctrl+e", "Run a command without changing the file", footer="Run"),
    ]

    def __init__(self, files: Workspace, checker: Checker, on_move: Callable[[], None]) -> None:
        super().__init__(id="editor")
        self._files, self._checker, self._on_move = files, checker, on_move
        self.editor = SourceEditor(Annotations(checker), lambda at_once: self.assistance.complete(at_once))
        self.editor.on_change = self._editor_changed
        self.heading = MessageHeading()
        self.messages = Messages(self.heading)
        self._find_bar = FindBar(self.editor)
        self._command_line = CommandLine(lambda command: self.assistance.run_command(command), self.close_bars)
        self._version = 0
        self._jumps: list[tuple[OpenFile, int, int]] = []  # each with an offset and its version

    def compose(self) -> ComposeResult:
        yield from (self.editor, self._find_bar, self._command_line, self.heading, self.messages)

    @cached_property
    def assistance(self) -> Assistance:
        from bull_tui.app.editor.assistance import Assistance

        return Assistance(self.editor, self.messages, self._checker, self.jump, self.go_to)

    def set_message_rows(self, rows: int) -> None:
        """The messages keep their height whatever they say, so that the text does not move with the cursor."""
        self.messages.styles.min_height = rows

    def show_file(self) -> None:
        buffer = self._files.current.buffer
        self.editor.buffer, self._version = buffer, buffer.version
        self._checker.check_now()
        self.editor.changed()

    def _editor_changed(self) -> None:
        if self._version != self.editor.buffer.version:
            self._version = self.editor.buffer.version
            self._files.back_up(self._files.current)
            self._checker.edited()
        self._show_status()
        self._on_move()

    def show_results(self) -> None:
        self.editor.redraw()
        self._show_status()

    def _show_status(self) -> None:
        look, file, files = app_of(self).look, self._files.current, self._files.open_files
        title = look.text(f"{file.name} {look.glyph('modified')}" if file.modified else file.name, "ui.heading")
        remarks = look.text("".join(f"  {remark}" for remark in file.remarks), "state.warning")
        self.set_title(Text.assemble(title, remarks, f"  {files.index(file) + 1}/{len(files)}" * (len(files) > 1)))
        line, column = file.buffer.place_of(file.buffer.cursor)
        self.heading.say(place=look.text(f"{line}:{column}", "ui.muted"))
        self.set_subtitle(self._summary())

    def _summary(self) -> Text:
        look, latest, activity = app_of(self).look, self._checker.latest, self._checker.activity()
        problems = latest.document.problems if latest else []
        states = ["open proof" if each.leaves_goals else each.status for each in problems]
        parts = [look.text(activity, "state.warning" if activity[:5] != "check" else "ui.muted")] if activity else []
        for state, role in (("error", "state.error"), ("hole", "state.hole"), ("open proof", "state.hole")):
            if count := states.count(state):
                parts.append(look.text(f"{count} {state}{'s' * (count > 1)}", role))
        if latest and (count := latest.document.blocked.total()):
            parts.append(look.text(f"{count:,} blocked", "state.stale"))
        if not parts and latest and (count := latest.document.admitted):
            parts.append(look.text(f"{count} admitted", "state.admitted"))
        if not problems and latest and (count := len(latest.document.warned)):
            parts.append(look.text(f"{count} warning{'s' * (count > 1)}", "state.warning"))
        if latest and (count := latest.document.unchecked):
            parts.append(look.text(f"{count:,} not checked", "state.warning"))
        if latest and not activity and latest.document.checked < latest.document.length:
            parts.append(look.text("stopped at Quit", "state.warning"))
        summary = Text(", ").join(parts or [look.text("all accepted", "state.ok")])
        return (
            look.text(summary.plain, "state.stale")
            if latest and self._checker.is_stale(latest) and not activity
            else summary
        )

    # Moving about

    def _span_now(self, start: int, end: int) -> tuple[int, int]:
        """Where a span of the text that the panes were shown is in the buffer."""
        results = self._checker.results_at(self.editor.buffer.cursor)
        return results.span_now(start, end) if results else (start, end)

    def highlight(self, span: tuple[int, int] | None) -> None:
        if span or self.editor.highlighted:
            self.editor.highlighted = now = self._span_now(*span) if span else None
            self.editor.reveal(now[0] if now else self.editor.buffer.cursor, center=True)
            self.editor.redraw()

    def jump(self, offset: int, *, remember: bool = True) -> None:
        buffer = self.editor.buffer
        if remember:
            self._jumps.append((self._files.current, buffer.cursor, buffer.version))
        buffer.select(offset, offset)
        self.editor.changed(center=True)

    def go_to(self, target: GoTo) -> None:
        file = self._files.current
        if target.offset is not None:
            self.jump(self._span_now(target.offset, target.offset)[0])
        elif target.path is None or file.is_at(target.path) or str(target.path) == file.name:
            self.jump(file.buffer.offset_of(target.line, target.column))
        elif self._files.open(target.path):
            self._jumps.append((file, file.buffer.cursor, file.buffer.version))
            self.jump(self.editor.buffer.offset_of(target.line, target.column), remember=False)

    def action_back(self) -> None:
        while self._jumps:
            file, offset, version = self._jumps.pop()
            if file in self._files.open_files:
                self._files.show(file)
                return self.jump(file.buffer.current_offset(offset, version), remember=False)
        self.notify("There is no jump to go back from.")

    def action_go_to_line(self) -> None:
        def go(typed: str) -> None:
            if found := re.fullmatch(r"\s*(\d{1,9})(?:[:, ]+(\d{1,9}))?[\s:]*", typed):
                self.go_to(GoTo(line=int(found[1]), column=int(found[2] or 1)))
            else:
                app_of(self).warn("A place is a line, such as 12, or a line and a column, such as 12:5.")

        app_of(self).open_dialog(Prompt("Go to line", go, placeholder=f"1 to {len(self.editor.buffer.starts)}"))

    def action_definition(self) -> None:
        self._checker.when_fresh(self.assistance.go_to_definition)

    def action_cause(self) -> None:
        self._checker.when_fresh(self.assistance.go_to_cause)

    def action_fill(self) -> None:
        self._checker.when_fresh(self.assistance.fill)

    # The bars

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        in_bar = isinstance(self.screen.focused, TextBox) and not self.editor.has_focus
        return not (in_bar and action in ("fill", "definition", "cause"))

    def action_find(self, replacing: bool) -> None:
        self._command_line.display = False
        self._find_bar.open(replacing=replacing)

    def action_command_line(self) -> None:
        self.close_bars()
        self._checker.check_now()
        self._command_line.display = True
        self.screen.set_focus(self._command_line)

    def close_bars(self) -> None:
        self._command_line.display = False
        self._find_bar.action_close()

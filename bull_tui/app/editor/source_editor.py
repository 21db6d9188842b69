"""The editor of the source: a text box with a gutter, highlighting, indentation and completion."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import ClassVar

from textual.binding import BindingType

from bull_engine.views.language import Syntax
from bull_engine.views.text import Region
from bull_tui.app.config.keys import bind
from bull_tui.app.editor.annotations import Annotations
from bull_tui.app.editor.completion import Completion, CompletionList, symbol_completions
from bull_tui.app.editor.highlight import comment_depth, matching_brackets
from bull_tui.app.host import app_of
from bull_tui.app.widgets.text_box import SYMBOL_BEFORE, Mark, Row, TextBox, motion_bindings, name_at

_MOTIONS = {
    "up": ("up", "up"),
    "down": ("down", "down"),
    "page_up": ("pageup", "up a page"),
    "page_down": ("pagedown", "down a page"),
    "file_start": ("ctrl+home", "to the start of the file"),
    "file_end": ("ctrl+end", "to the end of the file"),
}
_SCROLL_STEP = 3


@lru_cache(maxsize=256)
def _regions(syntax: Syntax, line: str, start: int, end: int, depth: int) -> list[Region]:
    """A key changes one row at most, and the others are asked for again."""
    return list(syntax.regions(line, start, end, depth))


class SourceEditor(TextBox):
    BINDINGS: ClassVar[list[BindingType]] = [
        bind("edit.complete", "ctrl+@,ctrl+space", "Complete the name"),
        bind("edit.tab", "tab", "Complete the name, or indent"),
        bind("edit.dedent", "shift+tab", "Unindent"),
        bind("edit.toggle_comment", "ctrl+underscore,ctrl+slash", "Comment or uncomment the lines"),
        bind("edit.matching_bracket", "ctrl+right_square_bracket", "Go to the matching bracket"),
        bind("cursor.new_line", "enter", "Start a new line"),
        bind("cursor.dismiss", "escape", "Close the completions, or unselect"),
        *motion_bindings(_MOTIONS),
    ]

    def __init__(self, annotations: Annotations, request_completions: Callable[[bool], None]) -> None:
        super().__init__()
        self._annotations, self._request_completions = annotations, request_completions
        self.completions = CompletionList(self.accept)
        self.found: re.Pattern[str] | None = None
        """What is being searched for."""
        self.highlighted: tuple[int, int] | None = None
        """The span that another pane points at."""

    @property
    def margin(self) -> int:
        return max(2, len(str(len(self.buffer.starts)))) + 3

    def gutter_of(self, row: Row) -> tuple[tuple[str, str], ...]:
        buffer = self.buffer
        if row.start != buffer.starts[row.line]:
            return ((" " * self.margin, "ui.muted"),)
        glyph, role = self._annotations.state_of(row.start, buffer.line_end(row.line))
        return (
            (app_of(self).look.glyph(glyph) if glyph else " ", role),
            (
                f"{row.line + 1:>{self.margin - 2}} ",
                "ui.key" if row.line == buffer.row_of(buffer.cursor) else "ui.muted",
            ),
        )

    def marks_of(self, rows: list[Row]) -> Iterable[Iterable[Mark]]:
        if not rows:
            return
        buffer, first, last = self.buffer, rows[0].start, rows[-1].end
        shared: list[Mark] = list(self._annotations.marks_in(first, last))
        if self.found:
            shared += [(*found.span(), "mark.match") for found in self.found.finditer(buffer.text, first, last)]
        if self.highlighted:
            shared.append((*self.highlighted, "mark.source"))
        elif self.has_focus:
            shared += [(offset, offset + 1, "mark.bracket") for offset in matching_brackets(buffer)]
        for row in rows:
            base, depth = buffer.starts[row.line], comment_depth(buffer, row.line)
            syntax = _regions(buffer.syntax, buffer.line(row.line), row.start - base, row.end - base, depth)
            yield [*((start + base, end + base, role) for start, end, role in syntax), *shared]

    def on_mouse_scroll_down(self) -> None:
        self.scroll_rows(_SCROLL_STEP)

    def on_mouse_scroll_up(self) -> None:
        self.scroll_rows(-_SCROLL_STEP)

    def on_blur(self) -> None:
        self.completions.close()

    # Completion

    def changed(self, *, center: bool = False) -> None:
        self.completions.close()
        self.highlighted = None
        super().changed(center=center)

    def type_character(self, character: str) -> None:
        was_open = self.completions.display
        super().type_character(character)
        self._complete_again(was_open)

    def action_delete(self, motion: str) -> None:
        was_open = self.completions.display
        super().action_delete(motion)
        self._complete_again(was_open)

    def _complete_again(self, was_open: bool) -> None:
        buffer = self.buffer
        if symbol := SYMBOL_BEFORE.search(buffer.text, max(0, buffer.cursor - 20), buffer.cursor):
            self.offer(symbol.start(), symbol_completions(symbol[1]))
        elif was_open and name_at(buffer)[0] < buffer.cursor:
            self._request_completions(False)

    def offer(self, start: int, completions: Sequence[Completion]) -> None:
        """List what may replace the text from `start` to the cursor."""
        if completions and self.has_focus and (place := self.screen_offset_of(start)) is not None:
            self.completions.open(start, completions, place)

    def accept(self, start: int, text: str) -> None:
        self.buffer.replace(start, self.buffer.cursor, text)
        self.changed()

    def action_complete(self) -> None:
        self._request_completions(False)

    def action_move(self, motion: str, select: bool) -> None:
        if self.completions.display and motion in ("up", "down") and not select:
            self.completions.action_step(1 if motion == "down" else -1)
        else:
            super().action_move(motion, select)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "dismiss":
            return self.completions.display or self.buffer.anchor != self.buffer.cursor
        return super().check_action(action, parameters)

    def action_dismiss(self) -> None:
        self.buffer.select(self.buffer.cursor, self.buffer.cursor)
        self.changed()

    # Lines

    def action_new_line(self) -> None:
        if self.completions.display:
            return self.completions.action_choose()
        start = self.buffer.selection[0]
        before = self.buffer.text[self.buffer.starts[self.buffer.row_of(start)] : start]
        self.insert("\n" + before[: len(before) - len(before.lstrip(" \t"))])

    def action_tab(self) -> None:
        buffer, indent = self.buffer, " " * app_of(self).settings.indent
        if self.completions.display:
            self.completions.action_choose()
        elif buffer.anchor != buffer.cursor:
            self._rewrite_lines(lambda line: indent + line if line else line)
        elif name_at(buffer)[0] < buffer.cursor:
            self._request_completions(True)
        else:
            self.insert(indent)

    def action_dedent(self) -> None:
        self._rewrite_lines(lambda line: re.sub(rf"^(\t| {{1,{app_of(self).settings.indent}}})", "", line))

    def action_toggle_comment(self) -> None:
        (start, end), syntax = self.buffer.selected_lines(), self.buffer.syntax
        if all(
            syntax.uncommented(line) is not None for line in self.buffer.text[start:end].split("\n") if line.strip()
        ):
            self._rewrite_lines(lambda line: (syntax.uncommented(line) or "") if line.strip() else line)
        else:
            self._rewrite_lines(lambda line: syntax.commented(line) if line.strip() else line)

    def _rewrite_lines(self, rewrite: Callable[[str], str]) -> None:
        buffer = self.buffer
        (start, end), cursor, selected = buffer.selected_lines(), buffer.cursor, buffer.anchor != buffer.cursor
        new = "\n".join(map(rewrite, buffer.text[start:end].split("\n")))
        buffer.replace(start, end, new)
        cursor = min(max(start, cursor + len(new) - (end - start)), start + len(new))
        buffer.select(*((start, start + len(new)) if selected else (cursor, cursor)))
        self.changed()

    def action_matching_bracket(self) -> None:
        if pair := matching_brackets(self.buffer):
            target = pair[0] if self.buffer.cursor >= pair[1] else pair[1]
            self.buffer.select(target, target)
            self.changed()

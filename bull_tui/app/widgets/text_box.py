"""Editable text: the keys, the mouse and the drawing that the editor shares with one-line fields.

Textual's TextArea wraps and joins its whole document as it draws, and splits lines at form feeds. This widget's work
is in proportion to what is on screen, so a file of several megabytes opens at once.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby, islice
from typing import ClassVar, NamedTuple

from rich.segment import Segment
from textual import events
from textual.binding import Binding, BindingType
from textual.geometry import Offset, Region
from textual.strip import Strip
from textual.widget import Widget

from bull_engine.views.files import unify_newlines
from bull_engine.views.language import syntax_of
from bull_tui.app.config.keys import bind, character_of
from bull_tui.app.host import app_of
from bull_tui.app.terminal.pastes import UNPASTED
from bull_tui.app.widgets.buffer import Buffer
from bull_tui.app.widgets.symbols import SYMBOLS
from bull_tui.app.widgets.wrapping import TAB_WIDTH, index_at, row_starts, width_of
from bull_tui.unsafe import printable

_MOTIONS = {
    "left": ("left", "left"),
    "right": ("right", "right"),
    "word_left": ("ctrl+left", "a word left"),
    "word_right": ("ctrl+right", "a word right"),
    "line_start": ("home", "to the start of the line"),
    "line_end": ("end", "to the end of the line"),
}
_WORD_AFTER = re.compile(rf"\s*(?:{syntax_of('').name_character}+|\S|$)")
SYMBOL_BEFORE = re.compile(r"\\([A-Za-z]*|_\d?)\Z")

Mark = tuple[int, int, str]
"""A start, an end, and the role that styles what lies between."""


class Row(NamedTuple):
    """The part of a line that fills one row of the screen."""

    line: int
    start: int
    end: int


Drawing = tuple[tuple[tuple[str, str], ...], str, tuple[Mark, ...]]
"""All that decides how a row looks: its gutter as pieces with roles, its text, and the marks on the text."""


def motion_bindings(motions: dict[str, tuple[str, str]]) -> Iterator[Binding]:
    """For each motion, a key that moves and, with Shift, a key that selects."""
    for name, (key, where) in motions.items():
        shifted = key.replace("+", "+shift+") if "+" in key else f"shift+{key}"
        yield bind(f"cursor.{name}", key, f"Move {where}", action=f"move('{name}', False)")
        yield bind(f"cursor.select_{name}", shifted, f"Select {where}", action=f"move('{name}', True)")


class TextBox(Widget, can_focus=True):
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        bind("edit.undo", "ctrl+z", "Undo"),
        bind("edit.redo", "ctrl+y", "Redo"),
        bind("edit.cut", "ctrl+x", "Cut the selection"),
        bind("edit.copy", "ctrl+c", "Copy the selection"),
        bind("edit.paste", "ctrl+v", "Paste what was cut or copied here"),
        bind("edit.select_all", "ctrl+a", "Select all"),
        bind("edit.delete_to_line_end", "ctrl+k", "Cut to the end of the line", action="kill_line"),
        bind("edit.delete_word", "ctrl+w,alt+backspace", "Cut the word before", action="kill('word_left')"),
        bind("cursor.delete_left", "backspace,shift+backspace", "Delete to the left", action="delete('left')"),
        bind("cursor.delete_right", "delete", "Delete to the right", action="delete('right')"),
        *motion_bindings(_MOTIONS),
    ]

    def __init__(self, *, id: str | None = None) -> None:
        super().__init__(id=id)
        self.buffer = Buffer()
        self.on_change: Callable[[], None] = lambda: None
        """Called at once after every edit and every move of the cursor."""
        self._drawings: list[Drawing] = []
        self._wanted_x: int | None = None
        self._killed = ""  # what the keys that cut words and lines have taken since any other edit or move
        self._dragging = False
        self._height = 0
        self._tops: dict[int, tuple[Buffer, int, int]] = {}  # by height, each with the version of its buffer

    # What a subclass may add

    @property
    def margin(self) -> int:
        """The width of what `gutter_of` gives."""
        return 0

    def gutter_of(self, row: Row) -> tuple[tuple[str, str], ...]:
        return ()

    def marks_of(self, rows: list[Row]) -> Iterable[Iterable[Mark]]:
        """For each row, the marks that may touch it. Later marks are drawn over earlier ones."""
        return [() for _ in rows]

    # Rows

    def _rows_of_line(self, line: int, width: int) -> list[Row]:
        base, end = self.buffer.starts[line], self.buffer.line_end(line)
        starts = [base + start for start in row_starts(self.buffer.line(line), width)]
        return [Row(line, *part) for part in zip(starts, [*starts[1:], end], strict=True)]

    def rows_from(self, offset: int, direction: int = 1) -> Iterator[Row]:
        """The row that holds `offset`, then those below it, or above it."""
        line, width = self.buffer.row_of(offset), (self.size.width or 80) - self.margin - 1
        rows = self._rows_of_line(line, width)
        index = sum(row.start <= offset for row in rows) - 1
        yield from rows[index::direction]
        while 0 <= (line := line + direction) < len(self.buffer.starts):
            yield from self._rows_of_line(line, width)[::direction]

    def row_at(self, offset: int, distance: int) -> Row:
        return list(islice(self.rows_from(offset, -1 if distance < 0 else 1), abs(distance) + 1))[-1]

    def _offset_in(self, row: Row, x: int) -> int:
        last = row.end if row.end == self.buffer.line_end(row.line) else row.end - 1
        return min(last, row.start + index_at(self.buffer.text[row.start : row.end], max(x, 0)))

    def screen_offset_of(self, offset: int) -> Offset | None:
        target = self.row_at(offset, 0)
        for y, row in enumerate(islice(self.rows_from(self.buffer.top), self.size.height)):
            if row == target:
                x = self.margin + width_of(self.buffer.text[row.start : offset])
                return self.content_region.offset + Offset(x, y)
        return None

    def reveal(self, offset: int, *, center: bool = False) -> None:
        """Scroll just enough to show `offset` or, with `center`, put it in the middle if it is out of view."""
        height = self.size.height
        if height and self.screen_offset_of(offset) is None:
            above = height // 2 if center else 0 if offset < self.buffer.top else height - 1
            self.buffer.top = self.row_at(offset, -above).start

    def scroll_rows(self, distance: int) -> None:
        self.buffer.top = self.row_at(self.buffer.top, distance).start
        self.redraw()

    # Drawing

    def redraw(self) -> None:
        """Repaint the rows that look different now. Over SSH, every other row would be wasted bytes."""
        buffer, drawings = self.buffer, []
        rows = list(islice(self.rows_from(buffer.top), self.size.height))
        on_top: list[Mark] = [(*buffer.selection, "mark.selection")]
        if self.has_focus:
            on_top.append((buffer.cursor, buffer.cursor + 1, "mark.cursor"))
        for row, marks in zip(rows, self.marks_of(rows), strict=True):
            text = buffer.text[row.start : row.end] + " " * (row.end == buffer.line_end(row.line))
            clipped = (
                (max(start - row.start, 0), min(end - row.start, len(text)), role)
                for start, end, role in (*marks, *on_top)
            )
            drawings.append((self.gutter_of(row), text, tuple(mark for mark in clipped if mark[0] < mark[1])))
        before, self._drawings = self._drawings, drawings
        for y in range(max(len(before), len(drawings))):
            if before[y : y + 1] != drawings[y : y + 1]:
                self.refresh(Region(0, y, self.size.width, 1))
        if self.has_focus and (place := self.screen_offset_of(buffer.cursor)) is not None:
            self.app.cursor_position = place

    def render_line(self, y: int) -> Strip:
        base, look = self.rich_style, app_of(self).look
        if y >= len(self._drawings):
            return Strip.blank(self.size.width, base)
        gutter, text, marks = self._drawings[y]
        segments = [Segment(piece, base + look.style(role)) for piece, role in gutter]
        roles: list[tuple[str, ...]] = [()] * len(text)
        for start, end, role in marks:
            roles[start:end] = [(*earlier, role) for earlier in roles[start:end]]
        position = 0
        for names, run in groupby(roles):
            piece = text[position : (position := position + len(list(run)))]
            style = sum(map(look.style, names), base)
            segments.append(Segment(printable(piece.replace("\t", " " * TAB_WIDTH)), style))
        return Strip(segments).adjust_cell_length(self.size.width, base)

    def changed(self, *, center: bool = False) -> None:
        """Call after touching the buffer."""
        self._wanted_x, self._killed = None, ""
        self.reveal(self.buffer.cursor, center=center)
        self.on_change()
        self.redraw()

    def on_resize(self) -> None:
        """When it gets back a height that it had to give up, it shows what it showed then."""
        buffer, height = self.buffer, self.size.height
        if height < self._height:
            self._tops[self._height] = buffer, buffer.top, buffer.version
        elif (kept := self._tops.pop(height, None)) and kept[0] is buffer:
            buffer.top = buffer.current_offset(*kept[1:])
        self.reveal(buffer.cursor, center=self._height not in (0, height))
        self._height = height
        self.redraw()

    def watch_has_focus(self, _has_focus: bool) -> None:
        super().watch_has_focus(_has_focus)
        self.redraw()

    # Typing

    def check_consume_key(self, key: str, character: str | None) -> bool:
        character = character or character_of(key)
        return character is not None and character.isprintable()

    def type_character(self, character: str) -> None:
        """Insert a character. One that ends a `\\name` first turns that into its symbol, which swallows a space."""
        if character.isalpha() or not (self.expand_symbol() and character == " "):
            self.buffer.replace(*self.buffer.selection, character, typing=True)
            if character.isdigit():
                self.expand_symbol()
        self.changed()

    def expand_symbol(self) -> bool:
        buffer = self.buffer
        found = SYMBOL_BEFORE.search(buffer.text, max(0, buffer.cursor - 20), buffer.cursor)
        if not found or found[1] not in SYMBOLS or buffer.anchor != buffer.cursor:
            return False
        buffer.replace(found.start(), found.end(), SYMBOLS[found[1]])
        return True

    def insert(self, text: str) -> None:
        self.buffer.replace(*self.buffer.selection, unify_newlines(text).replace("\0", ""))
        self.changed()

    def paste_from_terminal(self, text: str) -> None:
        """Insert text without its control characters, which a terminal that shows the file would obey."""
        if text := UNPASTED.sub("", text):
            self.insert(text)

    def _target_of(self, motion: str) -> int:
        buffer = self.buffer
        text, cursor, line = buffer.text, buffer.cursor, buffer.row_of(buffer.cursor)
        match motion:
            case "left" | "right":
                return min(max(cursor + (1 if motion == "right" else -1), 0), len(text))
            case "word_left" | "word_right":
                ahead = (
                    text[cursor : cursor + 500] if motion == "word_right" else text[max(0, cursor - 500) : cursor][::-1]
                )
                length = word.end() if (word := _WORD_AFTER.match(ahead)) else 0
                return cursor + length if motion == "word_right" else cursor - length
            case "line_start":
                indented = buffer.line_end(line) - len(buffer.line(line).lstrip())
                return buffer.starts[line] if cursor == indented else indented
            case "line_end":
                return buffer.line_end(line)
            case "past_line":
                return min(len(text), max(buffer.line_end(line), cursor + 1))
            case _:
                return 0 if motion == "file_start" else len(text)

    def action_move(self, motion: str, select: bool) -> None:
        buffer, page = self.buffer, max(1, self.size.height - 1)
        distance = {"up": -1, "down": 1, "page_up": -page, "page_down": page}.get(motion)
        wanted_x = None
        if distance:
            here, there = self.row_at(buffer.cursor, 0), self.row_at(buffer.cursor, distance)
            wanted_x = width_of(buffer.text[here.start : buffer.cursor]) if self._wanted_x is None else self._wanted_x
            target = self._offset_in(there, wanted_x) if there != here else 0 if distance < 0 else len(buffer.text)
            if abs(distance) > 1 and there != here:
                buffer.top = self.row_at(buffer.top, distance).start
        elif motion in ("left", "right") and not select and buffer.anchor != buffer.cursor:
            target = buffer.selection[motion == "right"]
        else:
            target = self._target_of(motion)
        buffer.select(buffer.anchor if select else target, target)
        self.changed()
        self._wanted_x = wanted_x

    def _span_to_delete(self, motion: str) -> tuple[int, int]:
        """The selection, or else what the motion passes over."""
        start, end = self.buffer.selection
        if start == end:
            start, end = sorted((start, self._target_of(motion)))
        return start, end

    def action_delete(self, motion: str) -> None:
        start, end = self._span_to_delete(motion)
        self.buffer.replace(start, end, "", typing=end - start == 1)
        self.changed()

    def action_kill(self, motion: str) -> None:
        """Delete text and keep it for pasting. As in Emacs and readline, kills in a row are kept as one text.

        The terminal's clipboard is left alone, since it may hold what the user is making room for.
        """
        app, (start, end) = app_of(self), self._span_to_delete(motion)
        earlier = self._killed if self._killed == app.text_to_paste else ""
        taken = self.buffer.text[start:end]
        killed = taken + earlier if start < self.buffer.cursor else earlier + taken
        self.action_delete(motion)
        if killed:
            self._killed = app.text_to_paste = killed

    def action_kill_line(self) -> None:
        """Kill from the cursor, and spare any selection: to an Emacs user, Ctrl+A was a move and selected nothing."""
        if self.buffer.anchor != self.buffer.cursor:
            self.buffer.select(self.buffer.cursor, self.buffer.cursor)
        self.action_kill("past_line")

    def action_undo(self) -> None:
        self.buffer.undo()
        self.changed(center=True)

    def action_redo(self) -> None:
        self.buffer.redo()
        self.changed(center=True)

    def action_select_all(self) -> None:
        self.buffer.select(0, len(self.buffer.text))
        self.changed()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """With no selection, the key that copies or cuts is left to any other action that has it."""
        if self.buffer.anchor != self.buffer.cursor:
            return True
        if action == "cut":
            app = app_of(self)
            return not (app.has_user_keys and app.shares_a_key("edit.cut"))
        return action != "copy"

    def action_copy(self) -> None:
        start, end = self.buffer.selection
        self.app.copy_to_clipboard(self.buffer.text[start:end])

    def action_cut(self) -> None:
        """With no selection, the user probably meant Emacs's prefix for saving, or nano's key for leaving."""
        if self.buffer.anchor != self.buffer.cursor:
            self.action_copy()
            self.insert("")
            return
        app = app_of(self)
        where = "Outside this dialog, " if self.screen.is_modal else ""
        app.warn(f"Nothing is selected. {where}{app.way_to('file.save')} saves, and {app.way_to('app.quit')} quits.")

    def action_paste(self) -> None:
        if text := app_of(self).text_to_paste:
            self.insert(text)

    # The mouse

    def _point_at(self, event: events.MouseEvent, *, extend: bool) -> None:
        x, y = event.get_content_offset_capture(self)
        target = self._offset_in(self.row_at(self.buffer.top, y), x - self.margin)
        self.buffer.select(self.buffer.anchor if extend else target, target)
        self.changed()

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._dragging = True
        self.capture_mouse()
        self._point_at(event, extend=event.shift)

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self._dragging:
            self._point_at(event, extend=True)

    def on_mouse_up(self) -> None:
        self._dragging = False
        self.release_mouse()

    def on_click(self, event: events.Click) -> None:
        if event.chain > 1:
            self.buffer.select(*(self.buffer.selected_lines() if event.chain > 2 else name_at(self.buffer)))
            self.changed()


def name_at(buffer: Buffer) -> tuple[int, int]:
    """The span of the name that touches the cursor; empty if there is none."""
    name = re.compile(f"{buffer.syntax.name_character}*")
    before = name.match(buffer.text[max(0, buffer.cursor - 500) : buffer.cursor][::-1])
    after = name.match(buffer.text, buffer.cursor)
    assert before and after
    return buffer.cursor - before.end(), after.end()

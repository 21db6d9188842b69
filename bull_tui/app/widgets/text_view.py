"""Read-only text of any length, wrapped to the width and drawn a row at a time."""

from __future__ import annotations

from typing import ClassVar

from rich.text import Text
from textual.binding import BindingType
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

from bull_tui.app.config.keys import bind
from bull_tui.app.widgets.rows import strip_of
from bull_tui.app.widgets.wrapping import row_starts


class TextView(ScrollView, can_focus=True, inherit_bindings=False):
    """Works with a fixed height, or with `height: auto` and a `max-height`."""

    DEFAULT_CSS = "TextView { height: 1fr; overflow-x: hidden; overflow-y: auto; scrollbar-gutter: stable; }"
    BINDINGS: ClassVar[list[BindingType]] = [
        bind("list.up", "up", "Move up", action="scroll_up"),
        bind("list.down", "down", "Move down", action="scroll_down"),
        bind("list.page_up", "pageup", "Move up a page"),
        bind("list.page_down", "pagedown", "Move down a page"),
        bind("list.first", "home", "Move to the first row", action="scroll_home"),
        bind("list.last", "end", "Move to the last row", action="scroll_end"),
    ]

    def __init__(self, *, id: str | None = None) -> None:
        super().__init__(id=id)
        self.text = Text()
        self._lines: list[Text] = []
        self._rows: list[tuple[int, int, int | None]] = []  # a line, and the part of it
        self._wrapped_at = 0

    def show(self, text: Text, *, reveal: int = 0) -> None:
        """Replace the text, scrolled so that the character at offset `reveal` is in view."""
        if text == self.text and not reveal:
            return
        self.text, self._lines = text, list(text.split()) if text else []
        self._wrap(self._wrapped_at)
        place = (text.plain.count("\n", 0, reveal), reveal - text.plain.rfind("\n", 0, reveal) - 1)
        y = sum(row[:2] <= place for row in self._rows) - 1 if reveal else 0
        self.refresh()
        if reveal:
            self.call_after_refresh(lambda: self.scroll_to(y=max(0, y - self.size.height // 2), animate=False))
        else:
            self.scroll_to(y=0, animate=False)

    def _wrap(self, width: int) -> None:
        self._wrapped_at, self._rows = width, []
        for number, line in enumerate(self._lines):
            starts = row_starts(line.plain, width or 80)
            self._rows.extend((number, start, end) for start, end in zip(starts, (*starts[1:], None), strict=True))
        self.virtual_size = Size(0, len(self._rows))

    def on_resize(self) -> None:
        if (width := self.scrollable_content_region.width) != self._wrapped_at:
            self._wrap(width)

    def render_line(self, y: int) -> Strip:
        index, text = self.scroll_offset.y + y, Text()
        if index < len(self._rows):
            number, start, end = self._rows[index]
            text = self._lines[number][start:end]
        return strip_of(self, text, self.scrollable_content_region.width)

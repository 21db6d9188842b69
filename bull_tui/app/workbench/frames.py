"""The frames of the editor and the panes: their places, their titles, and the mouse on their borders."""

from __future__ import annotations

from pathlib import Path

from rich.style import Style
from rich.text import Text
from textual import events
from textual.containers import Container
from textual.geometry import Offset, Region, Size

from bull_tui.app.config.reading import ConfigError
from bull_tui.app.editor.editor_frame import EditorFrame
from bull_tui.app.host import app_of
from bull_tui.app.pane import Frame, Pane
from bull_tui.app.widgets.still import Still
from bull_tui.app.workbench.layout import PANES, Layout, enlarged


class Frames(Container, Still):
    """The `active` frame may be `enlarged`, or `maximized` to the whole screen."""

    def __init__(self, editor: EditorFrame, stored: Path) -> None:
        self.by_name: dict[str, Frame] = {"editor": editor} | {name: Frame(self.draw_titles, id=name) for name in PANES}
        super().__init__(*self.by_name.values())
        self.panes: dict[str, Pane] = {}
        self.active = "editor"
        self.enlarged = self.maximized = self.has_proofs = False
        self.choices = Layout()
        self.regions: dict[str, Region] = {}
        self._editor, self._stored = editor, stored
        self._dragging = ""  # `column`, `messages`, or the pane whose top is held

    @property
    def room(self) -> Size:
        return Size(self.app.size.width, max(1, self.app.size.height - 1))

    def restore(self) -> None:
        """Take up the stored layout."""
        try:
            self.choices = Layout.read(self._stored)
        except ConfigError as error:
            app_of(self).report_broken(error)
        self.lay_out()

    def lay_out(self) -> None:
        size, full = self.room, {name for name, pane in self.panes.items() if not pane.is_empty}
        if self.maximized:
            regions = {self.active: size.region}
        elif self.enlarged:
            regions = enlarged(size, self.active)
        else:
            needed = {"answers"} & full | ({"goals"} if self.has_proofs else set())
            regions = self.choices.writing(size, full, bool(needed - {*self.choices.hidden}), self.active)
        for name, frame in self.by_name.items():
            if (region := regions.get(name)) != self.regions.get(name) or not self.regions:
                frame.display = region is not None
                if region is not None:
                    frame.styles.offset, frame.styles.width, frame.styles.height = region.offset, *region.size
                    frame.set_class(region.height == 1, "folded")
            frame.set_class(name == self.active, "active")
        self.regions = regions
        self._editor.set_class(self.enlarged and not self.maximized, "strip")
        self._editor.set_message_rows(self.choices.message_rows(size))
        self.draw_titles()

    def changed(self) -> None:
        """The user has changed the layout."""
        self.lay_out()
        try:
            self.choices.store(self._stored)
        except ConfigError as error:
            app_of(self).warn(f"The layout will not be remembered: {error}.")

    def draw_titles(self) -> None:
        look = app_of(self).look
        for name, label in PANES.items():
            if (region := self.regions.get(name)) is None:
                continue
            pane = self.panes.get(name)
            is_large = self.enlarged or self.maximized
            fold = Text.assemble(
                (look.glyph("open" if region.height > 1 else "closed") + " ", Style(meta={"fold": name}))
            )
            named = look.text(label, "ui.muted" if name in self.choices.hidden and not is_large else "ui.heading")
            named.stylize(Style(meta={"pane": name}))
            title = Text(f" {look.glyph('dot')} ").join(filter(None, [named, pane.heading if pane else None]))
            if pane and is_large and pane.views:
                tabs = [
                    Text.assemble((f"[{word}]" if view == pane.shown_view else f" {word} ", Style(meta={"view": view})))
                    for view in pane.views
                    for word in [look.symbol(view, view.replace("Φ", "metas"))]
                ]
                room = region.width - 7 - sum(tab.cell_len + 1 for tab in tabs)
                title.truncate(max(1, room - 2), overflow="ellipsis")
                title = Text(" ").join([title, look.text("━" * (room - title.cell_len), "ui.key"), *tabs])
            self.by_name[name].set_title(title if is_large else Text.assemble(fold, title))
            hints = pane.hints.get(pane.shown_view, {}) if pane and is_large else {}
            keys = [
                look.text(f"{app_of(self).key_for(f'{name}.{id}')} {word}", "ui.muted") for id, word in hints.items()
            ]
            self.by_name[name].set_subtitle(Text("  ").join(keys))

    # The mouse

    async def on_click(self, event: events.Click) -> None:
        meta = event.style.meta
        if view := meta.get("view"):
            self.panes[self.active].choose_view(view)
        elif (name := meta.get("fold")) and (self.regions[name].height > 1 or name in self.choices.hidden):
            self.choices.toggle(name)
            self.changed()
            await self.screen.run_action("screen.escape")
        elif name := meta.get("fold") or meta.get("pane"):
            await self.screen.run_action(f"screen.show('{name}')")

    def _border_at(self, place: Offset) -> str:
        editor = self.regions.get("editor")
        if editor is None or self.enlarged:
            return ""
        if place.x in (editor.right - 1, editor.right) and len(self.regions) > 1:
            return "column"
        if self._editor.heading.region.contains_point(place):
            return "messages"
        return next((name for name in PANES if place.x > editor.right and self.regions[name].y == place.y), "")

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if event.button == 1 and not event.style.meta.keys() & {"fold", "pane"}:
            self._dragging = self._border_at(event.screen_offset)
            if self._dragging:
                self.capture_mouse()

    def on_mouse_move(self, event: events.MouseMove) -> None:
        (x, y), held, regions = event.screen_offset, self._dragging, self.regions
        if held == "column":
            self.choices.set_column(self.room.width - x, self.room)
        elif held == "messages":
            self.choices.messages = max(1, self.room.height - 2 - y) - Layout().message_rows(self.room)
        elif held in regions:
            is_open = [name for name in PANES if regions[name].height > 1]
            above = [name for name in is_open if regions[name].y < regions[held].y]
            below = [name for name in is_open if name not in above]
            if above and below:
                self.choices.grow(above[-1], y - regions[held].y, regions, below[0])
        if held:
            self.lay_out()

    def on_mouse_up(self) -> None:
        if self._dragging:
            self._dragging = ""
            self.release_mouse()
            self.changed()

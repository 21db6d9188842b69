"""The frames of the four panes, and how they share the screen."""

from __future__ import annotations

from rich.style import Style
from rich.text import Text
from textual import events
from textual.containers import Container, Vertical
from textual.geometry import Size

from bull_tui.app.look import app_of

FOUR_PANES = Size(120, 36)
TABS = {"browser": "Signature", "stepper": "Steps", "inspector": "Inspector"}


class Frame(Vertical):
    def set_title(self, title: Text, subtitle: Text | None = None) -> None:
        """Setting a title repaints the whole frame, so an unchanged one is left alone."""
        if (title, subtitle) != getattr(self, "_titles", None):
            self._titles = (title, subtitle)
            self.border_title, self.border_subtitle = title, subtitle


class Frames(Container):
    """All four from 120×36. Otherwise the editor and one tab, side by side if the screen is wide enough."""

    def __init__(self, editor: Frame) -> None:
        self.by_name = {"editor": editor} | {name: Frame(id=name) for name in TABS}
        super().__init__(*self.by_name.values())
        self.active = "editor"
        self.tab = "browser"
        self.maximized = False
        self.headings: dict[str, Text] = {}

    def shows(self, name: str) -> bool:
        size = self.app.size
        if self.maximized:
            return name == self.active
        return name in ("editor", self.tab) or (size.width >= FOUR_PANES.width and size.height >= FOUR_PANES.height)

    def lay_out(self) -> None:
        self.tab = self.active if self.active in TABS else self.tab
        shown = [name for name in self.by_name if self.shows(name)]
        if len(shown) != 2:
            mode = "one" if self.maximized else "four"
        elif self.app.size.width >= FOUR_PANES.width:
            mode = "beside" if self.active == "editor" else "beside-tab"
        else:
            mode = "above" if self.active == "editor" else "above-tab"
        if not self.has_class(mode):
            self.set_classes(mode)
        for name, frame in self.by_name.items():
            frame.display = name in shown
            frame.set_class(name == self.active, "active")
        self.draw_titles()

    def draw_titles(self) -> None:
        look, tabbed = app_of(self).look, not (self.has_class("four") or self.maximized)
        for name in TABS:
            title = look.text(TABS[name], "ui.heading")
            if tabbed:
                tabs = [
                    look.text(f"[{label}]", "ui.heading") if tab == name else Text(label) for tab, label in TABS.items()
                ]
                for tab, text in zip(TABS, tabs, strict=True):
                    text.stylize(Style(meta={"tab": tab}))
                title = Text(" ").join(tabs)
            if heading := self.headings.get(name):
                title = Text.assemble(title, f" {look.glyph('dot')} ", heading)
            self.by_name[name].set_title(title)

    async def on_click(self, event: events.Click) -> None:
        if tab := event.style.meta.get("tab"):
            await self.screen.run_action(f"screen.show('{tab}')")

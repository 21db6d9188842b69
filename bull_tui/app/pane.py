"""What a pane is told, and what it can ask of the rest of the app."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

from rich.text import Text
from textual.containers import Vertical
from textual.geometry import Region
from textual.message import Message
from textual.widget import Widget

from bull_engine.views.text import ShouldStop
from bull_tui.app.host import app_of
from bull_tui.app.look import Look
from bull_tui.app.view import View
from bull_tui.app.widgets.dialogs import Prompt
from bull_tui.app.widgets.still import Still

if TYPE_CHECKING:
    from bull_engine.views.documents import Document, Location, Scope

T = TypeVar("T")


@dataclass
class HighlightSource(Message):
    """Show and mark a span of `view.document.text`, until the editor has the focus again. None clears the mark."""

    span: tuple[int, int] | None


@dataclass
class GoTo(Message):
    """Focus the editor on a place: an offset in `view.document.text`, or a line and a column (from 1) in `path`."""

    offset: int | None = None
    path: Path | None = None
    line: int = 1
    column: int = 1

    @classmethod
    def at(cls, location: Location, document: Document) -> GoTo:
        if location.file == document.file:
            return cls(location.offset)
        return cls(None, Path(location.file).absolute(), location.line, location.column)


@dataclass
class OpenStepper(Message):
    """Show the stepper, and pass `subject` to its `open`."""

    subject: Any


@dataclass
class RunCommand(Message):
    """Run a command that is not in the file, and log the answer."""

    text: str
    scope: Scope


@dataclass
class Export(Message):
    text: str
    file_name: str


class HeadingChanged(Message):
    pass


class Frame(Vertical, Still):
    _title = _subtitle = Text()
    _changed_row: int | None = None

    def __init__(self, draw_title: Callable[[], None] = lambda: None, *, id: str) -> None:
        super().__init__(id=id)
        self.draw_title = draw_title

    def set_title(self, title: Text) -> None:
        if title != self._title:
            self._changed_row = -1
            self._title = self.border_title = title

    def set_subtitle(self, subtitle: Text) -> None:
        if subtitle != self._subtitle:
            self._changed_row = self.size.height
            self._subtitle = self.border_subtitle = subtitle

    def refresh(self, *regions: Region, **options: bool) -> Self:
        """Textual would repaint the whole frame, and all that is in it, for a new title."""
        row, self._changed_row = self._changed_row, None
        if row is not None and not regions and self.size.height:
            regions = (Region(-self.gutter.left, row, self.outer_size.width, 1),)
        return super().refresh(*regions, **options)


class Pane(Vertical):
    """A part of the screen that follows the cursor. The app draws its border and decides where it goes.

    Keys are `BINDINGS` made with `config.keys.bind`, on the pane or on widgets that it composes; help, the palette, the
    bottom line and `keys.toml` find them there.
    """

    view = View()
    heading = Text()
    is_empty = True
    """Whether it has nothing worth more than its title while the user writes."""
    views: ClassVar[tuple[str, ...]] = ()
    """Its ways of showing things, as tabs in its border."""
    shown_view = ""
    hints: ClassVar[dict[str, dict[str, str]]] = {}
    """For each view, some actions with a word each, which its bottom border lists."""

    def follow(self, view: View) -> None:
        """Show `view`, which is also `self.view`.

        Called while the pane is on screen: when the cursor moves, when results arrive, and after `restyle`.
        """

    def restyle(self) -> None:
        """`self.look` has changed: drop whatever was drawn with the old one."""

    def activate(self) -> None:
        """The user pressed this pane's key. `follow` has been called, and `focus_target` has the focus."""

    def open(self, subject: Any) -> None:
        """Show what another pane sent. The pane is on screen and has the focus."""

    def choose_view(self, view: str) -> None:
        """Switch to one of `views`."""
        self.shown_view = view
        self.post_message(HeadingChanged())

    def focus_target(self) -> Widget:
        """The widget that gets the focus: by default the first that can."""
        return next((child for child in self.query(Widget) if child.focusable and child.display), self)

    @property
    def is_loading(self) -> bool:
        """Whether it is still working out what its keys would act on."""
        return False

    @property
    def room(self) -> int:
        """Its width, even while it is folded."""
        frame = self.parent
        return max(0, int(frame.styles.width.value) - 2) if isinstance(frame, Frame) and frame.styles.width else 0

    @property
    def look(self) -> Look:
        return app_of(self).look

    def set_heading(self, heading: str | Text, is_empty: bool = False) -> None:
        """Say what follows the pane's name in its border."""
        heading = self.look.text(heading) if isinstance(heading, str) else heading
        was, self.heading = self.heading, heading
        if is_empty != self.is_empty:
            self.is_empty = is_empty
            self.post_message(HeadingChanged())
        elif heading != was and isinstance(self.parent, Frame):
            self.parent.draw_title()  # A message would come too late for this paint, and cost another.

    def run_job(
        self,
        work: Callable[[ShouldStop], T],
        done: Callable[[T], None],
        *,
        failed: Callable[[str], None] | None = None,
        group: str = "",
    ) -> None:
        """Run `work` in a thread and then `done` on the event loop.

        A new job stops the last of its group, waits for it, and silences it. If `work` raises or Ctrl+G makes it raise,
        `failed` gets a sentence to show; by default that goes to the bottom line.
        """
        app = app_of(self)
        app.jobs.start(self, (self, group), work, done, failed or app.warn)

    def cancel_job(self, group: str = "") -> None:
        app_of(self).jobs.cancel((self, group))

    def is_running_job(self, group: str = "") -> bool:
        return app_of(self).jobs.is_running((self, group))

    def hold_keys_for_job(self, group: str) -> None:
        """The job will move the focus or open a dialog, and the keys typed meanwhile are meant for that."""
        app_of(self).hold_keys(lambda: self.is_running_job(group))

    def prompt(self, heading: str, accept: Callable[[str], None], *, value: str = "", placeholder: str = "") -> None:
        """Ask for a line of text. `accept` is not called if the user cancels."""
        app_of(self).open_dialog(Prompt(heading, accept, value, placeholder))

    def export(self, text: str, file_name: str) -> None:
        """Offer to write `text` to a file, suggesting `file_name`, or to copy it."""
        self.post_message(Export(text, file_name))

    def key_for(self, id: str) -> str:
        """The key of an action as the user has bound it, for hints: `key_for("app.stepper")` is `F4` by default."""
        return app_of(self).key_for(id)

"""The app: its configuration, how it looks, and how keys reach their actions."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from textual import events
from textual.app import App
from textual.filter import LineFilter
from textual.screen import Screen
from textual.widgets import Input

from bull_engine.kernel.budget import DEFAULT_STEPS
from bull_tui.app.config.keys import Action, actions_of, key_labels, read_keymap
from bull_tui.app.config.reading import ConfigError
from bull_tui.app.config.settings import Folders, Settings, read_settings, store_setting
from bull_tui.app.config.themes import read_themes
from bull_tui.app.dialogs import Choice, Chooser, Dialog, Question
from bull_tui.app.files.open_file import OpenFile
from bull_tui.app.files.recovery import Recovery
from bull_tui.app.files.storage import reason_of
from bull_tui.app.jobs import Jobs, describe_fault
from bull_tui.app.look import Look
from bull_tui.app.terminal import OutputFilter
from bull_tui.app.widgets.text_box import TextBox
from bull_tui.app.workbench import Workbench

if TYPE_CHECKING:
    from collections.abc import Sequence

    from textual.notifications import SeverityLevel
    from textual.widget import AwaitMount


class BullApp(App[None], inherit_bindings=False):
    TITLE = "Bull"
    CSS_PATH = "style.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(
        self, files: list[OpenFile], folders: Folders, *, ascii_only: bool = False, budget: int = DEFAULT_STEPS
    ) -> None:
        self.budget = budget
        self.folders = folders
        self.themes, self._config_errors = read_themes(folders.config / "themes")
        try:
            self.settings = read_settings(folders.config / "settings.toml", list(self.themes))
        except ConfigError as error:
            self.settings = Settings()
            self._config_errors.append(error)
        no_color = bool(os.environ.get("NO_COLOR"))  # Textual would also count an empty value
        super().__init__(ansi_color=no_color or None)
        self.no_color = no_color
        self.animation_level = "none"
        name = self.settings.theme
        if name == "auto":
            name = "dark" if self.console.color_system in ("256", "truecolor") else "terminal"
        theme = self.themes["terminal" if self.no_color else name]
        self.look = Look(
            theme, ascii_only or self.settings.ascii, self.settings.show_implicit, self.settings.unicode_terms
        )
        self._output_filter = OutputFilter(self.look.ascii_only)
        self._use_theme()
        self.last_fault: Exception | None = None
        self.jobs = Jobs(self.surviving)
        self.recovery = Recovery(folders.state / "recovery", self._warn_from_thread)
        self.workbench = Workbench(self, files)
        self._actions: dict[str, Action] = {}
        self._user_keys: dict[str, str] = {}
        self._opening: AwaitMount | None = None

    def get_default_screen(self) -> Screen[Any]:
        return self.workbench

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), self._output_filter] if self.no_color else [self._output_filter]

    def on_unmount(self) -> None:
        self.jobs.interrupt()
        self.recovery.close()

    # Messages to the user

    def notify(
        self,
        message: str,
        *,
        title: str = "",
        severity: SeverityLevel = "information",
        timeout: float | None = None,
        markup: bool = False,
    ) -> None:
        """Show a sentence on the bottom line, as plain text."""
        self.workbench.notice.say(f"{title}: {message}" if title else message, severity)

    def warn(self, message: str) -> None:
        self.notify(message, severity="warning")

    @contextmanager
    def surviving(self) -> Iterator[None]:
        """Make a fault in the block a message. The session, with its undo history, is worth more than a traceback."""
        try:
            yield
        except Exception as error:
            self.last_fault = error
            self.notify(describe_fault(error), severity="error")

    def _warn_from_thread(self, message: str) -> None:
        self.call_later(self.notify, message, severity="error")

    def open_dialog(self, dialog: Dialog) -> None:
        self._opening = self.push_screen(dialog)

    # Keys

    def gather_actions(self) -> None:
        """Once every pane is there: collect the actions, apply the user's keys, and report broken files."""
        self._actions = {}
        for action in actions_of(self.workbench.walk_children(with_self=True)):
            self._actions.setdefault(action.id, action)
        try:
            self._user_keys = read_keymap(self.folders.config / "keys.toml", self._actions)
        except ConfigError as error:
            self._config_errors.append(error)
        self.set_keymap(self._user_keys)
        for broken in self._config_errors:
            self.notify(f"{broken} (using the defaults)", severity="error")

    def actions(self) -> dict[str, Action]:
        return self._actions or {
            action.id: action for action in actions_of(self.workbench.walk_children(with_self=True))
        }

    def keys_for(self, id: str) -> list[str]:
        action = self.actions().get(id)
        return key_labels(self._user_keys.get(id, action.binding.key)) if action else []

    def key_for(self, id: str) -> str:
        return next(iter(self.keys_for(id)), "")

    async def on_event(self, event: events.Event) -> None:
        handled = False
        if isinstance(event, events.Key | events.Paste) and not event.is_forwarded:
            handled = True  # even if it ends in a fault
            with self.surviving():
                handled = await self._act_on(event)
        if not handled:
            await super().on_event(event)

    async def _act_on(self, event: events.Key | events.Paste) -> bool:
        """Handle a key to the end before the next is read.

        Textual queues typing at the widget but runs bindings at the app, so keys that arrive in one packet, as they do
        over SSH, would overtake each other.
        """
        self.jobs.give_way()
        if self._opening:
            opening, self._opening = self._opening, None
            await opening
        self.app_focus = True
        focused = self.screen.focused
        if isinstance(event, events.Paste):
            if isinstance(focused, TextBox):
                focused.insert(event.text)
            return isinstance(focused, TextBox)
        typist = self.screen if isinstance(self.screen, Question) else focused
        if isinstance(typist, TextBox | Question) and event.is_printable and event.character:
            typist.type_character(event.character)
            return True
        active = None if isinstance(focused, Input) else self.screen.active_bindings.get(event.key)
        return active is not None and await self.run_action(active.binding.action, active.node)

    # Looks

    def _use_theme(self) -> None:
        theme = self.look.theme.for_textual()
        self.register_theme(theme)
        self.theme = theme.name

    def change_look(self, **changes: Any) -> None:
        self.look = replace(self.look, **changes)
        self._use_theme()
        self.workbench.restyle()

    def choose_theme(self) -> None:
        if self.no_color:
            return self.warn("NO_COLOR is set, so themes have no effect.")
        choices = [Choice(self.look.text(name), partial(self._keep_theme, name)) for name in self.themes]
        self.open_dialog(Chooser("Theme", choices, cursor=list(self.themes).index(self.look.theme.name)))

    def _keep_theme(self, name: str) -> None:
        self.change_look(theme=self.themes[name])
        try:
            store_setting(self.folders.config / "settings.toml", "theme", name)
        except (ConfigError, OSError) as error:
            self.warn(f"The theme will not be remembered: {reason_of(error) if isinstance(error, OSError) else error}.")

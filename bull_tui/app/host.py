"""What any widget may ask of the app: its configuration, its look, its jobs, and the keys of its actions."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import TYPE_CHECKING, Any, cast

from textual.app import App
from textual.dom import DOMNode
from textual.filter import LineFilter
from textual.screen import Screen

from bull_tui.app.config.keys import Action, actions_of, key_labels, read_keymap
from bull_tui.app.config.reading import ConfigError
from bull_tui.app.config.settings import Folders, Settings, read_settings
from bull_tui.app.config.themes import read_themes
from bull_tui.app.jobs import Jobs, describe_fault
from bull_tui.app.look import Look
from bull_tui.app.terminal import OutputFilter

if TYPE_CHECKING:
    from collections.abc import Sequence


class Host(App[None], inherit_bindings=False):
    def __init__(self, folders: Folders, ascii_only: bool, budget: int) -> None:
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
        self._actions: dict[str, Action] = {}
        self._user_keys: dict[str, str] = {}
        self._keys_path = folders.config / "keys.toml"
        self.has_user_keys = os.path.exists(self._keys_path)
        self._holds: list[Callable[[], bool]] = []
        self.text_to_paste = ""
        """What was last cut, copied, or deleted by the word or the line."""

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), self._output_filter] if self.no_color else [self._output_filter]

    def warn(self, message: str) -> None:
        self.notify(message, severity="warning")

    def report_broken(self, error: ConfigError) -> None:
        self.notify(f"{error} (using the defaults)", severity="error")

    @contextmanager
    def surviving(self) -> Iterator[None]:
        """Make a fault in the block a message. The session, with its undo history, is worth more than a traceback."""
        try:
            yield
        except Exception as error:
            self.last_fault = error
            self.notify(describe_fault(error), severity="error")

    def copy_to_clipboard(self, text: str) -> None:
        self.text_to_paste = text
        with suppress(UnicodeEncodeError):  # Stray bytes can be pasted only inside Bull.
            super().copy_to_clipboard(text)

    def open_dialog(self, dialog: Screen[None]) -> None:
        self.push_screen(dialog)
        self.hold_keys(lambda: not dialog.is_mounted)

    # Keys

    def hold_keys(self, is_pending: Callable[[], bool]) -> None:
        """Keep all input waiting while work is pending that may move the focus or the cursor, or open a dialog."""
        self._holds.append(is_pending)

    def keys_are_held(self) -> bool:
        self._holds = [is_pending for is_pending in self._holds if is_pending()]
        return bool(self._holds)

    def release_keys(self) -> None:
        self._holds = []

    def gather_actions(self) -> None:
        """Once every pane is there: collect the actions, apply the user's keys, and report broken files."""
        self._actions = {}
        for action in actions_of(self.screen_stack[0].walk_children(with_self=True)):
            self._actions.setdefault(action.id, action)
        try:
            self._user_keys = read_keymap(self._keys_path, self._actions)
        except ConfigError as error:
            self._config_errors.append(error)
        self.set_keymap(self._user_keys)
        for broken in self._config_errors:
            self.report_broken(broken)

    def actions(self) -> dict[str, Action]:
        return self._actions or {
            action.id: action for action in actions_of(self.screen_stack[0].walk_children(with_self=True))
        }

    def keys_for(self, id: str) -> list[str]:
        action = self.actions().get(id)
        return key_labels(self._user_keys.get(id, action.binding.key)) if action else []

    def key_for(self, id: str) -> str:
        return next(iter(self.keys_for(id)), "")

    def shares_a_key(self, id: str) -> bool:
        """Whether another action is bound to one of this action's keys."""
        keys = set(self.keys_for(id))
        return any(other != id and not keys.isdisjoint(self.keys_for(other)) for other in self.actions())

    def way_to(self, id: str) -> str:
        """How the user runs an action, for a hint: by its key, or by its name in the palette if it has none."""
        if key := self.key_for(id):
            return key
        return f'"{self.actions()[id].description}" in {self.key_for("app.palette") or "the palette"}'

    # Looks

    def _use_theme(self) -> None:
        theme = self.look.theme.for_textual()
        self.register_theme(theme)
        self.theme = theme.name

    def change_look(self, **changes: Any) -> None:
        self.look = replace(self.look, **changes)
        self._use_theme()


def app_of(node: DOMNode) -> Host:
    return cast(Host, node.app)

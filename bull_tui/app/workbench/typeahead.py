"""Keys, pastes and the mouse, each handled in its turn and where the input before it has sent the focus.

Textual queues typing at a widget, runs bindings at the app, and lets unbound keys bubble up to whatever has the focus
by then. Input that arrives in one packet, as it does over SSH, would overtake itself.
"""

from __future__ import annotations

import asyncio
import time
from collections import deque
from collections.abc import Awaitable, Callable

from textual import events
from textual.binding import ActiveBinding

from bull_tui.app.config.keys import key_labels
from bull_tui.app.host import Host
from bull_tui.app.widgets.dialogs import Question
from bull_tui.app.widgets.text_box import TextBox
from bull_tui.app.workbench.screen import Workbench

Input = events.Key | events.Paste | events.MouseEvent

PATIENCE = 2.0
"""Seconds that input waits for a pane's contents, or for anything else before the user is told."""
_POLL_INTERVAL = 0.005
_REMINDER_INTERVAL = 1.0
_INTERRUPTS = ("check.interrupt", "app.cancel")
_COMPLETIONS = ("edit.tab", "edit.complete")


class Typeahead:
    """The queue of input. It never blocks the app, which has to deliver what the input waits for."""

    def __init__(self, app: Host, workbench: Workbench, route_mouse: Callable[[Input], Awaitable[None]]) -> None:
        self._app, self._workbench, self._route_mouse = app, workbench, route_mouse
        self._queue: deque[Input] = deque()
        self._handled_at = time.monotonic()
        self._reminded_at: float | None = None  # when the user was last told of the present wait
        self._only_edited = False  # whether the last input is known to have left the focus where it was
        self._gave_up = False  # on the contents that the focused pane is still loading
        self._retry_due = False

    @property
    def is_empty(self) -> bool:
        return not self._queue

    async def take(self, event: Input) -> None:
        self._app.jobs.give_way()
        if self._reminded_at is not None and self._is_interrupt(event):
            self._interrupt()
            return
        self._queue.append(event)
        if not self._retry_due:
            await self._handle_queue()

    async def _handle_queue(self) -> None:
        self._retry_due = False
        while self._queue:
            if not self._only_edited and self._has_messages():
                return self._retry_after(0)
            if self._app.keys_are_held():
                return self._keep_waiting()
            event = self._queue[0]
            if isinstance(event, events.Key | events.Paste):
                self._app.app_focus = True  # This gives back the focus, if the terminal had lost it.
            active = self._binding_of(event)
            if self._workbench.is_loading and self._needs_panes(event, active):
                return self._keep_waiting()
            if self._awaits_contents(event, active):
                return self._retry_after(_POLL_INTERVAL)
            self._queue.popleft()
            self._handled_at, self._reminded_at = time.monotonic(), None
            self._only_edited = self._is_text(event) or _is_editing(active)
            self._only_edited &= isinstance(self._app.screen.focused, TextBox)
            with self._app.surviving():
                await self._handle(event, active)

    # Handling

    def _typist(self) -> TextBox | Question | None:
        screen = self._app.screen
        if isinstance(screen, Question):
            return screen
        return screen.focused if isinstance(screen.focused, TextBox) else None

    def _is_text(self, event: Input) -> bool:
        """Whether it is a paste, or a character with somewhere to be typed."""
        if isinstance(event, events.Key):
            return event.is_printable and not _has_alt(event) and self._typist() is not None
        return isinstance(event, events.Paste)

    def _binding_of(self, event: Input) -> ActiveBinding | None:
        if isinstance(event, events.Key) and not self._is_text(event):
            return self._app.screen.active_bindings.get(event.key)
        return None

    async def _handle(self, event: Input, active: ActiveBinding | None) -> None:
        typist = self._typist()
        if isinstance(event, events.MouseEvent):
            await self._route_mouse(event)
        elif isinstance(event, events.Paste):
            if isinstance(typist, TextBox):
                typist.paste_from_terminal(event.text)
        elif active:
            await self._app.run_action(active.binding.action, active.node)
        elif event.is_printable and event.character:
            if _has_alt(event):  # A terminal sends the same bytes for Escape and then the character.
                self._queue.extendleft([events.Key(event.character, event.character), events.Key("escape", None)])
            elif typist:
                typist.type_character(event.character)

    # Waiting

    def _has_messages(self) -> bool:
        """Whether a widget has yet to handle a message, which may move the focus or open a dialog."""
        widgets = (widget for screen in self._app.screen_stack for widget in screen.walk_children(with_self=True))
        return any(widget.message_queue_size and widget.is_running for widget in widgets)

    def _needs_panes(self, event: Input, active: ActiveBinding | None) -> bool:
        """Only editing can do without them. The user's own keys are read once the panes have named their actions."""
        if isinstance(event, events.MouseEvent):
            return isinstance(event, events.MouseDown)
        if self._is_text(event):
            return False
        return self._app.has_user_keys or not _is_editing(active)

    def _awaits_contents(self, event: Input, active: ActiveBinding | None) -> bool:
        """A key waits a while for something to act on, and then makes do, so that a long check locks nobody in."""
        if not isinstance(event, events.Key) or self._is_text(event):
            return False
        if not self._workbench.lacks_contents_for(active):
            self._gave_up = False
            return False
        self._gave_up |= time.monotonic() - self._handled_at > PATIENCE
        return not self._gave_up

    def _retry_after(self, seconds: float) -> None:
        self._retry_due = True
        asyncio.get_running_loop().call_later(seconds, self._app.call_later, self._handle_queue)

    def _keep_waiting(self) -> None:
        """It is not yet known where the input belongs, so only the user may end the wait."""
        now = time.monotonic()
        is_due = now - self._handled_at > PATIENCE and now - (self._reminded_at or 0) > _REMINDER_INTERVAL
        if is_due and any(not isinstance(event, events.MouseEvent) for event in self._queue):
            self._reminded_at = now
            key = next(filter(None, map(self._app.key_for, _INTERRUPTS)), "")
            way_out = f" {key} interrupts it, and drops them." if key else ""
            self._app.notify(f"Your keys wait for what is running.{way_out}")
        self._retry_after(_POLL_INTERVAL)

    def _is_interrupt(self, event: Input) -> bool:
        labels = {label for id in _INTERRUPTS for label in self._app.keys_for(id)}
        return isinstance(event, events.Key) and not labels.isdisjoint(key_labels(event.key))

    def _interrupt(self) -> None:
        """The waiting keys were meant for something that will not open, so they must not reach the file."""
        self._queue.clear()
        self._reminded_at = None
        self._app.jobs.interrupt()
        self._app.release_keys()
        self._app.notify("Interrupted. The keys that waited are dropped.")


def _has_alt(key: events.Key) -> bool:
    return key.key.startswith("alt+")


def _is_editing(active: ActiveBinding | None) -> bool:
    """Whether an action does no more than change the text or move the cursor, without the engine."""
    id = (active.binding.id or "") if active else ""
    return id.startswith(("edit.", "cursor.")) and id not in _COMPLETIONS

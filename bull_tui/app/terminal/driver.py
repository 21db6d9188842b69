"""Textual's driver for POSIX terminals, with our own output and a keyboard that takes any byte at any pace."""

from __future__ import annotations

import asyncio
import os
import shutil
import signal
import threading
from collections.abc import Callable
from typing import Any

from textual import events
from textual.app import App
from textual.drivers.linux_driver import LinuxDriver
from textual.message import Message

from bull_tui.app.terminal.keyboard import Keyboard
from bull_tui.app.terminal.output import Output
from bull_tui.app.terminal.signals import is_in_background

_STANDARD_ERROR = 2  # where Textual draws


class TerminalDriver(LinuxDriver):
    def __init__(self, app: App[Any], **options: Any) -> None:
        self._this_thread = threading.local()
        super().__init__(app, **options)
        self._reported_size: tuple[int, int] | None = None  # by a terminal that sends its size among the keys
        self._output = Output(_STANDARD_ERROR, self._size_now())
        self._keyboard = Keyboard()
        self._started = False
        _handle_on_loop(signal.SIGTSTP)
        _handle_on_loop(signal.SIGCONT)

    @property
    def fileno(self) -> int:
        """The terminal, except to the thread that reads keys, which gets them from the keyboard."""
        return getattr(self._this_thread, "keys", self._terminal)

    @fileno.setter
    def fileno(self, descriptor: int) -> None:
        self._terminal = descriptor

    def run_input_thread(self) -> None:
        with self._keyboard.reading(self._terminal) as self._this_thread.keys:
            super().run_input_thread()

    def process_message(self, message: Message) -> None:
        if isinstance(message, events.CursorPosition):
            return self._output.cursor_reported(message.y + 1, message.x + 1)
        if isinstance(message, events.Resize):
            self._reported_size = message.size
            self._resized()
        super().process_message(self._keyboard.meant_by(message))

    def write(self, data: str) -> None:
        self._output.write(data)

    def start_application_mode(self) -> None:
        if is_in_background():  # after `bg`; `fg` leads here again
            return os.kill(os.getpid(), signal.SIGSTOP)
        if self._started:  # continued after SIGSTOP, which gives no chance to stop
            self.suspend_application_mode()
        self._resized()
        super().start_application_mode()  # type: ignore[no-untyped-call]
        self._output.start()  # only now: until its modes are set, the terminal echoes keys and keeps Ctrl+S to itself
        self._started = True
        _handle_on_loop(signal.SIGWINCH, self._resized)

    def disable_input(self) -> None:
        self._output.stop_drawing()
        super().disable_input()

    def stop_application_mode(self) -> None:
        self._started = False
        super().stop_application_mode()

    def close(self) -> None:
        self._output.close()
        super().close()

    def _size_now(self) -> tuple[int, int]:
        return self._reported_size or shutil.get_terminal_size()

    def _resized(self) -> None:
        self._output.resize(self._size_now())


def _handle_on_loop(number: int, first: Callable[[], None] = lambda: None) -> None:
    """Have Textual's handler of a signal run between events, and not in the middle of a frame."""
    handler, loop = signal.getsignal(number), asyncio.get_running_loop()

    def handle() -> None:
        first()
        if callable(handler):
            handler(number, None)

    signal.signal(number, lambda *_: loop.is_closed() or loop.call_soon_threadsafe(handle))

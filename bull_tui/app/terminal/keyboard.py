"""Reading the terminal for Textual, which misreads a sequence with a pause in it, and stops at a stray byte."""

from __future__ import annotations

import os
import select
import signal
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

from textual.events import Key
from textual.message import Message

from bull_tui.app.terminal.reassembly import Input, Reassembler

_STAND_IN = "\uffff"  # a code point that Unicode reserves for a program's own use


class Keyboard:
    """Passes input to Textual through a pipe. An event goes as a stand-in, to keep its place among the keys."""

    def __init__(self) -> None:
        self._events: deque[Message] = deque()

    @contextmanager
    def reading(self, terminal: int) -> Iterator[int]:
        """A descriptor that gives what `terminal` gives, as valid UTF-8 and in complete sequences."""
        self._events.clear()
        (source, sink), (stopped, stop) = os.pipe(), os.pipe()
        thread = threading.Thread(target=self._relay, args=(terminal, sink, stopped), name="keyboard", daemon=True)
        thread.start()
        try:
            yield source
        finally:
            os.close(stop)
            os.close(source)
            thread.join()
            os.close(sink)
            os.close(stopped)

    def meant_by(self, message: Message) -> Message:
        """The event that `message` stands in for, or else `message` itself."""
        if isinstance(message, Key) and message.character == _STAND_IN and self._events:
            return self._events.popleft()
        return message

    def _relay(self, terminal: int, sink: int, stopped: int) -> None:
        reassembler = Reassembler()
        with suppress(BrokenPipeError):
            while True:
                deadline = reassembler.deadline
                timeout = None if deadline is None else max(0, deadline - monotonic())
                ready = select.select([terminal, stopped], [], [], timeout)[0]
                if stopped in ready:
                    return
                if not ready:
                    self._send(reassembler.expire(), sink)
                    continue
                try:
                    data = os.read(terminal, 4096)
                except BlockingIOError:
                    continue
                except OSError:
                    data = b""
                if not data:  # only a process that the terminal controls is told so by the system
                    return os.kill(os.getpid(), signal.SIGHUP)
                self._send(reassembler.feed(data, monotonic()), sink)

    def _send(self, inputs: list[Input], sink: int) -> None:
        self._events.extend(item for item in inputs if not isinstance(item, str))
        data = "".join(item if isinstance(item, str) else _STAND_IN for item in inputs).encode()
        while data:
            data = data[os.write(sink, data) :]

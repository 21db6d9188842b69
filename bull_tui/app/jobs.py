"""Engine work, off the event loop. Its faults become messages, and Ctrl+G stops it."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from textual.message_pump import MessagePump

from bull_engine.views import LimitExceeded
from bull_engine.views.text import ShouldStop

INTERRUPTED = "Interrupted."
_RIGHT_OF_WAY = 0.03


@dataclass(eq=False)
class _Job:
    owner: MessagePump
    work: Callable[[ShouldStop], Any]
    done: Callable[[Any], None]
    failed: Callable[[str], None]
    patient: bool
    stopped: bool = False


class Jobs:
    """Jobs with the same key run one at a time, and only the newest reports back."""

    def __init__(self, guard: Callable[[], AbstractContextManager[None]]) -> None:
        self._guard = guard
        self._newest: dict[Hashable, _Job] = {}
        self._queued: dict[Hashable, _Job | None] = {}  # has a key for as long as its thread lives
        self._lock = threading.Lock()
        self._wait_until = time.monotonic()
        self.interrupts = 0

    @property
    def busy(self) -> bool:
        return bool(self._newest)

    @property
    def idle_seconds(self) -> float:
        """Since the last key, or 0 while there is work."""
        return 0 if self.busy else time.monotonic() - self._wait_until

    def start(
        self,
        owner: MessagePump,
        key: Hashable,
        work: Callable[[ShouldStop], Any],
        done: Callable[[Any], None],
        failed: Callable[[str], None],
        *,
        patient: bool = False,
    ) -> None:
        """Run `work` in a thread, then `done` or `failed` on the event loop. Patient work gives way to typing."""
        self.cancel(key)
        job = self._newest[key] = _Job(owner, work, done, failed, patient)
        with self._lock:
            has_thread, self._queued[key] = key in self._queued, job
        if not has_thread:
            threading.Thread(target=self._serve, args=(key,), daemon=True).start()

    def is_running(self, key: Hashable) -> bool:
        """Whether a job with this key has yet to report back."""
        return key in self._newest

    def cancel(self, key: Hashable) -> None:
        """Stop a job without hearing from it."""
        if job := self._newest.pop(key, None):
            job.stopped = True

    def interrupt(self) -> None:
        self.interrupts += 1
        for job in self._newest.values():
            job.stopped = True

    def give_way(self) -> None:
        """Leave the interpreter to the event loop for a moment. Sharing it would stretch each paint severalfold."""
        self._wait_until = time.monotonic() + _RIGHT_OF_WAY

    def _serve(self, key: Hashable) -> None:
        while True:
            with self._lock:
                job, self._queued[key] = self._queued[key], None
                if job is None:
                    del self._queued[key]
                    return
            self._run(key, job)

    def _run(self, key: Hashable, job: _Job) -> None:
        rested = time.monotonic()

        def should_stop() -> bool:
            nonlocal rested
            now = time.monotonic()
            if job.patient and now < self._wait_until and now - rested > _RIGHT_OF_WAY / 10:
                time.sleep(self._wait_until - now)
                rested = time.monotonic()
            return job.stopped

        try:
            report, value = job.done, job.work(should_stop)
        except Exception as error:
            report, value = job.failed, INTERRUPTED if job.stopped else describe_fault(error)

        def deliver() -> None:
            if self._newest.get(key) is job:
                del self._newest[key]
                with self._guard():
                    report(value)

        job.owner.call_later(deliver)


def describe_fault(error: Exception) -> str:
    if isinstance(error, LimitExceeded):
        return f"Gave up on {error}: it takes too many steps."
    if isinstance(error, RecursionError):
        return "This term is nested too deeply to show."
    return f"Bull has a fault here ({type(error).__name__}: {error}). Your text is safe."

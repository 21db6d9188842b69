"""Keeping the current file checked: when to check, what to stop, and which results to show meanwhile."""

from __future__ import annotations

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple
from weakref import WeakKeyDictionary

from textual.timer import Timer

from bull_engine.views.text import ShouldStop
from bull_tui.app.files.open_file import OpenFile
from bull_tui.app.files.workspace import Workspace
from bull_tui.app.host import Host
from bull_tui.app.view import View
from bull_tui.app.widgets.buffer import Buffer

if TYPE_CHECKING:
    from bull_engine.views.documents import Check, Document

_PROGRESS_INTERVAL = 0.25


class Results(NamedTuple):
    """A document, and the version of the buffer that it was made from."""

    document: Document
    buffer: Buffer
    version: int

    def offset_then(self, offset: int) -> int:
        return self.buffer.earlier_offset(offset, self.version)

    def span_now(self, start: int, end: int) -> tuple[int, int]:
        start = self.buffer.current_offset(start, self.version)
        return start, max(start, self.buffer.current_offset(end, self.version, is_end=True))


@dataclass
class _Progress:
    """How far checking has got with one file."""

    check: Check | None = None
    latest: Results | None = None
    whole: Results | None = None
    """The last complete results, which stand in for what `latest` has not reached."""
    attempted: tuple[int, str] | None = None
    """The version and name that need no further check."""
    halted: str = ""


@dataclass
class _Run:
    file: OpenFile
    check: Check
    version: int
    useful_up_to: int = sys.maxsize
    """What lies before an edit is still worth finishing."""


class Checker:
    def __init__(self, app: Host, files: Workspace, on_change: Callable[[], None]) -> None:
        self._app, self._files, self._on_change = app, files, on_change
        self._by_file: WeakKeyDictionary[OpenFile, _Progress] = WeakKeyDictionary()
        self._started = self.paused = False
        self._run: _Run | None = None
        self._debounce: Timer | None = None
        self._ticker: Timer | None = None
        self._deferred: Callable[[], None] | None = None

    @property
    def _progress(self) -> _Progress:
        return self._by_file.setdefault(self._files.current, _Progress())

    @property
    def waiting(self) -> bool:
        return self._debounce is not None

    @property
    def is_behind(self) -> bool:
        """Whether a check is under way that has yet to give results for the cursor."""
        if self._run is None:
            return False
        latest = self.latest
        return latest is None or self.is_stale(latest) or latest.buffer.cursor >= latest.document.frontier

    # What to show

    @property
    def latest(self) -> Results | None:
        return self._progress.latest

    def results_at(self, offset: int) -> Results | None:
        """The newest results that reach a place in the buffer."""
        latest = self._progress.latest
        if latest and latest.offset_then(offset) < latest.document.frontier:
            return latest
        return self._progress.whole or latest

    def is_stale(self, results: Results, offset: int | None = None) -> bool:
        """Whether the results are out of date: anywhere, or up to an offset of their text."""
        if results is not self._progress.latest:
            return True
        edited = results.buffer.first_edit_since(results.version)
        return edited is not None and (offset is None or edited <= offset)

    def view(self) -> View:
        cursor = self._files.current.buffer.cursor
        results = self.results_at(cursor)
        return View(results.document, results.offset_then(cursor), self.is_stale(results)) if results else View()

    def activity(self) -> str:
        """What checking is doing, or '' if it is done."""
        latest = self._progress.latest
        if self.paused or self._progress.halted:
            return "paused" if self.paused else self._progress.halted
        if latest is None or not latest.document.length:
            return "" if latest and latest.document.complete else "checking"
        document = latest.document
        return "" if document.complete else f"checking {document.checked + 1}/{document.length}"

    # When to check

    def start(self) -> None:
        self._started = True
        self.check_now()

    def edited(self) -> None:
        self._deferred = None
        self._abandon_what_changed()
        self._cancel_debounce()
        self._debounce = self._app.set_timer(max(self._app.settings.debounce_ms, 1) / 1000, self.check_now)

    def when_fresh(self, action: Callable[[], None]) -> None:
        """Let a key that comes right after an edit see that edit, unless checking it takes long. Later keys wait."""
        self.check_now()
        if self._run:
            self._deferred = action
            self._app.hold_keys(lambda: self._deferred is action)
        else:
            action()

    def _do_deferred(self) -> None:
        action, self._deferred = self._deferred, None
        if action:
            action()

    def toggle_pause(self) -> None:
        self.paused = not self.paused
        self.check_now()
        self._on_change()

    def start_afresh(self) -> None:
        self._by_file[self._files.current] = _Progress(whole=self._progress.whole)
        self.paused = False
        if self._run:
            self._run.useful_up_to = -1
        self.check_now()

    def notice_loaded_changes(self) -> None:
        progress = self._progress
        if self._run is None and not progress.halted and progress.check and progress.check.files_changed():
            progress.attempted = None
            self.check_now()

    def _cancel_debounce(self) -> None:
        if self._debounce:
            self._debounce.stop()
            self._debounce = None

    def _abandon_what_changed(self) -> None:
        if run := self._run:
            edited = run.file.buffer.first_edit_since(run.version)
            if self.paused or run.file is not self._files.current:
                run.useful_up_to = -1
            elif edited is not None:
                run.useful_up_to = min(run.useful_up_to, edited)

    def check_now(self) -> None:
        """Bring the results up to date, without waiting for a pause in the typing."""
        self._cancel_debounce()
        self._abandon_what_changed()
        file, progress = self._files.current, self._progress
        wanted = (file.buffer.version, str(file.path or file.name))
        if not self._started or self.paused or self._run or progress.attempted == wanted:
            return
        from bull_engine.views.documents import Check

        progress.check = Check(file.buffer.text, wanted[1], progress.check)
        progress.attempted, progress.halted = wanted, ""
        run = self._run = _Run(file, progress.check, file.buffer.version)

        def work(should_stop: ShouldStop) -> None:
            run.check.run(self._app.budget, lambda: should_stop() or run.check.position > run.useful_up_to)

        self._ticker = self._app.set_interval(_PROGRESS_INTERVAL, self._tick)
        self._app.jobs.start(self._app, self, work, lambda _: self._ended(""), self._ended, patient=True)

    def _tick(self) -> None:
        self._publish()
        self._do_deferred()

    def _publish(self) -> None:
        run = self._run
        if run and (progress := self._by_file.get(run.file)) and progress.check is run.check:
            document, latest = run.check.document, progress.latest
            if latest is None or latest.document is not document:
                progress.latest = Results(document, run.file.buffer, run.version)
                progress.whole = progress.latest if document.complete else progress.whole
                self._on_change()

    def _ended(self, fault: str) -> None:
        run = self._run
        assert run and self._ticker
        self._ticker.stop()
        progress = self._by_file.get(run.file, _Progress())
        if progress.check is run.check and not run.check.document.complete:
            if fault:
                progress.halted = "stopped by a fault"
                self._app.notify(fault, severity="error")
            elif run.useful_up_to < sys.maxsize or run.check.give_up_running_query():
                progress.attempted = None
            else:
                progress.halted = "interrupted"
        if progress.attempted or self.paused:
            self._publish()
        self._run = None
        if progress.halted:
            self._on_change()
        if not self.waiting:
            self.check_now()
        if self._run is None:
            self._do_deferred()

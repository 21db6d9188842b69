"""The stepper's widgets, and the jobs that keep them in step with a reduction."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import Horizontal

from bull_engine import Interrupted
from bull_engine.views.reductions import Hotspot, Picture, Reduction, Refused, Screen, Settings, Strategy, Subject
from bull_engine.views.text import Notation, ShouldStop
from bull_tui.app.host import app_of
from bull_tui.app.jobs import INTERRUPTED
from bull_tui.app.pane import Pane
from bull_tui.app.stepper.canvas import Canvas
from bull_tui.app.widgets.rows import Rows
from bull_tui.app.widgets.text_view import TextView

T = TypeVar("T")

_SLICE = 0.15  # seconds of a long move between two pictures


class _Showing:
    """One subject on show. Only jobs touch its reduction, and they run one at a time."""

    def __init__(self, subject: Subject, settings: Settings, notation: Notation) -> None:
        self._opening = subject, settings, notation
        self._reduction: Reduction | None = None
        self.is_drawn = False
        self.orders: deque[tuple[Callable[[Reduction], Any], Callable[[Any], None] | None]] = deque()

    def obey(self, should_stop: ShouldStop, replies: list[Callable[[], None]]) -> Reduction:
        """Carry out the orders, and a slice of a long move. After Ctrl+G the reduction stays where it has got to."""
        reduction = self._reduction = self._reduction or Reduction(*self._opening, should_stop)
        reduction.watch(should_stop)
        try:
            if not self.orders:
                reduction.proceed(_SLICE)
            while self.orders:
                work, then = self.orders.popleft()
                reduction.halt()
                result = work(reduction)
                reduction.proceed(_SLICE)
                if then is not None:
                    replies.append(partial(then, result))
        except Interrupted:
            self.orders.clear()
        reduction.watch(None)
        return reduction


class StepperDisplay(Pane):
    """Shows one subject. Orders for its reduction are queued, so keys that come faster than pictures all count."""

    DEFAULT_CSS = """
    StepperDisplay > Horizontal { height: 0; }
    StepperDisplay #history { width: 1fr; }
    StepperDisplay #facts { border-left: solid $border-blurred; }
    StepperDisplay #canvas { width: 1fr; height: 100%; }
    """
    views = ("terms", "tree", "graph")
    shown_view = "terms"

    def __init__(self) -> None:
        super().__init__()
        self.settings = Settings(Strategy.VALUE)
        self.manual = self.whole = self.annotations = False
        self.picture: Picture | None = None
        self.history, self.term, self.facts = Rows(id="history"), TextView(id="term"), TextView(id="facts")
        self.history.can_focus = self.term.can_focus = self.facts.can_focus = False
        self.canvas = Canvas(self._use_hotspot)
        self._above = Horizontal(self.history, self.facts, self.canvas)
        self._showing: _Showing | None = None
        self._drawn_on: Screen | None = None
        self._status = ""
        self.busy = self._outdated = False

    def compose(self) -> ComposeResult:
        yield from (self._above, self.term)

    @property
    def is_loading(self) -> bool:
        return self._showing is not None and not self._showing.is_drawn

    @property
    def _has_work(self) -> bool:
        return self.busy or bool(self._showing and self._showing.orders)

    @property
    def notation(self) -> Notation:
        return self.look.notation()._replace(hide_annotations=not self.annotations)

    @property
    def screen_now(self) -> Screen:
        """A diagram needs more room than the column beside the editor has."""
        view = self.shown_view if self.has_focus else self.views[0]
        return Screen(*self.size, self.notation, self.look.ascii_only, self.whole, view)

    def choose_view(self, view: str) -> None:
        super().choose_view(view)
        self.redraw()

    def _use_hotspot(self, spot: Hotspot) -> None:
        if spot.action == "visit":
            self.order(lambda reduction: reduction.visit(spot.path[0]))
        else:
            self.order(lambda reduction: (reduction.fire_at if spot.action == "fire" else reduction.fold)(spot.path))

    def on_click(self, event: events.Click) -> None:
        """A click on a redex fires it."""
        region = self.term.region
        offset = (
            self.term.offset_at(*event.screen_offset - region.offset) if region.contains(*event.screen_offset) else None
        )
        for start, end, path in self.picture.targets if self.picture and offset is not None else ():
            if offset is not None and start <= offset < end:
                return self._use_hotspot(Hotspot(0, 0, 0, "fire", path))

    def show_message(self, message: Text) -> None:
        """Show no subject."""
        self.cancel_job()
        self._showing, self.picture, self.busy = None, None, False
        self._above.styles.height = 0
        self.term.show(message)
        self.set_heading("", is_empty=True)

    def show_subject(self, subject: Subject) -> None:
        self.cancel_job()
        self._showing, self.busy = _Showing(subject, self.settings, self.notation), False
        self.set_heading(self.heading or subject.title)
        self._showing.orders.append((lambda reduction: reduction.set_manual(self.manual), None))
        self.redraw()

    def refused(self, refusal: Refused) -> None:
        """The subject that was asked for is not accepted."""
        raise NotImplementedError

    def set_status(self, status: str) -> None:
        """Add a word to the heading."""
        self._status = status
        if self.picture is not None:
            self.set_heading(self.picture.heading + (f"  {status}" if status else ""))

    def order(self, work: Callable[[Reduction], T], then: Callable[[T], None] | None = None) -> None:
        """Have `work` done on the reduction, in turn. It ends a long move that is under way."""
        if self._showing is not None:
            self._showing.orders.append((work, then))
            self.redraw()

    def ask(self, work: Callable[[Reduction], T], then: Callable[[T], None]) -> None:
        """`order`, for an answer that opens a dialog. The keys typed meanwhile are meant for that."""
        if self._showing is not None:
            answered = False

            def answer(result: T) -> None:
                nonlocal answered
                answered = True
                then(result)

            self.order(work, answer)
            app_of(self).hold_keys(lambda: not answered and self._has_work)

    def redraw(self) -> None:
        showing = self._showing
        self._outdated = self.busy
        if showing is None or self.busy or not self.size.area:
            return
        self.busy = True
        room = self.screen_now
        top, shown = self.history.scroll_offset.y, self.picture and self.picture.number
        replies: list[Callable[[], None]] = []
        jobs = app_of(self).jobs
        interrupts = jobs.interrupts

        def work(should_stop: ShouldStop) -> None:
            try:
                reduction = showing.obey(should_stop, replies)
            except Refused as refusal:
                replies.append(partial(self.refused, refusal))
                return
            if should_stop():
                reduction.halt()
                replies.append(partial(self.notify, INTERRUPTED))
            replies.insert(0, partial(self._show, reduction.picture(room, top, shown), room))

        def done(_: None) -> None:
            self.busy, showing.is_drawn = False, True
            for reply in replies:
                reply()
            if jobs.interrupts != interrupts and self.picture and self.picture.running:  # It came after the last poll.
                self.order(Reduction.halt)
                self.notify(INTERRUPTED)
            if self._outdated and not self.busy:
                self.redraw()

        self.run_job(work, done, failed=self._failed)

    def _failed(self, why: str) -> None:
        self.show_message(self.look.text(why, "state.warning"))

    def _show(self, picture: Picture, room: Screen) -> None:
        moved = self.picture is None or picture.number != self.picture.number or room != self._drawn_on
        self.picture = picture
        self._outdated |= picture.running
        self._drawn_on, diagram = room, picture.diagram
        self._above.styles.height, self.facts.styles.width = picture.history_height, picture.facts_width
        self.history.display, self.canvas.display = diagram is None, diagram is not None
        self.facts.display = bool(picture.facts.text)
        self.set_status(self._status)
        self.term.show(self.look.styled(picture.term), reveal=picture.reveal)
        self.facts.show(self.look.styled(picture.facts))
        if diagram is not None:
            self.canvas.show(diagram)
        elif moved or picture.row_count != self.history.count:
            self.history.show(picture.row_count, self._row, cursor=picture.row)
            self.history.scroll_to(y=picture.top, animate=False, force=True)
        self.history.refresh()
        if picture.notice:
            self.notify(picture.notice)

    def _row(self, index: int) -> Text:
        picture, look = self.picture, self.look
        if picture is None:
            return Text()
        if index not in picture.rows and not self.busy and not picture.diagram:
            self.call_later(self.redraw)
        cursor = look.glyph("running") if index == picture.row else " "
        return Text.assemble(cursor, look.styled(picture.rows[index]) if index in picture.rows else "")

    def on_resize(self) -> None:
        self.redraw()

    def restyle(self) -> None:
        self.redraw()

    def on_rows_highlighted(self, message: Rows.Highlighted) -> None:
        self.order(lambda reduction: reduction.go_to_row(message.index))

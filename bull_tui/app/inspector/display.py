"""What the inspector shows: the holes, or the derivation with Φ as it stood at the selected node; and the details."""

from __future__ import annotations

from functools import partial

from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.widget import Widget

from bull_engine.views.derivations import Derivation, Outline, Phase, Printer, Summary
from bull_engine.views.documents import Command
from bull_engine.views.text import ShouldStop, StyledText
from bull_tui.app.host import app_of
from bull_tui.app.inspector import drawing
from bull_tui.app.inspector.environment import EnvironmentRows, Printers
from bull_tui.app.inspector.findings import FindingRows
from bull_tui.app.inspector.lazy_rows import LazyRows
from bull_tui.app.pane import HighlightSource, Pane
from bull_tui.app.view import View
from bull_tui.app.widgets.rows import Rows
from bull_tui.app.widgets.text_view import TextView

_QUIET_SECONDS = 0.3
_ROWS_FOR_DETAILS = 12
_ROW_NODES = 50
_DETAIL_NODES = 400


class InspectorDisplay(Pane):
    DEFAULT_CSS = """
    InspectorDisplay > Horizontal { height: 1fr; }
    InspectorDisplay.plain > Horizontal, InspectorDisplay > #findings { display: none; }
    InspectorDisplay.plain > #findings { display: block; }
    InspectorDisplay.small > #details { display: none; }
    InspectorDisplay #derivation { width: 5fr; }
    InspectorDisplay #environment { width: 4fr; border-left: solid $border-blurred; }
    InspectorDisplay #environment:focus { width: 7fr; }
    InspectorDisplay #environment.unused { width: 14; }
    InspectorDisplay > #details { height: 38%; min-height: 3; max-height: 11; border-top: solid $border-blurred; }
    InspectorDisplay > #details:focus { height: 75%; max-height: 100%; border-top: heavy $border; }
    """
    views = ("holes", "derivation", "Φ")
    shown_view = "holes"

    def __init__(self) -> None:
        super().__init__()
        self.add_class("plain")
        self._findings = FindingRows(self, id="findings")
        self._tree, self._metas = LazyRows(self, id="derivation"), EnvironmentRows(self, id="environment")
        self._details = TextView(id="details")
        self._followed: Command | None = None
        self._outline: Outline | None = None
        self._statements: dict[int, StyledText] = {}
        self._phase: Phase | None = None
        self._everything = self._activated = self._tracing = False
        self._sought = ""

    def compose(self) -> ComposeResult:
        yield self._findings
        yield Horizontal(self._tree, self._metas)
        yield self._details

    def focus_target(self) -> Widget:
        return (self._findings, self._tree, self._metas)[self.views.index(self.shown_view)]

    @property
    def is_loading(self) -> bool:
        return self._tracing or self.is_running_job("action")

    @property
    def _is_plain(self) -> bool:
        return self.shown_view == self.views[0]

    def choose_view(self, view: str) -> None:
        """From the first view, the derivation opens at what the selected row is about."""
        finding = self._findings.finding if self._is_plain and view != self.shown_view else None
        self._switch_to(view)
        if finding is not None:
            event = finding.event if finding.origin or finding.event > 1 else self._shown.opening
            self._reach((view == self.views[2] and finding.solved) or event, "", finding.origin)
        elif self._outline is not None:
            self._go(self._node)

    def _switch_to(self, view: str) -> None:
        had_focus = self.has_focus_within
        super().choose_view(view)
        self.set_class(self._is_plain, "plain")
        if had_focus:
            self.screen.set_focus(self.focus_target())

    @property
    def _shown(self) -> Outline:
        """For actions, which are off while there is none."""
        assert self._outline is not None
        return self._outline

    def _printers(self, nodes: int) -> Printers:
        return partial(Printer, self._shown, self.look.notation(None, nodes), not self.look.ascii_only)

    # Following the editor

    def follow(self, view: View) -> None:
        command = view.command
        if command is not None and command == self._followed:
            return
        self._followed = command
        if command is None:
            self._clear("Put the cursor on a command to see how it was checked.")
        elif command.loads:
            self._clear("Open the loaded file to see how its commands were checked.")
        else:
            app, phase, everything, before = app_of(self), self._phase, self._everything, self._outline

            def work(should_stop: ShouldStop) -> tuple[Outline, Summary]:
                derivation = Derivation(command, app.budget, should_stop)
                unfolded = before.unfolded if before and before.derivation.resembles(derivation) else set()
                return Outline(derivation, phase, everything, derivation.cause, unfolded), Summary(derivation)

            self.cancel_job("action")
            self._tracing = True
            app.jobs.start(self, (self, ""), work, lambda found: self._arrive(*found), self._clear, patient=True)
            self.set_timer(_QUIET_SECONDS, partial(self._own_up, command))

    def _own_up(self, command: Command) -> None:
        """Say so if the tree on show is still that of another command."""
        if command == self._followed and self._tracing:
            self.set_heading("tracing" + self.look.glyph("ellipsis"), self.is_empty)

    def _clear(self, why: str) -> None:
        for group in ("", "details", "action"):
            self.cancel_job(group)
        self._outline = None
        self._tracing = self._activated = False
        self._tree.show(0, lambda index: Text())
        self._metas.clear()
        self._details.show(self.look.text(why, "ui.muted"))
        self._findings.show_summary(None)
        self.set_heading("", is_empty=True)
        self.refresh_bindings()

    def _arrive(self, outline: Outline, summary: Summary) -> None:
        """If the command is only checked anew, the user keeps their place in it."""
        same = self._outline is not None and self._outline.derivation.resembles(outline.derivation)
        self._tracing = False
        self._findings.show_summary(summary, self._findings.cursor * same)
        if not same:
            self._switch_to(self.views[0])
        self._show(outline, self._node if same else outline.opening)
        self.refresh_bindings()
        if self._activated:
            self.activate()

    def activate(self) -> None:
        """On a hole or a bare binder, go to its meta-variable. After an interruption, trace again."""
        if self._outline is None and not self._tracing:
            self._followed = None
            self.follow(self.view)
        self._activated = self._tracing
        if self._tracing or self._outline is None or not self.has_focus_within:
            return
        origin, summary = self._outline.derivation.created_at(self.view.cursor), self._findings.summary
        origins = [finding.origin for finding in summary.findings] if summary else []
        if origin is not None and origin in origins and self._outline.derivation.cause in (None, origin):
            self._findings.move(origins.index(origin))
        self._mark_finding()

    def _in_hand(self) -> int:
        """The event that the selected row stands for."""
        if self._is_plain and (finding := self._findings.finding):
            return finding.origin or finding.event
        return self._metas.entry.origin if self._metas.entry else self._node

    def _mark_finding(self) -> None:
        self._highlight(self._in_hand())
        self._show_details()

    def restyle(self) -> None:
        if self._outline is not None:
            self._findings.show_summary(self._findings.summary, self._findings.cursor)
            self._show(self._outline, self._node)

    def on_resize(self) -> None:
        self.set_class(self.size.height < _ROWS_FOR_DETAILS, "small")
        self._show_moment()

    def on_descendant_blur(self) -> None:
        """Beside the editor there is room for the first view only."""
        if self.screen.focused is not None and not self.has_focus_within and not self._is_plain:
            self.choose_view(self.views[0])

    def on_descendant_focus(self) -> None:
        if not self._is_plain and self.screen.focused in (self._tree, self._metas):
            super().choose_view(self.views[1 + (self.screen.focused is self._metas)])
        self._show_details()

    # The tree

    @property
    def _node(self) -> int:
        return self._shown.row(self._tree.cursor).event

    def _show(self, outline: Outline, node: int) -> None:
        self._phase, self._everything = outline.phase, outline.everything
        self._outline, self._statements = outline, {}
        self._go(outline.events[outline.position(node)])

    def _go(self, node: int, entry: int | None = None) -> None:
        """Select a node that the filter shows, and the entry of Φ with this origin."""
        outline, look, printers = self._shown, self.look, self._printers(_ROW_NODES)
        cursor = outline.reveal(node)

        def statements(events: list[int], should_stop: ShouldStop) -> dict[int, StyledText]:
            printer = printers(should_stop)
            return {event: printer.statement(event) for event in events}

        def draw(index: int, text: Text) -> Text:
            shift = max(0, outline.row(self._tree.cursor).depth - max(3, self._tree.size.width // 8))
            return drawing.node_row(look, outline.row(index, not look.ascii_only), shift, text, self._sought)

        self._tree.show_lazily(
            len(outline), lambda index: outline.row(index).event, self._statements, statements, draw, cursor=cursor
        )
        self._show_heading()
        if not self._is_plain:
            self._highlight(node)
        self._show_moment(entry)

    def _show_heading(self) -> None:
        outline, summary = self._outline, self._findings.summary
        if outline is not None and summary is not None:
            place = f"event {outline.position(self._node) + 1:,}/{len(outline.events):,}"
            facts = [summary.headline] if self._is_plain else [place, self._phase or "", "all" * self._everything]
            heading = "  ".join(filter(None, [*facts, "cut short" * outline.derivation.cut_short]))
            self.set_heading(heading, is_empty=not summary.findings)

    def _reach(self, node: int | None, otherwise: str, entry: int | None = None) -> None:
        """Select any node, lifting the filters that hide it."""
        if node is None:
            return self.notify(otherwise)
        if self._is_plain:
            self._switch_to(self.views[1])
        if node in self._shown:
            self._go(node, entry)
        else:
            self._filter(self._phase, self._everything, node)

    def _filter(self, phase: Phase | None, everything: bool, node: int | None = None) -> None:
        derivation, unfolded = self._shown.derivation, {*self._shown.unfolded}

        def done(outline: Outline) -> None:
            if self._outline is not None and self._outline.derivation is derivation:
                self._show(outline, node or self._node)

        if self._is_plain:
            self._switch_to(self.views[1])
        self._phase, self._everything = phase, everything
        self.run_job(lambda _: Outline(derivation, phase, everything, node, unfolded), done, group="action")

    def _highlight(self, event: int) -> None:
        if self.has_focus_within:
            self.post_message(HighlightSource(self._span(event, of_constraint=True)))

    def _span(self, event: int, of_constraint: bool = False) -> tuple[int, int] | None:
        return self._shown.derivation.span(event, self.view.document.text if self.view.document else "", of_constraint)

    def on_rows_highlighted(self, message: Rows.Highlighted) -> None:
        if message.rows is self._findings:
            self._mark_finding()
        elif message.rows is self._tree and self._outline is not None:
            self._go(self._node)
        elif entry := self._metas.entry:
            self._highlight(entry.origin)
            self._show_details()

    # Φ and the details

    def _show_moment(self, wanted: int | None = None) -> None:
        if self._is_plain:
            self._show_details()
        elif self._outline is not None:
            self._metas.show_at(self._outline, self._node, wanted, self._printers(_ROW_NODES), self._show_details)

    def _show_details(self) -> None:
        moment, entry, look, width = self._metas.moment, self._metas.entry, self.look, self.size.width - 2
        if self._outline is None or not (self._is_plain or (moment and moment.node == self._node)):
            return
        node = self._node
        printers, summary = self._printers(_DETAIL_NODES), self._findings.summary
        finding = self._findings.finding if self._is_plain else None
        if self._is_plain and finding is None:
            return self._details.show(Text())

        def work(should_stop: ShouldStop) -> Text:
            printer = printers(should_stop)
            if finding is not None and summary is not None:
                whole = summary.line(finding, look.notation(None, _DETAIL_NODES), not look.ascii_only, should_stop)
                about = printer.details(finding.event, width)
                return look.styled(StyledText.lines([whole, about]) if finding.origin else about)
            return look.styled(printer.unknown_details(entry, node) if entry else printer.details(node, width))

        self.run_job(work, self._details.show, group="details")

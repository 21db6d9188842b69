"""The inspector's pane, with its keys."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from textual.binding import BindingType

from bull_engine.views.derivations import Derivation, Phase, Printer
from bull_tui.app.config.keys import bind
from bull_tui.app.host import app_of
from bull_tui.app.inspector.display import InspectorDisplay
from bull_tui.app.pane import GoTo, OpenStepper
from bull_tui.app.widgets.dialogs import Choice, Chooser
from bull_tui.app.widgets.rows import Rows

_PHASES = (None, *Phase)


class InspectorPane(InspectorDisplay):
    BINDINGS: ClassVar[list[BindingType]] = [
        bind("inspector.holes", "h", "Show the holes, or the reasons for a refusal", footer="Holes", action="view(0)"),
        bind("inspector.derivation", "d", "Show the derivation", footer="Derivation", action="view(1)"),
        bind("inspector.environment", "m", "Show the meta-variables", footer="Metas", action="view(2)"),
        bind("inspector.forward", "right", "Go to the next event", footer="Next", action="travel(1)"),
        bind("inspector.back", "left", "Go to the previous event", footer="Back", action="travel(-1)"),
        bind("inspector.switch", "tab", "Go round the tree, the meta-variables and the details"),
        bind("inspector.solved", "s", "Go to the constraint that solved this meta-variable", footer="Solved"),
        bind("inspector.created", "c", "Go to where this meta-variable was created", footer="Created"),
        bind("inspector.source", "g", "Go to this place in the editor", footer="Source"),
        bind("inspector.phase", "f", "Show the next phase alone, or all phases", footer="Phase"),
        bind("inspector.search", "slash", "Search the derivation", footer="Search"),
        bind("inspector.everything", "a", "Show or hide sort meta-variables and trivial successes", footer="All"),
        bind("inspector.step", "t", "Open this term in the stepper"),
        bind("inspector.export", "e", "Export the derivation as text or LaTeX"),
        bind("inspector.cause", "w", "Go to why the command was refused"),
        bind("inspector.next_change", "right_square_bracket", "Go to the next change of Φ", action="change(1)"),
        bind("inspector.previous_change", "left_square_bracket", "Go to the last change of Φ", action="change(-1)"),
        bind("inspector.next_match", "n", "Go to the next match in the derivation", action="match(1)"),
        bind("inspector.previous_match", "N", "Go to the previous match in the derivation", action="match(-1)"),
        bind("inspector.fold", "space", "Fold or unfold this node"),
        bind("inspector.unfold_all", "asterisk", "Unfold everything under this node"),
        bind("inspector.parent", "backspace", "Go to the judgment that this node is a part of"),
    ]

    def action_view(self, number: int) -> None:
        self.choose_view(self.views[number])

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self._outline is not None and not (
            action == "view" and self.views[int(str(parameters[0]))] == self.shown_view
        )

    def on_rows_chosen(self, message: Rows.Chosen) -> None:
        (self.action_fold if message.rows is self._tree else self.action_solved)()

    def action_switch(self) -> None:
        if self._is_plain:
            return self.action_view(1)
        parts = (self._tree, self._metas, self._details)
        self.screen.set_focus(next((parts[at - 2] for at, part in enumerate(parts) if part.has_focus), self._tree))

    def action_travel(self, by: int) -> None:
        if 0 <= (at := self._shown.position(self._node) + by) < len(self._shown.events):
            self._reach(self._shown.events[at], "")

    def action_change(self, direction: int) -> None:
        node = self._shown.next_change(self._node, direction)
        self._reach(node, f"Φ does not change {'after' if direction > 0 else 'before'} this.")

    def action_fold(self) -> None:
        if self._outline is not None and self._outline.row(self._tree.cursor).unfolded is not None:
            self._outline.toggle(node := self._node)
            self._go(node)

    def action_unfold_all(self) -> None:
        self._shown.unfold_all(node := self._node)
        self._go(node)

    def action_parent(self) -> None:
        self._go(self._shown.parent(self._node))

    def action_cause(self) -> None:
        self._reach(self._shown.derivation.cause, "This command is accepted.")

    def _origin(self) -> int | None:
        """Where the entry of Φ in hand was brought in: that of a list, or else that of the node."""
        if self._is_plain:
            return self._findings.finding.origin if self._findings.finding else None
        return self._metas.entry.origin if self._metas.entry else self._shown.derivation.origin(self._node)

    def action_created(self) -> None:
        self._reach(origin := self._origin(), self._choose_one(), origin)

    def action_solved(self) -> None:
        if self._is_plain:
            return self.action_view(1)
        if (origin := self._origin()) is None:
            return self.notify(self._choose_one())
        name = self._shown.derivation.meta_name(origin)
        never = f"Nothing solves {name}." if name else "Nothing wakes this constraint."
        self._reach(self._shown.derivation.fate(origin), never, origin)

    def _choose_one(self) -> str:
        return f"Choose a meta-variable first: {self.key_for('inspector.environment')} goes to their list."

    def action_source(self) -> None:
        if offsets := self._span(self._in_hand()):
            self.post_message(GoTo(offset=offsets[0]))
        else:
            self.notify("This has no place in the text.")

    def action_phase(self) -> None:
        self._filter(_PHASES[(_PHASES.index(self._phase) + 1) % len(_PHASES)], self._everything)

    def action_everything(self) -> None:
        self._filter(self._phase, not self._everything)

    def action_search(self) -> None:
        def accept(text: str) -> None:
            self._sought = text.strip()
            self._tree.refresh()
            if self._sought and self._outline is not None:
                self.action_match(1)

        self.prompt("Search the derivation", accept, placeholder="a term, ?3, a rule, failed or stuck")

    def action_match(self, direction: int) -> None:
        outline, sought, start, printers = self._shown, self._sought, self._node, self._printers(Printer.EXPORT_LIMIT)
        if not sought:
            return self.action_search()

        def done(node: int | None) -> None:
            if self._outline is outline:
                self._reach(node, f'No event on show has "{sought}".')

        self.run_job(lambda should_stop: printers(should_stop).find(start, sought, direction), done, group="action")

    def action_step(self) -> None:
        subjects = self._shown.derivation.subjects(self._node, self._origin() if not self._tree.has_focus else None)
        if len(subjects) == 1:
            self.post_message(OpenStepper(subjects[0]))
        elif subjects:
            self._choose(
                "Step through", {each.title: partial(self.post_message, OpenStepper(each)) for each in subjects}
            )
        else:
            self.notify("This node has no term.")

    def action_export(self) -> None:
        printers = self._printers(Printer.EXPORT_LIMIT)

        def write(top: int, suffix: str) -> None:
            self.run_job(
                lambda should_stop: printers(should_stop).export(top, suffix == "tex"),
                lambda text: self.export(text, f"derivation.{suffix}"),
                group="action",
            )
            self.hold_keys_for_job("action")

        tops = {"The whole derivation": Derivation.root, "This node": self._node}
        formats = {"text": "txt", "a LaTeX proof tree": "tex"}
        self._choose("Export", {f"{t} as {f}": partial(write, tops[t], formats[f]) for t in tops for f in formats})

    def _choose(self, heading: str, options: dict[str, Callable[[], object]]) -> None:
        app_of(self).open_dialog(Chooser(heading, [Choice(self.look.text(each), run) for each, run in options.items()]))

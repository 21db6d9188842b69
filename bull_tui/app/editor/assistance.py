"""The editor's actions that ask the engine. Imported when the first is used, by which time the engine is loaded."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from rich.text import Text

from bull_engine.views.documents import CannotFill, Command, Completion, Document, Edit
from bull_engine.views.text import ShouldStop
from bull_tui.app.checking import Checker
from bull_tui.app.editor.messages import Messages
from bull_tui.app.editor.source_editor import SourceEditor
from bull_tui.app.host import app_of
from bull_tui.app.pane import GoTo, RunCommand
from bull_tui.app.widgets.dialogs import Choice, Chooser
from bull_tui.app.widgets.text_box import name_at

_MOST_PROBLEMS = 500


class Assistance:
    def __init__(
        self,
        editor: SourceEditor,
        messages: Messages,
        checker: Checker,
        jump: Callable[[int], None],
        go_to: Callable[[GoTo], None],
    ) -> None:
        self._editor, self._messages, self._checker, self._app = editor, messages, checker, app_of(editor)
        self._jump, self._go_to = jump, go_to

    def _ask(self, work: Callable[[ShouldStop], Any], done: Callable[[Any], None]) -> None:
        """Run a job, whose answer is dropped if the user has meanwhile typed or moved."""

        def place() -> tuple[object, ...]:
            return self._editor.buffer, self._editor.buffer.version, self._editor.buffer.cursor

        asked_at = place()
        self._app.jobs.start(
            self._editor, self, work, lambda answer: done(answer) if place() == asked_at else None, self._app.warn
        )

    def _hold_keys(self) -> None:
        """The keys typed before the answer comes are meant for the place or the list that it leads to."""
        self._app.hold_keys(lambda: self._app.jobs.is_running(self))

    def complete(self, at_once: bool = False) -> None:
        """With `at_once`, the only word that starts as typed is written in, with no list."""
        buffer, view = self._editor.buffer, self._checker.view()
        start, notation = name_at(buffer)[0], self._app.look.notation(None, 25)
        nearby = re.findall(
            f"{buffer.syntax.name_character}+", buffer.text[buffer.text.rfind(".", 0, start) + 1 : start]
        )
        typed = buffer.text[start : buffer.cursor]
        start -= buffer.text.endswith("`", 0, start)
        scope = (view.document or Document()).scope_at(view.cursor - 1)

        def offer(completions: list[Completion]) -> None:
            fitting = [text for text, _ in completions if text.startswith(typed)] or [text for text, _ in completions]
            if at_once and len(set(fitting)) == 1:
                return self._editor.accept(start, fitting[0])
            self._editor.offer(start, completions)
            if not completions:
                self._app.notify(f'No name here has "{typed}" in it.')

        self._ask(lambda _: scope.completions(typed, nearby, notation), offer)
        self._hold_keys()

    def run_command(self, command: str) -> None:
        scope = self._checker.view().scope or Document().scope
        self._editor.post_message(RunCommand(command, scope))

    def go_to_definition(self) -> None:
        view, (start, end) = self._checker.view(), name_at(self._editor.buffer)
        name, document = self._editor.buffer.text[start:end], view.document or Document()

        def find(should_stop: ShouldStop) -> GoTo | None:
            entry = document.signature.get(name)  # in a comment, too
            location = document.definition_at(view.cursor, should_stop) or (entry.location if entry else None)
            return GoTo.at(location, document) if location else None

        def go(target: GoTo | None) -> None:
            if target:
                self._go_to(target)
            else:
                self._app.notify(f"{name} is not declared here." if name else "Put the cursor on a name first.")

        self._ask(find, go)
        self._hold_keys()

    def go_to_cause(self) -> None:
        view = self._checker.view()
        if not (view.document and view.command and (cause := view.command.cause)):
            return self._app.notify("This command is not blocked.")
        if cause.file != view.document.file:
            return self._go_to(GoTo.at(cause, view.document))
        culprit = view.document.command_at(cause.offset)
        self._go_to(GoTo(culprit.places[0][0] if culprit and culprit.places else cause.offset))

    def fill(self) -> None:
        view, notation = self._checker.view(), self._app.look.notation()
        if view.stale:
            return self._app.notify("The file has changed since it was checked.")
        if (command := view.command) is None or not (command.has_inferred or command.word_at(view.cursor) == "_"):
            return self._app.notify("Put the cursor on a _ or an Infer first.")

        def find(should_stop: ShouldStop) -> Edit | CannotFill:
            try:
                return command.fill(view.cursor, notation, self._app.budget, should_stop)
            except CannotFill as reason:
                return reason

        def write(edit: Edit | CannotFill) -> None:
            if isinstance(edit, CannotFill):
                return self._messages.show_failure(str(edit))
            self._editor.buffer.replace(*edit)
            self._editor.changed()

        self._ask(find, write)

    def _problems(self) -> list[tuple[int, Command]]:
        """Where each refusal now is in the buffer or, if there is none, each warning."""
        checker = self._checker
        both = [checker.latest, checker.results_at(len(self._editor.buffer.text))]
        found = []
        for results in filter(None, both[: 1 + (both[0] is not both[1])]):
            for command in results.document.problems or results.document.warned:
                start, end = command.places[0] if command.refused else (command.start, command.end)
                offset = results.span_now(start, end)[0]
                if checker.results_at(offset) is results:
                    found.append((offset, command))
        if not found:
            self._app.notify("No problems so far." if checker.activity() else "No problems.")
        return found

    def step_problem(self, by: int) -> None:
        cursor, offsets = self._editor.buffer.cursor, sorted(offset for offset, _ in self._problems())[::by]
        if offsets:
            self._jump(next((offset for offset in offsets if (offset - cursor) * by > 0), offsets[0]))

    def list_problems(self) -> None:
        look, buffer, problems = self._app.look, self._editor.buffer, self._problems()[:_MOST_PROBLEMS]

        document = self._checker.latest.document if self._checker.latest else Document()

        def choice(command: Command, where: str, go: Callable[[], None]) -> Choice:
            state = command.status
            mark = look.text(f"{look.glyph(state)} {where:<7} ", f"state.{state}")
            why = command.message(look.notation(None, 40)) if command.refused else command.warnings[0]
            message = look.text(" ".join(why.split()))
            count = document.blocked[command.start] if command.file == document.file else 0
            return Choice(Text.assemble(mark, message), go, f"blocks {count:,}" if count else "")

        def describe(should_stop: ShouldStop) -> list[Choice]:
            choices = []
            for offset, command in problems:
                line, column = buffer.place_of(offset)
                choices.append(choice(command, f"{line}:{column}", partial(self._jump, offset)))
                for inner in command.refused_inside[:_MOST_PROBLEMS]:
                    target = GoTo(None, Path(inner.file).absolute(), inner.line)
                    where = f"{Path(inner.file).name}:{target.line}"
                    choices.append(choice(inner, where, partial(self._go_to, target)))
                if should_stop():
                    break
            return choices

        # The list opens even if it is empty so far, so that where the next keys go does not depend on the check's pace.
        if problems or self._checker.activity():
            self._ask(describe, lambda choices: self._app.open_dialog(Chooser("Problems", choices)))
            self._hold_keys()

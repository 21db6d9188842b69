"""Documents, and the checks that make them."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from ...checking import document, incremental
from ...checking.state import Options, State
from ...commands.table import row_of
from ...kernel.budget import DEFAULT_STEPS
from ...recursion import deep, deeply
from ..text import ShouldStop
from .command import Command
from .goals import Goals
from .scope import Scope
from .signature import Entry, Location, Signature


class Check:
    """One pass over a text, which runs only what may have changed since an `earlier` one, finished or not."""

    def __init__(self, text: str, file: str, earlier: Check | None = None) -> None:
        self._check: incremental.Check = incremental.Check(text, file, earlier._check if earlier else None)
        self._document = Document()

    @deeply
    def run(self, budget: int = DEFAULT_STEPS, should_stop: ShouldStop | None = None) -> Document:
        """Check as far as `should_stop` allows."""
        deep.allow(budget)
        self._check.run(Options(budget, should_stop))
        return self.document

    @property
    def document(self) -> Document:
        """As far as it has come. Another thread may ask meanwhile, and gets the same object until there is news."""
        now, last = self._check.document, self._document._checked
        if now.sentences is not last.sentences or (len(now.outcomes), now.complete) != (
            len(last.outcomes),
            last.complete,
        ):
            self._document = Document(now)
        return self._document

    @property
    def position(self) -> int:
        """The end of the command that it is at."""
        return running.end if (running := self._check.running) else 0

    def files_changed(self) -> bool:
        """Whether a file that was loaded, or looked for, is different now."""
        return self._check.files_changed()

    def give_up_running_query(self) -> bool:
        """If it was stopped in a command that declares nothing, have later checks count that as refused."""
        return self._check.give_up_running_query()


class Document:
    """A text of which the first `checked` commands out of `length` are decided: all up to a `Quit`, if `complete`."""

    def __init__(self, checked: document.Document | None = None) -> None:
        self._checked = checked = checked or document.Document("", "")
        self.text, self.file, self.complete = checked.text, checked.file, checked.complete
        self.checked, self.length = len(checked.outcomes), len(checked.sentences)
        self.signature = Signature(checked)
        self.scope = Scope(checked.state, checked.file)
        """After the last command that is checked."""

    @property
    def frontier(self) -> int:
        """The offset where the commands not yet checked begin."""
        if self.complete:
            return len(self.text) + 1
        return self._checked.sentences[self.checked].start if self.checked < self.length else 0

    @cached_property
    def problems(self) -> list[Command]:
        """The commands that have mistakes of their own, in order."""
        return [Command(outcome, self._checked) for outcome in self._checked.refused if outcome.cause is None]

    @cached_property
    def warned(self) -> list[Command]:
        """The accepted commands that have warnings, apart from those that admit a lemma."""
        commands = [Command(each, self._checked) for each in self._checked.outcomes if each.warnings or each.loads]
        return [command for command in commands if command.warnings and not (command.refused or command.admits)]

    @cached_property
    def blocked(self) -> Counter[int]:
        """How many commands each of those blocks, by its `start`."""
        causes = [outcome.cause for outcome in self._checked.refused if outcome is not self._checked.ending]
        return Counter(cause.offset if cause.file == self.file else 0 for cause in causes if cause is not None)

    @cached_property
    def admitted(self) -> int:
        return sum(entry.admitted for entry in self._checked.state.signature)

    @cached_property
    def unchecked(self) -> int:
        """How many of Twelf's directives it passes over, in the files that it loads too."""
        return sum(len(Command(each)._unchecked) for each in self._checked.outcomes if each.unchecked or each.loads)

    @cached_property
    def has_proofs(self) -> bool:
        return any(outcome.after.shown_proof for outcome in self._checked.outcomes)

    def _command(self, index: int) -> Command | None:
        return Command(self._checked.outcomes[index], self._checked) if 0 <= index < self.checked else None

    def starting_in(self, start: int, end: int) -> Iterator[tuple[int, str]]:
        """The end and the `Command.status` of each command that starts in a stretch; `pending` if it is not checked."""
        checked = self._checked
        for index in range(checked.index_at(start - 1) + 1, checked.index_at(end - 1) + 1):
            yield checked.sentences[index].end, command.status if (command := self._command(index)) else "pending"

    def commands_touching(self, start: int, end: int) -> list[Command]:
        indices = range(self._checked.index_around(start), self._checked.index_at(end) + 1)
        return [command for index in indices if (command := self._command(index))]

    def command_at(self, offset: int) -> Command | None:
        """The one around `offset`; else one next to it on its line; else one with only space between."""
        index, text, sentences = self._checked.index_around(offset), self.text, self._checked.sentences
        if not offset and (first := self._command(0)) and not sentences[0].code and first.status != "ok":
            return first  # the files before this one
        gap = text[sentences[index].end : offset] if index >= 0 else "\n#"
        if "\n" in gap:
            following = sentences[index + 1 : index + 2]
            if following and text.find("\n", offset, following[0].start) < 0:
                index += 1
            elif not gap.isspace() or text.startswith(("(*", "%"), offset):
                return None
        return self._command(index)

    def scope_at(self, offset: int) -> Scope:
        """After the commands that end at or before `offset`."""
        outcomes = self._checked.outcomes
        count = bisect_right(outcomes, offset, key=lambda outcome: outcome.sentence.end)
        return Scope(outcomes[count - 1].after if count else State(), self.file)

    def goals_at(self, offset: int) -> Goals | None:
        """The proof as the command there leaves it; on the command that ends it, as it ended."""
        command = self.command_at(offset)
        state = command._outcome.after if command else self.scope_at(offset)._state
        if proof := state.shown_proof:
            return Goals(proof, state.signature)
        if command and (proof := command._outcome.before.shown_proof):
            return Goals(proof, command._outcome.before.signature, _ending(command))
        return None

    def declared_by(self, command: Command) -> list[Entry]:
        return [] if command.loads or command.refused else self.signature._wrap(command._outcome.declared)

    def entry_at(self, offset: int) -> Entry | None:
        """The entry whose name is there."""
        command = self.command_at(offset)
        if command and (entry := command._entry_at(offset)):
            return Entry(entry, self.signature)
        return self.signature.get(command.word_at(offset)) if command else None

    def definition_at(self, offset: int, should_stop: ShouldStop) -> Location | None:
        """Where the name there is bound or declared; on a `Load`, its file."""
        command = self.command_at(offset)
        if command and command.loads and command.start <= offset <= command.end:
            if command.start == command.end and (refused := command.refused_inside):
                return Location(refused[0].file, refused[0].start, refused[0].line)
            return next((Location(path) for path in command._outcome.files if Path(path).is_file()), None)
        entry = self.entry_at(offset)
        return (command.binder_of(offset, should_stop) if command else None) or (entry.location if entry else None)


def _ending(command: Command) -> str:
    """What a command that ends a proof makes of it."""
    if command.refused:
        return "not accepted"
    if not (row_of(command._outcome.sentence.keyword).ends_proof and (declared := command._outcome.declared)):
        return "given up"
    return "admitted" if declared[-1].admitted else "proved"

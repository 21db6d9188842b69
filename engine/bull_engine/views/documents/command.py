"""One checked command: its verdict, its message, and what its parts are."""

from __future__ import annotations

import os
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ...api.results import reported
from ...checking import document, messages
from ...checking.state import Options, Outcome
from ...kernel.budget import Budget
from ...kernel.signature import Global
from ...kernel.terms import Const, Var
from ...problems import Problem
from ...recursion import deeply
from ..language import highlighted
from ..text import Notation, ShouldStop, StyledText
from .hole_filling import CannotFill, declaration_of, fill_hole
from .signature import Location
from .subterms import Subterms

_OUTPUT_NODES = 20_000
_OUTPUT_LINES = 2000
_VERDICTS = {"unbound": "unknown name", "duplicate": "duplicate name", "limit": "gave up", "unresolved": "unfinished"}


class Subterm(NamedTuple):
    """`essence` is None where it says nothing new. `solution` is what a hole became."""

    start: int
    end: int
    type: str
    essence: str | None
    solution: str | None


class Edit(NamedTuple):
    start: int
    end: int
    text: str


def _where(outcome: Outcome) -> str:
    return f"{os.path.basename(outcome.file)}:{outcome.sentence.line}: "


class Command:
    """Two are equal if they come from the same run of the same sentence."""

    def __init__(self, outcome: Outcome, checked: document.Document | None = None) -> None:
        sentence, ending = outcome.sentence, checked.ending if checked else None
        self._outcome, self._checked = outcome.shown, checked
        self._judged = ending if ending and ending.sentence is sentence and not ending.cause else outcome
        self._is_open_proof = self._judged is ending
        self.cause = Location(cause.file, cause.offset, cause.line) if (cause := self._judged.cause) else None
        """If it is blocked: the start of the command whose mistake blocks it."""
        self._subterms: Subterms | None = None
        self.file, self.line, self.start, self.end = outcome.file, sentence.line, sentence.start, sentence.end
        self.loads = bool(outcome.files)
        self.refused = self._judged.problem is not None

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Command) and other._judged is self._judged

    def __hash__(self) -> int:
        return id(self._judged)

    @property
    def status(self) -> str:
        """`error`, `hole`, `blocked`, `unchecked`, `admitted` or `ok`."""
        if self.cause:
            return "blocked"
        if problem := self._judged.problem:
            return "hole" if problem.code == "unresolved" and (problem.holes or self._is_open_proof) else "error"
        if self._warned_inside:
            return "admitted"
        if self._unchecked:
            return "unchecked"
        return "admitted" if self._judged.warnings else "ok"

    @property
    def admits(self) -> bool:
        """Whether it ends a proof by admitting its lemma."""
        return not self.loads and any(entry.admitted for entry in self._judged.declared)

    @property
    def warnings(self) -> list[str]:
        """Its own, and then those that it passes on from the files that it loads, each with its place."""
        return [*self._judged.warnings, *[_where(each) + each.sentence.warning for each in self._warned_inside]]

    @property
    def _warned_inside(self) -> list[Outcome]:
        """Of a `Load`, the places in its files that the reader warns of."""
        return [each for each in self._loaded if each.sentence.warning]

    @cached_property
    def _loaded(self) -> list[Outcome]:
        return list(reported(self._judged))[:-1] if self.loads else []

    @property
    def _unchecked(self) -> list[str]:
        """The directives of Twelf's that it is, or loads. What comes before a file is no part of the file."""
        outcomes = self._judged.with_loaded() if self.end > self.start else ()
        return [each.unchecked for each in outcomes if each.unchecked]

    @property
    def cause_in_words(self) -> str:
        if self.cause is None:
            return ""
        return f"line {self.cause.line}" + f" of {os.path.basename(self.cause.file)}" * (self.cause.file != self.file)

    @property
    def leaves_goals(self) -> bool:
        """Whether what is unsolved is a proof, and not a `_`."""
        return self.status == "hole" and (self._is_open_proof or self._judged.before.proof is not None)

    @property
    def verdict(self) -> str:
        """The status in a word or two."""
        outcome = self._judged
        if self.cause:
            return f"blocked by {self.cause_in_words}"
        if outcome.sentence.warning:
            return "warning"
        if self._warned_inside and not outcome.problem:
            return "loaded, with a warning" if self.end > self.start else "the files before this one have a warning"
        if self.start == self.end:
            return "the files before this one " + ("have errors" if outcome.problem else "are loaded")
        if self._is_open_proof:
            return "unfinished"
        if self.status == "hole":
            return "goal left" if self.leaves_goals else "unsolved hole"
        if outcome.problem:
            return _VERDICTS.get(outcome.problem.code, f"{outcome.problem.code} error")
        if self._unchecked:
            return "loaded, but not all checked" if self.loads else "not checked"
        if outcome.warnings:
            return "admitted" if self.admits else "accepted, with a warning"
        return "refused, as expected" if outcome.caught else "accepted"

    @property
    def places(self) -> list[tuple[int, int]]:
        """What to underline if it is refused, the place of its message first."""
        sentence, problem = self._judged.sentence, self._judged.problem
        if problem is None or problem.place is None:
            return [(sentence.start, sentence.end)] if problem else []
        places = [problem.place, *(hole.place for hole in problem.holes if hole.place)]
        spans = dict.fromkeys(sentence.offsets(place.start, place.end) for place in places)
        return [(max(0, min(start, end - 1)), end) for start, end in spans]

    @property
    def refused_inside(self) -> list[Command]:
        """Of a `Load`, the commands of its files that have mistakes of their own."""
        return [Command(outcome) for outcome in self._loaded if outcome.problem and outcome.cause is None]

    @deeply
    def message(self, notation: Notation) -> str:
        """Why it is refused, or ''."""
        problem = self._judged.problem
        return (
            messages.problem_text(self._judged, problem, notation.style(self._outcome.after.signature))
            if problem
            else ""
        )

    def hole_at(self, offset: int) -> int | None:
        """The number of the unsolved hole that is there."""
        token, holes = self._token_at(offset), self._judged.problem.holes if self._judged.problem else []
        return next((number for number, hole in enumerate(holes) if hole.place and hole.place.start == token), None)

    @deeply
    def report(self, notation: Notation, hole: int | None = None) -> StyledText:
        """Its error, told of that `hole` if one is given; its warnings; and what it prints."""
        outcome, style = (
            self._judged,
            notation.style(self._outcome.after.signature)._replace(limit=messages.MESSAGE_STYLE.limit),
        )
        if hole and outcome.problem:
            problem = Problem("unresolved", "cannot infer this hole", outcome.problem.holes[hole].place)
            problem.holes = [outcome.problem.holes[hole]]
            outcome = outcome._replace(problem=problem)
        lines: list[StyledText] = []
        for refused in [outcome, *islice((each for each in self._loaded if each.problem and not each.cause), 5)]:
            if why := refused.problem or refused.caught:
                where = "" if refused is outcome else _where(refused)
                lines.append(StyledText(where + messages.problem_text(refused, why, style)))
        if hole is not None and lines and lines[0].text.startswith("cannot infer this hole\n"):
            lines[0] = StyledText(lines[0].text.partition("\n")[2])  # The verdict says it, and rows are few.
        lines += [StyledText.of(warning, "state.warning") for warning in self.warnings]
        if unchecked := self._unchecked:
            lines.append(StyledText.of(messages.unchecked_text(unchecked), "state.warning"))
        output, style = outcome.shown.output, style._replace(limit=_OUTPUT_NODES)
        if output:
            printed = "\n".join(messages.line_text(line, style) for line in output[:_OUTPUT_LINES])
            lines.append(highlighted(printed, style.signature))
        if len(output) > _OUTPUT_LINES:
            lines.append(StyledText.of(f"and {len(output) - _OUTPUT_LINES} more lines", "ui.muted"))
        return StyledText.lines(lines)

    def highlighted(self, code: str) -> StyledText:
        """For the text of one of its parts."""
        return highlighted(code, self._outcome.after.signature)

    # Its parts

    def _token_at(self, offset: int) -> int | None:
        """Just after a name, that name."""
        sentence = self._outcome.sentence
        near = [sentence.token_at(offset), sentence.token_at(offset - 1)]
        touching = [token for token in near if (span := sentence.offsets(token, token + 1))[0] <= offset <= span[1]]
        names = [token for token in touching if sentence.name_at(token)]
        return next(iter(names or touching), None)

    @property
    def has_inferred(self) -> bool:
        return self._outcome.judgment is not None and self._outcome.judgment.atoms is not None

    def word_at(self, offset: int) -> str:
        token = self._token_at(offset)
        return "" if token is None else self._outcome.sentence.name_at(token)

    def _entry_at(self, offset: int) -> Global | None:
        """What the name there means in this command, even if a later declaration hides it."""
        name, outcome = self.word_at(offset), self._judged
        is_first = all(outcome.sentence.name_at(at) != name for at in range(self._token_at(offset) or 0))
        signatures = outcome.before.signature, outcome.after.signature
        return next(filter(None, [each.get(name) for each in signatures[:: -1 if is_first else 1]]), None)

    def _parts(self, should_stop: ShouldStop) -> Subterms:
        self._subterms = self._subterms or Subterms(self._outcome, should_stop)
        return self._subterms

    @deeply
    def subterm_at(self, offset: int, notation: Notation, should_stop: ShouldStop) -> Subterm | None:
        """The smallest part there. The first question runs the command again, and the object remembers that."""
        token = self._token_at(offset)
        part = None if token is None else self._parts(should_stop).at(token, Budget(should_stop=should_stop))
        if part is None:
            return None
        is_name = part.term is not None and isinstance(part.term.term, Var | Const)
        essence, solution = (
            messages.text_of(shown, notation.style(self._outcome.after.signature)) if shown else None
            for shown in (None if is_name else part.essence, part.term if part.is_solved_hole else None)
        )
        span = self._outcome.sentence.offsets(part.place.start, part.place.end)
        return Subterm(
            *span, messages.text_of(part.type, notation.style(self._outcome.after.signature)), essence, solution
        )

    @deeply
    def binder_of(self, offset: int, should_stop: ShouldStop) -> Location | None:
        """If there is a variable there that this command binds, where it does."""
        token = self._token_at(offset)
        binder = None if token is None else self._parts(should_stop).binder_of(token)
        return None if binder is None else Location.of(self.file, self._outcome.sentence, binder)

    @deeply
    def fill(self, offset: int, notation: Notation, budget: int, should_stop: ShouldStop) -> Edit:
        """Write in what the `_` there became, or else look for something that fills it. Raises `CannotFill`.

        After an `Infer`, write in a declaration of its result.
        """
        if self.has_inferred:
            return Edit(
                self.end, self.end, declaration_of(self._outcome, notation.style(self._outcome.after.signature))
            )
        token, parts = self._token_at(offset), self._parts(should_stop)
        if token is None or self.word_at(offset) != "_":
            raise CannotFill("there is no hole here")
        hole = parts.at(token, Budget(should_stop=should_stop))
        if not (hole and hole.is_solved_hole):
            text: str | None = fill_hole(self._outcome, token, Options(budget, should_stop))
        else:
            text = parts.spelling_of(hole, notation.style(self._outcome.after.signature), should_stop)
        if text is None:
            raise CannotFill("what this hole became cannot be written here: it has holes, or a hidden name")
        return Edit(*self._outcome.sentence.offsets(token, token + 1), text)

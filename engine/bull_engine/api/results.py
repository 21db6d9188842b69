"""What the library tells its callers about a command."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..checking import messages
from ..checking.state import Judgment, Outcome
from ..kernel.budget import Budget
from ..kernel.essence import Eraser
from ..kernel.terms import Term
from ..problems import Shown
from ..recursion import deep, deeply
from ..syntax.printer import Style
from ..syntax.sentences import Span


class _DiagnosticFields(NamedTuple):
    code: str
    message: str
    file: str
    span: Span


class Diagnostic(_DiagnosticFields):
    """Why a command was refused: one of the documented codes, a message of one line or more, and a place.

    If that is only because an earlier one was, `caused_by` is the line on which that one starts, in `caused_in`. They
    are no fields of the tuple, which callers may unpack.
    """

    caused_by: int | None = None
    caused_in: str | None = None


class Result:
    """The outcome of one command or tactic. Its texts are made when they are asked for."""

    __slots__ = ("_budget", "_limit", "_outcome", "_width")

    def __init__(self, outcome: Outcome, budget: int, width: int = 100) -> None:
        self._outcome = outcome
        self._budget = budget
        self._limit = messages.result_limit(budget)
        self._width = width

    def wrapped(self, width: int) -> Result:
        """The same result, with the terms of its `error`, `output` and `goals` laid out for this many columns."""
        return Result(self._outcome, self._budget, width)

    def __repr__(self) -> str:
        return f"<Result {self.file}:{self.line} {'accepted' if self.ok else 'refused'}>"

    @property
    def file(self) -> str:
        return self._outcome.file

    @property
    def line(self) -> int:
        """The line on which the command starts."""
        return self._outcome.sentence.line

    @property
    def span(self) -> Span:
        return self._outcome.sentence.span()

    @property
    def text(self) -> str:
        """The command as it was written."""
        return self._outcome.sentence.text

    def source_line(self, number: int) -> str:
        """A whole line of the text that the command is in, from `line` on, for showing an error in place."""
        sentence = self._outcome.sentence
        source = sentence.source
        start = source.rfind("\n", 0, sentence.start) + 1
        for _ in range(number - sentence.line):
            start = source.find("\n", start) + 1 or len(source)
        end = source.find("\n", start)
        return source[start:] if end < 0 else source[start:end]

    @property
    def ok(self) -> bool:
        return self._outcome.problem is None

    @property
    def error(self) -> Diagnostic | None:
        outcome, problem = self._outcome, self._outcome.problem
        if problem is None:
            return None
        with deep:
            message = messages.problem_text(outcome, problem, messages.MESSAGE_STYLE._replace(width=self._width))
        error = Diagnostic(problem.code, message, outcome.file, messages.problem_span(outcome, problem))
        if outcome.cause is not None:
            error.caused_in, error.caused_by, _ = outcome.cause
        return error

    @property
    def warnings(self) -> list[str]:
        return list(self._outcome.warnings)

    @property
    def output(self) -> str:
        """What the command prints, or ''."""
        if not (self._outcome.output or self._outcome.caught):
            return ""
        with deep:
            return messages.output_text(
                self._outcome, messages.OUTPUT_STYLE._replace(width=self._width, limit=self._limit)
            )

    @property
    @deeply
    def goals(self) -> str:
        """What `Show` would print, if the command opened a proof or took one further; else ''."""
        outcome = self._outcome
        if outcome.after.proof is None or outcome.after.proof is outcome.before.proof:
            return ""
        from ..commands.proofs import goals_text

        return goals_text(outcome.after, messages.MESSAGE_STYLE._replace(width=self._width))

    @property
    def quits(self) -> bool:
        """Whether it is a `Quit`, after which the rest of the text is not run."""
        return self._outcome.quits

    @property
    def checked(self) -> bool:
        """False for one of Twelf's directives that Bull passes over, such as `%total`. It is `ok` all the same."""
        return not self._outcome.unchecked

    @property
    def declared(self) -> list[str]:
        """The names that the command added to the signature."""
        return [entry.name for entry in self._outcome.declared]

    @property
    def term(self) -> str | None:
        """Of a definition, `Check` or `Compute`: the term on one line, with nothing left implicit."""
        judgment = self._outcome.judgment
        return self._print(judgment.term, judgment) if judgment else None

    @property
    def type(self) -> str | None:
        judgment = self._outcome.judgment
        return self._print(judgment.type, judgment) if judgment else None

    @property
    @deeply
    def essence(self) -> str | None:
        judgment = self._outcome.judgment
        if judgment is None:
            return None
        return self._print(judgment.essence or Eraser(Budget(self._limit)).erase(judgment.term), judgment)

    @property
    def atoms(self) -> list[str] | None:
        """Of `Infer`: the names of the types that `term` and `type` are over."""
        judgment = self._outcome.judgment
        return list(judgment.atoms) if judgment and judgment.atoms is not None else None

    @deeply
    def _print(self, term: Term, judgment: Judgment) -> str:
        style = Style(limit=self._limit, signature=self._outcome.after.signature, plain=True)
        return messages.text_of(Shown(term, judgment.names), style)

    def to_json(self) -> dict[str, Any]:
        """The record that `bull check --json` writes."""
        record: dict[str, Any] = {"file": self.file, "line": self.line, "ok": self.ok}
        if error := self.error:
            record["error"] = {"code": error.code, "message": error.message, **error.span._asdict()}
            if error.caused_by is not None:
                record["error"]["caused_by"] = error.caused_by
            if error.caused_in not in (None, self.file):
                record["error"]["caused_in"] = error.caused_in
        if judgment := self._outcome.judgment:
            record.update(term=self.term, type=self.type, essence=self.essence)
        if self.atoms is not None:
            record["atoms"] = self.atoms
        if (judgment is None or judgment.names) and (output := self.output):
            record["output"] = output
        if not self.checked:
            record["checked"] = False
        if self.warnings:
            record["warnings"] = self.warnings
        return record


def reported(outcome: Outcome) -> Iterator[Outcome]:
    """An outcome, after those in the files it loaded that were refused, or that the reader warns of."""
    for inner in outcome.loads:
        if inner.loads:
            yield from (each for each in reported(inner) if each.problem is not None or each.sentence.warning)
        elif inner.problem is not None or inner.sentence.warning:
            yield inner
    yield outcome

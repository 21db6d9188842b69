"""What the library tells its callers about a command."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from ..kernel.budget import Budget
from ..kernel.essence import Eraser
from ..kernel.terms import Term
from ..problems import Shown
from ..syntax.printer import Style
from ..syntax.sentences import Span
from . import messages
from .state import Outcome


class Diagnostic(NamedTuple):
    """Why a command was refused: one of the documented codes, a message of one line or more, and a place."""

    code: str
    message: str
    file: str
    span: Span


class Result:
    """The outcome of one command or tactic. Its texts are made when they are asked for."""

    __slots__ = ("_outcome", "_style")

    def __init__(self, outcome: Outcome, budget: int) -> None:
        self._outcome = outcome
        self._style = Style(limit=messages.result_limit(budget))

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

    @property
    def ok(self) -> bool:
        return self._outcome.problem is None

    @property
    def error(self) -> Diagnostic | None:
        outcome, problem = self._outcome, self._outcome.problem
        if problem is None:
            return None
        message = messages.problem_text(outcome, problem)
        return Diagnostic(problem.code, message, outcome.file, messages.problem_span(outcome, problem))

    @property
    def warnings(self) -> list[str]:
        return list(self._outcome.warnings)

    @property
    def output(self) -> str:
        """What the command prints, or ''."""
        return messages.output_text(self._outcome, messages.OUTPUT_STYLE._replace(limit=self._style.limit))

    @property
    def declared(self) -> list[str]:
        """The names that the command added to the signature."""
        return [entry.name for entry in self._outcome.declared]

    @property
    def term(self) -> str | None:
        """Of a definition, `Check` or `Compute`: the term on one line, with nothing left implicit."""
        judgment = self._outcome.judgment
        return self._print(judgment.term) if judgment else None

    @property
    def type(self) -> str | None:
        judgment = self._outcome.judgment
        return self._print(judgment.type) if judgment else None

    @property
    def essence(self) -> str | None:
        judgment = self._outcome.judgment
        if judgment is None:
            return None
        return self._print(judgment.essence or Eraser(Budget(self._style.limit)).erase(judgment.term))

    def _print(self, term: Term) -> str:
        return messages.text_of(Shown(term), self._style)

    def to_json(self) -> dict[str, Any]:
        """The record that `bull check --json` writes."""
        record: dict[str, Any] = {"file": self.file, "line": self.line, "ok": self.ok}
        if error := self.error:
            record["error"] = {"code": error.code, "message": error.message, **error.span._asdict()}
        if self._outcome.judgment:
            record.update(term=self.term, type=self.type, essence=self.essence)
        elif output := self.output:
            record["output"] = output
        if self.warnings:
            record["warnings"] = self.warnings
        return record


def reported(outcome: Outcome) -> Iterator[Outcome]:
    """An outcome, after those in the files it loaded that were refused."""
    for inner in outcome.loads:
        yield from (each for each in reported(inner) if each.problem is not None)
    yield outcome

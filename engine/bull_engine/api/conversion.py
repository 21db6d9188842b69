"""A Twelf development as Bull text. Each declaration is checked again as it is written out."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator

from ..checking import messages
from ..checking.loop import execute
from ..checking.state import Options, Outcome, State
from ..kernel.budget import Budget
from ..kernel.conversion import Conversion
from ..kernel.environment import EMPTY
from ..kernel.signature import Global
from ..kernel.terms import KIND, App, Const, Lam, Pi, Term, Var, application
from ..kernel.traversal import free_variables, shift
from ..problems import Shown
from ..recursion import each_deeply
from ..syntax.printer import Style
from ..syntax.reader import sentences
from ..syntax.sentences import Sentence
from ..twelf.lexer import comments
from ..twelf.reader import TwelfSentence
from ..twelf.respelling import Respelling, respelt
from .results import Result


def format_development(results: Iterable[Result], *, width: int = 100) -> Iterator[str]:
    """The lines that `bull convert` writes for all the results of Twelf's files in a new session.

    What is refused or not checked becomes a comment. Raises `ValueError` at a declaration of any other language.
    """
    return each_deeply(_Converter(width).lines(results))


class _Converter:
    def __init__(self, width: int) -> None:
        self._width, self._state, self._names = width, State(), Respelling()
        self._constants: dict[Global, Global] = {}
        self._lines: list[str] = []

    def lines(self, results: Iterable[Result]) -> Iterator[str]:
        seen: set[Sentence] = set()
        last: Outcome | None = None
        for result in results:
            for outcome in result._outcome.with_loaded() if result._outcome.loads else [result._outcome]:
                sentence = outcome.sentence
                if sentence in seen or outcome.files or sentence.warning:
                    continue
                if type(sentence) is not TwelfSentence:
                    raise ValueError(f"{outcome.file} is not one of Twelf's files")
                seen.add(sentence)
                if last is None or last.file != outcome.file:
                    self._end_file(last)
                    self._lines += [""] * bool(last) + [_comment(f"From {os.path.basename(outcome.file)}"), ""]
                self._comments(sentence.source, sentence.lead, sentence.start)
                self._sentence(outcome, result._budget)
                last = outcome
                *done, latest = self._lines  # A comment may still come to follow it.
                self._lines = [latest]
                yield from done
        self._end_file(last)
        yield from self._lines

    def _end_file(self, last: Outcome | None) -> None:
        if last is not None:
            self._comments(last.sentence.source, last.sentence.end, len(last.sentence.source))

    def _comments(self, source: str, start: int, end: int) -> None:
        """Those between two sentences, with the blank lines among them."""
        for first, last, text in (*comments(source, start, end), (end, end, "")):
            breaks = source.count("\n", start, first)
            if breaks > 1 and self._lines[-1] and first < len(source):
                self._lines.append("")
            if text and start and not breaks and "\n" not in text:
                self._lines[-1] += "  " + _comment(text)
            elif text:
                self._lines += _comment(text).split("\n")
            start = last

    def _sentence(self, outcome: Outcome, budget: int) -> None:
        sentence = outcome.sentence
        if not outcome.declared:
            label = "refused: " if outcome.problem else "not checked: " if outcome.unchecked else ""
            self._lines += _comment(label + sentence.text).split("\n")
            return
        for _, _, text in comments(sentence.source, sentence.start, sentence.end):
            self._lines += _comment(text).split("\n") if text else ()
        for entry in outcome.declared:
            self._lines += self._declaration(entry, budget).split("\n")

    def _declaration(self, entry: Global, budget: int) -> str:
        """Implicit arguments are left out, unless the declaration would then be read as another."""
        done: dict[Term, Term] = {}
        type_, body = self._term(entry.type, done), entry.body and self._term(entry.body, done)
        name = self._names.name(entry.name, _family(type_))
        for hide_implicit in (True, False):
            style = Style(self._width, hide_implicit=hide_implicit, limit=1 << 60, signature=self._state.signature)
            stated: list[str | Shown] = [] if type_ is KIND else [" : ", Shown(type_)]
            text = messages.line_text([f"{entry.keyword} {name}", *stated], style)
            text += " :=\n" + messages.line_text(["  ", Shown(body)], style) + "." if body else "."
            outcome = execute(self._state, next(sentences(text)), "", Options(budget))
            if outcome.problem is None and _says(
                outcome.declared[0], type_, body, Budget(budget, extra=20 * len(text))
            ):
                self._state, self._constants[entry] = outcome.after, outcome.declared[0]
                return text
        raise ValueError(f"{entry.name} is too large to be written out; --budget raises the limit")

    def _term(self, term: Term, done: dict[Term, Term]) -> Term:
        """Over the new constants, with plain names for its variables, and η-short."""
        if type(term) is Const:
            return self._constants[term.entry].term
        if term not in done:
            children = [self._term(child, done) for child, _ in term.children()]
            if type(term) is Pi or type(term) is Lam:
                done[term] = _eta_short(type(term)(respelt(term.name), children[0], children[1], False, term.implicit))
            else:
                done[term] = term.rebuild(children)
        return done[term]


def _eta_short(term: Pi | Lam) -> Term:
    if type(term) is Lam and not term.implicit and type(body := term.body) is App:
        function, last = application(body.function, body.arguments[:-1]), body.arguments[-1]
        if type(body.function) is Var and type(last) is Var and last.index == 0 and not free_variables(function) & 1:
            return shift(function, -1)
    return term


def _says(entry: Global, type_: Term, body: Term | None, budget: Budget) -> bool:
    pairs = [(entry.type, type_), *([(entry.body, body)] if entry.body and body else [])]
    return all(Conversion(budget).equal(a.evaluate(EMPTY, budget), b.evaluate(EMPTY, budget), 0) for a, b in pairs)


def _family(type_: Term) -> str:
    while type(type_) is Pi or type(type_) is App:
        type_ = type_.body if type(type_) is Pi else type_.children()[0][0]
    return type_.entry.name if type(type_) is Const else ""


def _comment(text: str) -> str:
    return "(* " + text.replace("(*", "( *").replace("*)", "* )") + " *)"

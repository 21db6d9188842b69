"""A reduction as text, Markdown or LaTeX, written a step at a time."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from enum import StrEnum

from ..kernel.budget import Budget
from ..syntax.layout import Rendering
from ..syntax.printer import Style
from .history import Moment
from .window import Scene, Tag, Window
from .wording import SAME_ESSENCE, describe, guides, spots_of

TERM_SIZE = 1000  # A term of more nodes is elided away from the redex.
_INDENT = "    "


class Format(StrEnum):
    TEXT = "text"
    MARKDOWN = "markdown"
    LATEX = "latex"


class Exporter:
    """`essence` tells that the steps are those of an essence, so that it goes without saying that they change it."""

    def __init__(self, style: Style, essence: bool, budget: Budget) -> None:
        self._style = style._replace(width=(style.width or 100) - len(_INDENT))
        self._essence = essence
        self._budget = budget

    def lines(self, moments: Iterable[Moment], format_: Format) -> Iterator[str]:
        """The lines of a whole document. If the steps stop short of the end, it says so."""
        if format_ is Format.LATEX:
            yield from ("% Needs the package amsmath.", r"\begingroup\allowdisplaybreaks", r"\begin{align*}")
        write = {Format.TEXT: self._text, Format.MARKDOWN: self._markdown, Format.LATEX: self._latex}[format_]
        unfinished = False
        for moment in moments:
            yield from write(moment)
            unfinished = moment.upcoming(self._budget) is not None
        if format_ is Format.LATEX:
            yield from [r"& \vdots"] * unfinished + [r"\end{align*}", r"\endgroup"]
        elif unfinished:
            yield "The reduction goes on."

    def _term(self, moment: Moment, style: Style) -> Rendering:
        return Window(Scene(spots_of(moment, moment.upcoming(self._budget), TERM_SIZE)), TERM_SIZE, style).render()

    def _marked(self, moment: Moment) -> list[str]:
        rendering = self._term(moment, self._style)
        lines = rendering.text.split("\n")
        for guide in reversed(guides(rendering, self._style.unicode)):
            lines.insert(guide.before, guide.text)
        return lines

    def _caption(self, moment: Moment, quote: str) -> str:
        if moment.fired is None:
            return "start"
        rule = moment.fired.rule
        pieces = describe(moment.fired, self._style).pieces
        what = "".join(f"{quote}{piece}{quote}" if at % 2 else piece for at, piece in enumerate(pieces))
        note = f"  ({SAME_ESSENCE})" if not self._essence and moment.keeps_essence(self._budget) else ""
        return f"{rule.symbol if self._style.unicode else rule.word}: {what}{note}"

    def _text(self, moment: Moment) -> list[str]:
        heading = f"{moment.number:<{len(_INDENT) - 1}} {self._caption(moment, '')}"
        return [heading, *[_INDENT + line for line in self._marked(moment)]]

    def _markdown(self, moment: Moment) -> list[str]:
        return [f"**{moment.number}** {self._caption(moment, '`')}", "", "```text", *self._marked(moment), "```", ""]

    def _latex(self, moment: Moment) -> Iterator[str]:
        text, marks = self._term(moment, self._style._replace(unicode=False, width=64))
        redex = next((mark for mark in marks if mark.tag is Tag.REDEX), None)
        arrow = ""
        if moment.fired is not None:
            rule = moment.fired.rule
            kind = rule.output.partition("-")[2]
            arrow = rf"\xrightarrow{{{_letters(rule.symbol)}{kind and '_' + _upright(kind)}}}{{}} "
        for row in re.finditer(r"( *)(.+)", text):
            start, end = row.span(2)
            first, last = (min(max(at, start), end) for at in ((redex.start, redex.end) if redex else (end, end)))
            marked = rf"\underline{{{_math(text[first:last])}}}" if first < last else ""
            indent = rf"\hspace{{{len(row[1]) / 2:g}em}}" if row[1] else ""
            line = f"{arrow}& {indent}{_math(text[start:first])}{marked}{_math(text[last:end])}"
            yield line + (r" \\" if end < len(text) or redex else "")
            arrow = ""


_SIGNS = {
    "fun ": r"\lambda ",
    "forall ": r"\forall ",
    "=>": r"\Rightarrow ",
    "->": r"\to ",
    ">>": r"\gg ",
    "&": r"\cap ",
    "|": r"\cup ",
    "<": r"\langle ",
    ">": r"\rangle ",
    "...": r"\ldots ",
    "{": r"\{",
    "}": r"\}",
    " ": r"\,",
}
_KEYWORD = re.compile(r"s?(fun|forall|match)|let|in|as|return|with|end|coe|(proj|inj)_[lr]|Type|Kind")
_TOKEN = re.compile(r"fun |forall | ?(?:=>|->|(?<= )>>|:=|[&|:]) ?|\.\.\.|[^\s()\[\]{}<>,;@?]+|.")
_GREEK = re.compile(r"GREEK (SMALL|CAPITAL) LETTER (?:FINAL )?(\w+)")
_CAPITALS = ("Gamma", "Delta", "Theta", "Lambda", "Xi", "Pi", "Sigma", "Upsilon", "Phi", "Psi", "Omega")


def _math(code: str) -> str:
    return "".join([_token(token) for token in _TOKEN.findall(code)])


def _token(token: str) -> str:
    if sign := _SIGNS.get(token) or _SIGNS.get(token.strip()):
        return sign
    if _KEYWORD.fullmatch(token):
        return rf"\mathsf{{{_letters(token)}}}"
    if token.strip() in (":", ":=", *"()[],;@?"):
        return token
    return _letters(token) if len(token) == 1 else rf"\mathit{{{_letters(token)}}}"


def _upright(word: str) -> str:
    return rf"{{\mathrm{{{word}}}}}"


def _letters(name: str) -> str:
    """A name in math mode. LaTeX has commands for most Greek letters; any other letter is left to the text font."""
    pieces = []
    for letter in name:
        greek = _GREEK.fullmatch(unicodedata.name(letter, ""))
        command = greek[2].lower().replace("lamda", "lambda") if greek else ""
        if letter.isascii():
            pieces.append("\\" + letter if letter in "_#" else letter)
        elif greek and greek[1] == "SMALL" and command != "omicron":
            pieces.append(f"{{\\{command}}}")
        elif command.capitalize() in _CAPITALS:
            pieces.append(f"{{\\{command.capitalize()}}}")
        elif unicodedata.decomposition(letter).startswith("<sub>"):
            pieces.append(f"{{}}_{{{_letters(unicodedata.normalize('NFKC', letter))}}}")
        else:
            pieces.append(rf"\text{{{letter}}}")
    return "".join(pieces)

"""A reduction as text, Markdown or LaTeX, written a step at a time."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from itertools import pairwise

from ..kernel.budget import Budget
from ..syntax.glyphs import characters
from ..syntax.latex import math
from ..syntax.layout import Rendering
from ..syntax.printer import Style
from .guides import guides
from .history import Moment
from .window import Scene, Tag, Window
from .wording import SAME_ESSENCE, describe, spots_of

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
            yield from (
                "% Needs the packages amsmath and amssymb.",
                r"\begingroup\allowdisplaybreaks",
                r"\begin{align*}",
            )
        write = {Format.TEXT: self._text, Format.MARKDOWN: self._markdown, Format.LATEX: self._latex}[format_]
        unfinished = False
        for moment in moments:
            yield from write(moment)
            unfinished = moment.upcoming(self._budget) is not None
        if format_ is Format.LATEX:
            yield from [r"& \vdots"] * unfinished + [r"\end{align*}", r"\endgroup"]
        elif unfinished:
            yield "The reduction goes on."

    def _term(self, moment: Moment, style: Style, gap: str = "") -> Rendering:
        scene = Scene(spots_of(moment, moment.upcoming(self._budget), TERM_SIZE), gap=gap)
        return Window(scene, TERM_SIZE, style).render()

    def _marked(self, moment: Moment) -> list[str]:
        rendering = self._term(moment, self._style)
        lines = rendering.text.split("\n")
        for guide in reversed(guides(rendering, self._style.unicode)):
            lines.insert(guide.before, guide.text)
        return lines

    def _caption(self, moment: Moment, quoted: Callable[[str], str]) -> str:
        if moment.fired is None:
            return "start"
        rule = moment.fired.rule
        parts = describe(moment.fired, self._style).pieces
        what = "".join(quoted(part) if at % 2 else part for at, part in enumerate(parts))
        note = f"  ({SAME_ESSENCE})" if not self._essence and moment.keeps_essence(self._budget) else ""
        return f"{rule.symbol if self._style.unicode else rule.word}: {what}{note}"

    def _text(self, moment: Moment) -> list[str]:
        heading = f"{moment.number:<{len(_INDENT) - 1}} {self._caption(moment, str)}"
        return [heading, *[_INDENT + line for line in self._marked(moment)]]

    def _markdown(self, moment: Moment) -> list[str]:
        lines = self._marked(moment)
        fence = _fence("\n".join(lines), 3)
        return [f"**{moment.number}** {self._caption(moment, _code_span)}", "", fence + "text", *lines, fence, ""]

    def _latex(self, moment: Moment) -> Iterator[str]:
        text, marks = rendering = self._term(moment, self._style._replace(unicode=False, width=64, roles=True), "…")
        redex = next((mark for mark in marks if mark.tag is Tag.REDEX), None)
        arrow = ""
        if moment.fired is not None:
            rule = moment.fired.rule
            kind = rule.output.partition("-")[2]
            upright = rf"{{\mathrm{{{kind}}}}}"
            arrow = rf"\xrightarrow{{{characters(rule.symbol)}{kind and '_' + upright}}}{{}} "
        for row in re.finditer(r"( *)(.+)", text):
            start, end = row.span(2)
            first, last = (min(max(at, start), end) for at in ((redex.start, redex.end) if redex else (end, end)))
            before, marked, after = (math(rendering.pieces(*cut)) for cut in pairwise((start, first, last, end)))
            marked = rf"\underline{{{marked}}}" if marked else ""
            indent = rf"\hspace{{{len(row[1]) / 2:g}em}}" if row[1] else ""
            line = f"{arrow}& {indent}{before}{marked}{after}"
            yield line + (r" \\" if end < len(text) or redex else "")
            arrow = ""


def _fence(code: str, shortest: int) -> str:
    """Markdown has no escape inside code, which ends only at a run of as many backquotes as began it."""
    return "`" * max([shortest, *[len(run) + 1 for run in re.findall("`+", code)]])


def _code_span(code: str) -> str:
    fence = _fence(code, 1)
    return f"{fence} {code} {fence}" if "`" in code else fence + code + fence

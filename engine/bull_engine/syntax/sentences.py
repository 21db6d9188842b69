"""Cutting a text into sentences, and a sentence into tokens.

Surface nodes are located by token numbers, not offsets. The lexer is then one `findall`, and what is known about a
sentence stays true when its layout or its comments change. Offsets are worked out only when someone asks.
"""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from typing import NamedTuple

QUOTES = '"“”„‘’«»'
_STRING = r'"[^"\n]*"|[“”„‘«][^"“”’»\n]*["“”’»]|"[^"“”\n]*[“”]'
_LANDMARK = re.compile(rf"\.|\(\*|{_STRING}")
_COMMENT_EDGE = re.compile(r"\(\*|\*\)")
_SIGNS = rf"->|=>|:=|>>|<-|<=|\(\*|\*\)|{_STRING}|\S"
_ASCII_TOKEN = re.compile(rf"[A-Za-z0-9_']+|{_SIGNS}")
_VISIBLE = re.compile(r"\S")
# Editors leave these behind unseen, so they count as spaces.
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u2060"), " ")


class Span(NamedTuple):
    """A stretch of source. Lines and columns count from 1, in code points, and `end_column` is exclusive."""

    line: int
    column: int
    end_line: int
    end_column: int


def is_name_character(character: str) -> bool:
    if character.isalnum():
        return character not in "λΠ"
    return character in "_'" or unicodedata.category(character).startswith("M")


def tokenize(code: str) -> list[str]:
    """The tokens of a text without comments. Any stray character is a token by itself."""
    if code.isascii():
        return _ASCII_TOKEN.findall(code)
    marks = "".join(sorted(each for each in set(code) if unicodedata.category(each).startswith("M")))
    return re.findall(rf"(?:[^\WλΠ]|['{marks}])+|{_SIGNS}", code)


class Sentence:
    """One command or tactic, from its first token through its dot (which the last one of a text may lack).

    `source[start:end]` is its text. `code` is that text with the comments blanked, and `lead` is where the space and
    comments before it begin. The parser splits a `>>` token that closes two pairs.
    """

    __slots__ = ("_offsets", "_tokens", "code", "end", "lead", "line", "source", "start")

    def __init__(self, source: str, lead: int, start: int, code: str, line: int) -> None:
        self.source = source
        self.lead = lead
        self.start = start
        self.end = start + len(code)
        self.code = code
        self.line = line
        self._tokens: list[str] | None = None
        self._offsets: tuple[list[int], list[int]] | None = None

    @property
    def text(self) -> str:
        return self.source[self.start : self.end]

    @property
    def finished(self) -> bool:
        return self.tokens[-1] == "."

    @property
    def tokens(self) -> list[str]:
        if self._tokens is None:
            self._tokens = tokenize(self.code)
        return self._tokens

    def release(self) -> None:
        """Free the tokens, unless the parser has split one; they are made again on demand."""
        if ">>" not in self.code:
            self._tokens = self._offsets = None

    def _layout(self) -> tuple[list[int], list[int]]:
        """The offset in `source` of each token, and of each line that the sentence touches."""
        if self._offsets is None or len(self._offsets[0]) != len(self.tokens):
            offsets, at = [], 0
            for token in self.tokens:
                at = self.code.index(token, at)
                offsets.append(self.start + at)
                at += len(token)
            lines = [self.source.rfind("\n", 0, self.start) + 1]
            lines += [self.start + found.end() for found in re.finditer("\n", self.text)]
            self._offsets = offsets, lines
        return self._offsets

    def offsets(self, start: int, end: int) -> tuple[int, int]:
        """Where the tokens from `start` up to `end` lie in `source`. Past the last token is an empty stretch."""
        offsets = self._layout()[0]
        last = min(max(end, start + 1), len(offsets)) - 1
        stop = offsets[last] + len(self.tokens[last])
        return offsets[start] if start < len(offsets) else stop, stop

    def span(self, start: int = 0, end: int | None = None) -> Span:
        """The place of the tokens from `start` up to `end`; by default, of the whole sentence."""
        first, last = self.offsets(start, len(self.tokens) if end is None else end)
        lines = self._layout()[1]
        row, end_row = bisect_right(lines, first) - 1, bisect_right(lines, last) - 1
        return Span(self.line + row, first - lines[row] + 1, self.line + end_row, last - lines[end_row] + 1)

    def token_at(self, offset: int) -> int:
        """The number of the last token that starts at or before an offset of `source`."""
        return max(0, bisect_right(self._layout()[0], offset) - 1)

    @property
    def documentation(self) -> str:
        """The text of the comment that ends just above the sentence or before it on its line, or ''."""
        before = self.source[self.lead : self.start]
        found, at = "", 0
        while (opening := before.find("(*", at)) >= 0:
            at = comment_end(before, opening) or len(before)
            trails_previous = self.lead > 0 and "\n" not in before[:opening] and "\n" in before[at:]
            found = "" if trails_previous else before[opening + 2 : at - 2]
        return " ".join(found.strip("*").split()) if before.count("\n", at) <= 1 else ""


def comment_end(text: str, opening: int) -> int | None:
    """The offset just past the comment that opens at `opening`, or None if it never closes."""
    depth = 0
    for edge in _COMMENT_EDGE.finditer(text, opening):
        depth += 1 if edge[0] == "(*" else -1
        if not depth:
            return edge.end()
    return None


def sentences(source: str) -> Iterator[Sentence]:
    """The sentences of a text whose lines end in `\\n`. An unclosed comment leaves the token `(*` in the last one."""
    lead = counted = 0
    line = 1
    while lead < len(source):
        pieces = []
        copied = at = lead
        while True:
            found = _LANDMARK.search(source, at)
            at = len(source) if found is None else found.end()
            if found is None or found[0] == ".":
                pieces.append(source[copied:at])
                break
            if found[0] == "(*":
                closing = comment_end(source, found.start())
                if closing is None:
                    pieces.append(source[copied:at])
                    at = len(source)
                    break
                pieces += source[copied : found.start()], " " * (closing - found.start())
                copied = at = closing
        code = "".join(pieces)
        if not code.isascii():
            code = code.translate(_INVISIBLE)
        if first := _VISIBLE.search(code):
            start = lead + first.start()
            line += source.count("\n", counted, start)
            counted = start
            yield Sentence(source, lead, start, code[first.start() :].rstrip(), line)
        lead = at

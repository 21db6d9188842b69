"""What a reader gives: sentences, each with its places and its surface tree. Nothing later knows one language's tokens.

Surface nodes are located by token numbers, not offsets, so what is known about a sentence stays true when its layout
or its comments change. Offsets are worked out only when someone asks.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from bisect import bisect_right
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

from ..kernel.signature import Signature
from .commands import Command
from .languages import BULL
from .lexer import name_of
from .surface import Name


class Span(NamedTuple):
    """A stretch of source. Lines and columns count from 1, in code points, and `end_column` is exclusive."""

    line: int
    column: int
    end_line: int
    end_column: int


class Intent(NamedTuple):
    """A command that a sentence was meant to be, and the names that it would declare. `keyword` is '' if unknown."""

    keyword: str
    names: tuple[str, ...] = ()


class Sentence(ABC):
    """One command or tactic, from its first token through its terminator (which the last one of a text may lack).

    `source[start:end]` is its text. `code` is that text with the comments blanked, and `lead` is where the space and
    comments before it begin. Two sentences of one language with the same tokens say the same.
    """

    __slots__ = ("_offsets", "_tokens", "code", "end", "lead", "line", "source", "start")
    language = BULL
    warning = ""
    """If there is one, the sentence is no command but a place to warn of, and may lie inside the one before it."""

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

    @abstractmethod
    def tokenize(self) -> list[str]:
        """The pieces of `code`, in order."""

    @abstractmethod
    def parse(self, poll: Callable[[], None] | None = None, signature: Signature | None = None) -> Command:
        """With the notations of a signature. Raises `Problem`. `poll` is called now and then, and may raise."""

    @property
    @abstractmethod
    def keyword(self) -> str:
        """The command or the tactic that it starts with, as the tables name them, even if it does not parse."""

    @property
    def inner_keyword(self) -> str:
        """`keyword`, but of the command under a `Fail`."""
        return self.keyword

    @abstractmethod
    def words(self) -> set[str]:
        """Every name and keyword in it."""

    def name_at(self, token: int) -> str:
        """The name or the keyword that a token is, or ''."""
        return name_of(self.tokens[token])

    @abstractmethod
    def stated_names(self) -> tuple[str, ...]:
        """The names that it sets out to declare, if it is a declaration, even if it does not parse."""

    def uses(self, names: Container[str]) -> list[Name]:
        """Where it means one of these constants, in a language that may read an undeclared name as something else."""
        return []

    def intents(self, keywords: Sequence[str]) -> list[Intent]:
        """What it was meant to be, even if it is misspelt. A lost terminator makes that more than one command."""
        return [Intent(self.keyword, self.stated_names())]

    def fallbacks(self, intent: Intent) -> Iterator[list[Sentence]]:
        """If it is refused: scripts that declare what it meant to, or just its statement, the fullest first."""
        return iter(())

    @property
    def may_be_explicit(self) -> bool:
        """False if it plainly leaves something to infer."""
        return False

    @property
    def documentation(self) -> str:
        """The text of the comment that belongs to it, or ''."""
        return ""

    @property
    def tokens(self) -> list[str]:
        if self._tokens is None:
            self._tokens = self.tokenize()
        return self._tokens

    @property
    def key(self) -> str:
        """The same for two sentences of the same tokens."""
        return "\n".join(self.tokens)

    def number_like(self, parsed: Sentence) -> None:  # noqa: B027 (most languages need nothing)
        """Make the places in a parsed sentence of the same tokens fit this one."""

    def release(self) -> None:
        """Free the tokens; they are made again on demand."""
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


Kind = TypeVar("Kind", bound=Sentence)


def numbered(kind: type[Kind], source: str, pieces: Iterable[tuple[int, int, str]], line: int) -> Iterator[Kind]:
    """A sentence for each `lead`, `start` and `code`, in a text whose first line has this number."""
    counted = 0
    for lead, start, code in pieces:
        line += source.count("\n", counted, start)
        counted = start
        yield kind(source, lead, start, code, line)


Reader = Callable[[str, int], Iterator[Sentence]]
"""The sentences of a text whose lines end in `\\n`, given the number of its first line."""

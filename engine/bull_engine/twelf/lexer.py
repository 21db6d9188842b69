"""Cutting Twelf text into sentences, and a sentence into tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..syntax.splitting import without_invisibles
from .directives import READ

NAME_CHARACTER = r'[^\s:.()\[\]{}%"\x00-\x1f\x7f-\x9f\ud800-\udfff]'
STRING = r'"[^"\n]*"'
LINE_COMMENT = r"%(?![^\s%])[^\n]*"
COMMENT_EDGE = re.compile(r"%\{|\}%")

_TOKEN = re.compile(rf"{NAME_CHARACTER}+|%\{{|%{NAME_CHARACTER}+|{STRING}|\S")
_BLOCK_LANDMARK = re.compile(rf"{COMMENT_EDGE.pattern}|%\.")
_LANDMARK = re.compile(rf"\.|{LINE_COMMENT}|%[{{.]|{STRING}")
# Before what Bull checks, `%trustme` is a sentence by itself.
_TRUST = re.compile(rf"%trustme(?=\s+({NAME_CHARACTER}|{'|'.join(READ)}))")
_NAME = re.compile(NAME_CHARACTER)

_HIDDEN = rf"%{NAME_CHARACTER}+%"  # as the printer writes a constant that is hidden

tokenize = _TOKEN.findall


def tokenize_query(code: str) -> list[str]:
    return re.findall(f"{_HIDDEN}|{_TOKEN.pattern}", code)


def is_hidden(token: str) -> bool:
    return len(token) > 2 and token[0] == token[-1] == "%"


def is_name(token: str) -> bool:
    return _NAME.match(token) is not None


def comment_end(text: str, opening: int) -> int | None:
    """The offset just past the comment whose `%{` is at `opening`, or None if it never closes."""
    depth = 0
    for edge in COMMENT_EDGE.finditer(text, opening):
        depth += 1 if edge[0] == "%{" else -1
        if not depth:
            return edge.end()
    return None


def landmarks(source: str, at: int = 0, end: int | None = None) -> Iterator[tuple[str, int, int]]:
    """Each dot, comment and `%.`, as its first two characters and its place. A comment that never closes is empty."""
    while found := _LANDMARK.search(source, at, len(source) if end is None else end):
        start, at = found.span()
        kind = found[0][:2]
        if kind == "%{":
            at = comment_end(source, start) or start
        if kind[0] != '"':
            yield kind, start, at
        if kind == "%." or at == start:
            return


def commented_stop(source: str) -> tuple[int, bool] | None:
    """The offset of the first `%.` in a comment, where Twelf stops reading, and whether that is a block comment."""
    if "%." not in source:
        return None
    for kind, start, end in landmarks(source):
        if kind == "%{":
            for found in _BLOCK_LANDMARK.finditer(source, start, end):  # The `%` of a `}%.` belongs to the brace.
                if found[0] == "%.":
                    return found.start(), True
        elif kind != "%." and (at := source.find("%.", start, end)) >= 0:
            return at, False
    return None


def split(source: str) -> Iterator[tuple[int, int, str]]:
    """The `lead`, `start` and `code` of each sentence. An unclosed comment leaves the token `%{` in the last one."""
    lead = copied = 0
    pieces: list[str] = []
    stop = len(source)
    for kind, start, end in landmarks(source):
        if kind == ".":
            yield from _sentence(lead, "".join(pieces) + source[copied:end])
            lead, copied, pieces = end, end, []
        elif kind == "%." or start == end:
            stop = start if kind == "%." else start + 2
        else:
            pieces += source[copied:start], " " * (end - start)
            copied = end
    yield from _sentence(lead, "".join(pieces) + source[copied:stop])


def split_queries(source: str) -> Iterator[tuple[int, int, str]]:
    """As `split`, for a prompt, where `%` starts no comment."""
    for found in re.finditer(rf"(?:{STRING}|[^.])+\.?|\.", source):
        yield from _sentence(found.start(), found[0])


def _sentence(lead: int, spaced: str) -> Iterator[tuple[int, int, str]]:
    code = without_invisibles(spaced).lstrip()
    start = lead + len(spaced) - len(code)
    if trust := _TRUST.match(code):
        yield lead, start, trust[0]
        yield from _sentence(start + trust.end(), code[trust.end() :])
    elif code:
        yield lead, start, code.rstrip()


def comments(source: str, start: int, end: int) -> Iterator[tuple[int, int, str]]:
    """The place and the words of each comment in a stretch that starts outside any. All after a `%.` is one."""
    for kind, first, last in landmarks(source, start, end):
        if kind == "%.":
            yield first, len(source), source[last:].strip()
        elif kind == "%{":
            yield first, last, source[first + 2 : max(first, last - 2)].strip()
        elif kind != ".":
            yield first, last, source[first:last].strip("%").strip()

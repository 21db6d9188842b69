"""Twelf's configurations: lists of files, one to a line, which may name other configurations."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from ..kernel.signature import Signature
from ..syntax import commands
from ..syntax.decoding import UnreadableFile, file_name, read_source
from ..syntax.languages import TWELF
from ..syntax.sentences import Sentence, Span, numbered
from ..syntax.splitting import without_invisibles
from ..syntax.surface import Name

SOURCES = "sources.cfg"
_MOST_STEPS_UP = 2
_LINE = re.compile(r"^[^\S\n]*([^\s%](?:[^\n%]*[^\s%])?)", re.MULTILINE)


class Listed(Sentence):
    """A line of a configuration, which loads a file."""

    __slots__ = ()
    language = TWELF
    keyword = "Load"

    def tokenize(self) -> list[str]:
        return [self.code]

    def parse(self, poll: Callable[[], None] | None = None, signature: Signature | None = None) -> commands.Command:
        return commands.Load("Load", [Name(path, at, at + 1) for at, path in enumerate(self.tokens)])

    def words(self) -> set[str]:
        return set()

    def stated_names(self) -> tuple[str, ...]:
        return ()


class Preamble(Listed):
    """Loads the files that come before a text in its configuration. It stands at the start, and takes up no room."""

    __slots__ = ("_paths",)

    def __init__(self, source: str, line: int, paths: list[str]) -> None:
        super().__init__(source, 0, 0, "", line)
        self._paths = paths

    def tokenize(self) -> list[str]:
        return self._paths

    def offsets(self, start: int, end: int) -> tuple[int, int]:
        return 0, 0

    def span(self, start: int = 0, end: int | None = None) -> Span:
        return Span(self.line, 1, self.line, 1)

    def token_at(self, offset: int) -> int:
        return 0


def sentences(source: str, line: int = 1) -> Iterator[Listed]:
    def split() -> Iterator[tuple[int, int, str]]:
        lead = 0
        for found in _LINE.finditer(without_invisibles(source)):
            yield lead, found.start(1), found[1]
            lead = found.end()

    return numbered(Listed, source, split(), line)


def configurations_of(file: str) -> list[str]:
    """Where one that lists a file may be: beside it, or a little further up."""
    return [os.path.join(os.path.dirname(file), *[os.pardir] * steps, SOURCES) for steps in range(_MOST_STEPS_UP + 1)]


def preamble(source: str, file: str, line: int) -> Iterator[Preamble]:
    """If the nearest `sources.cfg` that lists a file lists it after others."""
    for steps, configuration in enumerate(configurations_of(file) if "\0" not in file else ()):
        with suppress(UnreadableFile):
            listed = sentences(read_source(configuration) if os.path.isfile(configuration) else "")
            paths = [os.path.join(*[os.pardir] * steps, each.code) for each in listed]
            real = [os.path.realpath(os.path.join(os.path.dirname(file), file_name(path))) for path in paths]
            if os.path.realpath(file) in real:
                if before := paths[: real.index(os.path.realpath(file))]:
                    yield Preamble(source, line, before)
                return

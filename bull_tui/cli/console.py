"""Writing for people: errors with their source line and carets, colour for terminals, and no stray control codes."""

from __future__ import annotations

import io
import os
import sys
from collections import Counter
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, TextIO

from bull_tui.unsafe import visible as visible

if TYPE_CHECKING:
    from bull_engine import Result, Span

_COLOURS = {"error": "1;31", "warning": "1;33", "place": "1", "frame": "2"}
_EXCERPT = 140  # the most characters of a source line to show
_EXCERPT_LINES = 4


def set_encodings() -> None:
    """Write UTF-8 to files and pipes. A terminal keeps its own encoding, and what that lacks is spelt out."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")


def _as_written(text: str, stream: TextIO) -> str:
    """The text that a reader of the stream will see, for measuring."""
    encoding = stream.encoding or "utf-8"
    return visible(text).encode(encoding, "backslashreplace").decode(encoding)


def is_terminal(stream: TextIO | None) -> bool:
    return _is_a_tty(stream) and os.environ.get("TERM") != "dumb"


@cache
def _is_a_tty(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def paint(text: str, role: str, stream: TextIO) -> str:
    return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if is_terminal(stream) and not os.environ.get("NO_COLOR") else text


def width_of(stream: TextIO) -> int:
    try:
        return max(40, os.get_terminal_size(stream.fileno()).columns or 100)
    except (OSError, ValueError, AttributeError):
        return 100


def complain(message: str) -> int:
    """Report bad usage or an unreadable file, and give the exit status for that."""
    print(f"bull: {visible(message)}", file=sys.stderr)
    return 2


class Blocked:
    """Counts the commands that are refused only because of an earlier error, in place of reporting each."""

    def __init__(self) -> None:
        self._counts: Counter[tuple[str | None, int]] = Counter()
        self._latest: Result | None = None

    def takes(self, result: Result) -> bool:
        error, before, self._latest = result.error, self._latest, result
        if error is None or error.caused_by is None:
            return False
        goes_back = before is not None and before.file == result.file and result.span < before.span
        if not goes_back:  # to the statement of a proof that the text leaves open
            self._counts[error.caused_in, error.caused_by] += 1
        return True

    @property
    def total(self) -> int:
        return self._counts.total()

    def report(self) -> None:
        for (file, line), count in self._counts.items():
            place = paint(visible(f"{file}:{line}:").replace("\n", "\\n"), "place", sys.stderr)
            blocked = f"{count:,} later command{'s' * (count != 1)}"
            print(f"{place} note: the error at this line blocks {blocked}", file=sys.stderr)


def report(result: Result, make_room: Callable[[], None] = lambda: None) -> None:
    """Print a command's output on standard output, and its warnings and error on standard error."""
    output = (result.wrapped(width_of(sys.stdout)) if _is_a_tty(sys.stdout) else result).output
    if not output and result.ok and not result.warnings:
        return
    make_room()
    if output:
        print(visible(output), flush=True)
    for warning in result.warnings:
        _diagnose(result, "warning", "warning", warning, result.span)
    report_error(result)


def report_error(result: Result) -> None:
    if not result.ok and (error := result.wrapped(width_of(sys.stderr) - 2).error):
        _diagnose(result, "error", f"error[{error.code}]", error.message, error.span)


def _diagnose(result: Result, role: str, label: str, message: str, span: Span) -> None:
    stream = sys.stderr
    place = visible(f"{result.file}:{span.line}:{span.column}:").replace("\n", "\\n")
    message = visible(message).replace("\n", "\n  ")
    lines = [f"{paint(place, 'place', stream)} {paint(label + ':', role, stream)} {message}"]
    margin = len(str(span.end_line))
    for number, text, carets in _excerpt(result, span, min(_EXCERPT, width_of(stream) - margin - 12)):
        lines.append(paint(f"  {number:{margin}} |", "frame", stream) + f" {text}")
        lines.append(paint(f"  {'':{margin}} |", "frame", stream) + f" {paint(carets, role, stream)}")
    print("\n".join(lines), file=stream, flush=True)


def _excerpt(result: Result, span: Span, room: int) -> list[tuple[int, str, str]]:
    """The first lines of a span: their numbers, their text cut to fit, and the carets to go under it."""
    from rich.cells import cell_len

    rows = []
    for number in range(span.line, min(span.end_line, span.line + _EXCERPT_LINES - 1) + 1):
        line = result.source_line(number)
        first = span.column - 1 if number == span.line else len(line) - len(line.lstrip())
        last = span.end_column - 1 if number == span.end_line else len(line)
        left = max(0, min(first - room // 3, len(line) - room)) if last > room else 0
        right = left + room
        lead, trail = "..." * bool(left), "..." * (right < len(line))
        before, through, whole = (
            (lead + _as_written(line[left : min(cut, right)], sys.stderr)).expandtabs(4) for cut in (first, last, right)
        )
        if line.strip():
            rows.append(
                (number, whole + trail, " " * cell_len(before) + "^" * max(1, cell_len(through) - cell_len(before)))
            )
    return rows

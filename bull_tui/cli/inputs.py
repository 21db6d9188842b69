"""What the subcommands that check files have in common."""

from __future__ import annotations

import gc
import sys
from contextlib import suppress
from typing import TYPE_CHECKING

from bull_engine import DEFAULT_STEPS, UnreadableFile, read_source

if TYPE_CHECKING:
    import argparse

    from bull_engine import Progress

STDIN = "<stdin>"


def add_budget(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--budget",
        type=positive,
        default=DEFAULT_STEPS,
        metavar="STEPS",
        help=f"steps allowed to one normal form or comparison of essences (default {DEFAULT_STEPS})",
    )


def positive(text: str) -> int:
    digits = text.replace("_", "").replace(",", "")
    if not digits.isdecimal() or len(digits) > 18 or not int(digits):
        import argparse

        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(digits)


def typed(argument: str) -> str:
    """A term or a name from the command line. Bytes that the locale cannot read are taken for UTF-8."""
    return decoded_again(argument, "utf-8")


def decoded_again(text: str, encoding: str) -> str:
    """If a text has bytes that could not be decoded, the same bytes in another encoding."""
    try:
        text.encode("utf-8")
    except UnicodeEncodeError:
        with suppress(UnicodeError):
            return text.encode("utf-8", "surrogateescape").decode(encoding, "surrogateescape")
    return text


def read_input(path: str) -> tuple[str, str]:
    """The text and the name of a file, or of standard input for `-`. Raises `UnreadableFile` with a whole message."""
    try:
        if path != "-":
            return read_source(path), path
        if sys.stdin is None:
            raise UnreadableFile("standard input is closed")
        return read_source(sys.stdin.buffer), STDIN
    except UnreadableFile as error:
        raise UnreadableFile(f"{'error[limit]: ' * (error.code == 'limit')}cannot read {path}: {error}") from None


class Collector:
    """Keeps Python's cyclic collector off the term graphs, which it would walk again and again for nothing.

    It runs only between commands, only on what is new since its last run, and only once there is a good deal of that.
    """

    def __enter__(self) -> Collector:
        gc.disable()
        self._last: Progress | None = None
        return self

    def reach(self, progress: Progress) -> None:
        """For `Session(progress=...)`."""
        if progress is not self._last and gc.get_count()[0] > 200_000:
            gc.collect(0)
        self._last = progress

    def __exit__(self, *_: object) -> None:
        gc.freeze()
        gc.enable()

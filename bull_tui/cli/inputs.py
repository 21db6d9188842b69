"""What the subcommands that check files have in common."""

from __future__ import annotations

import argparse
import gc
import sys

from bull_engine.kernel.budget import DEFAULT_STEPS
from bull_engine.syntax.decoding import MAX_FILE_BYTES, UnreadableFile, decode_limited, read_text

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
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(digits)


def read_input(path: str) -> tuple[str, str]:
    """The text and the name of a file, or of standard input for `-`. Raises `UnreadableFile`."""
    if path != "-":
        return read_text(path)[0], path
    if sys.stdin is None:
        raise UnreadableFile("standard input is closed")
    return decode_limited(sys.stdin.buffer.read(MAX_FILE_BYTES + 1))[0], STDIN


class Collector:
    """Keeps Python's cyclic collector off the term graphs, which it would walk again and again for nothing.

    It runs only between commands, only on what is new since its last run, and only once there is a good deal of that.
    """

    def __enter__(self) -> Collector:
        gc.disable()
        return self

    def between_commands(self) -> None:
        if gc.get_count()[0] > 200_000:
            gc.collect(0)

    def __exit__(self, *_: object) -> None:
        gc.freeze()
        gc.enable()

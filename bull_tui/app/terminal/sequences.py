"""The shapes of the escape sequences that a terminal sends."""

from __future__ import annotations

import re

ESC = "\x1b"

_LONGEST = 32  # Textual types a longer sequence as text


def _after_escape(*shapes: str) -> re.Pattern[str]:
    return re.compile(f"{ESC}(?:{'|'.join(shapes)})", re.ASCII)


WHOLE = _after_escape(
    r"\[[<=>?][-\d;:]*\$?[A-Za-z]",  # a mouse report or a reply
    r"\[[\d;][\d;:]*[A-Za-z~^$@]",  # a key with a number, or a reply
    r"\[[A-IO-SZa-d~]",  # an arrow and the like, or a change of focus
    r"\[\[[A-E]",  # a function key of the Linux console
    r"\[M[^\x00-\x1f]{3}",  # a mouse report in the oldest form
    r"O\d*[A-FHMP-Sa-dj-km-y]",  # a function key, an arrow or the keypad
    r"(?:\]\d+;|P[01]?[>$+!])[^\x00-\x1f]*(?:\a|\x1b\\)",  # a reply that holds a string
)
"""Any complete sequence."""

BEGUN = _after_escape(
    r"",
    r"\[[<=>?][-\d;:]*\$?",
    r"\[[\d;:]*",
    r"\[\[",
    r"\[M[^\x00-\x1f]{0,2}",
    r"O\d*",
    r"\]\d*",
    r"P[01]?",
    r"(?:\]\d+;|P[01]?[>$+!])[^\x00-\x1f]*\x1b?",
)
"""What more input could make into a complete sequence."""

CURSOR_REPORT = _after_escape(r"\[2;\d{1,6}R")
"""An answer to the question that `pacing` asks, which is always on the second row."""

LIKE_A_WORD = _after_escape(r"[\[O][a-z~]", r"[\[O]\d+[a-tv-z]", r"\[[<=>?][A-Za-z]")
"""A rare sequence whose tail is common text, such as `On` or `[a`."""

LIKE_TYPING = _after_escape(r"[^;]*[^;~u]", r"\[M...")
"""A common sequence whose tail a person might type, such as `[D` or `OP`."""

_KNOWN = _after_escape(
    r"\[\d{0,6}(?:;\d*(?:;\d{1,6}(?::\d{1,6})*)?)?[u~A-FHP-S]",  # keys, and the cursor's position
    r"\[[GIOZa-d]|\[\[[A-E]|O[A-DFHMP-Sa-dj-km-y]|\[1;[5-8][p-y]",
    r"\[(?:[35-8]|1[1-57-9]|2[0134689]|25|3[1-4])\^|\[(?:[378]|2[34])\$|\[2[34]@",  # rxvt's keys with modifiers
    r"\[<\d+;-?\d+;-?\d+[Mm]",  # the mouse
    r"\[\?\d+;[0-4]\$y",  # whether a mode is supported
    r"\[48(?:;\d+(?::\d*)*){4}t",  # the window's size
    r"[bf\t\x7f]",  # the keys with Alt that Textual reads as word motions, Shift+Tab and Ctrl+W
)
_KEY_WITH_TEXT = _after_escape(r"\[\d*;\d*;(\d{1,6}(?::\d{1,6})*)u")


def for_textual(sequence: str) -> str:
    """What to give Textual for a complete sequence. It would type one that it does not know, so that is left out."""
    if len(sequence) <= _LONGEST:
        return sequence if _KNOWN.fullmatch(sequence) else ""
    if key := _KEY_WITH_TEXT.fullmatch(sequence):  # several characters from an input method
        characters = [chr(int(code)) for code in key[1].split(":")]
        return "".join(character for character in characters if character.isprintable())
    return ""

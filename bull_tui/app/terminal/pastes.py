"""Telling pasted text from its markers, and from keys."""

from __future__ import annotations

import re

from bull_tui.app.terminal.sequences import ESC, WHOLE

PASTE_START, PASTE_END = "\x1b[200~", "\x1b[201~"
UNPASTED = re.compile(r"[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f]")
"""The control characters that a paste loses: all but tabs, line ends and form feeds."""

_MOST_KEYS = 64  # characters; a longer piece was not typed
_RESET = r"\x1b\[[mK]"  # no key sends these, but coloured output has them
_NOT_TEXT = re.compile(f"{WHOLE.pattern}|{_RESET}|{UNPASTED.pattern}", re.ASCII)


def as_text(pasted: str) -> str:
    """`pasted` without escape sequences, and without control characters other than tabs and line or page breaks."""
    return _NOT_TEXT.sub("", pasted)


def ends_a_paste(piece: str) -> bool:
    """Whether `piece` holds the end of a paste, and no start before that."""
    before, end, _ = piece.partition(PASTE_END)
    return bool(end) and PASTE_START not in before


def split_at_marker(piece: str) -> tuple[str, str]:
    """Split `piece` before a last part that may be the start of the end marker."""
    start = piece.rfind(ESC)
    if start >= 0 and PASTE_END.startswith(piece[start:]):
        return piece[:start], piece[start:]
    return piece, ""


def looks_pasted(piece: str) -> bool:
    """Whether `piece`, which came all at once, is more likely a part of a paste than keys."""
    body = split_at_marker(piece)[0]
    text = as_text(body)
    return ends_a_paste(piece) or len(text) > _MOST_KEYS or (len(text) > 1 and text == body)

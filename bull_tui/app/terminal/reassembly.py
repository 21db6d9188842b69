"""Putting together the keys, reports and pastes that a slow link delivers in pieces.

Whatever is unfinished waits for its rest until the link has been silent for `PATIENCE`. An ESC alone acts as the Escape
key much sooner, but waits on as well, in case it began a sequence. docs/ssh.md has the rule in full, with its limits.
"""

from __future__ import annotations

import codecs
import locale
import re

from textual.constants import ESCAPE_DELAY
from textual.events import Key, Paste

from bull_tui.app.terminal.pastes import PASTE_END, PASTE_START, as_text, ends_a_paste, looks_pasted, split_at_marker
from bull_tui.app.terminal.sequences import BEGUN, CURSOR_REPORT, ESC, LIKE_A_WORD, LIKE_TYPING, WHOLE, for_textual

PATIENCE = 1.5  # seconds
_WITHOUT_TEXT = 5.0  # seconds that a paste stays open while all that comes is keys, pressed because it hangs
_AT_ONCE = 0.02  # seconds between characters: sooner than a person types them

_STRAY = re.compile("[\udc80-\udcff]+")

Input = str | Key | Paste
"""An event, or characters and complete sequences that Textual can read without waiting for more."""


class Reassembler:
    """Call `feed` with what the terminal sends, and `expire` if nothing has come by `deadline`. Times are seconds."""

    def __init__(self) -> None:
        self._decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self._ready: list[Input] = []
        self._heard = 0.0  # when the last piece came
        self._heard_text = 0.0  # when the last piece came that began a paste or added text to it
        self._held = ""  # the start of a sequence
        self._escaped = False  # whether its ESC has acted as the Escape key
        self._by_hand = False  # whether what followed that key came at the pace of typing
        self._paste: list[str] | None = None  # the pieces of the paste that is arriving
        self._missing = ""  # what has not come of the end marker of a paste that timed out
        self._ended_in_return = False  # whether that paste may have stopped between CR and LF

    @property
    def deadline(self) -> float | None:
        if self._paste is not None:
            return min(self._heard + PATIENCE, self._heard_text + _WITHOUT_TEXT)
        if self._held == ESC and not self._escaped:
            return self._heard + ESCAPE_DELAY
        if self._escaped and self._held[1:] in ("O", "P", "]"):
            return self._heard + _AT_ONCE
        inside_character = self._decoder.getstate()[0] and not self._missing
        if self._held or inside_character:
            return self._heard + PATIENCE
        return None

    def feed(self, data: bytes, now: float) -> list[Input]:
        piece = self._decode(data)
        if self._held and (answers := CURSOR_REPORT.findall(piece)):
            # tmux gives these itself, so they can land inside a sequence that is still on the link.
            self._ready += answers
            piece = CURSOR_REPORT.sub("", piece)
            if not piece:
                return self._take_ready()
        if self._escaped and self._held != ESC and now - self._heard > _AT_ONCE:
            self._by_hand = True
        self._heard = now
        if self._paste is None or as_text(piece):
            self._heard_text = now
        if self._missing and piece:
            piece = self._after_timeout(piece)
        self._read(piece)
        return self._take_ready()

    def expire(self) -> list[Input]:
        if self._paste is not None:
            self._missing, self._held = PASTE_END.removeprefix(self._held), ""
            self._end_paste()
        elif self._held == ESC and not self._escaped:
            self._ready.append(Key("escape", ESC))
            self._escaped = True
        else:
            self._read(self._decode(b"", final=True))
            self._abandon_sequence()
        return self._take_ready()

    def _decode(self, data: bytes, final: bool = False) -> str:
        return _STRAY.sub(_meant, self._decoder.decode(data, final))

    def _take_ready(self) -> list[Input]:
        ready, self._ready = self._ready, []
        return [item for item in ready if item != ""]

    def _read(self, piece: str) -> None:
        text, self._held = self._held + piece, ""
        while text:
            if self._paste is None and ends_a_paste(text):
                self._paste = []
            if self._paste is not None:
                text = self._read_paste(text, self._paste)
            elif text.startswith(ESC):
                text = self._read_sequence(text)
            else:
                characters = text.partition(ESC)[0]
                self._ready.append(characters)
                text = text[len(characters) :]

    # Sequences

    def _read_sequence(self, text: str) -> str:
        """Read from the ESC that starts `text`, and return what is left."""
        if whole := WHOLE.match(text):
            sequence = whole[0]
            if self._escaped and self._was_typed(sequence):
                self._ready.append(sequence[1:])
            elif sequence == PASTE_START:
                self._paste, self._missing, self._ended_in_return = [], "", False
            else:
                self._ready.append(for_textual(sequence))
            self._forget_sequence()
            return text[len(sequence) :]
        if BEGUN.fullmatch(text):
            self._held = text
            return ""
        return self._read_broken(text)

    def _read_broken(self, text: str) -> str:
        """Read from an ESC that has turned out to start no sequence, and return what is left."""
        if self._escaped:
            self._forget_sequence()
            return text[1:]
        if text[1] == ESC:
            self._ready.append(Key("escape", ESC))
            return text[1:]
        self._ready += _with_alt(text[1])
        return text[2:]

    def _was_typed(self, sequence: str) -> bool:
        """Whether a person typed the tail of `sequence`, after the Escape key."""
        return bool(LIKE_A_WORD.fullmatch(sequence) or (self._by_hand and LIKE_TYPING.fullmatch(sequence)))

    def _abandon_sequence(self) -> None:
        """Give up on the held sequence. Its tail is text if a person can have typed it."""
        if self._escaped:
            self._ready.append(self._held.replace(ESC, ""))
        elif len(self._held) == 2:
            self._ready += _with_alt(self._held[1])
        self._forget_sequence()

    def _forget_sequence(self) -> None:
        self._held, self._escaped, self._by_hand = "", False, False

    # Pastes

    def _read_paste(self, text: str, pieces: list[str]) -> str:
        """Add `text` to the paste, and return what follows its end."""
        self._forget_sequence()
        pasted, end, rest = text.partition(PASTE_END)
        if end:
            pieces.append(pasted)
            self._end_paste()
            self._missing, self._ended_in_return = "", False
        else:
            pasted, self._held = split_at_marker(text)
            pieces.append(pasted)
        return rest

    def _end_paste(self) -> None:
        text, self._paste = as_text("".join(self._paste or [])), None
        if self._ended_in_return:
            text = text.removeprefix("\n")
        self._ended_in_return = text.endswith("\r")
        if text:
            self._ready.append(Paste(text))

    def _after_timeout(self, piece: str) -> str:
        """Decide whether `piece` is more of the paste that timed out, and return what is left to read of it."""
        missing, self._missing = self._missing, PASTE_END
        if missing != PASTE_END and piece.startswith(missing):
            self._missing = ""
            return piece.removeprefix(missing)
        if looks_pasted(self._held + piece):
            self._paste = self._paste or []
        else:
            self._end_paste()
            if not (self._held + piece).startswith(ESC):  # a person is typing, so no more will come
                self._missing = ""
        return piece


def _with_alt(character: str) -> list[Input]:
    """What ESC and `character` stand for when they come together: a key with Alt, or else Escape and that character."""
    if known := for_textual(ESC + character):
        return [known]
    if not character.isalpha():
        return [Key("escape", ESC), character]
    return [Key(f"alt+shift+{character.lower()}" if character.isupper() else f"alt+{character}", character)]


def _meant(stray: re.Match[str]) -> str:
    """Bytes that are not UTF-8 are in the locale's encoding, or else in the usual superset of Latin-1."""
    data = stray[0].encode("utf-8", "surrogateescape")
    try:
        return data.decode(locale.getencoding())
    except (UnicodeError, LookupError):
        return data.decode("cp1252", "replace")

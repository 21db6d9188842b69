"""The roles of the words in Bull text, found a piece at a time so that only what is on screen costs anything."""

from __future__ import annotations

import re
from collections.abc import Iterator

from bull_tui.app.editor.buffer import Buffer

Mark = tuple[int, int, str]
"""A start, an end, and the role that styles what lies between."""

KEYWORDS = "fun sfun forall sforall let in match smatch as return with end proj_l proj_r inj_l inj_r coe".split()  # noqa: SIM905
COMMANDS = (  # noqa: SIM905
    "Axiom Definition Lemma Theorem Proof Qed Admitted Abort Show Compute Check Print Printall Search Unify Subtype "
    "Inductive Fixpoint Fail Load Help Quit"
).split()
TACTICS = (  # noqa: SIM905
    "intro intros exact apply refine assumption split left right destruct assert unfold simpl try decorate auto "
    "induction constructor rewrite reflexivity symmetry revert"
).split()
NAME_CHARACTER = r"(?:[^\WλΠ]|['\u0300-\u036f])"

_ROLES = {"Type": "syntax.sort", "Kind": "syntax.sort", "_": "syntax.hole"} | dict.fromkeys(
    [*KEYWORDS, "λ", "Π", "∀"], "syntax.keyword"
)
_TOKEN = re.compile(rf"(\?{NAME_CHARACTER}+)|({NAME_CHARACTER}+|[λΠ∀])|(:=|=>|->|>>|[&|:→⇒∩∪⊢≤≟@])|\S")
_LAST_TOKEN = re.compile(rf"({NAME_CHARACTER}+|\S)\s*$")
_OPENING = re.compile(r'\(\*|"[^"\n]*"?')
_NESTING = re.compile(r"\(\*|\*\)")
_BRACKET = re.compile(r"\(\*|\*\)|=>|->|[(){}<>⟨⟩]")
_CLOSERS = {"(": ")", "{": "}", "<": ">", "⟨": "⟩"}
_BRACKET_REACH = 10_000


def comments_and_strings(text: str, depth: int) -> tuple[list[Mark], int]:
    """Their marks, given how many comments are open at the start, and how many are open at the end."""
    marks: list[Mark] = []
    start = position = 0
    while found := (_NESTING if depth else _OPENING).search(text, position):
        position = found.end()
        if found[0] == "(*":
            start = start if depth else found.start()
            depth += 1
        elif depth:
            depth -= 1
            if not depth:
                marks.append((start, position, "syntax.comment"))
        else:
            marks.append((found.start(), position, "syntax.string"))
    return [*marks, (start, len(text), "syntax.comment")] if depth else marks, depth


def comment_depth(buffer: Buffer, row: int) -> int:
    """How many comments are open at the start of a line."""
    depths = buffer.comment_depths
    while len(depths) <= row:
        line = buffer.line(len(depths) - 1)
        depths.append(comments_and_strings(line, depths[-1])[1] if "*" in line else depths[-1])
    return depths[row]


def syntax_marks(text: str, start: int, end: int, depth: int = 0) -> Iterator[Mark]:
    """The marks of `text[start:end]`, in order. They may reach outside it."""
    position = start
    for mark in comments_and_strings(text[: end + 1], depth)[0]:
        if mark[1] > start:
            yield from _word_marks(text, position, mark[0])
            yield mark
            position = mark[1]
    yield from _word_marks(text, position, end)


def _word_marks(text: str, start: int, end: int) -> Iterator[Mark]:
    before = _LAST_TOKEN.search(text, max(0, start - 20), start)
    previous = before[1] if before and not text.endswith("*)", 0, before.end(1)) else "."
    for token in _TOKEN.finditer(text, start, end):
        word = token[0]
        role = "syntax.meta" if token[1] else "syntax.operator" if token[3] else _ROLES.get(word)
        if token[2] and not role:
            if word in COMMANDS and previous in (".", "Fail"):
                role = "syntax.command"
            elif word in TACTICS and previous in (".", ";", "try", "Fail"):
                role = "syntax.tactic"
            elif previous in ("Axiom", "Definition", "Lemma", "Theorem", "Inductive", "Fixpoint"):
                role = "syntax.name"
        if role:
            yield token.start(), token.end(), role
        previous = word


def matching_brackets(buffer: Buffer) -> tuple[int, ...]:
    """The bracket at or just before the cursor and its partner, or nothing."""
    text, cursor = buffer.text, buffer.cursor
    if not any(character in "(){}<>⟨⟩" for character in text[max(0, cursor - 1) : cursor + 1]):
        return ()
    row = buffer.row_of(max(0, cursor - _BRACKET_REACH))
    base = buffer.starts[row]
    window = text[base : cursor + _BRACKET_REACH]
    skipped = iter(comments_and_strings(window, comment_depth(buffer, row))[0])
    skip = next(skipped, None)
    opened: list[int] = []
    pair: tuple[int, ...] = ()
    for found in _BRACKET.finditer(window):
        at = found.start()
        while skip and skip[1] <= at:
            skip = next(skipped, None)
        if len(found[0]) > 1 or (skip and skip[0] <= at):
            continue
        if found[0] in _CLOSERS:
            opened.append(base + at)
        elif opened and _CLOSERS[text[opened[-1]]] == found[0]:
            candidate = (opened.pop(), base + at)
            if cursor in candidate:
                return candidate
            if cursor - 1 in candidate:
                pair = candidate
        if base + at > cursor and not (opened and opened[0] <= cursor):
            break
    return pair

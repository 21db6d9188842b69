"""Terms in LaTeX's math mode, for plain pdflatex with amsmath and amssymb. All that is written is ASCII.

The printer tells the role of each piece, so only the language's own signs become symbols. A name or a declared
operator is set character by character, whatever it looks like.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..kernel.terms import Term
from .glyphs import SPACE, characters
from .layout import Piece, Role
from .printer import Style, render

_BINDERS = {
    **dict.fromkeys(("fun", "λ"), r"\lambda "),
    **dict.fromkeys(("forall", "∀"), r"\forall "),
    **dict.fromkeys(("exists", "∃"), r"\exists "),
    "Π": r"\Pi ",
}
_SPACED = {
    **dict.fromkeys(("->", "→"), r"\to "),
    **dict.fromkeys(("=>", "⇒"), r"\Rightarrow "),
    **dict.fromkeys(("&", "∩"), r"\cap "),
    **dict.fromkeys(("|", "∪"), r"\cup "),
    **{sign: sign for sign in (":", ":=", "=")},
    ",": r",\,",
    "<-": r"\leftarrow ",
    ">>": r"\gg ",
    "@": r"\mathrel{@}",
    "⊢": r"\vdash ",
    "≤": r"\leq ",
    "≟": r"\stackrel{?}{=}",
    "⇝": r"\rightsquigarrow ",
}
"""The signs that TeX puts space around."""
_OTHERS = {
    **dict.fromkeys(("<", "⟨"), r"\langle "),
    **dict.fromkeys((">", "⟩"), r"\rangle "),
    "...": characters("…"),
}
_SIGNS = _BINDERS | _SPACED | _OTHERS


def term(term: Term, names: Sequence[str] = (), style: Style = Style()) -> str:  # noqa: B008 (immutable)
    """What `printer.show` gives, as one line of math."""
    return math(render(term, names, style._replace(width=None, roles=True)).pieces())


def math(pieces: Sequence[Piece]) -> str:
    """Set the pieces of one line."""
    parts: list[str] = []
    sign, has_space = "", False  # of what was set last
    for text, role in pieces:
        bare = text.strip(" ")
        has_space = has_space or text.startswith(" ")
        if not bare:
            continue
        previous, sign = sign, bare if role is Role.SIGN else ""
        if has_space and previous not in _BINDERS and previous not in _SPACED and sign not in _SPACED:
            parts.append(SPACE)
        parts.append(_piece(bare, role))
        has_space = text.endswith(" ")
    if sign in _SPACED:
        parts.append("{}")  # Without an operand, it would lose its space.
    elif has_space and sign not in _BINDERS:
        parts.append(SPACE)
    return "".join(parts)


def _piece(text: str, role: Role | None) -> str:
    if role is Role.SIGN and text in _SIGNS:
        return _SIGNS[text]
    if role is Role.KEYWORD:
        return rf"\mathsf{{{characters(text)}}}"
    if role is Role.NAME or role is Role.OPERATOR:
        return name(text)
    return characters(text)


def name(text: str) -> str:
    """Set a name or an operator as it is spelt."""
    if len(text) < 2 or text.isdigit() or not any(map(str.isalnum, text)):
        return characters(text)
    return r"\mathit{" + r"\text{-}".join([characters(part) for part in text.split("-")]) + "}"


def words(text: str) -> str:
    """Set prose upright."""
    return r"\mathrm{" + r"\text{-}".join([characters(part) for part in text.split("-")]) + "}" if text else ""

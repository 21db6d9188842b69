"""Which arguments of a name are implicit, as far as its type shows without computing."""

from __future__ import annotations

from ..kernel.terms import App, Const, Lam, Let, Pi, Term


def implicit_positions(type_: Term | None) -> int:
    """The positions of the implicit binders of a type, as bits."""
    mask = position = 0
    seen = set()
    while True:
        if type(type_) is Pi:
            mask |= type_.implicit << position
            position += 1
            type_ = type_.body
        elif type(type_) is App:
            type_ = type_.function
        elif type(type_) is Const and type_.entry not in seen:
            seen.add(type_.entry)
            type_ = type_.entry.body
        elif type(type_) is Lam or type(type_) is Let:
            type_ = type_.body
        else:
            return mask

"""Core terms and essences as text, in the language of their signature.

With the default options the text parses back to the same term.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..kernel.signature import Signature
from ..kernel.terms import Term
from ..lazy import resolve
from .languages import BULL, Language
from .layout import Rendering


class Style(NamedTuple):
    """How to print. Past `limit` nodes the rest of a term is `...`.

    `signature` tells which names are hidden, what `Arguments` has said, and which notations there are. A `plain` style
    uses no notation. With `roles`, the marks of a rendering also tell the `Role` of each piece of its text.
    """

    width: int | None = None
    unicode: bool = False
    hide_implicit: bool = False
    hide_annotations: bool = False
    limit: int = 2_000_000
    signature: Signature | None = None
    plain: bool = False
    roles: bool = False


class Marked(Term):
    """For display: a subterm whose place in the text is wanted, under this tag."""

    __slots__ = ("tag", "term")

    def __init__(self, term: Term, tag: object) -> None:
        self.term = term
        self.tag = tag

    def children(self) -> list[tuple[Term, int]]:
        return [(self.term, 0)]

    def rebuild(self, children: list[Term]) -> Term:
        return type(self)(children[0], self.tag)


class Elided(Marked):
    """For display: a subterm that is shown as `...`."""

    __slots__ = ()


class Explicit(Marked):
    """For display: the head of a spine whose implicit arguments are to be shown."""

    __slots__ = ()


def render(term: Term, names: Sequence[str] = (), style: Style = Style()) -> Rendering:  # noqa: B008 (immutable)
    """The text of a term whose context has these names, oldest first, and the places of its `Marked` subterms.

    A name has `@` before it if its variable has implicit arguments.
    """
    printer = resolve((BULL if style.plain else Language.of(style.signature)).printer)(term, names, style)
    rendering: Rendering = printer.render(term)
    return rendering


def show(term: Term, names: Sequence[str] = (), style: Style = Style()) -> str:  # noqa: B008
    return render(term, names, style).text

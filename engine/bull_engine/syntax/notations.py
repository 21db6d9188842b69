"""The notations in force: declared infixes, and what comes with the prelude. A signature carries them as a note."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..kernel.signature import Global, Signature
from ..kernel.terms import App, Const, Term
from . import surface
from .fixity import Fixity, Operator
from .layout import Layout
from .lexer import tokenize
from .surface import Node, Reference


class Sign(NamedTuple):
    """What an operator stands for: `entry` on its operands, or with a `negation`, that applied to the result."""

    entry: Global
    fixity: Fixity
    negation: Global | None = None


class Notations:
    """`prelude` has its entries by name, hidden or not, or is empty."""

    def __init__(self, signs: Mapping[str, Sign], prelude: Mapping[str, Global]) -> None:
        self.signs, self.prelude = signs, prelude

    @classmethod
    def of(cls, signature: Signature | None) -> Notations | None:
        found: Notations | None = None if signature is None else signature.notes.get(cls)
        return found

    @classmethod
    def added(
        cls, signature: Signature, signs: Mapping[str, Sign], prelude: Mapping[str, Global] | None = None
    ) -> Signature:
        old = cls.of(signature) or cls({}, {})
        return signature.noted(cls, cls({**old.signs, **signs}, prelude or old.prelude))

    # Reading

    @cached_property
    def _by_first_token(self) -> dict[str, list[list[str]]]:
        found: dict[str, list[list[str]]] = {}
        for tokens in sorted(map(tokenize, self.signs), key=len, reverse=True):
            found.setdefault(tokens[0], []).append(tokens)
        return found

    def operator_at(self, tokens: list[str], at: int, code: str) -> Operator | None:
        """The longest operator that starts at a token, and is written in `code` with no space in it."""
        for pieces in self._by_first_token.get(tokens[at], ()):
            if tokens[at : at + len(pieces)] == pieces and (sign := "".join(pieces)) in code:
                return Operator(sign, self.signs[sign].fixity, self._apply, at, at + len(pieces))
        return None

    def _apply(self, operator: Operator, operands: list[Node], start: int, end: int) -> Node:
        entry, _, negation = self.signs[operator.sign]
        node = surface.Application(Reference(entry, operator.start, operator.end), operands, start, end)
        if negation is not None:
            return surface.Application(Reference(negation, operator.start, operator.end), [node], start, end)
        return surface.Times(node) if operator.sign == "*" and entry is self.prelude.get("mul") else node

    # Printing

    def sign_of(self, entry: Global, negation: Global | None, unicode: bool) -> str | None:
        signs = self._by_entry.get((entry, negation), [])
        return next((sign for sign in signs if sign.isascii() != unicode), signs[0] if signs else None)

    def pattern(self, constructor: Global, fields: Sequence[str], unicode: bool) -> str | None:
        """The notation for a constructor on its explicit fields, if it has one."""
        out = Layout(None)
        return out.render().text if self.write_pattern(constructor, fields, unicode, out) else None

    def write_pattern(self, constructor: Global, fields: Sequence[str], unicode: bool, out: Layout) -> bool:
        """Write what `pattern` gives, and tell whether there is such a notation."""
        constructor = constructor.original
        if constructor is self.prelude.get("O"):
            out.text("0")
        elif constructor is self.prelude.get("pair"):
            out.text("(")
            for position, field in enumerate(fields):
                if position:
                    out.sign(", ")
                out.name(field)
            out.text(")")
        elif len(fields) == 2 and (sign := self.sign_of(constructor, None, unicode)):
            out.name(fields[0])
            out.operator(f" {sign} ")
            out.name(fields[1])
        else:
            return False
        return True

    @cached_property
    def _by_entry(self) -> dict[tuple[Global, Global | None], list[str]]:
        found: dict[tuple[Global, Global | None], list[str]] = {}
        for sign, (entry, _, negation) in self.signs.items():
            found.setdefault((entry, negation), []).append(sign)
            if sign == "*" and entry is self.prelude.get("mul"):
                found[self.prelude["prod"], None] = [sign]
        return found

    def numeral(self, term: Term, refuted: set[Term], bare: Callable[[Term], Term] = lambda term: term) -> int | None:
        """The number that a term is. `refuted` gathers the terms that are none, so that no chain is walked twice."""
        successor, chain = self.prelude.get("S"), []
        while type(term) is App and type(term.function) is Const and term.function.entry.original is successor:
            if term in refuted or len(term.arguments) > 1:
                break
            chain.append(term)
            term = bare(term.arguments[0])
        if type(term) is Const and term.entry.original is self.prelude.get("O"):
            return len(chain)
        refuted.update(chain)
        return None

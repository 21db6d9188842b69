"""The notations in force: numerals, operators, `exists`, `if` and pairs."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...kernel.operators import Matcher
from ...kernel.signature import Constructor
from ...kernel.terms import OMITTED, App, Const, Lam, Primitive, Term
from ...kernel.traversal import free_variables
from ..fixity import Associativity
from ..notations import Notations
from ..printer import Marked, Style
from .matches import MatchPrinter
from .terms import ATOM, BINDER, OPERATORS, Spine


class BullPrinter(MatchPrinter):
    def __init__(self, term: Term, names: Sequence[str], style: Style) -> None:
        super().__init__(term, names, style)
        self.notations = None if style.plain else Notations.of(style.signature)
        self.not_numerals: set[Term] = set()

    def term(self, term: Term, level: float, checked: bool = False) -> None:
        if self.notations and (numeral := self.numeral(term)):
            self.left -= 1
            self.marked(numeral[1], lambda: self.out.text(numeral[0]))
        else:
            MatchPrinter.term(self, term, level, checked)

    def pattern(self, constructor: Constructor, names: list[str]) -> None:
        has_implicit = self.mask(constructor.term) >> constructor.family.parameters
        notations = None if has_implicit or self.is_taken("0") else self.notations
        if notations is None or not notations.write_pattern(constructor, names, self.style.unicode, self.out):
            super().pattern(constructor, names)

    def numeral(self, term: Term) -> tuple[str, list[object]] | None:
        """With the tags of its parts, which the whole then gets."""
        assert self.notations is not None
        tags: list[object] = []

        def bare(term: Term) -> Term:
            while type(term) is Marked:
                tags.append(term.tag)
                term = term.term
            return term

        number = self.notations.numeral(term, self.not_numerals, bare) if type(term) in (App, Const) else None
        return None if number is None or self.is_taken(str(number)) else (str(number), tags)

    def is_taken(self, word: str) -> bool:
        return self.names.is_bound(word) or bool(self.style.signature and self.style.signature.get(word))

    def sugar(self, term: Term, spine: Spine | None, checked: bool) -> tuple[float, Callable[[], None]] | None:
        if self.notations is None:
            return None
        prelude = self.notations.prelude
        if spine is None:
            is_bool = (
                type(term) is Primitive
                and isinstance(term.operator, Matcher)
                and term.operator.family.original is prelude.get("bool")
            )
            return self.conditional(term, checked) if is_bool and type(term) is Primitive else None
        if type(spine.head) is not Const or spine.explicit:
            return None
        entry, operands, negation = spine.head.entry.original, spine.arguments, None
        if entry is prelude.get("ex") and len(operands) == 1 and not self.is_taken("exists"):
            body = operands[0][0]
            return (
                (BINDER, lambda: self.binders(body, False, "exists "))
                if type(body) is Lam and not body.implicit
                else None
            )
        if entry is prelude.get("pair") and len(operands) == 2:
            return ATOM, lambda: self.pair(operands)
        if entry is prelude.get("not") and len(operands) == 1 and type(operands[0][0]) is App:
            inner = self.spine_of(operands[0][0], False)
            if (
                type(inner.head) is Const
                and not inner.explicit
                and len(inner.arguments) == 2
                and self.notations.sign_of(inner.head.entry.original, entry, False)
            ):
                entry, operands, negation = inner.head.entry.original, inner.arguments, entry
        sign = self.notations.sign_of(entry, negation, self.style.unicode)
        if sign is None or len(operands) != 2 - (fixity := self.notations.signs[sign].fixity).is_prefix:
            return None
        own = OPERATORS - fixity.level

        def write() -> None:
            self.out.begin(0)
            if not fixity.is_prefix:
                self.term(operands[0][0], own + (fixity.associativity is not Associativity.LEFT), operands[0][1])
                self.out.text(" ")
            self.marked(spine.tags, lambda: self.out.operator(sign))
            self.out.text(" ") if fixity.is_prefix else self.out.space()
            self.term(operands[-1][0], own + (fixity.associativity is not Associativity.RIGHT), operands[-1][1])
            self.out.end()

        return own, write

    def pair(self, components: list[tuple[Term, bool]]) -> None:
        self.out.begin(1)
        self.out.text("(")
        for position, (component, checked) in enumerate(components):
            if position:
                self.out.sign(",")
                self.out.space()
            self.term(component, BINDER, checked)
        self.out.text(")")
        self.out.end()

    def conditional(self, term: Primitive, checked: bool) -> tuple[int, Callable[[], None]] | None:
        """Only where the type does not depend on the subject, since `if` has no room for a motive."""
        subject, *motives, yes, no = term.parts
        if any(type(each) is not Lam or free_variables(each.body) & 1 for each in motives):
            return None
        if OMITTED in (yes, no) or any(self.is_taken(word) for word in ("if", "then", "else")):
            return None

        def write() -> None:
            self.out.begin(0)
            for word, part in (("if ", subject), ("then ", yes), ("else ", no)):
                if word != "if ":
                    self.out.line()
                self.out.keyword(word)
                self.term(part, BINDER, word == "else " or (checked and word == "then "))
            self.out.end()

        return BINDER, write

"""Core terms in Twelf's notation. What LF does not have is left to Bull's printer."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ..kernel.signature import Global
from ..kernel.terms import TYPE, Const, Lam, Pi, Term
from ..syntax.fixity import Associativity
from ..syntax.printer import Style
from ..syntax.printing.matches import MatchPrinter
from ..syntax.printing.terms import APPLICATION, BINDER, Spine, is_arrow
from .directives import Directives


class TwelfPrinter(MatchPrinter):
    explicit_mark = ""  # A name of Twelf's may start with `@`.

    def __init__(self, term: Term, names: Sequence[str], style: Style) -> None:
        super().__init__(term, names, style._replace(unicode=False))
        self.fixities = Directives.of(style.signature).fixities

    def spelling(self, name: str) -> str:
        return name

    def leaf(self, term: Term) -> str:
        return "type" if term is TYPE else super().leaf(term).lower()

    def name(self, term: Term, explicit: bool) -> None:
        """An operator without its operands is in parentheses."""
        if type(term) is Const and term.entry in self.fixities and not self.number(term.entry):
            self.out.name(f"({term.entry.name})")
        elif type(term) is Const:
            self.out.name(self._spelt(term.entry))
        else:
            super().name(term, False)

    def _spelt(self, entry: Global) -> str:
        """A hidden constant is `%c%`, with its number among those of its name if several are hidden."""
        if not (number := self.number(entry)):
            return entry.name
        signature, name = self.style.signature, entry.name
        several = signature is not None and len(signature.namesakes(name)) > 2 - (name in self.outer)
        return f"%{name}#{number}%" if several else f"%{name}%"

    def can_infer(self, type_: Term | None, mask: int, count: int, checked: bool) -> bool:
        """Twelf has no way to write implicit arguments, so its users never expect to see them."""
        return not mask >> count

    def bind(self, name: str, type_: Term | None, body: Term) -> str:
        signature = self.style.signature
        is_operator = signature is not None and signature.get(name) in self.fixities
        return super().bind(name + "'" * is_operator, type_, body)

    def sugar(self, term: Term, spine: Spine | None, checked: bool) -> tuple[float, Callable[[], None]] | None:
        if spine is None or type(spine.head) is not Const or (fixity := self.fixities.get(spine.head.entry)) is None:
            return None
        operands, count = spine.arguments, 1 if fixity.is_prefix or fixity.is_postfix else 2
        skipped = self.mask(spine.head).bit_length() if spine.explicit else 0
        if skipped or len(operands) < count:
            return None
        entry = spine.head.entry
        own = APPLICATION - 1 - 1 / (2 - fixity.level)  # between the levels of Bull's own syntax
        tighter = APPLICATION - 1 - 1 / (2.5 - fixity.level)

        def write() -> None:
            self.out.begin(0)
            if not fixity.is_prefix:
                self.term(operands[0][0], own if fixity.associativity is Associativity.LEFT else tighter)
                self.out.text(" ")
            self.marked(spine.tags, lambda: self.out.operator(self._spelt(entry)))
            if not fixity.is_postfix:
                self.out.space()
                self.term(operands[count - 1][0], own if fixity.associativity is Associativity.RIGHT else tighter)
            self.out.end()

        def write_applied() -> None:
            self.out.begin()
            self.out.text("(")
            write()
            self.out.text(")")
            self.arguments(operands[count:])

        return (own, write) if len(operands) == count else (APPLICATION, write_applied)

    def binders(self, first: Pi | Lam, checked: bool, word: str = "") -> None:
        if first.relevant:
            return super().binders(first, checked, word)
        out, count = self.out, 0
        term: Term = first
        out.begin()
        out.begin(0)
        while type(term) is type(first) and isinstance(term, Pi | Lam) and not term.relevant:
            if count and (self.left < 0 or (type(term) is Pi and is_arrow(term))):
                break
            if count:
                out.space()
            name, brackets = self.bind(term.name, term.domain, term.body), "{}" if type(term) is Pi else "[]"
            out.text(brackets[0])
            out.name(name)
            if term.domain is not None and not self.style.hide_annotations:
                self.names.pop()
                out.sign(":")
                self.term(term.domain, BINDER)
                self.types[len(self.names.stack)] = term.domain
                self.names.push(name)
            out.text(brackets[1])
            term, count, self.left = term.body, count + 1, self.left - 1
        out.end()
        out.line()
        self.term(term, BINDER, checked)
        self.names.pop(count)
        out.end()

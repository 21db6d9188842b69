"""`match` and `smatch`, with their motives and their patterns."""

from __future__ import annotations

from ...kernel.operators import Matcher
from ...kernel.signature import Constructor, Inductive, Signature
from ...kernel.terms import OMITTED, App, Const, Lam, Primitive, Sort, Term, Var
from ...kernel.traversal import free_variables
from .terms import ARROW, BINDER, Printer, unmarked


class MatchPrinter(Printer):
    def enter(self, part: Term, count: int) -> tuple[list[str], Term]:
        """Bind the variables of a primitive's part, and give their names and its body."""
        names: list[str] = []
        for _ in range(count):
            part = unmarked(part)
            if type(part) is not Lam:
                return names + [self.bind("_", None, Sort("")) for _ in range(count - len(names))], part
            is_constructor = part.name in _constructors_of(part.domain, self.style.signature, part.name)
            names.append(self.bind(part.name + "0" * is_constructor, part.domain, part.body))
            part = part.body
        return names, part

    def elimination(self, term: Primitive) -> None:
        out, operator = self.out, term.operator
        first_branch = operator.first_branch if isinstance(operator, Matcher) else 2
        out.begin(0)
        out.begin(4)
        out.keyword(operator.name + " ")
        self.term(term.parts[0], BINDER)
        if first_branch == 2 and not self.style.hide_annotations:
            self.motive(term)
        out.keyword(" with")
        out.end()
        written = [at for at in range(first_branch, len(term.parts)) if unmarked(term.parts[at]) is not OMITTED]
        for position in written:
            part, count = term.parts[position], operator.binders[position]
            out.line(2)
            out.begin()
            names, body = self.enter(part, count)
            if isinstance(operator, Matcher):
                self.pattern(operator.family.constructors[position - first_branch], names)
            else:
                out.name(names[0])
                if type(part) is Lam and part.domain is not None and not self.style.hide_annotations:
                    name = self.names.stack[-1]
                    self.names.pop()
                    out.sign(" : ")
                    self.term(part.domain, ARROW)
                    self.bind(name, part.domain, body)
            out.sign(" " + self.sign("=>"))
            out.line()
            self.term(body, BINDER, True)
            self.names.pop(count)
            if position < written[-1]:
                out.sign(",")
            out.end()
        out.line()
        out.keyword("end")
        out.end()

    def pattern(self, constructor: Constructor, names: list[str]) -> None:
        self.out.names([self.spelling(constructor.name), *names])

    def motive(self, term: Primitive) -> None:
        out, operator = self.out, term.operator
        names, body = self.enter(term.parts[1], operator.binders[1])
        used = free_variables(body)
        subject = term.parts[0]
        # Without `as`, a subject that is a variable would be taken for the motive's own.
        hides = isinstance(operator, Matcher) and type(subject) is Var
        if hides and type(subject) is Var and (index := subject.index + len(names)) < len(self.names.stack):
            hides = bool(used >> index & 1) or self.names.stack[-1 - index] in names[:-1]
        if used & 1 or hides:
            out.keyword(" as ")
            out.name(names[-1] if used & 1 else "_")
        if isinstance(operator, Matcher) and used & ((1 << len(names)) - 2):
            out.space()
            out.keyword("in ")
            out.names([operator.family.name, *"_" * operator.family.parameters, *names[:-1]])
        out.space()
        out.keyword("return ")
        self.term(body, BINDER)
        self.names.pop(len(names))


def _constructors_of(type_: Term | None, signature: Signature | None, name: str) -> list[str]:
    """The names that a pattern would take for constructors where it means a variable of this type."""
    head = type_.function if type(type_) is App else type_
    if type(head) is Const and isinstance(head.entry, Inductive):
        return [constructor.name for constructor in head.entry.constructors]
    return [name] if signature and isinstance(signature.get(name), Constructor) else []

"""Names, binders, spines and the strong connectives."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...kernel.operators import INTER, PAIR, RELEVANT, SMATCH, UNION, Matcher
from ...kernel.signature import Global
from ...kernel.terms import KIND, App, Const, Lam, Leaf, Let, Pi, Primitive, Term, Var
from ...kernel.traversal import free_variables, same_term, shift
from ..implicit import implicit_arguments, implicit_positions, inferable, rigid_uses
from ..layout import Layout, Rendering, RoleLayout
from ..lexer import spelling
from ..naming import Names
from ..printer import Elided, Explicit, Marked, Style

BINDER, ARROW, _UNION, _INTER, APPLICATION, ATOM = 0, 1, 2, 3, 300, 400  # from the loosest to the tightest
OPERATORS = 200  # less the level of each
_UNICODE = {
    "fun ": "λ",
    "forall ": "∀",
    "=>": "⇒",
    "->": "→",
    "&": "∩",
    "|": "∪",
    "<": "⟨",
    ">": "⟩",
    "...": "…",
    "exists ": "∃",
}


class Spine(NamedTuple):
    """The `arguments` that are printed, each with whether it is checked. `tags` mark a `head` that is a name."""

    head: Term
    tags: list[object]
    explicit: bool
    arguments: list[tuple[Term, bool]]


class Printer(ABC):
    """The syntax that is always there. A subclass adds `sugar`."""

    explicit_mark = "@"  # before the name of a variable of the context that has implicit arguments

    def __init__(self, term: Term, names: Sequence[str], style: Style) -> None:
        self.style = style
        self.out = RoleLayout(style.width) if style.roles else Layout(style.width)
        self.explicit = {level for level, name in enumerate(names) if name[:1] == self.explicit_mark}
        self.names = Names(term, [name.removeprefix("@") for name in names] if self.explicit else names)
        self.outer = set(self.names.stack)
        self.types: dict[int, Term | None] = {}  # of the bound variables, by level, for their implicit arguments
        self.values: dict[int, Term] = {}  # of those that a let binds
        self.masks: dict[Term | None, int] = {}
        self.left = style.limit
        self.open_pairs = 0

    def render(self, term: Term) -> Rendering:
        self.term(term, BINDER)
        return self.out.render()

    @abstractmethod
    def sugar(self, term: Term, spine: Spine | None, checked: bool) -> tuple[float, Callable[[], None]] | None:
        """If a notation stands for the term: how tightly that binds, and what writes it."""

    @abstractmethod
    def elimination(self, term: Primitive) -> None:
        """A `match` or an `smatch`."""

    def sign(self, sign: str) -> str:
        return _UNICODE.get(sign, sign) if self.style.unicode else sign

    def term(self, term: Term, level: float, checked: bool = False) -> None:
        """A term is `checked` if a reader knows its type from where it stands."""
        out = self.out
        self.left -= 1
        if type(term) is Var or type(term) is Const:
            self.name(term, bool(self.mask(term)))
        elif self.left < 0 or type(term) is Elided:
            out.sign(self.sign("..."))
        elif isinstance(term, Marked):
            out.mark(term.tag)
            self.term(term.term, level, checked)
            out.unmark()
        elif isinstance(term, Leaf):
            out.keyword(self.leaf(term))
        else:
            spine = self.spine_of(term, checked) if _is_application(term) else None
            sugar = self.sugar(term, spine, checked)
            own = sugar[0] if sugar else ATOM if spine and not spine.arguments else self.level(term)
            pairs = self.open_pairs
            if level > own:
                out.text("(")
                self.open_pairs = 0
            if sugar:
                sugar[1]()
            elif spine:
                self.spine(spine)
            else:
                self.compound(term, checked)
            if level > own:
                self.open_pairs = pairs
                out.text(")")

    def level(self, term: Term) -> int:
        if type(term) is App:
            return APPLICATION
        if type(term) is Primitive:
            operator = term.operator
            return (
                ATOM
                if operator is PAIR
                else _INTER
                if operator is INTER
                else _UNION
                if operator is UNION
                else APPLICATION
            )
        if type(term) is Pi and is_arrow(term):
            return -1 if term.relevant and self.open_pairs > 1 else ARROW  # There `>>` would close the pairs.
        return BINDER if isinstance(term, (Pi, Lam, Let)) else ATOM

    def type_of(self, head: Term) -> Term | None:
        """Of a variable, through the local definitions that it names."""
        if type(head) is not Var:
            return head.entry.type if type(head) is Const else None
        level = len(self.names.stack) - 1 - head.index
        type_ = self.types.get(level)
        while (
            type(named := type_.function if type(type_) is App else type_) is Var
            and level - 1 - named.index in self.values
        ):
            level -= 1 + named.index
            type_ = self.values[level]
        return type_

    def mask(self, head: Term) -> int:
        """Which of its arguments are implicit, as bits. It is -1 for a variable of the context that has some."""
        if type(head) is Const and self.style.signature is not None and self.style.signature.notes:
            if head.entry.original in self.style.signature.notes:
                return implicit_arguments(head.entry, self.style.signature)
        elif type(head) is Var and self.explicit and len(self.names.stack) - 1 - head.index in self.explicit:
            return -1
        if (type_ := self.type_of(head)) not in self.masks:
            self.masks[type_] = implicit_positions(type_)
        return self.masks[type_]

    def spelling(self, name: str) -> str:
        return spelling(name)

    def leaf(self, term: Term) -> str:
        return str(term.label())

    def number(self, entry: Global) -> int:
        """If a variable or a later declaration hides a constant: its number among those of its name. Else 0."""
        entry, signature = entry.original, self.style.signature
        newest = signature.get(entry.name) if signature else None
        if entry.name not in self.outer and (newest is None or newest is entry):
            return 0
        namesakes = signature.namesakes(entry.name) if signature else [entry]
        return namesakes.index(entry) + 1 if entry in namesakes else 0

    def name(self, term: Term, explicit: bool) -> None:
        if type(term) is Const:
            number = self.number(term.entry)
            name = self.spelling(term.entry.name) + (f"#{number}" if number else "")
        else:
            assert type(term) is Var
            stack = self.names.stack
            name = self.spelling(stack[-1 - term.index]) if term.index < len(stack) else f"#{term.index}"
        self.out.name("@" + name if explicit else name)

    def bind(self, name: str, type_: Term | None, body: Term) -> str:
        self.types[len(self.names.stack)] = type_
        self.values.pop(len(self.names.stack), None)
        return self.spelling(self.names.bind(name, body))

    def compound(self, term: Term, checked: bool) -> None:
        if type(term) is Pi and is_arrow(term):
            self.arrows(term)
        elif type(term) is Pi or type(term) is Lam:
            self.binders(term, checked)
        elif type(term) is Let:
            self.let(term)
        elif type(term) is Primitive:
            self.primitive(term)
        else:  # a meta-variable, with its suspended substitution
            self.out.name(str(term.label()))
            for position, (entry, _) in enumerate(term.children()):
                self.out.text("; " if position else "[")
                self.term(entry, BINDER)
            self.out.text("]" if term.children() else "")

    def spine_of(self, term: Term, checked: bool) -> Spine:
        """An implicit argument is left out only if a reader can tell what it is."""
        arguments: list[Term] = []
        while _is_application(term):
            term, *last = [child for child, _ in term.children()]
            arguments += reversed(last)
        arguments.reverse()
        head, may_hide = term, self.style.hide_implicit
        tags: list[object] = []
        while isinstance(head, Marked) and type(head) is not Elided:
            tags, may_hide, head = [*tags, head.tag], may_hide and type(head) is not Explicit, head.term
        if type(head) is not Var and type(head) is not Const:
            return Spine(term, [], False, [(each, True) for each in arguments])
        mask, type_ = self.mask(head), self.type_of(head)
        if not (mask and may_hide and type_ and mask > 0 and self.can_infer(type_, mask, len(arguments), checked)):
            return Spine(head, tags, bool(mask), [(each, True) for each in arguments])
        domains, rests = rigid_uses(type_)
        unknown = mask & ~(rests[len(arguments)] if checked and len(arguments) < len(rests) else 0)
        telling = set()  # the arguments from whose types the others are found
        for at in sorted(range(min(len(domains), len(arguments))), key=lambda at: self.needs_type(arguments[at])):
            if not mask >> at & 1 and domains[at] & unknown:
                telling.add(at)
                unknown &= ~domains[at]
        shown = [(each, at not in telling) for at, each in enumerate(arguments) if not mask >> at & 1]
        return Spine(head, tags, False, shown)

    def can_infer(self, type_: Term | None, mask: int, count: int, checked: bool) -> bool:
        return inferable(type_, mask, count, checked)

    def needs_type(self, term: Term) -> bool:
        """Whether it would show implicit arguments if it were not checked, as `nil` does."""
        term = unmarked(term)
        if type(term) is not App or (mask := self.mask(head := unmarked(term.function))) <= 0:
            return False
        return not inferable(self.type_of(head), mask, len(term.arguments), False)

    def marked(self, tags: Sequence[object], write: Callable[[], None]) -> None:
        for tag in tags:
            self.out.mark(tag)
        write()
        for _ in tags:
            self.out.unmark()

    def spine(self, spine: Spine) -> None:
        self.out.begin()
        if type(spine.head) is Var or type(spine.head) is Const:
            self.left -= 1
            self.marked(spine.tags, lambda: self.name(spine.head, spine.explicit))
        else:
            self.term(spine.head, APPLICATION + (_is_match(unmarked(spine.head)) and not self.style.plain))
        self.arguments(spine.arguments)

    def arguments(self, arguments: Sequence[tuple[Term, bool]]) -> None:
        for argument, checked in arguments:
            self.out.space()
            if self.left < 0:
                self.out.sign(self.sign("..."))
                break
            self.term(argument, ATOM, checked)
        self.out.end()

    def arrows(self, term: Term) -> None:
        self.out.begin(0)
        count = 0
        while type(term) is Pi and is_arrow(term) and self.left >= 0 and (not count or self.level(term) > 0):
            self.term(term.domain, _UNION)
            self.out.sign(" >>" if term.relevant else " " + self.sign("->"))
            self.out.line()
            self.bind("_", None, term.body)
            term, count = term.body, count + 1
        self.term(term, BINDER)
        self.names.pop(count)
        self.out.end()

    def binders(self, first: Pi | Lam, checked: bool, word: str = "") -> None:
        out = self.out
        groups = self.groups(first)
        sign = "," if word or type(first) is Pi else " " + self.sign("=>")
        groups, word = [[first]] if word else groups, word or ("forall " if type(first) is Pi else "fun ")
        out.begin()
        out.begin(4)
        if first.relevant:
            out.keyword("s" + word)
        else:
            out.sign(self.sign(word))
        for position, group in enumerate(groups):
            domain = None if self.style.hide_annotations else group[0].domain
            brackets = "{}" if group[0].implicit else "()" if domain and len(groups) > 1 else ""
            if position:
                out.space()
            if brackets:
                out.text(brackets[0])
            out.names([self.bind(each.name, each.domain, each.body) for each in group])
            if domain is not None:
                names = self.names.stack[-len(group) :]
                self.names.pop(len(group))
                out.sign(" : ")
                self.term(domain, BINDER if brackets else ARROW)
                for name, each in zip(names, group, strict=True):
                    self.types[len(self.names.stack)] = each.domain
                    self.names.push(name)
            if brackets:
                out.text(brackets[1])
        out.sign(sign)
        out.end()
        out.line()
        self.term(groups[-1][-1].body, BINDER, checked)
        self.names.pop(sum(len(group) for group in groups))
        out.end()

    def groups(self, first: Pi | Lam) -> list[list[Pi | Lam]]:
        """The binders that one keyword can take, in runs of the same annotation."""
        groups = [[first]]
        term = first.body
        while isinstance(term, (Pi, Lam)) and type(term) is type(first) and self.left > 0:
            if first.relevant or term.relevant or (type(term) is Pi and is_arrow(term)):
                break
            leader = groups[-1][0]
            ours, theirs = leader.domain, term.domain
            if leader.implicit == term.implicit and (
                ours is theirs
                if ours is None or theirs is None
                else type(ours) is type(theirs) and same_term(shift(ours, len(groups[-1])), theirs)
            ):
                groups[-1].append(term)
            else:
                groups.append([term])
            self.left -= 1
            term = term.body
        return groups

    def let(self, term: Let) -> None:
        out = self.out
        self.bind(term.name, term.annotation, term.body)
        name = self.names.stack[-1]
        self.names.pop()
        out.begin(0)
        out.begin()
        out.keyword("let ")
        out.name(self.spelling(name))
        if term.annotation is not None and term.annotation is not KIND and not self.style.hide_annotations:
            out.sign(" : ")
            self.term(term.annotation, BINDER)
        out.sign(" :=")
        out.line()
        self.term(term.value, BINDER)
        out.keyword(" in")
        out.end()
        out.line()
        self.types[len(self.names.stack)], self.values[len(self.names.stack)] = term.annotation, term.value
        self.names.push(name)
        self.term(term.body, BINDER)
        self.names.pop()
        out.end()

    def primitive(self, term: Primitive) -> None:
        out, operator = self.out, term.operator
        if operator is INTER or operator is UNION:
            level = self.level(term)
            rest: Term = term
            out.begin(0)
            while type(rest) is Primitive and rest.operator is operator and self.left >= 0:
                self.term(rest.parts[0], level + 1)
                out.sign(" " + self.sign(operator.name))
                out.space()
                rest = rest.parts[1]
            self.term(rest, level)
            out.end()
        elif operator is PAIR:
            self.open_pairs += 1
            out.begin(1)
            out.sign(self.sign("<"))
            self.term(term.parts[0], BINDER)
            out.sign(",")
            out.line()
            self.term(term.parts[1], BINDER)
            out.sign(" >" if out.ends_with(">") else self.sign(">"))
            out.end()
            self.open_pairs -= 1
        elif operator is SMATCH or isinstance(operator, Matcher):
            self.elimination(term)
        else:
            out.begin()
            out.keyword(operator.name)
            self.arguments([(part, False) for part in term.parts])


def _is_application(term: Term) -> bool:
    return type(term) is App or (type(term) is Primitive and term.operator is RELEVANT)


def _is_match(term: Term) -> bool:
    return type(term) is Primitive and (term.operator is SMATCH or isinstance(term.operator, Matcher))


def unmarked(term: Term) -> Term:
    while type(term) is Marked:
        term = term.term
    return term


def is_arrow(term: Pi) -> bool:
    return not term.implicit and not free_variables(term.body) & 1

"""The terms of records as text. Only as much of a term is read back as will be printed."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.environment import Env
from ..kernel.errors import LimitExceeded
from ..kernel.terms import TYPE, Term
from ..kernel.traversal import free_variables
from ..kernel.values import Function, Lazy, Rigid, Value
from ..refine.context import Context, spelt
from ..refine.metas import Meta
from ..refine.zonk import Zonker
from ..syntax.naming import distinct
from ..syntax.printer import Elided, Style, show
from ..syntax.sentences import Sentence
from ..syntax.surface import Binding, Fun, Node
from .records import EventKind, Record

_ELIDED = Elided(TYPE, None)
_READ_AHEAD = 4  # Hidden arguments and annotations are read but not printed.
_NEAR = 40  # variables that are always looked at, in case one hides a constant
_STEPS = 20_000
_REMEMBERED = 5_000
RELATIONS = ("=", "<>", "<=", "≠", "≤")
_RELATION = re.compile(f" ({'|'.join(RELATIONS)}) ")
_ASCII = {"@": "@", "⊢": "|-", "≟": "=?", "≤": "<=", "⇝": "~>", "…": "...", "Γ": "...", "Ψ": "..."}


class Variable(NamedTuple):
    """A variable of a local context. It has a value if `let` bound it, and no type in the context of an essence."""

    name: str
    type: str | None
    value: str | None

    def __str__(self) -> str:
        return self.name + (f" := {self.value}" if self.value else "") + (f" : {self.type}" if self.type else "")


class _Glance(Zonker):
    """Reads the first `room` nodes, and notes in `consulted` what it took from Φ."""

    def __init__(self, time: int, explicit: bool, room: int) -> None:
        super().__init__(Budget(_STEPS + room), time, explicit)
        self.room = room
        self.consulted: dict[Meta, Term | None] = {}

    def solution(self, meta: Meta) -> Term | None:
        solution = self.consulted[meta] = super().solution(meta)
        return solution

    def expose(self, value: Value) -> Value:
        """Also open the λ of an essence on variables, as the checker does to go under a binder. That always ends."""
        while type(value := super().expose(value)) is Lazy and type(value.head) is Function:
            if not all(type(argument) is Rigid and not argument.arguments for argument in value.arguments):
                break
            self.budget.tick()
            value = value.head.unfold(value.arguments, self.budget)
        return value

    def exposed(self, value: Value, depth: int) -> Term:
        self.room -= 1
        return super().exposed(value, depth) if self.room >= 0 else _ELIDED

    def _fill(self, term: Term, env: Env, depth: int) -> Term:
        self.room -= 1
        return super()._fill(term, env, depth) if self.room >= 0 else _ELIDED

    def read(self, subject: Term | Value, context: Context) -> Term:
        try:
            return self.term(subject, context) if isinstance(subject, Term) else self.quote(subject, context.depth)
        except LimitExceeded:
            return _ELIDED


def names_of(context: Context, count: int | None = None) -> list[str]:
    """Distinct names for the newest `count` variables, or for all."""
    entries = context.entries(0 if count is None else context.depth - count)
    return distinct([f"_{entry.depth}" if entry.name == "_" else entry.name for entry in entries])


def _is_named(node: Binding) -> bool:
    """Whether the binder is written, as that of an arrow is not."""
    return type(node) is Fun or node.binder.name.text != "_"


class Viewer:
    """Prints terms in one style, and the signs of judgments in `unicode` or in ASCII.

    With `explicit`, a suspended substitution also lists the variables it leaves alone. `should_stop` is polled.
    """

    def __init__(
        self, style: Style, unicode: bool = False, explicit: bool = False, should_stop: Callable[[], bool] | None = None
    ) -> None:
        self.style = style
        self.unicode = unicode
        self.poll = Budget(should_stop=should_stop).poll
        self.explicit = explicit
        self._variables: dict[Context, tuple[Variable, dict[Meta, Term | None]]] = {}

    def sign(self, sign: str) -> str:
        return sign if self.unicode else _ASCII[sign]

    def name(self, name: str) -> str:
        return name

    def words(self, words: str) -> str:
        """Prose, or the label of a rule."""
        return words

    def _show(self, term: Term, names: Sequence[str]) -> str:
        return show(term, names, self.style)

    def _glance(self, time: int) -> _Glance:
        self.poll()
        return _Glance(time, self.explicit, _READ_AHEAD * self.style.limit)

    def _read(self, subject: Term | Value, context: Context, time: int) -> tuple[Term, list[str]]:
        """As much of it as will be printed, and the names of its variables."""
        term = self._glance(time).read(subject, context)
        names = names_of(context, max(free_variables(term).bit_length(), min(context.depth, _NEAR)))
        return term, spelt(context, names)

    def term(self, subject: Term | Value, context: Context, time: int) -> str:
        return self._show(*self._read(subject, context, time))

    def subject(self, record: Record, role: str, time: int | None = None) -> str:
        return self.term(record.subjects[role], record.context, record.time if time is None else time)

    def side(self, record: Record, role: str, time: int) -> str:
        """One side of an equation or an inclusion, in parentheses if it has a relation of its own."""
        text = self.subject(record, role, time)
        return f"({text})" if _RELATION.search(text) else text

    def source(self, record: Record) -> str:
        """What the user wrote at the place of a record, on one line and without comments."""
        sentence, node, text = record.sentence, record.place, ""
        if node is None:
            return self._excerpt(sentence, None) if record.kind is EventKind.COMMAND else ""
        # A parameter, or a later binder of a group, has no keyword of its own.
        while isinstance(node, Binding) and node.start == node.binder.name.start and _is_named(node):
            if len(text) > 8 * self.style.limit:
                return text + self.sign("…")
            name, annotation = self.name(node.binder.name.text), node.binder.annotation
            name += f" : {self._excerpt(sentence, annotation)}" if annotation else ""
            text += self._binder(name, type(node) is Fun)
            node = node.body
        return text + self._excerpt(sentence, node)

    def _binder(self, declared: str, is_function: bool) -> str:
        return f"fun {declared} => " if is_function else f"forall {declared}, "

    def _excerpt(self, sentence: Sentence, node: Node | None) -> str:
        """The text of a node, or of the whole sentence."""
        first, last = (node.start, node.end) if node else (0, len(sentence.tokens))
        start, end = (offset - sentence.start for offset in sentence.offsets(first, last))
        cut = min(end, start + 8 * self.style.limit)
        return " ".join(sentence.code[start:cut].split()) + (self.sign("…") if cut < end else "")

    def variables(self, context: Context, time: int, count: int | None = None) -> list[Variable]:
        """The newest `count` variables, or all. Neighbouring events share most of them, so they are remembered."""
        names = names_of(context)
        entries = context.entries()
        plain = all(entry.name in (name, "_") for entry, name in zip(entries, names, strict=True))
        if len(self._variables) > _REMEMBERED + context.depth:
            self._variables.clear()
        variables = []
        for entry in entries if count is None else entries[-count:]:
            known = self._variables.get(entry) if plain else None
            if known is None or any(meta.solution_at(time) is not found for meta, found in known[1].items()):
                known = self._variable(entry, names, time)
                if plain:
                    self._variables[entry] = known
            variables.append(known[0])
        return variables

    def _variable(self, entry: Context, names: Sequence[str], time: int) -> tuple[Variable, dict[Meta, Term | None]]:
        glance, level = self._glance(time), entry.depth - 1

        def text(value: Value | None) -> str | None:
            if value is None or entry.parent is None:
                return None
            term = glance.read(value, entry.parent)
            return self._show(term, names[max(0, level - free_variables(term).bit_length()) : level])

        return Variable(self.name(names[level]), text(entry.type), text(entry.definition)), glance.consulted

    def turnstile(self, context: Context, time: int, room: int | None = None, typed: bool = True) -> str:
        """`x : A, y : B ⊢ `. Given `room`, only as many of the newest variables as fit in that many characters."""
        shown = self._fitting(context, time, room, typed)
        if len(shown) < context.depth:
            shown.insert(0, self.sign("Γ" if typed and context.type else "Ψ"))
        return f"{', '.join(shown)} {self.sign('⊢')} ".lstrip()

    def _fitting(self, context: Context, time: int, room: int | None, typed: bool) -> list[str]:
        variables = self.variables(context, time, None if room is None else room // 5 + 1)
        shown = [str(variable) if typed else variable.name for variable in variables]
        while room is not None and len(", ".join(shown)) > room:
            del shown[0]
        return shown

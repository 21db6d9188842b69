"""The global environment Σ and its entries. Only `declare` makes a signature grow."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from .terms import Const, Term
from .values import Head, Lazy, Rigid, Value, whnf

if TYPE_CHECKING:
    from .budget import Budget
    from .operators import Matcher


class Global(Head):
    """A constant. `uses` holds the other entries that its type and body name."""

    __slots__ = ("admitted", "body", "certified", "name", "term", "type", "type_value", "uses", "value")

    keyword = "Axiom"

    def __init__(self, name: str, type_: Term, type_value: Value) -> None:
        self.name = name
        self.type = type_
        self.type_value = type_value
        self.body: Term | None = None
        self.term = Const(self)
        self.value: Value = Rigid(self, ())
        self.uses: tuple[Global, ...] = ()
        self.admitted = False  # an axiom that stands for a proof left unfinished
        self.certified = False  # set by `declare`, once every check has passed


class Definition(Global):
    """A constant that unfolds to its body. In essences its twin `essence` stands for it; see `essence.twin`."""

    __slots__ = ("body_value", "essence", "rank")

    keyword = "Definition"

    def __init__(self, name: str, type_: Term, type_value: Value, is_twin: bool = False) -> None:
        super().__init__(name, type_, type_value)
        self.value = Lazy(self, ())
        self.rank = 0
        self.essence: Definition = self if is_twin else type(self)(name, type_, type_value, True)
        self.body_value: Value | None = None

    def unfold(self, arguments: tuple[Value, ...], budget: Budget) -> Value | None:
        body = self.body_value
        return body.apply(arguments, budget) if arguments and body is not None else body


class Fixpoint(Definition):
    """A recursive definition. It unfolds once its argument number `decreasing` is a constructor."""

    __slots__ = ("decreasing",)

    keyword = "Fixpoint"
    decreasing: int

    def unfold(self, arguments: tuple[Value, ...], budget: Budget) -> Value | None:
        if self.body_value is None or len(arguments) <= self.decreasing:
            return None
        subject = whnf(arguments[self.decreasing], budget)
        if type(subject) is Rigid and isinstance(subject.head, Constructor):
            return self.body_value.apply(arguments, budget)
        return None if type(subject) is Lazy else Rigid(self, arguments)


class Inductive(Global):
    """An inductive family. It has no `matchers` (for terms, for essences) until its constructors are accepted."""

    __slots__ = ("constructors", "indices", "matchers", "parameters")

    keyword = "Inductive"

    def __init__(self, name: str, type_: Term, type_value: Value, parameters: int, indices: int) -> None:
        super().__init__(name, type_, type_value)
        self.parameters = parameters
        self.indices = indices
        self.constructors: tuple[Constructor, ...] = ()
        self.matchers: tuple[Matcher, Matcher] | None = None


class Constructor(Global):
    """A function from the family's parameters and `fields` more arguments into the family."""

    __slots__ = ("family", "fields")

    keyword = "Constructor"

    def __init__(self, name: str, type_: Term, type_value: Value, family: Inductive, fields: int) -> None:
        super().__init__(name, type_, type_value)
        self.family = family
        self.fields = fields

    def saturated_by(self, arguments: int) -> bool:
        return arguments == self.family.parameters + self.fields


class Signature:
    """An immutable sequence of entries, so that any signature is its own snapshot.

    A signature is a prefix of an append-only store, which it shares with its extensions. Only extending one that was
    already extended otherwise copies the store.
    """

    __slots__ = ("_entries", "_positions", "_size")

    def __init__(self) -> None:
        self._entries: list[Global] = []
        self._positions: dict[str, int] = {}
        self._size = 0

    def __len__(self) -> int:
        return self._size

    def __iter__(self) -> Iterator[Global]:
        return iter(self.since(0))

    def __contains__(self, entry: Global) -> bool:
        return self.get(entry.name) is entry

    def since(self, size: int) -> list[Global]:
        """The entries added after the first `size`."""
        return self._entries[size : self._size]

    def get(self, name: str) -> Global | None:
        position = self._positions.get(name)
        return None if position is None or position >= self._size else self._entries[position]

    def _extended(self, entry: Global) -> Signature:
        entries, positions, size = self._entries, self._positions, self._size
        if len(entries) == size and size:
            entries.append(entry)  # The test below sees whether another thread came first.
        if len(entries) <= size or entries[size] is not entry:
            positions = positions.copy()
            for later in entries[size:]:
                if positions.get(later.name, -1) >= size:
                    del positions[later.name]
            entries = [*entries[:size], entry]
        positions[entry.name] = size
        result = Signature()
        result._entries, result._positions, result._size = entries, positions, size + 1
        return result

"""Sentences as the user wrote them."""

from __future__ import annotations

from typing import NamedTuple

from .surface import Binder, Name, Node

DECLARING = ("Axiom", "Definition", "Fixpoint", "Inductive", "Lemma", "Theorem")  # first words


class Axioms(NamedTuple):
    declarations: list[tuple[Name, Node]]


class Define(NamedTuple):
    """`Definition` or `Fixpoint`."""

    name: Name
    parameters: list[Binder]
    result: Node | None
    body: Node
    recursive: bool


class Induct(NamedTuple):
    """`Inductive`. The kind and the constructors' types are under the parameters; a missing type is None."""

    name: Name
    parameters: list[Binder]
    kind: Node | None
    constructors: list[tuple[Name, list[Binder], Node | None]]


class Lemma(NamedTuple):
    name: Name
    parameters: list[Binder]
    statement: Node


class Query(NamedTuple):
    """`Compute` or `Check` with one term; `Unify` or `Subtype` with two."""

    keyword: str
    terms: list[Node]


class Search(NamedTuple):
    """`Search "text"`, `Search pattern`, or `Search <= type` (which sets `subtype`)."""

    subject: Node | str
    subtype: bool = False


class Print(NamedTuple):
    names: list[Name]


class Load(NamedTuple):
    path: Name


class Fail(NamedTuple):
    command: Command


class Plain(NamedTuple):
    """A command that is one word."""

    keyword: str


class Tactic(Node):
    """`keyword term names`, as far as it has them.

    `names` is a list of groups: `as x, y z` has two, and `intros x y` has one. `;` and `try` have `parts`.
    `rewrite <-` is one keyword.
    """

    __slots__ = ("keyword", "names", "parts", "term")

    def __init__(
        self,
        keyword: str,
        start: int,
        end: int,
        term: Node | None = None,
        names: list[list[Name]] | None = None,
        parts: tuple[Tactic, ...] = (),
    ) -> None:
        super().__init__(start, end)
        self.keyword = keyword
        self.term = term
        self.names = names or []
        self.parts = parts


Command = Axioms | Define | Induct | Lemma | Query | Search | Print | Load | Fail | Plain | Tactic

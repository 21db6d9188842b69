"""Types with no dependency, as the search for inhabitants sees them: interned, and split into paths.

`A -> B & C` is the two paths `A -> B` and `A -> C`. A type of `->` and `&` over opaque atoms is *plain*, and for those
all here is exact. For others it errs on the side of a term: a union that is given counts as both its sides, and a
relevant arrow that is wanted counts as an ordinary one.
"""

from __future__ import annotations

from typing import NamedTuple

from ...kernel.budget import Budget
from ...kernel.operators import INTER, UNION
from ...kernel.signature import Global, Inductive
from ...kernel.terms import TYPE
from ...kernel.traversal import free_variables
from ...kernel.values import Product, Rigid, Value, whnf
from ...refine.unifier import Comparison


class Path(NamedTuple):
    domains: tuple[Type, ...]
    target: Type


class Type:
    """`former` is `->`, `>>`, `&` or `|` on two parts, or '' for an atom.

    `wanted` are the paths that a term needs, to have this type; their targets are atoms and unions. `given` are those
    that a term of this type has, by their atoms, and `inclusions` the relevant arrows among its sides.
    """

    def __init__(self, former: str, parts: tuple[Type, ...], is_plain: bool, is_data: bool = False) -> None:
        self.former, self.parts = former, parts
        self.is_plain: bool = is_plain and all(part.is_plain for part in parts)
        self.is_data: bool = is_data or any(part.is_data for part in parts)  # whether it has an inductive type in it
        self.wanted: tuple[Path, ...] = (Path((), self),)
        self.given: dict[Type, list[tuple[Type, ...]]] = {self: [()]}
        self.inclusions: tuple[Type, ...] = (self,) if former == ">>" else ()
        if former in ("->", ">>"):
            self.wanted = tuple([Path((parts[0], *domains), target) for domains, target in parts[1].wanted])
        if former == "->":
            self.given = {atom: [(parts[0], *each) for each in rest] for atom, rest in parts[1].given.items()}
        elif former in ("&", "|"):
            left, right = (part.given for part in parts)
            self.given = {atom: list(dict.fromkeys(left.get(atom, []) + right.get(atom, []))) for atom in left | right}
            self.inclusions = parts[0].inclusions + parts[1].inclusions
            self.wanted = tuple(dict.fromkeys(parts[0].wanted + parts[1].wanted)) if former == "&" else self.wanted


class Types:
    """Those of one context."""

    def __init__(self, depth: int, budget: Budget) -> None:
        self._depth, self._budget = depth, budget
        self._equal = Comparison(budget).equal
        self._compounds: dict[tuple[str, tuple[Type, ...]], Type] = {}
        self._atoms: dict[object, list[tuple[Value, Type]]] = {}
        self._below: dict[tuple[Type, Type], bool] = {}

    def of(self, value: Value) -> Type:
        budget = self._budget
        budget.tick()
        value = whnf(value, budget)
        if type(value) is Product and not free_variables(value.term.body) & 1:
            former, sides = ">>" if value.term.relevant else "->", (value.domain(budget), value.open(TYPE, budget))
        elif type(value) is Rigid and value.head in (INTER, UNION):
            former, sides = "&" if value.head is INTER else "|", (value.arguments[0], value.arguments[1])
        else:
            return self._atom(value)
        key = former, (self.of(sides[0]), self.of(sides[1]))
        if key not in self._compounds:
            self._compounds[key] = Type(*key, former in ("->", "&"))
            budget.fuel -= len(self._compounds[key].wanted)
        return self._compounds[key]

    def _atom(self, value: Value) -> Type:
        head = value.head if type(value) is Rigid else None
        rivals = self._atoms.setdefault(head, [])
        for rival, atom in rivals:
            if self._equal(rival, value, self._depth):
                return atom
        rivals.append((value, Type("", (), isinstance(head, int | Global), isinstance(head, Inductive))))
        return rivals[-1][1]

    def is_below(self, lower: Type, upper: Type) -> bool:
        if lower is not upper and (lower, upper) not in self._below:
            self._budget.tick()
            self._below[lower, upper] = False not in [self._covers(lower, path) for path in upper.wanted]
        return lower is upper or self._below[lower, upper]

    def _covers(self, type_: Type, path: Path) -> bool:
        if path.target.former:
            return True
        for domains in type_.given.get(path.target, ()):  # A generator would recurse through C.
            if len(domains) == len(path.domains) and self.ends_as(domains, path):
                return True
        return False

    def ends_as(self, domains: tuple[Type, ...], path: Path) -> bool:
        """Whether the last of these domains take all that those of a path do."""
        if len(domains) < len(path.domains):
            return False
        pairs = zip(path.domains, domains[len(domains) - len(path.domains) :], strict=True)
        return False not in [self.is_below(lower, upper) for lower, upper in pairs]

"""Numerals, the spelling of hidden names, and the notations that stand for constants of the prelude."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..kernel.signature import Global, Signature
from ..kernel.terms import TYPE, App, Term
from ..kernel.values import Product, Rigid, Value, variable, whnf
from ..problems import Problem, UnboundName
from ..syntax import surface
from ..syntax.notations import Notations
from ..syntax.surface import Name, Node, Reference
from .context import Context

if TYPE_CHECKING:
    from .refiner import Inferred, Refiner

_STEPS_PER_UNIT = 100  # A numeral is a term as deep as it is large.


def from_prelude(refiner: Refiner, name: str, place: Node) -> Global:
    notations = Notations.of(refiner.signature)
    if notations is None or not notations.prelude:
        message = "(a, b) needs Require Import Prelude; a proof of an intersection is written <a, b>"
        raise Problem("syntax", message, place)
    return notations.prelude[name]


def number_of(refiner: Refiner, name: Name) -> int | None:
    """The number that an undeclared name stands for, with the prelude."""
    notations = Notations.of(refiner.signature)
    if not (name.text.isdigit() and name.text.isascii() and notations and notations.prelude) or refiner.constant(name):
        return None
    most = refiner.budget.steps // _STEPS_PER_UNIT
    if len(name.text) > 18 or int(name.text) > most:
        raise Problem(
            "limit", f"a numeral is S applied that many times, and may be at most {most:,}; --budget raises that", name
        )
    return int(name.text)


def numeral(refiner: Refiner, name: Name) -> Inferred:
    """Raises `UnboundName` if it is none."""
    if (number := number_of(refiner, name)) is None:
        raise UnboundName(
            name.text, name, [each for each, levels in refiner.scope.items() if levels and each[0] != "#"]
        )
    zero, successor = from_prelude(refiner, "O", name), from_prelude(refiner, "S", name)
    term: Term = zero.term
    value: Value = zero.value
    for _ in range(number):
        refiner.budget.tick()
        term, value = App(successor.term, (term,)), Rigid(successor, (value,))
    return term, value, zero.type_value


def numbered(signature: Signature, node: surface.Numbered) -> Global:
    entries = signature.namesakes(node.name.text)
    if not entries:
        raise UnboundName(node.name.text, node.name)
    if not 0 < node.number <= len(entries):
        times = "once" if len(entries) == 1 else f"{len(entries)} times"
        raise Problem("unbound", f"{node.name.text} has been declared {times}, counting from 1", node)
    return entries[node.number - 1]


def expand(refiner: Refiner, node: surface.Sugar, context: Context, as_type: bool = False) -> Node:
    if type(node) is surface.Numbered:
        return Reference(numbered(refiner.signature, node), node.start, node.end, node.explicit)
    if type(node) is surface.Times:
        product = node.product
        if not (as_type or _is_type(refiner, product.arguments[0], context)):
            return product
        head, arguments = (
            Reference(from_prelude(refiner, "prod", node), product.function.start, product.function.end),
            product.arguments,
        )
    else:
        assert type(node) is surface.FromPrelude
        head, arguments = Reference(from_prelude(refiner, node.name, node), node.start, node.start + 1), node.arguments
    return surface.Application(head, arguments, node.start, node.end) if arguments else head


def _first_factor(refiner: Refiner, node: Node) -> Node:
    """The head of a term, through products. It is remembered, since each `*` of a long product asks for it."""
    if isinstance(node, surface.Application):
        return _first_factor(refiner, node.function)
    if not isinstance(node, surface.Times):
        return node
    if node not in refiner.first_factors:
        refiner.first_factors[node] = _first_factor(refiner, node.product.arguments[0])
    return refiner.first_factors[node]


def _is_type(refiner: Refiner, node: Node, context: Context) -> bool:
    """Going by its head alone."""
    node = _first_factor(refiner, node)
    if not isinstance(node, Name):
        return type(node) is surface.Forall or (type(node) is surface.Construct and node.keyword in "&|")
    if not (refiner.scope.get(node.text) or refiner.constant(node)):
        return False
    type_, depth = refiner.head(node, context)[2], context.depth
    while type(type_ := whnf(type_, refiner.budget)) is Product:
        type_, depth = type_.open(variable(depth), refiner.budget), depth + 1
    return type_ is TYPE

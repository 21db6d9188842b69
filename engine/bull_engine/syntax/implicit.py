"""Which arguments of a name are implicit, as far as its type shows without computing; and which can be left out."""

from __future__ import annotations

from functools import lru_cache

from ..kernel.operators import INTER, UNION
from ..kernel.signature import Definition, Global, Signature
from ..kernel.terms import App, Const, Lam, Let, Pi, Primitive, Term, Var
from ..kernel.traversal import free_variables

_MOST_ARGUMENTS = 500

_Known = dict[tuple[Definition, int], int]  # what `_rigid_parameters` gave; `lru_cache` would recurse through C


def implicit_arguments(entry: Global, signature: Signature | None) -> int:
    """Of a constant, as bits: what `Arguments` has said, or else what its type shows."""
    marks: int | None = None if signature is None else signature.notes.get(entry.original)
    if marks is None:
        return _shown_by_type(entry)
    return marks >> (entry.original.type_parameters - entry.type_parameters)


@lru_cache(maxsize=4096)
def _shown_by_type(entry: Global) -> int:
    return implicit_positions(entry.type)


def implicit_positions(type_: Term | None) -> int:
    """The positions of the implicit binders of a type, as bits."""
    mask = position = 0
    seen = set()
    while True:
        if type(type_) is Pi:
            mask |= type_.implicit << position
            position += 1
            type_ = type_.body
        elif type(type_) is App:
            type_ = type_.function
        elif type(type_) is Const and type_.entry not in seen:
            seen.add(type_.entry)
            type_ = type_.entry.body
        elif type(type_) is Lam or type(type_) is Let:
            type_ = type_.body
        else:
            return mask


@lru_cache(maxsize=4096)
def rigid_uses(type_: Term) -> tuple[list[int], list[int]]:
    """For each binder of a type, the earlier ones that unifying its domain would determine; and the same for what is
    left of the type after each number of arguments. All are bits, by position.
    """
    domains: list[int] = []
    known: _Known = {}
    while type(type_) is Pi and len(domains) < _MOST_ARGUMENTS:
        domains.append(_rigid(type_.domain, len(domains), 0, known))
        type_ = type_.body
    rests = [_rigid(type_, len(domains), 0, known)]
    for domain in reversed(domains):
        rests.append(rests[-1] | domain)
    return domains, rests[::-1]


def _rigid(term: Term, outer: int, inner: int, known: _Known) -> int:
    if not free_variables(term) >> inner:
        return 0
    head, arguments = (term.function, term.arguments) if type(term) is App else (term, ())
    if type(head) is Var and head.index >= inner:
        is_pattern = all(type(each) is Var and each.index < inner for each in arguments)
        return 1 << outer - 1 - (head.index - inner) if is_pattern and head.index - inner < outer else 0
    if type(head) is Const and isinstance(head.entry, Definition):
        kept, found = _rigid_parameters(head.entry, len(arguments), known), 0
        for position, argument in enumerate(arguments):
            found |= _rigid(argument, outer, inner, known) if kept >> position & 1 else 0
        return found
    if type(term) is Let or (type(term) is Primitive and term.operator not in (INTER, UNION)):
        return 0
    found = 0
    for child, binders in term.children():
        found |= _rigid(child, outer, inner + binders, known)
    return found


def _rigid_parameters(definition: Definition, count: int, known: _Known) -> int:
    """Of one that abbreviates a product, as `relation X` does: those that the product determines."""
    if (definition, count) not in known:
        body = definition.body
        for _ in range(count):
            body = body.body if type(body) is Lam else None
        known[definition, count] = _rigid(body, count, 0, known) if type(body) is Pi else 0
    return known[definition, count]


def inferable(type_: Term | None, implicit: int, count: int, is_checked: bool) -> bool:
    """Whether the implicit ones among `count` arguments follow from the others, or from the type that is expected."""
    if type_ is None or implicit >> count:
        return False
    domains, rests = rigid_uses(type_)
    found = rests[count] if is_checked and count < len(rests) else 0
    for position, domain in enumerate(domains[:count]):
        found |= 0 if implicit >> position & 1 else domain
    for position in reversed(range(min(count, len(domains)))):  # The type of what is found tells more.
        found |= domains[position] if found >> position & 1 else 0
    return not implicit & ~found

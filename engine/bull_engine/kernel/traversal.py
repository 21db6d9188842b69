"""Structural questions about terms. Each takes time linear in the number of distinct nodes."""

from __future__ import annotations

from collections.abc import Iterator

from .terms import Term, Var


def free_variables(term: Term) -> int:
    """The free variables as a bit set: bit i stands for index i."""
    try:
        return term.free
    except AttributeError:
        pass
    free = 1 << term.index if type(term) is Var else 0
    for child, binders in term.children():
        free |= free_variables(child) >> binders
    term.free = free
    return free


def shift(term: Term, amount: int, cutoff: int = 0) -> Term:
    """Add `amount` to every free index from `cutoff` on."""
    done: dict[tuple[Term, int], Term] = {}

    def visit(term: Term, cutoff: int) -> Term:
        if not free_variables(term) >> cutoff:
            return term
        if type(term) is Var:
            return Var(term.index + amount)
        if (term, cutoff) not in done:
            done[term, cutoff] = term.rebuild([visit(child, cutoff + binders) for child, binders in term.children()])
        return done[term, cutoff]

    return visit(term, cutoff) if amount else term


def subterms(term: Term) -> Iterator[Term]:
    """Every distinct node, parents first, left to right."""
    seen = set()
    pending = [term]
    while pending:
        term = pending.pop()
        if term not in seen:
            seen.add(term)
            yield term
            pending += [child for child, _ in reversed(term.children())]


def same_term(left: Term, right: Term) -> bool:
    """Equality up to bound names."""
    seen = set()
    pending = [(left, right)]
    while pending:
        pair = left, right = pending.pop()
        if left is right or pair in seen:
            continue
        seen.add(pair)
        ours, theirs = left.children(), right.children()
        if type(left) is not type(right) or left.label() != right.label() or len(ours) != len(theirs):
            return False
        pending += [(one, other) for (one, _), (other, _) in zip(ours, theirs, strict=True)]
    return True

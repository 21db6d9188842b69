"""Managing the context: `revert`, `generalize dependent`, `clear` and `specialize`."""

from __future__ import annotations

from ...kernel.operators import RELEVANT
from ...kernel.terms import Lam, Pi
from ...kernel.values import Product, whnf
from ...problems import Problem
from ...refine.context import Context
from ...syntax import surface
from ...syntax.scripts import Tactic
from ..goals import Goal
from ..prover import Prover
from ..sequents import Sequent
from .application import lemma_of


def _named(prover: Prover, goal: Goal, tactic: Tactic) -> list[Context]:
    if not tactic.names:
        raise Problem("tactic", f"{tactic.keyword} needs the name of a hypothesis", tactic)
    return [prover.hypothesis(goal, name) for name in tactic.names]


def revert(prover: Prover, goal: Goal, tactic: Tactic) -> list[Goal]:
    """Move hypotheses back into the goal, and with them all that depend on them."""
    sequent = Sequent(prover, goal)
    order = {entry.depth - 1: at for at, entry in enumerate(_named(prover, goal, tactic))}
    for entry in sequent.hypotheses.values():
        if needed := order.keys() & sequent.mentions(entry):
            order[entry.depth - 1] = max(order.get(entry.depth - 1, 0), *[order[each] for each in needed])
    moving = [(name, entry) for name, entry in sequent.hypotheses.items() if entry.depth - 1 in order]
    sequent.revert(dict(sorted(moving, key=lambda each: order[each[1].depth - 1])))
    return [sequent.goal()]


def generalize(prover: Prover, goal: Goal, tactic: Tactic) -> list[Goal]:
    if not isinstance(tactic.term, surface.Name):
        raise Problem("tactic", "generalize dependent takes the name of a hypothesis", tactic.term)
    return revert(prover, goal, tactic.but(names=[tactic.term]))


def clear(prover: Prover, goal: Goal, tactic: Tactic) -> list[Goal]:
    sequent, entries = Sequent(prover, goal), _named(prover, goal, tactic)
    sequent.clear(entries)
    for name, entry in zip(tactic.names, entries, strict=True):
        if sequent.is_needed(entry):
            user = next(iter(sequent.dependents(entry)), "the goal")
            raise Problem("tactic", f"{name.text} cannot be cleared, because {user} mentions it", name)
    return [sequent.goal()]


def specialize(prover: Prover, goal: Goal, tactic: Tactic) -> list[Goal]:
    """The variables and premises that come before the last one given, and stay unknown, are quantified again."""
    head = tactic.term
    while isinstance(head, surface.Application):
        head = head.function
    if not isinstance(head, surface.Name):
        raise Problem("tactic", "specialize takes a hypothesis on some arguments, as in specialize (H x)", tactic.term)
    prover.hypothesis(goal, head)
    sequent = Sequent(prover, goal)
    term, type_ = lemma_of(prover, goal, tactic.term)
    if tactic.bindings:
        given = {name.text: node for name, node in tactic.bindings if name}
        unnamed = [node for name, node in tactic.bindings if not name]
        inner, arguments, binders = goal.context, [], []
        while given or unnamed:
            product = whnf(type_, prover.budget)
            if type(product) is not Product:
                raise Problem("tactic", f"{head.text} has no variable for this", [*unnamed, *given.values()][0])
            name, domain = product.term.name, product.domain(prover.budget)
            node = given.pop(name, None) or (unnamed.pop(0) if unnamed and name != "_" else None)
            if node is None:
                binders.append((product.term, prover.quote(domain, inner)))
                inner = inner.bind(name, domain)
            arguments.append(
                (product.term.relevant, prover.refiner.check(node, domain, inner)[1] if node else inner.env[0])
            )
            type_ = product.open(arguments[-1][1], prover.budget)
        value = sequent.evaluate(term)
        for relevant, argument in arguments:
            value = RELEVANT.build((value, argument)) if relevant else value.apply((argument,), prover.budget)
        term, stated = prover.quote(value, inner), prover.quote(type_, inner)
        for binder, annotation in reversed(binders):
            term, stated = Lam(binder.name, annotation, term), Pi(binder.name, annotation, stated)
        type_ = sequent.evaluate(stated)
    sequent.replace(head.text, type_, term)
    return [sequent.goal()]

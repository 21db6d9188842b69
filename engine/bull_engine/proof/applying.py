"""The tactics that prove a goal from a given term: `exact`, `refine`, `apply` and `assumption`."""

from __future__ import annotations

from collections.abc import Iterator

from ..kernel.operators import INTER
from ..kernel.terms import Term, Var
from ..kernel.values import Value
from ..problems import Problem
from ..refine.complaints import open_hole
from ..refine.context import Context
from ..syntax.commands import Tactic
from ..syntax.surface import Application, Name, Node
from .goals import Goal, type_of
from .paths import Path, fit, follow, paths_of, shape_of
from .prover import Prover

Way = tuple[Term, Value, Path]


def refine(prover: Prover, goal: Goal, tactic: Tactic) -> list[Goal]:
    assert tactic.term is not None
    prover.assign(goal.meta, _check(prover, goal, tactic.term))
    return []


def exact(prover: Prover, goal: Goal, tactic: Tactic) -> list[Goal]:
    assert tactic.term is not None
    prove_by(prover, goal, tactic.term)
    return []


def prove_by(prover: Prover, goal: Goal, node: Node) -> None:
    """Close a goal by a term, none of whose holes may stay open."""
    prover.assign(goal.meta, _check(prover, goal, node))
    prover.elaborator.settle()
    if holes := prover.holes_left(goal):
        requirements = prover.check_essences()
        first = next((hole for hole in holes if hole.role), holes[0])
        what, place = (first.role, first.place) if first.role else ("a part of this term", node)
        problem = Problem("unresolved", f"cannot infer {what}", place)
        problem.notes.append(["refine would make it a goal"])
        required = requirements.get(first)
        problem.holes = [open_hole(first, required and required.essence, prover.budget)._replace(place=place)]
        raise problem


def _check(prover: Prover, goal: Goal, node: Node) -> Term:
    """Where the refiner leaves an equation stuck, matching a conclusion as `apply` does may decide it."""
    prover.enter(goal)
    if not isinstance(node, (Name, Application)):
        return prover.refiner.check(node, goal.type, goal.context)[0]
    postponed = len(prover.metas.constraints)

    def check(folded: bool) -> Term:
        if folded:
            term, _, type_ = prover.refiner.infer(node, goal.context)
            fit(prover, type_, goal.type, goal.context)
            return term
        term = prover.refiner.check(node, goal.type, goal.context)[0]
        if len(prover.metas.constraints) > postponed:
            raise _Stuck
        return term

    try:
        with prover.attempt():
            return check(False)
    except _Stuck:
        pass
    try:
        with prover.attempt():
            return check(True)
    except Problem:
        return prover.refiner.check(node, goal.type, goal.context)[0]


class _Stuck(Exception):
    pass


def ways(prover: Prover, goal: Goal, term: Term, type_: Value) -> Iterator[Way]:
    """The paths from a term to a conclusion of the goal's form."""
    shape = shape_of(goal.type, prover.budget)
    return ((term, type_, path) for path in paths_of(type_, prover.budget) if path.may_prove(shape))


def take(prover: Prover, goal: Goal, way: Way) -> list[Goal]:
    use = follow(prover, *way, goal.context)
    fit(prover, use.type, goal.type, goal.context)
    prover.assign(goal.meta, use.term)
    return []


def apply(prover: Prover, goal: Goal, tactic: Tactic) -> list[Goal]:
    node = tactic.term
    assert node is not None
    prover.enter(goal)
    term, _, type_ = prover.refiner.head(node, goal.context)

    def refusal() -> Problem:
        return prover.refuse(
            goal, term, " has type ", type_, ", and no conclusion of it matches the goal ", goal.type, place=node
        )

    return prover.choose(ways(prover, goal, term, type_), lambda way: take(prover, goal, way), refusal)


def assumption(prover: Prover, goal: Goal, tactic: Tactic) -> list[Goal]:
    context, budget, hypotheses = goal.context, prover.budget, goal.hypotheses()

    def use(entry: Context) -> list[Goal]:
        fit(prover, type_of(entry), goal.type, context)
        prover.assign(goal.meta, Var(context.depth - entry.depth))
        return []

    def refusal() -> Problem:
        problem = prover.refuse(goal, "no hypothesis has type ", goal.type)
        if any(shape_of(type_of(entry), budget) is INTER for entry in hypotheses.values()):
            problem.notes.append(["assumption does not look into an intersection; apply and auto do"])
        return problem

    return prover.choose(reversed(hypotheses.values()), use, refusal)

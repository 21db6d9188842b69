"""The ways to use a term, by projections and applications, and matching what they conclude against a goal."""

from __future__ import annotations

from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.operators import INTER, PROJ_L, PROJ_R, RELEVANT, Operator, Projection
from ..kernel.terms import Pi, Primitive, Term, application
from ..kernel.traversal import free_variables
from ..kernel.values import Lazy, Product, Rigid, Spine, Value, force, variable, whnf
from ..problems import Problem
from ..refine.context import Context
from ..refine.metas import Meta, instance_of
from .prover import Prover


class Path(NamedTuple):
    """A step is a projection, a relevant application, or None for an ordinary one."""

    steps: tuple[Operator | None, ...]
    arity: int
    conclusion: Value  # on dummy arguments, so only its form means anything
    shape: object

    def may_prove(self, shape: object) -> bool:
        return self.shape is shape or self.shape is None or shape is None


class Use(NamedTuple):
    """A term along a path, with a new hole for each argument. Its type mentions those that are `dependent`."""

    term: Term
    type: Value
    arguments: list[Meta]
    dependent: list[bool]


def shape_of(type_: Value, budget: Budget) -> object:
    """What two types must share to unify, or None if that is unknown so far."""
    type_ = whnf(type_, budget)
    if type(type_) is Rigid:
        return type_.head
    return Pi if type(type_) is Product else None if type(type_) is Lazy else type_


def paths_of(type_: Value, budget: Budget) -> list[Path]:
    """Every path, the shorter before its extensions and the left side before the right."""
    paths = []
    pending: list[tuple[tuple[Operator | None, ...], int, Value]] = [((), 0, type_)]
    while pending:
        steps, arity, type_ = pending.pop()
        budget.fuel -= len(steps)
        budget.tick()
        type_ = whnf(type_, budget)
        paths.append(Path(steps, arity, type_, shape_of(type_, budget)))
        if type(type_) is Product:
            step = RELEVANT if type_.term.relevant else None
            pending.append(((*steps, step), arity + 1, type_.open(variable(0), budget)))
        elif sides := INTER.parts_of(type_):
            pending += ((*steps, PROJ_R), arity, sides[1]), ((*steps, PROJ_L), arity, sides[0])
    return paths


def follow(prover: Prover, term: Term, type_: Value, path: Path, context: Context) -> Use:
    budget = prover.budget
    arguments, dependent = [], []
    for step in path.steps:
        exposed = whnf(type_, budget)
        if isinstance(step, Projection):
            assert type(exposed) is Rigid
            term, type_ = Primitive(step, (term,)), exposed.arguments[step.side]
            continue
        assert type(exposed) is Product
        hole = prover.open(context, exposed.domain(budget))
        arguments.append(hole)
        dependent.append(bool(free_variables(exposed.term.body) & 1))
        term = application(term, (hole.term,)) if step is None else Primitive(step, (term, hole.term))
        type_ = exposed.open(hole.value, budget)
    return Use(term, type_, arguments, dependent)


def fit(prover: Prover, pattern: Value, target: Value, context: Context) -> None:
    """Unify two types. Unlike the refiner, this matches `add ?n ?m` with `add (S k) O` as it is written."""
    budget = prover.budget
    try:
        with prover.attempt():
            fit_folded(prover, whnf(pattern, budget), whnf(target, budget), context)
    except _Unfit:
        postponed = set(prover.metas.constraints)
        prover.refiner.equate(pattern, target, context, prover.place, "tactic", "the conclusion is not the goal")
        _require_decided(prover, postponed)


class _Unfit(Problem):
    """Matching failed after a choice that unification would not have made."""


def fit_folded(prover: Prover, pattern: Value, target: Value, context: Context) -> None:
    """Unify, taking two uses of one definition to have the same arguments wherever that works."""
    postponed = set(prover.metas.constraints)
    chosen: list[Value] = []
    try:
        _fit_parts(prover, pattern, target, context, chosen)
        _require_decided(prover, postponed)
    except Problem as problem:
        if chosen:
            raise _Unfit(problem.code, problem.pieces, problem.place) from None
        raise


def _fit_parts(prover: Prover, pattern: Value, target: Value, context: Context, chosen: list[Value]) -> None:
    prover.budget.tick()
    one, other = force(pattern, prover.budget), force(target, prover.budget)
    if one is other:
        return
    if not same_head(one, other):
        prover.refiner.equate(pattern, target, context, prover.place, "tactic", "the conclusion is not the goal")
        return
    assert isinstance(one, Spine) and isinstance(other, Spine)
    if type(one) is Rigid and type(other) is Rigid:
        for ours, theirs in zip(one.arguments, other.arguments, strict=True):
            _fit_parts(prover, ours, theirs, context, chosen)
        return
    try:
        with prover.attempt():
            for ours, theirs in zip(one.arguments, other.arguments, strict=True):
                _fit_parts(prover, ours, theirs, context, chosen)
        chosen.append(one)
    except Problem:
        prover.refiner.equate(pattern, target, context, prover.place, "tactic", "the conclusion is not the goal")


def same_head(one: Value, other: Value) -> bool:
    """Whether two forced values apply one constant, variable or construct to as many arguments."""
    return (
        isinstance(one, Spine)
        and isinstance(other, Spine)
        and one.head == other.head
        and len(one.arguments) == len(other.arguments)
        and not instance_of(one)
    )


def _require_decided(prover: Prover, postponed: set[int]) -> None:
    """An equation such as `add ?n ?n = S k` is no match: nothing says that it has a solution."""
    metas = prover.metas
    if metas.constraints.keys() - postponed:
        prover.elaborator.settle()
    for number in metas.constraints.keys() - postponed:
        constraint = metas.constraints[number]
        if not any(instance_of(force(side, prover.budget)) for side in (constraint.left, constraint.right)):
            raise Problem("tactic", "the arguments cannot be told from the goal", prover.place)

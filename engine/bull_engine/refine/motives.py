"""The motive of a `match` or an `smatch` that has no `return`, from the type that it is expected to have.

The *constant* motive is that type as it is. The *dependent* one abstracts it over the subject and the indices that are
variables. Whichever is tried first, the other gets its turn if the branches do not check.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ..kernel.environment import EMPTY, extend, newest
from ..kernel.operators import SMATCH
from ..kernel.terms import Term
from ..kernel.traversal import free_variables
from ..kernel.values import Value, variable
from ..problems import Problem, UnboundName
from .renaming import Escape, Occurs, Renaming, Stuck, variable_level
from .zonk import Zonker

if TYPE_CHECKING:
    from .eliminations import Case
    from .refiner import Inferred


def choose(case: Case, expected: Value) -> Inferred:
    refiner, depth = case.refiner, case.context.depth
    motive = refiner.quote(expected, case.inner)
    moved, is_whole = _abstracted(case)
    zonker = Zonker(case.budget, explicit=True)
    if not moved or not _levels(zonker, expected, depth) & moved.keys():
        return case.finish(motive)

    def constant() -> Inferred:
        return case.finish(motive)

    def dependent() -> Inferred:
        return _dependent(case, expected, moved, bool(zonker.unsolved))

    # For `smatch` the paper's reading comes first, and holes are not made to depend on the subject without need.
    plain = case.operator is SMATCH or not is_whole or (zonker.unsolved and not refiner.generalizing)
    return _either(case, constant, dependent) if plain else _either(case, dependent, constant)


class _Unfit(Exception):
    """There is no dependent motive."""


def _either(case: Case, *options: Callable[[], Inferred]) -> Inferred:
    """The first option that works. If none does, the error is that of the first."""
    problems = []
    for option in options:
        try:
            with case.refiner.metas.attempt():
                return option()
        except UnboundName:
            raise
        except Problem as problem:
            problems.append(problem)
        except _Unfit:
            pass
    raise problems[0]


def _levels(zonker: Zonker, value: Value, depth: int) -> set[int]:
    """The variables that a value mentions, or may through its holes."""
    free = free_variables(zonker.quote(value, depth))
    return {depth - 1 - index for index in range(free.bit_length()) if free >> index & 1}


def _abstracted(case: Case) -> tuple[dict[int, int], bool]:
    """The variables to abstract, each with its level in the motive's context; and whether every index is one.

    A variable is left alone if its type in the motive would mention an index that is left alone.
    """
    depth, zonker = case.context.depth, Zonker(case.budget)
    moved: dict[int, int] = {}
    kept: set[int] = set()
    for value, entry in zip((*case.indices, case.subject[1]), case.inner.entries(depth), strict=True):
        level, own = variable_level(value, depth, case.budget), entry.depth - 1
        assert entry.type is not None
        if level is None or level in moved or (kept and _levels(zonker, entry.type, own) & kept):
            kept.add(own)
        else:
            moved[level] = own
    return moved, not kept - {case.inner.depth - 1}


def _dependent(case: Case, expected: Value, moved: dict[int, int], has_holes: bool) -> Inferred:
    """With holes in the motive, the branches leave equations such as `?x[O] = O`, which only a guess can solve."""
    refiner = case.refiner
    motive = _generalize(case, expected, moved, has_holes)
    if not has_holes or refiner.generalizing:
        return case.finish(motive)
    waiting = set(refiner.metas.constraints)
    refiner.generalizing = True
    try:
        result = case.finish(motive)
    finally:
        refiner.generalizing = False
    if refiner.metas.constraints.keys() - waiting:
        refiner.guesser.exhaust()
    if len(refiner.metas.constraints) > len(waiting):
        raise _Unfit
    return result


def _generalize(case: Case, expected: Value, moved: dict[int, int], has_holes: bool) -> Term:
    """`expected` over the motive's variables. It must use no other variable whose type mentions them."""
    context, depth, budget = case.context, case.context.depth, case.budget
    zonker = Zonker(budget, explicit=True)
    types = newest(context.types, depth)
    stale = set(moved)
    for level in range(min(moved) + 1, depth):
        if not context.defined >> level & 1 and _levels(zonker, types[level], level) & stale:
            stale.add(level)
    others = stale - moved.keys()
    if has_holes and others:  # The holes are pruned, so that they cannot use those.
        renaming = Renaming(case.refiner.metas, depth, context, min(others), None)
        renaming.levels = {level: level for level in range(min(others), depth) if level not in others}
        renaming.forcing = True
        try:
            renaming.quote(expected, depth)
        except (Stuck, Escape, Occurs):
            raise _Unfit from None
        zonker = Zonker(budget, explicit=True)
    if _levels(zonker, expected, depth) & others or any(
        _levels(zonker, each, depth) & stale for each in case.parameters
    ):
        raise _Unfit
    env = EMPTY
    for level, value in enumerate(newest(context.env, depth)):
        env = extend(env, variable(moved[level]) if level in moved else value)
    return case.refiner.quote(zonker.quote(expected, depth).evaluate(env, budget), case.inner)

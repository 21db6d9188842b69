"""`coe`: deciding it once its types are known, and finding a target that the user left open.

A target is chosen only if it is the best: a subtype of every other that would do.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ..kernel.operators import COE, INTER, UNION, Operator
from ..kernel.subtyping import Subtyping
from ..kernel.terms import TYPE, Pi, Primitive, Term, application
from ..kernel.traversal import free_variables
from ..kernel.values import Product, Rigid, Value, suspend, variable, whnf
from ..problems import Problem, Shown
from ..syntax import surface
from .context import Context
from .metas import Meta, instance_of
from .unifier import Comparison
from .zonk import Zonker

if TYPE_CHECKING:
    from .refiner import Inferred, Refiner

MAX_TRIALS = 500


class Obligation(NamedTuple):
    """`source ≤ target`, for the coercion of `term`."""

    place: surface.Node
    term: Term
    source: Value
    target: Value
    context: Context


def infer(refiner: Refiner, node: surface.Construct, context: Context) -> Inferred:
    target, target_value, _ = refiner.force_type(node.parts[0], context)
    return _coerce(refiner, node, target, target_value, refiner.infer(node.parts[1], context), context)


def _coerce(
    refiner: Refiner, node: surface.Node, target: Term, target_value: Value, subject: Inferred, context: Context
) -> Inferred:
    obligation = Obligation(node, subject[0], subject[2], target_value, context)
    if _holes(refiner, obligation):
        refiner.coercions.append(obligation)
        refiner.metas.on_rollback(refiner.coercions.pop)
    else:
        _require(refiner, obligation)
    return Primitive(COE, (target, subject[0])), COE.build((target_value, subject[1])), target_value


def _holes(refiner: Refiner, obligation: Obligation) -> list[Meta]:
    zonker = Zonker(refiner.budget)
    for type_ in (obligation.source, obligation.target) if refiner.metas.unsolved else ():
        zonker.quote(type_, obligation.context.depth)
    return list(zonker.unsolved)


def _below(refiner: Refiner, left: Value, right: Value, context: Context) -> bool:
    """Subtyping while searching, with unsolved holes as atoms."""
    return Subtyping(Comparison(refiner.budget)).holds(left, right, context.depth)


def _require(refiner: Refiner, obligation: Obligation) -> None:
    if not refiner.subtype(obligation.source, obligation.target, obligation.context, obligation.place):
        raise _refusal(refiner, obligation)


def _refusal(refiner: Refiner, obligation: Obligation) -> Problem:
    place, term, source, target, context = obligation
    problem = refiner.complain(
        "subtype", place, context, term, " has type ", source, ", which is not a subtype of ", target
    )
    cases, demands = _members(refiner, UNION, source), _members(refiner, INTER, target)
    if len(cases) + len(demands) > 2:
        for case in cases:
            for demand in demands:
                if not _below(refiner, case, demand, context):
                    note = "the part that cannot be derived is ", case, " <= ", demand
                    problem.notes.append(refiner.complain("", place, context, *note).pieces)
                    return problem
    return problem


def _members(refiner: Refiner, operator: Operator, type_: Value) -> list[Value]:
    return Subtyping(Comparison(refiner.budget)).flatten(operator, type_)


def discharge(refiner: Refiner, search: bool) -> bool:
    """Decide the waiting coercions whose types are complete. With `search`, also solve the holes of one of the others.

    Tells whether any was decided.
    """
    waiting = refiner.coercions
    before = waiting.copy()
    remaining = []
    for obligation in before:
        if _holes(refiner, obligation) and not (search and _solve(refiner, obligation)):
            remaining.append(obligation)
        else:
            search = search and not _holes(refiner, obligation)
            _require(refiner, obligation)
    waiting[:] = remaining
    refiner.metas.on_rollback(lambda: waiting.__setitem__(slice(None), before))
    return len(remaining) < len(before)


class _Undo(Exception):
    """Rolls back a trial."""


def _solve(refiner: Refiner, obligation: Obligation) -> bool:
    """Solve the holes of an obligation by unifying atoms of its two sides, if there is one best way."""
    place, _, source, target, context = obligation
    if instance_of(whnf(target, refiner.budget)) or instance_of(whnf(source, refiner.budget)):
        return False
    found: list[tuple[Value, Value]] = []
    trials = iter(range(MAX_TRIALS))
    partial_success = _search(refiner, obligation, found, trials)
    if next(trials, None) is None or (not found and partial_success):
        return False
    if not found:
        raise _refusal(refiner, obligation)
    best = [one for one in found if all(_below(refiner, one[1], other[1], context) for other in found)]
    if not best or any(not _below(refiner, best[0][0], other[0], context) for other in best):
        raise _ambiguous(refiner, place, [candidate for _, candidate in found], context)
    for unknown, known in zip((source, target), best[0], strict=True):
        refiner.equate(unknown, known, context, place, "subtype", "no target fits this coercion")
    return not _holes(refiner, obligation)


def _search(refiner: Refiner, obligation: Obligation, found: list[tuple[Value, Value]], trials: Iterator[int]) -> bool:
    """Collect the complete instances that hold. Tells whether some way that holds leaves holes open."""
    place, _, source, target, context = obligation
    budget, metas = refiner.budget, refiner.metas
    holds = _below(refiner, source, target, context)
    if not _holes(refiner, obligation):
        instance = tuple(refiner.quote(side, context).evaluate(context.env, budget) for side in (source, target))
        same = Comparison(budget).equal
        if holds and not any(
            same(instance[0], s, context.depth) and same(instance[1], t, context.depth) for s, t in found
        ):
            found.append((instance[0], instance[1]))
        return False
    for ours, theirs, inner in _meetings(refiner, source, target, context):
        if next(trials, None) is None:
            break
        clock = metas.clock
        try:
            with metas.attempt():
                refiner.equate(ours, theirs, inner, place, "sort", "")
                if metas.clock != clock:
                    holds |= _search(refiner, obligation, found, trials)
                raise _Undo
        except (_Undo, Problem):
            pass
    return holds


def _meetings(refiner: Refiner, source: Value, target: Value, context: Context) -> list[tuple[Value, Value, Context]]:
    """The pairs of atoms that subtyping may compare, and the types that a hole may face."""
    budget = refiner.budget
    budget.tick()
    left, right = whnf(source, budget), whnf(target, budget)
    facing = [(source, target, context)] if instance_of(left) or instance_of(right) else []
    if sides := INTER.parts_of(left) or UNION.parts_of(left):
        return facing + [pair for side in sides for pair in _meetings(refiner, side, target, context)]
    if sides := INTER.parts_of(right) or UNION.parts_of(right):
        return facing + [pair for side in sides for pair in _meetings(refiner, source, side, context)]
    if type(left) is Product and type(right) is Product and not (left.term.relevant or right.term.relevant):
        fresh, inner = variable(context.depth), context.bind(right.term.name, right.domain(budget))
        domains = _meetings(refiner, right.domain(budget), left.domain(budget), context)
        return domains + _meetings(refiner, left.open(fresh, budget), right.open(fresh, budget), inner)
    if type(left) is Rigid and type(right) is Rigid and (left.head != right.head or not left.arguments):
        return []
    return [(source, target, context)]


def _ambiguous(refiner: Refiner, place: surface.Node, candidates: list[Value], context: Context) -> Problem:
    problem = Problem("unresolved", "this coercion has no best target; write one of the candidates", place)
    zonker = Zonker(refiner.budget)
    problem.notes += [["candidate: ", zonker.show(candidate, context)] for candidate in candidates]
    return problem


def undetermined(refiner: Refiner, obligation: Obligation) -> list[list[str | Shown]]:
    """Notes that list what a coercion with no clue about its target could be coerced to."""
    zonker = Zonker(refiner.budget)
    members = _members(refiner, INTER, obligation.source)
    if len(members) < 2 or not instance_of(whnf(obligation.target, refiner.budget)):
        return []
    return [["candidate: ", zonker.show(member, obligation.context)] for member in members]


def has_open_target(node: surface.Node) -> bool:
    return type(node) is surface.Construct and node.keyword == "coe" and type(node.parts[0]) is surface.Hole


def applied(refiner: Refiner, node: surface.Application, expected: Value | None, context: Context) -> Inferred:
    """`coe _ f a b`: the target is `A -> B -> R`, for the types A and B of the arguments.

    R is the expected type if that is known, and otherwise the least type that `f` gives on such arguments.
    """
    head, budget = node.function, refiner.budget
    assert type(head) is surface.Construct
    hole = refiner.hole(context, refiner.unknown_sort(head), head.parts[0], "the target of this coercion")
    subject = refiner.infer(head.parts[1], context)
    arguments: list[Inferred] = []
    inner, result = context, subject[2]
    known = True
    for argument in node.arguments:
        arrows = _arrows(refiner, result)
        domains = [arrow.domain(budget) for arrow in arrows]
        same = Comparison(budget).equal
        if domains and not _has_own_type(argument) and all(same(domains[0], each, inner.depth) for each in domains):
            if inner is context or _is_closed(refiner, domains[0], inner, context):
                arguments.append((*refiner.check(argument, domains[0], context), domains[0]))
            else:
                arguments.append(refiner.infer(argument, context))
        else:
            arguments.append(refiner.infer(argument, context))
        term, _, type_ = arguments[-1]
        if known and (best := _least_result(refiner, result, type_, inner)) is not None:
            result = best
        elif known and not _holes(refiner, Obligation(head, term, result, type_, inner)):
            why = "no part of the type of ", subject[0], ", which is ", subject[2], ", takes ", term, " of type ", type_
            raise refiner.complain("subtype", argument, context, *why)
        else:
            known = False
        inner = inner.bind("_", type_)
    wanted = expected is not None and not instance_of(whnf(expected, budget))
    if expected is not None and wanted and (not known or _is_closed(refiner, result, inner, context)):
        result = expected
    elif not known:
        result = refiner.hole(context, TYPE, head, "the result of this coercion").value
    target = refiner.quote(result, inner)
    for entry in reversed(inner.entries(context.depth)):
        assert entry.type is not None and entry.parent is not None
        target = Pi("_", refiner.quote(entry.type, entry.parent), target)
    type_ = target.evaluate(context.env, budget)
    refiner.equate(hole.value, type_, context, head, "sort", "no target fits this coercion")
    term, value, type_ = _coerce(refiner, head, hole.term, type_, subject, context)
    refiner.places[term] = head
    for _, argument_value, _ in arguments:
        assert type(type_) is Product
        type_ = type_.open(argument_value, budget)
    term = application(term, tuple([argument[0] for argument in arguments]))
    if expected is not None:
        refiner.expect(node, term, type_, expected, context)
    return term, suspend(value, tuple([argument[1] for argument in arguments]), budget), type_


def _has_own_type(node: surface.Node) -> bool:
    return isinstance(node, (surface.Name, surface.Application))


def _is_closed(refiner: Refiner, type_: Value, inner: Context, outer: Context) -> bool:
    """Whether a type of `inner` uses none of the variables that it adds to `outer`."""
    term = Zonker(refiner.budget, explicit=True).quote(type_, inner.depth)
    return not free_variables(term) & ((1 << (inner.depth - outer.depth)) - 1)


def _arrows(refiner: Refiner, type_: Value) -> list[Product]:
    members = [whnf(member, refiner.budget) for member in _members(refiner, INTER, type_)]
    return [member for member in members if type(member) is Product and not member.term.relevant]


def _least_result(refiner: Refiner, function: Value, argument: Value, context: Context) -> Value | None:
    """The least R with `function ≤ argument -> R`, as a type under one more variable.

    A result that depends on the argument counts only if the domain is the argument's very type.
    """
    budget, depth = refiner.budget, context.depth
    inner = context.bind("_", argument)
    results = []
    for function_case in _cases(refiner, function):
        arrows = []
        for arrow in _arrows(refiner, function_case):
            domain, result = arrow.domain(budget), arrow.open(variable(depth), budget)
            if _is_closed(refiner, result, inner, context) or Comparison(budget).equal(domain, argument, depth):
                arrows.append((domain, result))
        for case in _cases(refiner, argument):
            found = [result for domain, result in arrows if _below(refiner, case, domain, context)]
            if not found:
                return None
            results.append(_combine(refiner, INTER, found, inner))
    return _combine(refiner, UNION, results, inner)


def _cases(refiner: Refiner, type_: Value) -> list[Value]:
    """The disjuncts of the disjunctive normal form."""
    refiner.budget.tick()
    exposed = whnf(type_, refiner.budget)
    if sides := UNION.parts_of(exposed):
        return _cases(refiner, sides[0]) + _cases(refiner, sides[1])
    if sides := INTER.parts_of(exposed):
        left, right = _cases(refiner, sides[0]), _cases(refiner, sides[1])
        refiner.budget.fuel -= 100 * len(left) * len(right)
        refiner.budget.tick()
        return [INTER.build((one, other)) for one in left for other in right]
    return [type_]


def _combine(refiner: Refiner, operator: Operator, types: list[Value], context: Context) -> Value:
    """The meet or the join, without the members that add nothing."""

    def absorbs(one: Value, other: Value) -> bool:
        return _below(refiner, one, other, context) if operator is INTER else _below(refiner, other, one, context)

    kept: list[Value] = []
    for type_ in types:
        if not any(absorbs(other, type_) for other in kept):
            kept = [*[other for other in kept if not absorbs(type_, other)], type_]
    result = kept.pop()
    while kept:
        result = operator.build((kept.pop(), result))
    return result

"""`coe _ f x`: finding the target of a coercion from the arguments that it is applied to."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..kernel.environment import extend
from ..kernel.operators import INTER
from ..kernel.terms import TYPE, Pi, application
from ..kernel.values import Product, Value, suspend, whnf
from ..syntax import surface
from .coercions import Obligation, coerce, holes_of, members_of
from .context import Context
from .least_result import least_result, uses_newest
from .metas import instance_of
from .unifier import Comparison

if TYPE_CHECKING:
    from .refiner import Inferred, Refiner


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
        agreed = domains and all(same(domains[0], each, inner.depth) for each in domains)
        if agreed and not _has_own_type(argument) and _is_closed(refiner, domains[0], inner, context):
            arguments.append((*refiner.check(argument, domains[0], context), domains[0]))
        else:
            arguments.append(refiner.infer(argument, context))
        term, _, type_ = arguments[-1]
        if known and (best := least_result(result, type_, inner.depth, budget)) is not None:
            result = best
        elif known and not holes_of(refiner, Obligation(head, term, result, type_, inner)):
            why = "the type of ", subject[0], ", which is ", subject[2], ", does not take ", term, " of type ", type_
            problem = refiner.complain("subtype", argument, context, *why)
            problem.notes.append(["an intersection takes what one of its sides takes, and a union what both do"])
            raise problem
        else:
            known = False
        inner = inner.bind("_", type_)
    if expected is not None and not instance_of(whnf(expected, budget)):
        dependent = _dependent_part(refiner, result, expected, arguments, inner, context) if known else None
        result = dependent or expected
    elif not known:
        result = refiner.hole(context, TYPE, head, "the result of this coercion").value
    target = refiner.quote(result, inner)
    for entry in reversed(inner.entries(context.depth)):
        assert entry.type is not None and entry.parent is not None
        target = Pi("_", refiner.quote(entry.type, entry.parent), target)
    type_ = target.evaluate(context.env, budget)
    refiner.equate(hole.value, type_, context, head, "sort", "no target fits this coercion")
    term, value, type_ = coerce(refiner, head, hole.term, type_, subject, context)
    refiner.places[term] = head
    for _, argument_value, _ in arguments:
        assert type(type_) is Product
        type_ = type_.open(argument_value, budget)
    term = application(term, tuple([argument[0] for argument in arguments]))
    if expected is not None:
        refiner.expect(node, term, type_, expected, context)
    return term, suspend(value, tuple([argument[1] for argument in arguments]), budget), type_


def _dependent_part(
    refiner: Refiner, result: Value, expected: Value, arguments: list[Inferred], inner: Context, context: Context
) -> Value | None:
    """`result` or a member of it, if that depends on the arguments and is `expected` once they are put in."""
    env = context.env
    for argument in arguments:
        env = extend(env, argument[1])
    for part in (result, *members_of(refiner, INTER, result)):
        instance = refiner.quote(part, inner).evaluate(env, refiner.budget)
        if not _is_closed(refiner, part, inner, context) and Comparison(refiner.budget).equal(
            instance, expected, context.depth
        ):
            return part
    return None


def _has_own_type(node: surface.Node) -> bool:
    return isinstance(node, (surface.Name, surface.Application))


def _is_closed(refiner: Refiner, type_: Value, inner: Context, outer: Context) -> bool:
    """Whether a type of `inner` uses none of the variables that it adds to `outer`."""
    return not uses_newest(type_, inner.depth - outer.depth, inner.depth, refiner.budget)


def _arrows(refiner: Refiner, type_: Value) -> list[Product]:
    members = [whnf(member, refiner.budget) for member in members_of(refiner, INTER, type_)]
    return [member for member in members if type(member) is Product and not member.term.relevant]

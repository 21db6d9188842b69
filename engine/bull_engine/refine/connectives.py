"""The typing rules of intersections, unions, strong pairs, projections and injections."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ..kernel.operators import INJ_L, INJ_R, INTER, PAIR, PROJ_L, PROJ_R, UNION, Operator, Projection
from ..kernel.terms import TYPE, Primitive
from ..kernel.values import Lazy, Value, whnf
from ..syntax import surface
from . import coercions
from .context import Context

if TYPE_CHECKING:
    from .refiner import Checked, Inferred, Refiner

_OPERATORS = {operator.name: operator for operator in (INTER, UNION, PAIR, PROJ_L, PROJ_R, INJ_L, INJ_R)}


def build(operator: Operator, *parts: Checked | Inferred) -> Checked:
    return Primitive(operator, tuple([part[0] for part in parts])), operator.build(tuple([part[1] for part in parts]))


def sides(
    refiner: Refiner, node: surface.Node, subject: Inferred, operator: Operator, context: Context
) -> tuple[Value, ...]:
    """The two sides of the type of `subject`, which must be an intersection or a union."""
    found = operator.parts_of(refiner.shaped(subject[2], operator, context, node))
    if found is None:
        wanted = "an intersection, so it has no projections" if operator is INTER else "a union, as smatch needs"
        raise refiner.complain("type", node, context, subject[0], " has type ", subject[2], ", which is not ", wanted)
    return found


def infer(refiner: Refiner, node: surface.Construct, context: Context) -> Inferred:
    if node.keyword == "coe":
        return coercions.infer(refiner, node, context)
    operator, first, last = _OPERATORS[node.keyword], node.parts[0], node.parts[-1]
    if operator is INTER or operator is UNION:
        return *build(operator, refiner.check(first, TYPE, context), refiner.check(last, TYPE, context)), TYPE
    if isinstance(operator, Projection):
        subject = refiner.infer(first, context)
        return *build(operator, subject), sides(refiner, first, subject, INTER, context)[operator.side]
    if operator is PAIR:
        refiner.strong = True
        left, right = _object(refiner, first, context), _object(refiner, last, context)
        return *build(PAIR, left, right), INTER.build((left[2], right[2]))
    other, own = refiner.check(first, TYPE, context), _object(refiner, last, context)
    return *build(operator, other, own), UNION.build((own[2], other[1]) if operator is INJ_L else (other[1], own[2]))


def _object(refiner: Refiner, node: surface.Node, context: Context) -> Inferred:
    term, value, type_ = refiner.infer(node, context)
    refiner.require_object(node, term, type_, context)
    return term, value, type_


def check(refiner: Refiner, node: surface.Construct, expected: Value, context: Context) -> Checked | None:
    """Push the expected type inwards. None if only the default rule applies."""
    operator, first, last = _OPERATORS.get(node.keyword), node.parts[0], node.parts[-1]
    if operator is PAIR or operator is INJ_L or operator is INJ_R:
        exposed = whnf(expected, refiner.budget)
        found = (INTER if operator is PAIR else UNION).parts_of(exposed)
        if found is None:
            return None
        if operator is PAIR:
            refiner.strong = True
            return build(PAIR, refiner.check(first, found[0], context), refiner.check(last, found[1], context))
        own, other = found if operator is INJ_L else found[::-1]
        annotation = refiner.check(first, TYPE, context)
        why = (
            f"{operator.name} takes the other side of the union ",
            expected,
            ", which is ",
            other,
            ", not ",
            annotation[0],
        )
        refiner.equate(annotation[1], other, context, first, "type", *why)
        return build(operator, annotation, refiner.check(last, own, context))
    if isinstance(operator, Projection) and _needs_type(first) and type(whnf(expected, refiner.budget)) is not Lazy:
        unknown = refiner.hole(context, TYPE, node, "the other side of this intersection")
        refiner.require_object(node, unknown.term, expected, context)
        type_ = INTER.build((unknown.value, expected) if operator.side else (expected, unknown.value))
        return build(operator, refiner.check(first, type_, context))
    return None


def _needs_type(node: surface.Node) -> bool:
    """Whether an expected type helps. For a name or an application, inferring gives the plainer error."""
    if type(node) is surface.Construct and node.keyword in ("proj_l", "proj_r"):
        return False
    return not isinstance(node, (surface.Name, surface.Application))

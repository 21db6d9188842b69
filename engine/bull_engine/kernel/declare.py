"""The only doors into a signature. Each checks all it is given, and raises `Refusal` or returns a longer signature."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from .budget import Budget
from .checker import Checker, Scope
from .errors import Refusal
from .essence import EssenceChecker
from .operators import Matcher
from .positivity import count_arguments, count_fields
from .signature import Constructor, Definition, Fixpoint, Global, Inductive, Signature
from .termination import decreasing_argument
from .terms import Term
from .values import Value


def verify(signature: Signature, type_: Term, body: Term, budget: Budget) -> tuple[Value, Value]:
    """Check `body : type_` without declaring anything, and give the values of both."""
    checker = Checker(budget)
    type_value = checker.annotation(type_, Scope())
    value = checker.check(body, type_value, Scope())
    _finish(checker, signature, (type_, body))
    return type_value, value


def declare_axiom(signature: Signature, name: str, type_: Term, budget: Budget, admitted: bool = False) -> Signature:
    checker = Checker(budget)
    entry = Global(name, type_, checker.sort(type_, Scope())[1])
    entry.admitted = admitted
    entry.uses = _finish(checker, signature, (type_,))
    return _certify(signature, (entry,))


def declare_definition(signature: Signature, name: str, type_: Term, body: Term, budget: Budget) -> Signature:
    checker = Checker(budget)
    entry = Definition(name, type_, checker.annotation(type_, Scope()))
    value = checker.check(body, entry.type_value, Scope())
    entry.uses = _finish(checker, signature, (type_, body))
    return _define(signature, entry, body, value)


def open_fixpoint(name: str, type_: Term, budget: Budget) -> Fixpoint:
    """A constant for a recursive body to name. It is opaque, and in no signature, until `declare_fixpoint`."""
    return Fixpoint(name, type_, Checker(budget).sort(type_, Scope())[1])


def declare_fixpoint(signature: Signature, entry: Fixpoint, body: Term, budget: Budget) -> Signature:
    checker = _reopen(signature, entry, budget)
    value = checker.check(body, entry.type_value, Scope())
    entry.uses = _finish(checker, signature, (body,), entry)
    entry.decreasing = decreasing_argument(entry, body, budget)
    return _define(signature, entry, body, value)


def open_inductive(name: str, kind: Term, parameters: int, budget: Budget) -> Inductive:
    """A family for its constructors to name. It can't be matched, and is in no signature, until `declare_inductive`."""
    value = Checker(budget).sort(kind, Scope())[1]
    return Inductive(name, kind, value, parameters, count_arguments(value, kind, budget) - parameters)


def declare_inductive(
    signature: Signature, family: Inductive, constructors: Sequence[tuple[str, Term]], budget: Budget
) -> Signature:
    """Declare a family with its constructors, whose types bind the parameters first."""
    family.uses = tuple(_reopen(signature, family, budget).uses)
    family.indices = count_arguments(family.type_value, family.type, budget) - family.parameters
    if min(family.parameters, family.indices) < 0:
        raise Refusal("sort", f"{family.name} does not have that many parameters", family.type)
    entries = []
    for name, type_ in constructors:
        checker = Checker(budget)
        value = checker.sort(type_, Scope())[1]
        uses = _finish(checker, signature, (type_,), family)
        entries.append(Constructor(name, type_, value, family, count_fields(family, name, value, type_, budget)))
        entries[-1].uses = (family, *uses)
    family.constructors = tuple(entries)
    family.matchers = Matcher(family, (family.indices + 1,)), Matcher(family, ())
    return _certify(signature, (family, *entries))


def adopt(signature: Signature, entries: Iterable[Global]) -> Signature:
    """Add entries that were checked in another signature, given that all they use is in this one."""
    for entry in entries:
        if not entry.certified:
            raise Refusal("unbound", f"{entry.name} has not been checked")
        if signature.get(entry.name) is not None:
            raise Refusal("duplicate", f"{entry.name} is already declared")
        _require(signature, entry.uses)
        signature = signature._extended(entry)
    return signature


def _reopen(signature: Signature, entry: Global, budget: Budget) -> Checker:
    """Check the type of an opened entry against the signature that it is about to enter."""
    if entry.certified:
        raise Refusal("duplicate", f"{entry.name} is already declared")
    checker = Checker(budget)
    entry.type_value = checker.sort(entry.type, Scope())[1]
    _finish(checker, signature, (entry.type,))
    return checker


def _finish(
    checker: Checker, signature: Signature, terms: tuple[Term, ...], itself: Global | None = None
) -> tuple[Global, ...]:
    """After typing: check that the constants are the signature's, then the essences. Gives the constants."""
    uses = tuple([entry for entry in checker.uses if entry is not itself])
    _require(signature, uses)
    if checker.strong:
        for term in terms:
            EssenceChecker(checker.budget).check(term)
    return uses


def _require(signature: Signature, entries: tuple[Global, ...]) -> None:
    for entry in entries:
        if signature.get(entry.name) is not entry:
            raise Refusal("unbound", f"{entry.name} is not in the signature")


def _define(signature: Signature, entry: Definition, body: Term, value: Value) -> Signature:
    entry.body, entry.body_value = body, value
    entry.rank = 1 + max([used.rank for used in entry.uses], default=0)
    return _certify(signature, (entry,))


def _certify(signature: Signature, entries: tuple[Global, ...]) -> Signature:
    for entry in entries:
        if signature.get(entry.name) is not None:
            raise Refusal("duplicate", f"{entry.name} is already declared")
        entry.certified = True
        signature = signature._extended(entry)
    return signature

"""`Axiom`, `Definition`, `Fixpoint` and `Arguments`: refine, then hand the result to the kernel."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING

from ..checking.execution import Execution
from ..checking.state import Judgment
from ..kernel import declare
from ..kernel.errors import Refusal
from ..kernel.essence import twin
from ..kernel.signature import Global
from ..kernel.terms import Lam, Term
from ..kernel.values import Product, Value, variable, whnf
from ..problems import Problem, UnboundName
from ..refine import schemes
from ..refine.context import Context
from ..refine.explicit import NotExplicit, Resolver
from ..syntax import commands, surface
from ..syntax.surface import Name, Node
from .assumptions import warn_of_new_axiom

if TYPE_CHECKING:
    from ..refine.elaborator import Elaborator


def axioms(command: commands.Axioms, run: Execution) -> None:
    if command.parameters and not command.polymorphic:
        message = "only a Polymorphic Axiom takes parameters before its colon; others bind them with forall"
        raise Problem("syntax", message, command.parameters[0].name)
    for name, node in command.declarations:
        run.require_new(name)
        if command.parameters or not _declared_as_written(run, name, node, None):
            run.refine(partial(_axiom, run, command, name, node))


def _axiom(run: Execution, command: commands.Axioms, name: Name, node: Node, elaborator: Elaborator) -> None:
    type_ = schemes.statement(elaborator, command.parameters, node, command.polymorphic)
    judge = partial(declare.declare_axiom, run.signature, name.text, type_, run.budget, False, command.polymorphic)
    run.signature = elaborator.certify(name.text, name, judge)
    warn_of_new_axiom(run)


def _declared_as_written(run: Execution, name: Name, type_: Node, body: Node | None) -> bool:
    """Try the short cut of `refine.explicit`. A listener wants to see the refiner, which comes to the same."""
    if run.tracer is not None or not run.sentence.may_be_explicit:
        return False
    try:
        resolver = Resolver(run.signature)
        stated = resolver.resolve(type_)
        if body is None:
            run.signature = declare.declare_axiom(run.signature, name.text, stated, run.budget)
        else:
            term = resolver.resolve(body)
            run.signature = declare.declare_definition(run.signature, name.text, stated, term, run.budget)
            run.judgment = Judgment(term, stated)
    except (NotExplicit, Refusal):
        return False
    return True


def require_new_names(names: Sequence[Name], run: Execution) -> None:
    seen = set()
    for name in names:
        run.require_new(name)
        if name.text in seen:
            raise Problem("duplicate", f"the name {name.text} comes twice in this declaration", name)
        seen.add(name.text)


def definition(command: commands.Define, run: Execution) -> None:
    if command.recursive:
        _fixpoints([command, *command.mutual], command.polymorphic, run)
        return
    run.require_new(command.name)
    if command.result is not None and not command.polymorphic:
        stated = surface.bind(surface.Forall, command.parameters, command.result)
        if _declared_as_written(run, command.name, stated, surface.bind(surface.Fun, command.parameters, command.body)):
            return
    try:
        run.refine(partial(_definition, run, command))
    except Problem as problem:
        from ..syntax.pure import is_closed_and_pure

        if command.result is None and is_closed_and_pure(surface.bind(surface.Fun, command.parameters, command.body)):
            problem.notes.append(["this is a pure term: Infer gives it a type, and let names it in an untyped one"])
        raise


def _definition(run: Execution, command: commands.Define, elaborator: Elaborator) -> None:
    name, parameters, refiner = command.name, command.parameters, elaborator.refiner
    if command.result is not None:
        type_, value = schemes.stated_type(refiner, parameters, command.result, command.polymorphic)
        type_, term = elaborator.finish(type_, refiner.check(_unannotated(command), value, Context())[0])
    elif command.polymorphic:
        context, products = refiner.parameters(parameters)
        term, _, value = refiner.infer(command.body, context)
        type_ = schemes.close(products, refiner.quote(value, context))
        for each in reversed(products):
            term = Lam(each.name, each.domain, term, False, each.implicit)
        type_, term = elaborator.finish(type_, term)
    else:
        term, _, value = refiner.infer(surface.bind(surface.Fun, parameters, command.body), Context())
        term, type_ = elaborator.finish(term, value)
    if command.polymorphic:
        schemes.type_parameters(parameters, type_, run.budget)
    judge = partial(declare.declare_definition, run.signature, name.text, type_, term, run.budget, command.polymorphic)
    run.signature = elaborator.certify(name.text, name, judge)
    run.judgment = judgment_of(run.signature.since(len(run.signature) - 1)[0], run)


def judgment_of(entry: Global, run: Execution) -> Judgment:
    """What a command reports of the definition that it made."""
    assert entry.body is not None
    return Judgment(entry.body, entry.type, twin(entry, run.budget).body if entry.type_parameters else None)


def _unannotated(command: commands.Define) -> Node:
    """The body under its parameters, which take their types from the stated type rather than being refined twice."""
    binders = [surface.StatedBinder(each.name, None, each.reveals, each.implicit) for each in command.parameters]
    return surface.bind(surface.Fun, binders, command.body)


def _fixpoints(block: Sequence[commands.Define], polymorphic: bool, run: Execution) -> None:
    require_new_names([each.name for each in block], run)
    elaborator, budget = run.elaborator(), run.budget
    refiner = elaborator.refiner
    entries = []
    for each, type_ in zip(block, _recursive_types(block, polymorphic, elaborator), strict=True):
        judge = partial(declare.open_fixpoint, each.name.text, type_, budget, polymorphic, _decreasing(each))
        entries.append(elaborator.certify(each.name.text, each.name, judge))
    schemes.require_alike(entries, [each.name for each in block], budget)
    refiner.pending = {entry.name: entry for entry in entries}
    bodies = [
        refiner.check(_unannotated(each), entry.type_value, Context())[0]
        for each, entry in zip(block, entries, strict=True)
    ]
    members = list(zip(entries, elaborator.finish(*bodies), strict=True))
    name = block[0].name
    run.signature = elaborator.certify(
        name.text, name, lambda: declare.declare_fixpoints(run.signature, members, budget)
    )
    run.judgment = judgment_of(entries[0], run)


def _recursive_types(block: Sequence[commands.Define], polymorphic: bool, elaborator: Elaborator) -> list[Term]:
    """The types may have holes that only the bodies fill, so those are then refined a first time, against stand-ins."""
    refiner, budget = elaborator.refiner, elaborator.budget
    stated: list[tuple[Term, Value]] = []
    for each in block:
        result = each.result or surface.Hole(each.name.start, each.name.end)
        stated.append(schemes.stated_type(refiner, each.parameters, result, polymorphic))
    elaborator.unifier.settle()
    types = [type_ for type_, _ in stated]
    if elaborator.fill(types)[1]:
        stand_ins = [Global(each.name.text, *typed) for each, typed in zip(block, stated, strict=True)]
        for each, entry in zip(block, stand_ins, strict=True):
            entry.type_parameters = schemes.type_parameters(each.parameters, entry.type, budget) if polymorphic else 0
        schemes.require_alike(stand_ins, [each.name for each in block], budget)
        refiner.pending = {entry.name: entry for entry in stand_ins}
        for each, entry in zip(block, stand_ins, strict=True):
            refiner.check(_unannotated(each), entry.type_value, Context())
    try:
        types = elaborator.finish(*types)
    except Problem as problem:
        if type(problem.place) is Name and problem.place.text == "struct":
            problem.notes.append(["{struct x} must come last, and x must be one of the parameters before it"])
        raise
    for each, type_ in zip(block, types, strict=True) if polymorphic else ():
        schemes.type_parameters(each.parameters, type_, budget)
    return types


def _decreasing(command: commands.Define) -> int | None:
    """The position that `{struct x}` names."""
    if command.struct is None:
        return None
    return {binder.name.text: position for position, binder in enumerate(command.parameters)}[command.struct.text]


def arguments(command: commands.Arguments, run: Execution) -> None:
    """From here on, the arguments in braces are implicit, and no others."""
    name, budget = command.name, run.budget
    entry = run.signature.get(name.text)
    if entry is None:
        raise UnboundName(name.text, name)
    marks, type_ = 0, entry.type_value
    for position, (argument, implicit) in enumerate(command.arguments):
        type_ = whnf(type_, budget)
        if type(type_) is not Product:
            raise Problem("type", f"{name.text} takes {position} argument{'s' * (position != 1)}, no more", argument)
        if "_" not in (argument.text, own := type_.term.name) and argument.text != own:
            message = f"argument {position + 1} of {name.text} is called {own}, not {argument.text}"
            raise Problem("type", message + "; list the arguments in order, with _ for any", argument)
        marks |= implicit << position
        type_ = type_.open(variable(position), budget)
    run.signature = run.signature.noted(entry, marks)

"""A way from a file to the kernel that goes around the refiner, so that the kernel is the only judge.

It solves nothing and checks nothing. So a file must give the type of every binder and definition, and the `return`
clause of every match. It asks the kernel for a type only to see whether an application is relevant, and to annotate
the binders of a match.
"""

from typing import NamedTuple

from bull_engine.kernel import declare
from bull_engine.kernel.budget import Budget
from bull_engine.kernel.checker import Checker, Scope, instantiate
from bull_engine.kernel.errors import Refusal
from bull_engine.kernel.operators import COE, INJ_L, INJ_R, INTER, PAIR, PROJ_L, PROJ_R, RELEVANT, SMATCH, UNION
from bull_engine.kernel.readback import Normalizer, Reader
from bull_engine.kernel.signature import Signature
from bull_engine.kernel.terms import OMITTED, TYPE, Const, Lam, Let, Pi, Primitive, Var, application
from bull_engine.kernel.values import Product, Rigid, whnf
from bull_engine.syntax import commands, surface

OPERATORS = {operator.name: operator for operator in (INTER, UNION, PAIR, PROJ_L, PROJ_R, INJ_L, INJ_R, COE)}
STEPS = 5_000


class Context(NamedTuple):
    """The kernel's scope, and the level of each name in it."""

    scope: Scope
    levels: dict

    @property
    def depth(self):
        return self.scope.depth

    def revealing(self, names, scope):
        """The context of a longer scope, whose last variables have these names."""
        levels = {name: level for level, name in enumerate(names, scope.depth - len(names))}
        return Context(scope, self.levels | levels)


class LiteralReader:
    """Declares what commands say, word for word. The constant `misapplied` is always applied as a relevant one."""

    def __init__(self, misapplied=None):
        self.signature = Signature()
        self.constants = {}  # even those whose declaration was refused
        self.misapplied = misapplied
        self.budget = None

    def run(self, command):
        """Raises whatever the kernel raises."""
        self.budget = Budget(STEPS)
        size = len(self.signature)
        match command:
            case commands.Fail():
                self.fail(command.command)
            case commands.Induct():
                self.inductives([command, *command.mutual], command.polymorphic)
            case commands.Define(recursive=True):
                self.fixpoints([command, *command.mutual], command.polymorphic)
            case commands.Define():
                self.definition(command)
            case commands.Query(keyword="Compute"):
                self.compute(command.terms[0])
            case _:
                raise NotImplementedError(command.keyword)
        self.constants |= {entry.name: entry for entry in self.signature.since(size)}

    def fail(self, command):
        try:
            self.run(command)
        except Refusal:
            return
        raise AssertionError("the command under Fail is accepted")

    def definition(self, command):
        type_ = self.closed(surface.Forall, command.parameters, command.result)
        body = self.closed(surface.Fun, command.parameters, command.body)
        name = command.name.text
        self.signature = declare.declare_definition(self.signature, name, type_, body, self.budget, command.polymorphic)

    def fixpoints(self, block, polymorphic):
        entries = []
        for each in block:
            type_ = self.closed(surface.Forall, each.parameters, each.result)
            entries.append(declare.open_fixpoint(each.name.text, type_, self.budget, polymorphic))
        self.constants |= {entry.name: entry for entry in entries}
        bodies = [self.closed(surface.Fun, each.parameters, each.body) for each in block]
        self.signature = declare.declare_fixpoints(self.signature, list(zip(entries, bodies, strict=True)), self.budget)

    def inductives(self, block, polymorphic):
        families = []
        for each in block:
            kind = self.closed(surface.Forall, each.parameters, each.kind)
            parameters = len(each.parameters)
            families.append(declare.open_inductive(each.name.text, kind, parameters, self.budget, polymorphic))
        self.constants |= {family.name: family for family in families}
        members = []
        for each, family in zip(block, families, strict=True):
            constructors = [
                (name.text, self.closed(surface.Forall, [*each.parameters, *fields], result))
                for name, fields, result in each.constructors
            ]
            members.append((family, constructors))
        self.signature = declare.declare_inductives(self.signature, members, self.budget)

    def compute(self, node):
        term = self.term(node, Context(Scope(), {}))
        type_, _ = Checker(self.budget).infer(term, Scope())
        _, value = declare.verify(self.signature, Reader(self.budget).quote(type_, 0), term, self.budget)
        Normalizer(self.budget).quote(value, 0)

    def closed(self, kind, binders, body):
        return self.term(surface.bind(kind, binders, body), Context(Scope(), {}))

    def term(self, node, context):
        match node:
            case surface.Name() if node.text in context.levels:
                return Var(context.depth - 1 - context.levels[node.text])
            case surface.Name():
                return self.constants[node.text].term
            case surface.TypeSort():
                return TYPE
            case surface.Construct():
                return Primitive(OPERATORS[node.keyword], tuple(self.term(part, context) for part in node.parts))
            case surface.Application():
                return self.application(node, context)
            case surface.Binding():
                return self.binding(node, context)
            case surface.LetIn():
                return self.let(node, context)
            case surface.SumMatch():
                return self.strong_sum(node, context)
            case surface.Cases():
                return self.match(node, context)
        raise NotImplementedError(f"a literal file has no {type(node).__name__}")

    def application(self, node, context):
        term = self.term(node.function, context)
        for argument_node in node.arguments:
            argument = self.term(argument_node, context)
            if self.is_relevant(term, context):
                term = Primitive(RELEVANT, (term, argument))
            else:
                term = application(term, (argument,))
        return term

    def is_relevant(self, function, context):
        if type(function) is Const and function.entry.name == self.misapplied:
            return True
        try:
            type_ = self.type_of(function, context)
        except Refusal:  # A scheme may still lack type arguments. Any real fault comes up again in the declaration.
            return False
        return type(type_) is Product and type_.term.relevant

    def binding(self, node, context):
        domain = self.term(node.binder.annotation, context)
        scope = context.scope.bind(self.value(domain, context))
        body = self.term(node.body, context.revealing(node.binder.reveals, scope))
        kind = Pi if type(node) is surface.Forall else Lam
        return kind(node.binder.name.text, domain, body, node.relevant)

    def let(self, node, context):
        annotation, value = self.term(node.binder.annotation, context), self.term(node.value, context)
        scope = context.scope.define(self.value(annotation, context), self.value(value, context))
        body = self.term(node.body, context.revealing(node.binder.reveals, scope))
        return Let(node.binder.name.text, annotation, value, body)

    def strong_sum(self, node, context):
        subject = self.term(node.subject, context)
        motive = self.abstraction(alias(node), self.type_of(subject, context), context, self.builder(node.motive))
        return Primitive(SMATCH, (subject, motive, *[self.binding(side, context) for side in node.sides]))

    def match(self, node, context):
        subject = self.term(node.subject, context)
        type_ = self.type_of(subject, context)
        family = self.constants[node.family.head.text] if node.family else type_.head
        parameters = type_.arguments[: family.parameters]
        indices = node.family.variables[family.parameters :] if node.family else []

        def motive(inner, instance):
            return self.abstraction(alias(node), instance, inner, self.builder(node.motive))

        parts = [subject, self.telescope(family, parameters, indices, context, motive)]
        rows = dict(map(branch, node.rows))
        for constructor in family.constructors:
            if constructor.name in rows:
                fields, body = rows[constructor.name]
                parts.append(self.telescope(constructor, parameters, fields, context, self.builder(body)))
            else:
                parts.append(OMITTED)
        return Primitive(family.matchers[0], tuple(parts))

    def telescope(self, entry, arguments, names, context, build):
        """A λ for each name, over the next arguments of `entry`, around `build(context, entry on its arguments)`."""
        if not names:
            return build(context, Rigid(entry, arguments))

        def rest(inner):
            return self.telescope(entry, (*arguments, inner.scope.env[0]), names[1:], inner, build)

        domain = instantiate(entry.type_value, arguments, self.budget).domain(self.budget)
        return self.abstraction(getattr(names[0], "text", "_"), domain, context, rest)

    def abstraction(self, name, domain, context, build):
        annotation = Reader(self.budget).quote(domain, context.depth)
        return Lam(name, annotation, build(context.revealing([name], context.scope.bind(domain))))

    def builder(self, node):
        return lambda context, instance=None: self.term(node, context)

    def value(self, term, context):
        return term.evaluate(context.scope.env, self.budget)

    def type_of(self, term, context):
        type_, _ = Checker(self.budget).infer(term, context.scope)
        return whnf(type_, self.budget)


def alias(node):
    """The name of the subject in a `return` clause."""
    return getattr(node.alias or node.subject, "text", "_")


def branch(row):
    """The constructor of a row, with its fields and its body."""
    (pattern,) = row.patterns
    if type(pattern) is surface.Application:
        return pattern.function.text, (pattern.arguments, row.body)
    return pattern.text, ([], row.body)

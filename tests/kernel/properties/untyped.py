"""Random untyped programs, as terms of the type `nat`.

Two relevant hypotheses turn a number into a function and back. So the essence of a term may apply a numeral, match on
a function or on a constructor of another family, or diverge.
"""

from kernel.properties.generator import Generator
from kernel.properties.oracle.terms import Variable, apply, arrow, bind
from kernel.properties.signature import constants

NAT, ZERO, NOUGHT, SUCCESSOR, ADD, SAME, BOOL, TRUE = constants("nat O nought S add same bool true")
UNARY = arrow(NAT, NAT)


class Untyped(Generator):
    """Only numbers are made in this way. Any other type gets its terms as usual."""

    def __init__(self, random):
        super().__init__(random)
        self.as_function = Variable(arrow(NAT, UNARY, "sforall"))
        self.as_number = Variable(arrow(UNARY, NAT, "sforall"))
        self.from_bool = Variable(arrow(BOOL, NAT, "sforall"))
        self.unknown = Variable(NAT)
        self.hypotheses += [self.as_function, self.as_number, self.from_bool, self.unknown]

    def term(self, type_, scope, fuel):
        if type_ is not NAT:
            return super().term(type_, scope, fuel)
        if fuel <= 0:
            return self.leaf(scope)
        makers = [self.abstraction, self.abstraction, self.untyped_call, self.constant_call, self.untyped_match]
        return self.pick(makers)(scope, fuel - 1)

    def leaf(self, scope):
        variables = [variable for variable in scope if variable.type is NAT]
        if variables and self.chance(0.7):
            return self.pick(variables)
        cast = [("relevant", self.as_number, SUCCESSOR), ("relevant", self.from_bool, TRUE)]
        return self.pick([ZERO, NOUGHT, self.unknown, *cast])

    def abstraction(self, scope, fuel):
        variable = Variable(NAT)
        return self.function(variable, self.term(NAT, (*scope, variable), fuel))

    def function(self, variable, body):
        return ("relevant", self.as_number, bind("fun", [variable], body))

    def called(self, function, argument):
        return ("app", ("relevant", self.as_function, function), argument)

    def untyped_call(self, scope, fuel):
        return self.called(self.term(NAT, scope, fuel), self.term(NAT, scope, fuel - 1))

    def constant_call(self, scope, fuel):
        head = self.pick([SUCCESSOR, apply(SAME, NAT), apply(ADD, self.subject(scope))])
        return apply(head, self.term(NAT, scope, fuel))

    def subject(self, scope):
        """A constructor with too few or too many arguments, or as it should be, and maybe an η-expansion of that."""
        variable = Variable(NAT)
        inner = (*scope, variable) if self.chance(0.4) else scope
        subject = self.pick([self.leaf(inner), apply(SUCCESSOR, self.leaf(inner))])
        if inner is not scope or self.chance(0.3):
            subject = self.called(subject, variable if self.chance(0.7) and inner is not scope else self.leaf(inner))
        return subject if inner is scope else self.function(variable, subject)

    def untyped_match(self, scope, fuel):
        field = Variable(NAT)
        subject = self.subject(scope) if self.chance(0.7) else self.term(NAT, scope, fuel)
        successor = bind("binder", [field], self.term(NAT, (*scope, field), fuel))
        return ("match", NAT, subject, ("binder", NAT, NAT), self.term(NAT, scope, fuel - 1), successor)


def untyped_judgment(random, fuel=3):
    """Like `generator.judgment`."""
    generator = Untyped(random)
    return generator, generator.term(NAT, (), random.randint(2, fuel + 1)), NAT

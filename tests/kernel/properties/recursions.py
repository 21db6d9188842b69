"""Random blocks of recursive functions on two numbers.

Two `Writer`s with one seed write the same functions, unless one is told to deviate at one of its choices.
"""

from random import Random

from kernel.properties import asking
from kernel.properties.oracle.terms import Variable, apply, arrow, bind
from kernel.properties.signature import constants

NAT, ZERO, SUCCESSOR, ADD, SECOND = constants("nat O S add second")
BINARY = arrow(NAT, arrow(NAT, NAT))
DECORATIONS = [
    lambda term: ("coe", NAT, term),
    lambda term: ("proj_r", ("pair", term, term)),
    lambda term: ("relevant", ("sfun", NAT, 0), term),
    lambda term: ("let", NAT, term, 0),
]


class Writer:
    """`deviation` is the number of the leaf or the callee that is changed. Decorations have a seed of their own."""

    def __init__(self, seed, decorations, deviation=None, unguarded=0):
        self.random = Random(seed)
        self.decorations = Random(decorations)
        self.deviation = deviation
        self.unguarded = unguarded  # the probability of taking a term for smaller when it may not be
        self.choices = 0
        self.earlier = []

    def choose(self, options):
        position = self.random.randrange(len(options))
        if self.choices == self.deviation:
            position = (position + 1) % len(options)
        self.choices += 1
        return options[position]

    def declare(self, signature):
        """Declare a block, which may call the earlier ones. Gives the signature and the entries, or None."""
        positions = [self.random.randrange(2) for _ in range(self.random.choice([1, 2, 2, 3]))]

        def bodies(entries):
            block = list(zip(entries, positions, strict=True))
            following = block[1:] + block[:1]  # Each function calls the next most often, so that calls go round.
            return [self.body([*block, *[following[at]] * 3], position) for at, position in enumerate(positions)]

        declared = asking.with_fixpoints(signature, [BINARY] * len(positions), bodies)
        if declared is not None:
            self.earlier += declared[1]
        return declared

    def body(self, block, position):
        parameters, fuel = [Variable(NAT), Variable(NAT)], self.random.randint(1, 2)
        return bind("fun", parameters, self.match(parameters[position], True, block, parameters, [], fuel))

    def match(self, subject, shrinks, block, scope, smaller, fuel):
        field = Variable(NAT)
        zero = self.number(block, scope, smaller, fuel - 1)
        successor = self.number(block, [*scope, field], [*smaller, field] if shrinks else smaller, fuel)
        return ("match", NAT, subject, ("binder", NAT, NAT), zero, bind("binder", [field], successor))

    def number(self, block, scope, smaller, fuel):
        """A number, in which a function of the block may be called on one of the `smaller` variables."""
        term = self._plain_number(block, scope, smaller, fuel)
        return self.decorations.choice(DECORATIONS)(term) if self.decorations.random() < 0.1 else term

    def _plain_number(self, block, scope, smaller, fuel):
        def part():
            return self.number(block, scope, smaller, fuel - 1)

        if fuel <= 0:
            return self.choose([ZERO, apply(SUCCESSOR, ZERO), *scope])
        form = self.random.choice(["successor", "match", "match", "discard", "earlier", *["call"] * 6])
        if form == "call" and smaller:
            function, position = self.choose(block)
            arguments = [part()]
            arguments.insert(position, part() if self.random.random() < self.unguarded else self.choose(smaller))
            call = apply(function, *arguments)
            # A deviation in an argument seldom shows in the result, and one in a summand does.
            return apply(ADD, call, self.number(block, scope, smaller, 0)) if self.random.random() < 0.7 else call
        if form == "earlier" and self.earlier:
            return apply(self.choose(self.earlier), part(), part())
        if form == "discard":
            return apply(SECOND, NAT, NAT, part(), part())
        if form == "match":
            subject = self.random.choice(scope)
            return self.match(
                subject, subject in smaller or self.random.random() < self.unguarded, block, scope, smaller, fuel - 1
            )
        return apply(SUCCESSOR, part())

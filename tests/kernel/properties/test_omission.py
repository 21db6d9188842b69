"""A branch may be left out only where the essences of the indices clash."""

from kernel.properties import asking, rounds
from kernel.properties.generator import Generator
from kernel.properties.oracle.reduction import clash, essence, normal
from kernel.properties.oracle.terms import Variable, apply, arrow
from kernel.properties.signature import constants

EQ, VOID, NAT, BOOL, LIST, STRONG = constants("eq void nat bool list strong")
TYPES = [NAT, NAT, BOOL, STRONG, apply(LIST, BOOL), ("|", BOOL, BOOL), ("&", BOOL, BOOL), arrow(NAT, NAT)]


def test_an_equation_is_refuted_only_if_its_essences_clash():
    def trial(random, tally):
        generator = Generator(random)
        type_ = random.choice(TYPES)
        type_ = apply(LIST, type_) if generator.chance(0.2) else type_
        makers = [generator.introduction, generator.introduction, generator.term]
        left, right = (random.choice(makers)(type_, (), random.randint(0, 2)) for _ in range(2))
        equation = Variable(apply(EQ, type_, left, right))
        motive = ("binder", type_, ("binder", apply(EQ, type_, left, 0), VOID))
        context = generator.context

        code = asking.refusal([*context, equation], ("match", EQ, equation, motive, "omitted"), VOID)
        essences_clash = clash(essence(left), essence(right))
        assert code is not None or essences_clash, asking.shown(context, left, right)
        assert code == (None if clash(normal(left), normal(right)) else "match"), asking.shown(context, left, right)
        tally[code or "accepted"] += 1

    rounds.run(trial, 300).require(20, "accepted", "match")

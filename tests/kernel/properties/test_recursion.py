"""Recursive functions that the kernel deems equal agree on numerals, and those that it accepts do descend."""

from functools import cache
from itertools import product

from kernel.properties import asking, rounds
from kernel.properties.oracle.reading import declared_body
from kernel.properties.oracle.reduction import essence
from kernel.properties.oracle.terms import Variable, apply, nodes, replace, spine
from kernel.properties.recursions import BINARY, NAT, SECOND, SUCCESSOR, ZERO, Writer
from kernel.properties.signature import SIGNATURE

CONTEXT = [Variable(NAT) for _ in range(3)]


def numeral(number):
    return ZERO if number == 0 else apply(SUCCESSOR, numeral(number - 1))


@cache
def values(function):
    return [essence(apply(function, numeral(n), numeral(m))) for n, m in product(range(3), repeat=2)]


def definitions(functions):
    return "\n".join(f"{entry.name} := {asking.shown([], declared_body(entry))}" for entry in functions)


def after(first, second, arguments):
    """The value of `second`, written so that a comparison meets `first` before it, and may remember too much."""
    rebuilt = (
        "match",
        NAT,
        apply(second, *arguments),
        ("binder", NAT, NAT),
        ZERO,
        ("binder", NAT, apply(SUCCESSOR, 0)),
    )
    return apply(SECOND, NAT, NAT, apply(first, *arguments), rebuilt)


def test_recursive_functions_that_pair_agree_on_numerals():
    def trial(random, tally):
        seed, blocks, signature = random.random(), random.choice([1, 1, 2]), SIGNATURE
        original = Writer(seed, random.random())
        for _ in range(blocks):
            signature, ours = original.declare(signature)
        copy = Writer(seed, random.random(), random.randrange(original.choices))
        for _ in range(blocks):
            signature, theirs = copy.declare(signature)

        for first, second in product(range(len(ours)), repeat=2):
            arguments = random.sample(CONTEXT, 2)
            sides = [after(block[first], block[second], arguments) for block in (ours, theirs)]
            code = asking.refusal(CONTEXT, ("pair", *sides), ("&", NAT, NAT), signature)
            if code is None:
                assert values(ours[second]) == values(theirs[second]), definitions(original.earlier + copy.earlier)
                tally["mutual"] += len(ours) > 1
                tally["nested"] += blocks > 1
            tally[code or "accepted"] += 1

    rounds.run(trial, 200).require(50, "accepted", "essence", "mutual", "nested")


def recursive_calls(entry, arguments):
    """The decreasing argument of each call that one unfolding leaves, while the functions of the block are opaque."""
    body, opaque = declared_body(entry), {Variable(BINARY): member for member in entry.block}
    for variable, member in opaque.items():
        body = replace(body, member, variable)
    calls = [spine(node) for node in nodes(essence(apply(body, *arguments)))]
    return [given[opaque[head].decreasing] for head, given in calls if head in opaque and len(given) == 2]


def test_accepted_recursion_is_on_a_smaller_numeral():
    def trial(random, tally):
        declared = Writer(random.random(), random.random(), unguarded=0.3).declare(SIGNATURE)
        if declared is None:
            tally["refused"] += 1
            return
        for entry, numbers in product(declared[1], [(1, 2), (2, 1), (2, 2)]):
            smaller = [essence(numeral(number)) for number in range(numbers[entry.decreasing])]
            for argument in recursive_calls(entry, map(numeral, numbers)):
                assert argument in smaller, definitions(declared[1])
                tally["calls"] += 1

    rounds.run(trial, 250).require(20, "refused", "calls")

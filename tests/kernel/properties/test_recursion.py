"""Recursive functions that the kernel deems equal agree on numerals, and those that it accepts do descend."""

from itertools import product

from kernel.properties import asking, rounds
from kernel.properties.oracle.reading import declared_body
from kernel.properties.oracle.reduction import essence
from kernel.properties.oracle.terms import Variable, apply, nodes, replace, spine
from kernel.properties.recursions import BINARY, SUCCESSOR, ZERO, Writer
from kernel.properties.signature import SIGNATURE

NUMERALS = [ZERO, apply(SUCCESSOR, ZERO), apply(SUCCESSOR, apply(SUCCESSOR, ZERO))]


def values(function):
    return [essence(apply(function, *arguments)) for arguments in product(NUMERALS, repeat=2)]


def definitions(functions):
    return "\n".join(f"{entry.name} := {asking.shown([], declared_body(entry))}" for entry in functions)


def test_recursive_functions_that_pair_agree_on_numerals():
    def trial(random, tally):
        seed, blocks, signature = random.random(), random.randint(1, 2), SIGNATURE
        original = Writer(seed, random.random())
        for _ in range(blocks):
            signature, _ = original.declare(signature)
        copy = Writer(seed, random.random(), random.randrange(original.choices))
        for _ in range(blocks):
            signature, block = copy.declare(signature)
        left, right = original.caller(), copy.caller()

        code = asking.refusal([], ("pair", left, right), ("&", BINARY, BINARY), signature)
        if code is None:
            assert values(left) == values(right), definitions(original.earlier + copy.earlier)
            tally["mutual"] += len(block) > 1
            tally["nested"] += blocks > 1
        tally[code or "accepted"] += 1

    rounds.run(trial, 150).require(15, "accepted", "essence", "mutual", "nested")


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
        for entry, arguments in product(declared[1], product(NUMERALS, repeat=2)):
            smaller = [essence(numeral) for numeral in NUMERALS[: NUMERALS.index(arguments[entry.decreasing])]]
            for argument in recursive_calls(entry, arguments):
                assert argument in smaller, definitions(declared[1])
                tally["calls"] += 1

    rounds.run(trial, 100).require(20, "refused", "calls")

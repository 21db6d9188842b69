"""The target of `coe _ f x`: against the normal forms that define it, and on types whose normal forms are huge."""

import random
from itertools import product

import pytest

from bull_engine import Session


def joined(sign, parts):
    return "(" + f" {sign} ".join(parts) + ")"


def inferred(function, *arguments):
    """The type of the application, or the code of its error."""
    text = " ".join([function, *arguments])
    atoms = sorted({word for word in text.replace("(", " ").replace(")", " ").split() if word.isidentifier()})
    names = [f"x{at}" for at in range(len(arguments))]
    axioms = [f"({name} : {type_})" for name, type_ in zip(["f", *names], [function, *arguments], strict=True)]
    declared, result = Session(budget=50_000).run(
        f"Axiom ({' '.join(atoms)} : Type) {' '.join(axioms)}. Check coe _ f {' '.join(names)}."
    )
    assert declared.ok
    return result.type if result.ok else result.error.code


def formula(chance, leaves):
    """A random type over these leaves, and its disjunctive normal form. A leaf is a text and its meaning."""
    if len(leaves) == 1:
        return leaves[0][0], [[leaves[0][1]]]
    cut = chance.randrange(1, len(leaves))
    (left, ours), (right, theirs) = formula(chance, leaves[:cut]), formula(chance, leaves[cut:])
    if chance.random() < 0.5:
        return joined("|", [left, right]), ours + theirs
    return joined("&", [left, right]), [one + other for one, other in product(ours, theirs)]


def over_atoms(chance, most):
    return formula(chance, [(atom, atom) for atom in chance.choices("abcd", k=chance.randint(1, most))])


def by_normal_forms(function, argument):
    meets = []
    for arrows, case in product(function, argument):
        results = [result for domain, result in arrows if any(set(each) <= set(case) for each in domain)]
        if not results:
            return "subtype"
        if not any(set(other) <= set(results) for other in meets):
            meets = [other for other in meets if not set(results) <= set(other)] + [dict.fromkeys(results)]
    return " | ".join(" & ".join(meet) for meet in meets)


def test_the_result_is_written_as_the_normal_forms_give_it():
    chance, answers = random.Random(0), set()
    for _ in range(200):
        arrows = []
        for result in chance.choices("rstuv", k=chance.randint(1, 9)):
            text, domain = over_atoms(chance, 3)
            arrows.append((f"({text} -> {result})", (domain, result)))
        (function, function_cases), (argument, argument_cases) = formula(chance, arrows), over_atoms(chance, 8)
        answer = inferred(function, argument)
        assert answer == by_normal_forms(function_cases, argument_cases), (function, argument)
        answers.add(answer)
    assert len(answers) > 25


MANY = range(20)
UNIONS = [joined("|", [f"t{at}_{side}" for side in range(4)]) for at in MANY]
ALL = joined("&", UNIONS)
RESULTS = " | ".join(f"r{at}" for at in MANY)
EITHER = joined("&", [f"(a{at} | b{at})" for at in MANY])


@pytest.mark.parametrize(
    ("function", "arguments", "result"),
    [
        (joined("|", [f"({UNIONS[at]} -> r{at})" for at in MANY]), [ALL], RESULTS),
        (joined("|", [f"({UNIONS[at]} -> {UNIONS[-at]} -> r{at})" for at in MANY]), [ALL, ALL], RESULTS),
        (joined("|", [f"({UNIONS[at]} -> r{at})" for at in MANY]) + " & (c -> s)", [ALL], RESULTS),
        (joined("|", [f"((a{at} -> r{at}) & (b{at} -> r{at}))" for at in MANY]), [EITHER], RESULTS),
        (joined("&", [f"({UNIONS[at]} -> r{at})" for at in MANY]), [ALL], RESULTS.replace("|", "&")),
        (joined("&", [f"(({UNIONS[at]} -> r) | ({UNIONS[-at]} -> s))" for at in MANY]), [ALL], "r | s"),
        (joined("&", [f"((a -> r{at}) | (b -> s{at}))" for at in MANY]) + " & (a -> r)", ["a"], "r"),
        (joined("&", [f"(a{at} -> r{at})" for at in MANY]) + " & (c -> r)", [EITHER + " & c"], "r"),
        (f"({ALL} & a -> r) & ({ALL} & b -> s)", [ALL + " & (a | b)"], "r | s"),
        (joined("|", [*[f"({UNIONS[at]} -> r{at})" for at in MANY], "(t0_0 -> r)"]), [ALL], "subtype"),
    ],
    ids=[
        "a union of functions",
        "curried functions",
        "a union within an intersection",
        "overloaded functions",
        "an intersection of functions",
        "an intersection of unions",
        "sides that do not apply",
        "arrows that apply only sometimes",
        "large domains",
        "a refusal",
    ],
)
def test_a_union_is_split_only_where_that_matters(function, arguments, result):
    assert inferred(function, *arguments) == result

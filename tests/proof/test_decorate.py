"""`decorate` finds a Δ-term again from nothing but its type and its normal essence."""

from functools import reduce
from random import Random

from hypothesis import assume, given
from hypothesis import strategies as st

import generators
from bull_engine.kernel.operators import COE
from bull_engine.kernel.terms import App, Const, Lam, Primitive, Var
from bull_engine.kernel.traversal import same_term, subterms
from bull_engine.syntax.printer import show
from generators import seeded
from proof.proving import ATOMS, run, step


def decorated(type_, essence, setting):
    """The proof, which the kernel has accepted, and its normal essence."""
    outcome = run(f"Lemma recovered : {type_}. decorate ({essence}). Qed.", setting)
    return outcome.judgment.term, step(outcome.after, "Compute recovered.").judgment.essence


@seeded(60)
@given(generators.term_texts())
def test_recovers_generated_terms(text):
    """Left out is what the manual leaves out: an essence with a `match`, a relevant axiom and a dependent sum."""
    assume("cast" not in text and "drop" not in text)
    original = generators.run(f"Compute {text}.").judgment
    assume(all(type(part) in (Var, Const, App, Lam) for part in subterms(original.essence)))
    _, essence = decorated(show(original.type), show(original.essence), generators.SIGNATURE)
    assert same_term(by_name(essence), by_name(original.essence))


def by_name(term):
    """The two essences come from different signatures, in which the constants have the same names."""
    if type(term) is Const:
        return generators.state().signature.get(term.entry.name).term
    return term.rebuild([by_name(child) for child, _ in term.children()])


class Typer:
    """Every normal form has an intersection type: give each use of a variable the type it needs, and take the meet."""

    def __init__(self, seed):
        self.random = Random(seed)

    def term(self, scope, fuel):
        """Binders, a head and its arguments."""
        binders = [f"x{len(scope) + at}" for at in range(self.random.randint(not scope, 2))]
        scope = scope + binders
        count = self.random.randint(0, 2) if fuel else 0
        return binders, self.random.choice(scope), [self.term(scope, fuel - 1) for _ in range(count)]

    def text(self, term):
        binders, head, arguments = term
        body = " ".join([head, *[f"({self.text(each)})" for each in arguments]])
        return f"fun {' '.join(binders)} => {body}" if binders else body

    def any_type(self, fuel=1):
        if not fuel or self.random.random() < 0.6:
            return self.random.choice("abcd")
        return f"({self.any_type(fuel - 1)} {self.random.choice(['->', '&', '|'])} {self.any_type(fuel - 1)})"

    def join(self, sign, types):
        types = self.random.sample(types, len(types))
        return reduce(lambda one, other: f"({one} {sign} {other})", types)

    def typing(self, term, uses):
        """The types of the binders and of the body. `uses` collects what the free variables need."""
        binders, head, arguments = term
        result = needed = self.any_type()
        for argument in reversed(arguments):
            sides = [self.type(argument, uses) for _ in range(1 + (self.random.random() < 0.2))]
            needed = f"({self.join('&', sides)} -> {needed})"
        uses.setdefault(head, []).append(needed)
        return [self.join("&", uses.pop(name, None) or [self.any_type()]) for name in binders], result

    def type(self, term, uses):
        domains, result = self.typing(term, uses)
        if self.random.random() < 0.2:
            result = self.join("|", [result, self.any_type()])
        return f"({' -> '.join([*domains, result])})"

    def statement(self, term):
        """One type; or the meet of two; or two merged, so that one variable has to be taken apart."""
        choice = self.random.random()
        if choice < 0.5:
            return self.join("&", [self.type(term, {}) for _ in range(1 + (choice < 0.3))])
        (ours, one), (theirs, other) = self.typing(term, {}), self.typing(term, {})
        cased = self.random.randrange(len(ours))
        domains = [self.join("|" if at == cased else "&", [ours[at], theirs[at]]) for at in range(len(ours))]
        return " -> ".join([*domains, self.join("|", [one, other])])


@seeded(100)
@given(st.integers(0, 2**32))
def test_recovers_intersection_and_union_typings_without_a_coercion(seed):
    typer = Typer(seed)
    term = typer.term([], 3)
    proof, essence = decorated(typer.statement(term), typer.text(term), ATOMS)
    assert not any(type(part) is Primitive and part.operator is COE for part in subterms(proof))
    assert same_term(essence, normal_form(term))


def normal_form(term, scope=()):
    """The η-normal core term, computed apart from the engine."""
    binders, head, arguments = term
    while binders and arguments and is_variable(arguments[-1], binders[-1]):
        if binders[-1] in names_in(([], head, arguments[:-1])):
            break
        binders, arguments = binders[:-1], arguments[:-1]
    scope = (*scope, *binders)
    body = Var(scope[::-1].index(head))
    body = App(body, tuple(normal_form(each, scope) for each in arguments)) if arguments else body
    return reduce(lambda inner, name: Lam(name, None, inner), reversed(binders), body)


def is_variable(term, name):
    binders, head, arguments = term
    return head == name and len(binders) == len(arguments) and all(map(is_variable, arguments, binders))


def names_in(term):
    return {term[1]}.union(*map(names_in, term[2])) - set(term[0])

"""`Print Assumptions`: the axioms on which an entry rests, and what a polymorphic one claims."""

from __future__ import annotations

from ..checking.execution import Execution
from ..checking.messages import name_of
from ..kernel.budget import Budget
from ..kernel.signature import Global, Inductive, Signature
from ..problems import Shown


def assumptions(entry: Global, signature: Signature, budget: Budget) -> list[Global]:
    """The axioms that `entry` reaches through types and bodies, oldest first. An axiom rests on itself."""
    reached, pending = {entry}, [entry]
    while pending:
        budget.tick()
        each = pending.pop()
        # What a family means depends on all its constructors, even on those that nothing names.
        new = {*each.uses, *(each.constructors if isinstance(each, Inductive) else ())} - reached
        reached |= new
        pending += new
    return [each for each in signature if type(each) is Global and each in reached]


def keyword_of(entry: Global) -> str:
    """The word that says what an entry is, and tells an admitted lemma from an axiom."""
    return "Admitted" if entry.admitted else entry.keyword


def tally(axioms: list[Global]) -> str:
    """How many assumptions there are, as in `2 axioms and 1 admitted lemma`."""
    admitted = sum(each.admitted for each in axioms)
    counts = {"axiom": len(axioms) - admitted, "admitted lemma": admitted}
    return " and ".join(f"{n:,} {noun}{'s' * (n != 1)}" for noun, n in counts.items() if n) or "no axioms"


def caveat(entry: Global, signature: Signature) -> str:
    """What to tell of an axiom whose instances all share one essence, or '' for any other entry.

    An axiom that declares a type or a family has no such essence.
    """
    if type(entry) is not Global or entry.type_parameters == entry.essence.type_parameters:
        return ""
    return (
        f"{name_of(entry, signature)} claims one program for all types, which can prove False: "
        "its instances share an essence. An axiom for each type that you need assumes less"
    )


def warn_of_new_axiom(run: Execution) -> None:
    """Give the caveat of the entry that was declared last as a warning, if it has one."""
    (axiom,) = run.signature.since(len(run.signature) - 1)
    if warning := caveat(axiom, run.signature):
        run.warnings[warning] = None


def print_assumptions(entry: Global, run: Execution) -> None:
    axioms = assumptions(entry, run.signature, run.budget)
    run.say(f"{name_of(entry, run.signature)} rests on {tally(axioms)}{':' if axioms else ''}")
    for axiom in axioms:
        run.say(f"  {keyword_of(axiom)} {name_of(axiom, run.signature)} : ", Shown(axiom.type))
    for axiom in axioms:
        if warning := caveat(axiom, run.signature):
            run.say(warning)

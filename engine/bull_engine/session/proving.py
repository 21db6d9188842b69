"""Proof mode: `Lemma`, its tactics, and `Qed`, `Admitted` or `Abort`.

A `State` is a snapshot, but a proof works on a mutable Φ. So a `Proof` records the sentences so far, and has at most
one `Prover` that stands at that very point. The next tactic takes it over; whoever comes later replays the sentences.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import NamedTuple

from ..kernel import declare
from ..kernel.budget import Budget
from ..kernel.environment import EMPTY
from ..kernel.signature import Global
from ..kernel.terms import Const, Term
from ..kernel.traversal import subterms
from ..problems import Problem
from ..proof.asking import ask
from ..proof.display import Snapshot
from ..proof.goals import Goal
from ..proof.introduction import introduce
from ..proof.prover import Prover
from ..proof.tactics import advance
from ..refine.context import Context
from ..syntax import commands, surface
from ..syntax.printer import Style
from ..syntax.sentences import Sentence
from . import messages, queries
from .state import Failure, Judgment, Line, Outcome, State
from .work import STEPS_PER_CHARACTER, Work

_DECLARING = {
    commands.Axioms: "an axiom",
    commands.Define: "a definition",
    commands.Induct: "an inductive type",
    commands.Lemma: "another lemma",
    commands.Load: "a Load",
}
_FIRST_WORDS = (*commands.DECLARING, "Load")
_GOALS_LISTED = 20


class Step(NamedTuple):
    """A list of the accepted tactics, the latest first."""

    tactic: commands.Tactic
    sentence: Sentence
    before: Snapshot
    earlier: Step | None


class Proof(NamedTuple):
    lemma: commands.Lemma
    sentence: Sentence
    statement: Term
    steps: Step | None
    snapshot: Snapshot
    idle: list[Prover]  # taken by `pop`, which no two threads can both do
    refused: bool = False  # whether a `Qed` has failed here

    @property
    def name(self) -> str:
        return self.lemma.name.text


def prove(command: commands.Command, work: Work) -> None:
    proof = work.state.proof
    if isinstance(command, commands.Lemma):
        work.require_new(command.name)
        prover, statement = _begin(command, work)
        _keep(Proof(command, work.sentence, statement, None, Snapshot.of(prover), []), prover, work)
    elif proof is None:
        what = "a tactic" if isinstance(command, commands.Tactic) else getattr(command, "keyword", "")
        raise Problem("tactic", f"no proof is open, so {what} has nothing to work on; Lemma starts one", None)
    elif isinstance(command, commands.Tactic):
        with _prover_at(proof, work) as prover:
            advance(prover, command)
        step = Step(command, work.sentence, proof.snapshot, proof.steps)
        _keep(proof._replace(steps=step, snapshot=Snapshot.of(prover), idle=[], refused=False), prover, work)
    elif command == commands.Plain("Qed"):
        _qed(proof, work)
    elif command == commands.Plain("Admitted"):
        work.signature = declare.declare_axiom(work.signature, proof.name, proof.statement, work.budget, admitted=True)
        work.warnings.append(f"{proof.name} is admitted: it is an axiom, and has no proof")
        work.state = work.state._replace(proof=None)
    elif command == commands.Plain("Abort"):
        work.state = work.state._replace(proof=None)
    elif command == commands.Plain("Show"):
        work.output += goal_report(proof.snapshot, work.budget)


def query(command: commands.Query, work: Work) -> None:
    """`Check` or `Compute` inside a proof, where a term may name the hypotheses of the first goal."""
    proof, is_compute = work.state.proof, command.keyword == "Compute"
    assert proof is not None
    words = {unicodedata.normalize("NFC", token) for token in work.sentence.tokens}
    if not proof.snapshot.goals or words.isdisjoint(proof.snapshot.goals[0].hypotheses()):
        (queries.compute if is_compute else queries.check)(command, work)
        return
    with _prover_at(proof, work) as prover:
        term, type_ = ask(prover, prover.goals[0], command.terms[0], is_compute)
    _put_back(proof, prover, work)
    work.output += [term], ["  : ", type_]


def _begin(lemma: commands.Lemma, work: Work) -> tuple[Prover, Term]:
    """The statement is complete before the first tactic runs. Its parameters are hypotheses from the start."""
    elaborator = work.elaborator()
    stated = surface.bind(surface.Forall, lemma.parameters, lemma.statement)
    (statement,) = elaborator.finish(elaborator.refiner.force_type(stated, Context())[0])
    prover = Prover(elaborator, lemma.name.text, work.tracer)
    prover.place = lemma.statement
    root = prover.open(Context(), statement.evaluate(EMPTY, work.budget))
    prover.roots = [root.term]
    prover.goals = [introduce(prover, Goal(root), [binder.name for binder in lemma.parameters])]
    return prover, statement


def _keep(proof: Proof, prover: Prover, work: Work) -> None:
    _put_back(proof, prover, work)
    work.state = work.state._replace(proof=proof)


def _put_back(proof: Proof, prover: Prover, work: Work) -> None:
    """A Φ that reports to a listener is that listener's to keep."""
    if work.tracer is None:
        prover.forget_places()
        proof.idle.append(prover)


@contextmanager
def _prover_at(proof: Proof, work: Work) -> Iterator[Prover]:
    """A block that is refused has left the prover as it was, so it is put back."""
    try:
        prover = proof.idle.pop() if work.tracer is None else None
    except IndexError:
        prover = None
    if prover is None or prover.refiner.signature is not work.signature:
        prover = _replay(proof, work)
    _renew(prover.budget, work.sentence, work)
    work.budget = prover.budget
    try:
        yield prover
    except Problem:
        _put_back(proof, prover, work)
        raise


def _renew(budget: Budget, sentence: Sentence, work: Work) -> None:
    """Every part of Φ holds on to one budget, which gets the allowance of each sentence in turn."""
    fresh = Budget(work.options.budget, work.options.should_stop, STEPS_PER_CHARACTER * len(sentence.code))
    for field in Budget.__slots__:
        setattr(budget, field, getattr(fresh, field))


def _replay(proof: Proof, work: Work) -> Prover:
    steps, step, tracer = [], proof.steps, work.tracer
    while step is not None:
        steps.append(step)
        step = step.earlier
    try:
        _renew(work.budget, proof.sentence, work)
        with nullcontext() if tracer is None else tracer.earlier(proof.sentence):
            prover, _ = _begin(proof.lemma, work)
        prover.forget_places()
        for step in reversed(steps):
            _renew(work.budget, step.sentence, work)
            with nullcontext() if tracer is None else tracer.earlier(step.sentence):
                advance(prover, step.tactic)
            prover.forget_places()
    except Problem as problem:
        problem.place = None
        raise
    return prover


def _qed(proof: Proof, work: Work) -> None:
    """A refused `Qed` leaves the proof open, but marks it for `resumed`."""
    try:
        _declare(proof, work)
    except Problem as problem:
        problem.place = None
        problem.holes = [hole._replace(place=None) for hole in problem.holes]
        failure = Failure((proof.name,), work.file, proof.sentence.line, work.state.failed)
        work.problem = problem.with_traceback(None)
        work.state = work.before._replace(proof=proof._replace(refused=True), failed=failure)


def _declare(proof: Proof, work: Work) -> None:
    if goals := proof.snapshot.goals:
        left = "one goal is" if len(goals) == 1 else f"{len(goals)} goals are"
        problem = Problem("unresolved", f"the proof of {proof.name} is not finished: {left} left", None)
        problem.holes = [proof.snapshot.describe(goals[0], work.budget)]
        raise problem
    with _prover_at(proof, work) as prover, prover.attempt():
        (term,) = prover.elaborator.finish(*prover.roots)
    signature = declare.adopt(work.signature, _recursors(term, prover))
    work.signature = prover.elaborator.certify(
        proof.name, None, lambda: declare.declare_definition(signature, proof.name, proof.statement, term, work.budget)
    )
    work.judgment = Judgment(term, proof.statement)
    work.state = work.state._replace(proof=None)


def _recursors(term: Term, prover: Prover) -> list[Global]:
    """Those that the proof has made and still uses."""
    made = prover.signature.since(len(prover.refiner.signature))
    used = {part.entry for part in subterms(term) if type(part) is Const} if made else set()
    for entry in reversed(made):
        used.update(entry.uses if entry in used else ())
    return [entry for entry in made if entry in used]


def require_allowed(command: commands.Command, work: Work) -> None:
    """Inside a proof the signature stays as it is."""
    proof = work.state.proof
    if proof is not None and (what := _DECLARING.get(type(command))):
        message = f"the proof of {proof.name} is still open; end it with Qed, Admitted or Abort before {what}"
        raise Problem("tactic", message, surface.Node(0, 1))


def resumed(state: State, sentence: Sentence) -> State:
    """A declaration after a refused `Qed` gives the proof up, so that one bad proof does not spoil a whole file."""
    proof = state.proof
    return state._replace(proof=None) if proof and proof.refused and sentence.tokens[0] in _FIRST_WORDS else state


def unfinished(state: State, file: str) -> Outcome:
    """The refusal of a text that ends inside a proof, which is given up."""
    proof = state.proof
    assert proof is not None
    message = f"the text ends inside the proof of {proof.name}; end it with Qed, Admitted or Abort"
    after = state._replace(proof=None, failed=Failure((proof.name,), file, proof.sentence.line, state.failed))
    return Outcome(file, proof.sentence, state, after, Problem("unresolved", message, proof.lemma.name))


def goal_report(snapshot: Snapshot, budget: Budget) -> list[Line]:
    """The first goal with its hypotheses, and the others in short."""
    if not snapshot.goals:
        return [["no goals are left"]]
    count = len(snapshot.goals)
    lines: list[Line] = [["1 goal" if count == 1 else f"{count} goals"]]
    for goal in snapshot.goals[:_GOALS_LISTED]:
        hole, is_first = snapshot.describe(goal, budget), len(lines) == 1
        for name, type_, value in hole.hypotheses if is_first else ():
            lines.append([f"  {name} : ", type_] if value is None else [f"  {name} : ", type_, " := ", value])
        lines.append([f"{'  |-' if is_first else 'then'} {hole.name} : ", hole.type])
        if about := snapshot.about_essence(goal):
            lines.append(["     ", *about])
    if count > _GOALS_LISTED:
        lines.append([f"and {count - _GOALS_LISTED} more"])
    return lines


def goals_text(state: State, style: Style = messages.OUTPUT_STYLE) -> str:
    """What `Show` would print, or '' outside a proof."""
    lines = goal_report(state.proof.snapshot, Budget()) if state.proof else []
    return "\n".join(messages.line_text(line, style) for line in lines)

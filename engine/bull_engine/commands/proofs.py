"""Proof mode: `Lemma`, its tactics, and `Qed`, `Admitted` or `Abort`.

A `State` is a snapshot, but a proof works on a mutable Φ. So a `Proof` records the sentences so far, and has at most
one prover that stands at that very point. The next tactic takes it over; whoever comes later replays the sentences.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from ..checking import messages
from ..checking.execution import STEPS_PER_CHARACTER, Execution
from ..checking.state import Judgment, Line, Proof, Script, State
from ..kernel import declare
from ..kernel.budget import Budget
from ..kernel.environment import EMPTY
from ..kernel.signature import Global
from ..kernel.terms import Const, Term
from ..kernel.traversal import subterms
from ..problems import Problem
from ..proof.focus import FocusingProver
from ..proof.goals import Goal
from ..proof.local_queries import ask
from ..proof.proof_state import ProofState
from ..proof.tactics.introduction import introduce
from ..refine import schemes
from ..refine.context import Context
from ..syntax import commands
from ..syntax.printer import Style
from ..syntax.scripts import Tactic
from ..syntax.sentences import Sentence
from .assumptions import warn_of_new_axiom
from .declarations import definition, judgment_of

_GOALS_LISTED = 20


def lemma(command: commands.Lemma, run: Execution) -> None:
    run.require_new(command.name)
    prover, statement = _begin(command, run)
    _keep(Proof(command, run.sentence, statement, None, ProofState.of(prover), []), prover, run)


def example(command: commands.Lemma | commands.Define, run: Execution) -> None:
    if isinstance(command, commands.Lemma):
        lemma(command, run)
    else:
        definition(command, run)


def proof(command: commands.Plain, run: Execution) -> None:
    """`Proof.` is there for the reader."""


def tactic(command: Tactic, run: Execution) -> None:
    proof = run.proof
    with _prover_at(proof, run) as prover:
        prover.refiner.warnings = run.warnings
        run.problem = prover.step(command)
    step = Script(command, run.sentence, proof.snapshot, proof.steps)
    snapshot = ProofState.of(prover)._replace(unfocused=tuple(prover.unfocused()), expected=prover.expected())
    bullets = tuple([level.number for level in prover.levels])
    _keep(proof._replace(steps=step, snapshot=snapshot, idle=[], bullets=bullets), prover, run)


def show(command: commands.Plain, run: Execution) -> None:
    run.output += goal_report(run.proof.snapshot, run.budget)


def admit(command: commands.Plain, run: Execution) -> None:
    proof = run.proof
    run.signature = declare.declare_axiom(
        run.signature, proof.name, proof.statement, run.budget, admitted=True, polymorphic=proof.lemma.polymorphic
    )
    run.warnings[f"{proof.name} is admitted: it is an axiom, and has no proof"] = None
    warn_of_new_axiom(run)
    abort(command, run)


def abort(command: commands.Plain, run: Execution) -> None:
    run.state = run.state._replace(proof=None)


def query_in_goal(command: commands.Query, run: Execution) -> bool:
    """Answer a `Check` or a `Compute` if it names a hypothesis of the first goal."""
    proof = run.proof
    if not proof.snapshot.goals or run.sentence.words().isdisjoint(proof.snapshot.goals[0].hypotheses()):
        return False
    with _prover_at(proof, run) as prover:
        term, type_ = ask(prover, prover.goals[0], command.terms[0], command.keyword == "Compute")
    _put_back(proof, prover, run)
    run.judgment = Judgment(term.term, type_.term, None, term.names)
    run.output += [term], ["  : ", type_]
    return True


def _begin(lemma: commands.Lemma, run: Execution) -> tuple[FocusingProver, Term]:
    """The statement is complete before the first tactic runs. Its parameters are hypotheses from the start."""
    elaborator = run.elaborator()
    statement = schemes.statement(elaborator, lemma.parameters, lemma.statement, lemma.polymorphic)
    prover = FocusingProver(elaborator, lemma.name.text, run.tracer)
    prover.place = lemma.statement
    root = prover.open(Context(), statement.evaluate(EMPTY, run.budget))
    prover.roots = [root.term]
    prover.goals = [introduce(prover, Goal(root), [binder.name for binder in lemma.parameters])]
    return prover, statement


def _keep(proof: Proof, prover: FocusingProver, run: Execution) -> None:
    _put_back(proof, prover, run)
    run.state = run.state._replace(proof=proof)


def _put_back(proof: Proof, prover: FocusingProver, run: Execution) -> None:
    """A Φ that reports to a listener is that listener's to keep."""
    if run.tracer is None:
        prover.forget_places()
        proof.idle.append(prover)


@contextmanager
def _prover_at(proof: Proof, run: Execution) -> Iterator[FocusingProver]:
    """A block that is refused has left the prover as it was, so it is put back."""
    try:
        prover = proof.idle.pop() if run.tracer is None else None
    except IndexError:
        prover = None
    if prover is None or prover.refiner.signature is not run.signature:
        prover = _replay(proof, run)
    _renew(prover.budget, run.sentence, run)
    run.budget = prover.budget
    try:
        yield prover
    except Problem:
        _put_back(proof, prover, run)
        raise


def _renew(budget: Budget, sentence: Sentence, run: Execution) -> None:
    """Every part of Φ holds on to one budget, which gets the allowance of each sentence in turn."""
    fresh = Budget(run.options.budget, run.options.should_stop, STEPS_PER_CHARACTER * len(sentence.code))
    for field in Budget.__slots__:
        setattr(budget, field, getattr(fresh, field))


def _replay(proof: Proof, run: Execution) -> FocusingProver:
    steps, step, tracer = [], proof.steps, run.tracer
    while step is not None:
        steps.append(step)
        step = step.earlier
    try:
        _renew(run.budget, proof.sentence, run)
        with nullcontext() if tracer is None else tracer.earlier(proof.sentence):
            prover, _ = _begin(proof.lemma, run)
        prover.forget_places()
        for step in reversed(steps):
            _renew(run.budget, step.sentence, run)
            with nullcontext() if tracer is None else tracer.earlier(step.sentence):
                prover.step(step.tactic)
            prover.forget_places()
    except Problem as problem:
        problem.place = None
        raise
    return prover


def qed(command: commands.Plain, run: Execution) -> None:
    proof = run.proof
    try:
        _declare(proof, run)
    except Problem as problem:
        problem.place = None
        problem.holes = [hole._replace(place=None) for hole in problem.holes]
        raise


def _declare(proof: Proof, run: Execution) -> None:
    if goals := (*proof.snapshot.goals, *proof.snapshot.unfocused):
        left = "one goal is" if len(goals) == 1 else f"{len(goals)} goals are"
        problem = Problem("unresolved", f"the proof of {proof.name} is not finished: {left} left", None)
        problem.holes = [proof.snapshot.describe(goals[0], run.budget)]
        raise problem
    if proof.snapshot.expected:
        raise Problem("tactic", f"the proof of {proof.name} has a {{ that is never closed", None)
    with _prover_at(proof, run) as prover, prover.attempt():
        (term,) = prover.elaborator.finish(*prover.roots)
    signature = declare.adopt(run.signature, _recursors(term, prover))
    run.signature = prover.elaborator.certify(
        proof.name,
        None,
        lambda: declare.declare_definition(
            signature, proof.name, proof.statement, term, run.budget, proof.lemma.polymorphic
        ),
    )
    run.judgment = judgment_of(run.signature.since(len(signature))[0], run)
    run.state = run.state._replace(proof=None)


def _recursors(term: Term, prover: FocusingProver) -> list[Global]:
    """Those that the proof has made and still uses."""
    made = prover.signature.since(len(prover.refiner.signature))
    used = {part.entry for part in subterms(term) if type(part) is Const} if made else set()
    for entry in reversed(made):
        used.update(entry.uses if entry in used else ())
    return [entry for entry in made if entry in used]


def goal_report(snapshot: ProofState, budget: Budget) -> list[Line]:
    """The first goal with its hypotheses, and the others in short."""
    if not snapshot.goals:
        return [[f"this goal is finished; {snapshot.expected}" if snapshot.expected else "no goals are left"]]
    count = len(snapshot.goals)
    aside = f", and {len(snapshot.unfocused)} more outside this bullet" if snapshot.unfocused else ""
    lines: list[Line] = [[("1 goal" if count == 1 else f"{count} goals") + aside]]
    for goal in snapshot.goals[:_GOALS_LISTED]:
        hole, is_first = snapshot.describe(goal, budget), len(lines) == 1
        for name, type_, value in hole.hypotheses if is_first else ():
            lines.append([f"  {name} : ", type_] if value is None else [f"  {name} : ", type_, " := ", value])
        lines.append([f"{'  |-' if is_first else 'then'} {hole.name} : ", hole.type])
        if about := snapshot.about_essence(goal):
            lines.append(["     ", *about])
    if count > _GOALS_LISTED:
        lines.append([f"and {count - _GOALS_LISTED} more"])
    return lines + [["waiting: ", *equation] for equation in snapshot.waiting(budget)]


def goals_text(state: State, style: Style = messages.OUTPUT_STYLE) -> str:
    """What `Show` would print, or '' outside a proof."""
    lines = goal_report(state.proof.snapshot, Budget()) if state.proof else []
    return "\n".join(messages.line_text(line, style._replace(signature=state.signature)) for line in lines)

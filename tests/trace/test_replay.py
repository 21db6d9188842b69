"""Listening changes nothing, events nest, and replaying them ends in the engine's own Φ."""

import random
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bull_engine import Session, Stage, replay
from bull_engine.api.events import STYLE, Numbering
from bull_engine.api.results import Result
from bull_engine.checking.execution import Execution
from bull_engine.checking.loop import execute, run_text
from bull_engine.checking.state import Options, State
from bull_engine.syntax.lexer import tokenize
from bull_engine.syntax.reader import sentences
from bull_engine.trace.derivation import Derivation, Selection
from bull_engine.trace.export import text
from bull_engine.trace.latex import document
from bull_engine.trace.viewer import Viewer
from generators import seeded, state, term_texts
from tracing import events_of

BUDGET = 20_000
ROOT = Path(__file__).parents[2]
FILES = sorted(
    [*(ROOT / "tests/cases").glob("*.bull"), ROOT / "examples/tactics.bull", ROOT / "examples/addition.bull"]
)


def traced(before, sentence, file="<input>"):
    """The outcome, the derivation, and the Φ that the engine worked on last."""
    derivation, made = Derivation(), [None]
    elaborator = Execution.elaborator
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Execution, "elaborator", lambda work: made.append(elaborator(work)) or made[-1])
        outcome = execute(before, sentence, file, Options(BUDGET, listener=derivation.add))
    return outcome, derivation, made[-1]


def verify(plain):
    outcome, derivation, elaborator = traced(plain.before, plain.sentence, plain.file)
    assert Result(outcome, BUDGET).to_json() == Result(plain, BUDGET).to_json()

    open_ids = [0]
    for id, record in enumerate(derivation.records, 1):
        assert (record.id, record.parent) == (id, open_ids[-1])
        if record.stage is Stage.ENTER:
            open_ids.append(id)
        elif record.stage is Stage.LEAVE:
            assert derivation[open_ids.pop()].kind is record.kind
    assert open_ids == [0]

    if elaborator is not None and not plain.files:
        metas, coercions = elaborator.metas, elaborator.refiner.coercions
        entries = derivation.ledger.at(len(derivation.records))
        assert [(origin.meta, solved and solved.subjects["solution"]) for origin, solved in entries if origin.meta] == [
            (meta, meta.solution) for meta in metas.metas
        ]
        waiting = [tuple(origin.subjects.values()) for origin, _ in entries if not origin.meta]
        assert set(waiting) >= {(each.left, each.right) for each in metas.constraints.values()}
        if plain.problem is None and plain.caught is None:
            assert len(waiting) == len(metas.constraints) + len(coercions)
        numbering = Numbering()
        rebuilt = replay([numbering.event(record) for record in derivation.records])
        assert [(each.name, each.solution is None) for each in rebuilt.variables] == [
            (str(meta), meta.solution is None) for meta in metas.metas
        ]
    return derivation


def with_holes(term, seed):
    """`term` with some of its names left out. It need not check."""
    chance = random.Random(seed)
    tokens = tokenize(term)
    names = {entry.name for entry in state().signature}
    return " ".join("_" if token in names and chance.random() < 0.15 else token for token in tokens)


@seeded(150)
@given(term_texts(), st.integers(0, 2**32))
def test_generated_terms(term, seed):
    sentence = next(sentences(f"Check {with_holes(term, seed)}."))
    verify(execute(state(), sentence, "<input>", Options(BUDGET)))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_cases_and_proofs(path):
    viewer = Viewer(STYLE._replace(limit=10))
    for outcome in run_text(State(), path.read_text("utf-8"), str(path), Options(BUDGET)):
        derivation = verify(execute(outcome.before, outcome.sentence, outcome.file, Options(BUDGET)))
        if len(derivation.records) < 150:
            selection = Selection(derivation, everything=True)
            assert len(text(selection, derivation.root, viewer).splitlines()) >= len(selection.ids)
            source = document([(selection, derivation.root)], viewer).replace(r"\{", "").replace(r"\}", "")
            assert source.count("{") == source.count("}")


def test_replay_at_any_point():
    events = events_of("Check use _ (p (h c)) ok.")
    states = [replay(events[:count]) for count in range(len(events) + 1)]
    summary = [([each.solution for each in now.variables], len(now.constraints)) for now in states]
    assert list(dict.fromkeys(map(str, summary))) == [
        "([], 0)",
        "([None], 0)",
        "([None], 1)",
        "(['h'], 1)",
        "(['h'], 0)",
    ]
    waiting = next(now.constraints[0] for now in states if now.constraints)
    assert (waiting.left, waiting.relation, waiting.right) == ("h c", "=", "?1 c")


def test_replay_undoes_a_rollback():
    events = events_of("Check coe (P _) <p c, p c>.")
    at = next(at for at, event in enumerate(events) if event.kind == "rollback")
    assert [replay(events[:count]).variables[0].solution for count in (at, at + 1, None)] == ["c", None, "c"]


def test_replay_refuses_filtered_events():
    with pytest.raises(ValueError, match="every event"):
        replay(events_of("Check p _.", ["meta-created"]))


def test_ids_run_on_through_a_session():
    session, events = Session(), []
    session.subscribe(events.append)
    session.run("Axiom a : Type.")
    session.run("Check a. Check b.")
    assert [event.id for event in events] == list(range(1, len(events) + 1))
    assert sum(event.parent is None for event in events) == 3

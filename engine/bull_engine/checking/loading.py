"""`Load`. A file with errors never counts as loaded, so the next `Load` reads it again."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

from ..lazy import resolve
from ..problems import Problem
from ..syntax import commands
from ..syntax.decoding import UnreadableFile, file_name, read_text
from ..syntax.sentences import Sentence
from ..syntax.surface import Name
from .execution import Execution
from .failures import Failures
from .loop import Loop
from .readers import language_of, read
from .state import Outcome, State


def load(command: commands.Load, run: Execution) -> None:
    """Check files. Their good declarations are kept even if others are refused."""
    for name in command.paths:
        try:
            _load(name, run)
        except Problem as problem:
            if len(command.paths) == 1:
                raise
            run.problem = run.problem or problem
    run.state = run.state.speaking(run.sentence.language)


def _load(name: Name, run: Execution) -> None:
    options, earlier = run.options, len(run.loads)
    if "\0" in name.text:
        raise Problem("load", "that is not a valid file name", name)
    named = file_name(name.text)
    beside = os.path.join(os.path.dirname(run.file), named)
    path = next((each for each in (beside, named) if os.path.exists(each)), beside)
    run.files += dict.fromkeys((beside, path if os.path.exists(path) else named))
    real = os.path.realpath(path)
    loading = options.loading or (os.path.realpath(run.file),)
    if real in loading:
        cycle = [os.path.basename(each) for each in (*loading[loading.index(real) :], real)]
        raise Problem("load", "these files load each other in a cycle: " + " -> ".join(cycle), name)
    if real in run.state.loaded:
        return
    try:
        if os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path):
            raise UnreadableFile("it is a device or a pipe, not a file")
        text, _ = read_text(path)
    except UnreadableFile as error:
        raise Problem(error.code, f'cannot load "{name.text}": {error}', name) from None
    if real in (options.read or ()):  # Reading it at each mention could take exponential time.
        raise Problem("load", f'"{name.text}" has errors', name)
    options = options._replace(listener=None, loading=(*loading, real), read=options.read or {loading[0]})
    assert options.read is not None
    options.read.add(real)
    language = language_of(path)
    is_guest = language is not run.sentence.language
    if is_guest and language.entering:
        run.signature = resolve(language.entering)(run.signature)
    for outcome in Loop(run.state, path, options).run(
        _not_yet_accepted(list(read(text, path, 1, run.sentence.language)), real, run.state)
    ):
        run.loads.append(outcome)
        run.files += outcome.files
        run.state = outcome.after
    if is_guest and language.leaving:
        run.signature = resolve(language.leaving)(run.signature)
    run.state = noted_as_read(run.state, path, run.loads[earlier:])
    refused = [outcome for outcome in run.loads[earlier:] if outcome.problem is not None]
    refused = [outcome for outcome in refused if outcome.cause is None] or refused[:1]
    if refused and run.problem is None:
        first = refused[0]
        assert first.problem is not None
        count = "an error" if len(refused) == 1 else f"{len(refused)} errors, the first"
        message = f'"{name.text}" has {count} on line {first.sentence.line}; its other declarations are kept'
        run.problem = Problem("load", message, name)
        if first.problem.code == "load":
            run.problem.notes.append(first.problem.notes[0] if first.problem.notes else first.problem.pieces)


def noted_as_read(state: State, path: str, outcomes: Sequence[Outcome]) -> State:
    """A file without errors is loaded for good. Of any other, the declarations that were accepted are noted."""
    real = os.path.realpath(path)
    if all(outcome.problem is None for outcome in outcomes):
        return state._replace(loaded=state.loaded | {real})
    failures = state.failures or Failures()
    accepted = dict(failures.accepted.get(real, {}))
    script: list[str] = []
    for outcome in outcomes:
        script = [*(script if outcome.before.proof else ()), outcome.sentence.key]
        if outcome.problem is None and outcome.declared and not outcome.loads:
            accepted[script[0]] = script
    return state._replace(failures=failures._replace(accepted={**failures.accepted, real: accepted}))


def _not_yet_accepted(sentences: list[Sentence], real: str, state: State) -> Iterator[Sentence]:
    """All but the declarations, with their proofs, that an earlier reading accepted just as they are now."""
    accepted = dict(state.failures.accepted.get(real, {})) if state.failures else {}
    at = 0
    while at < len(sentences):
        script = accepted.pop(sentences[at].key, None) if accepted else None
        if script and script == [sentence.key for sentence in sentences[at : at + len(script)]]:
            at += len(script)
        else:
            yield sentences[at]
            at += 1

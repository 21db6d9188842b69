"""`Load`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator

from ..problems import Problem
from ..syntax import commands
from ..syntax.decoding import FileTooLarge, UnreadableFile, read_text
from .state import Options, Outcome, State
from .work import Work


def load(command: commands.Load, work: Work, run: Callable[[State, str, str, Options], Iterator[Outcome]]) -> None:
    """Check a file with `run`. Its good declarations are kept even if others are refused."""
    name, options = command.path, work.options
    if "\0" in name.text:
        raise Problem("load", "that is not a valid file name", name)
    beside = os.path.join(os.path.dirname(work.file), name.text)
    path = next((each for each in (beside, name.text) if os.path.exists(each)), beside)
    work.files += dict.fromkeys((beside, path if os.path.exists(path) else name.text))
    real = os.path.realpath(path)
    loading = options.loading or (os.path.realpath(work.file),)
    if real in loading:
        cycle = [os.path.basename(each) for each in (*loading[loading.index(real) :], real)]
        raise Problem("load", "these files load each other in a cycle: " + " -> ".join(cycle), name)
    if real in work.state.loaded:
        return
    try:
        if os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path):
            raise UnreadableFile("it is a device or a pipe, not a file")
        text, _ = read_text(path)
    except UnreadableFile as error:
        code = "limit" if isinstance(error, FileTooLarge) else "load"
        raise Problem(code, f'cannot load "{name.text}": {error}', name) from None
    for outcome in run(work.state, text, path, options._replace(listener=None, loading=(*loading, real))):
        work.loads.append(outcome)
        work.files += outcome.files
        work.state = outcome.after
    work.state = work.state._replace(loaded=work.state.loaded | {real})
    refused = [outcome for outcome in work.loads if outcome.problem is not None]
    if refused:
        first = refused[0]
        assert first.problem is not None
        count = "an error" if len(refused) == 1 else f"{len(refused)} errors, the first"
        message = f'"{name.text}" has {count} on line {first.sentence.line}; its other declarations are kept'
        work.problem = Problem("load", message, name)
        if first.problem.code == "load":
            work.problem.notes.append(first.problem.notes[0] if first.problem.notes else first.problem.pieces)

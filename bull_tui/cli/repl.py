"""`bull repl [FILE]`: the paper's read-eval-print loop."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from bull_engine import __version__
from bull_engine.session import messages
from bull_engine.session.proving import goals_text, unfinished
from bull_engine.session.results import reported
from bull_engine.session.runner import execute, run_text
from bull_engine.session.state import Options, Outcome, State
from bull_engine.syntax.decoding import UnreadableFile, unify_newlines
from bull_engine.syntax.sentences import sentences

from . import console, inputs

_HISTORY_LINES = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a file to check first")
    inputs.add_budget(parser)


def run(options: argparse.Namespace) -> int:
    loop = _Loop(options.budget, interactive=sys.stdin is not None and sys.stdin.isatty())
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(errors="surrogateescape")
    if loop.interactive:
        print(f"Bull {__version__}. Type Help. for the commands, and Quit. or Ctrl+D to leave.")
    if options.file is not None:
        try:
            loop.preload(*inputs.read_input(options.file))
        except UnreadableFile as error:
            return console.complain(f"cannot read {options.file}: {error}")
    if not loop.interactive:
        loop.converse()
        return 1 if loop.refused else 0
    with _history(loop):
        loop.converse()
    return 0


class _Loop:
    def __init__(self, budget: int, interactive: bool) -> None:
        self.options = Options(budget)
        self.interactive = interactive
        self.state = State()
        self.refused = False
        self._pending = ""  # the lines since the last complete command, whose own text is blanked
        self._line = 1  # the number of the first of them

    def preload(self, text: str, name: str) -> None:
        with self._interruptible():
            for outcome in run_text(self.state, text, name, self.options):
                self._take(outcome)
            self.state = self.state._replace(loaded=self.state.loaded | {os.path.realpath(name)})

    def converse(self) -> None:
        going = True
        while going:
            with self._interruptible():
                try:
                    prompt = ("  ... " if self._pending else "bull> ") if self.interactive else ""
                    self._pending += unify_newlines(input(prompt) + "\n")
                except (EOFError, RuntimeError):  # The latter is for a closed standard input.
                    print(end="\n" * self.interactive)
                    going = False
                going = self._run_pending(at_end=not going) and going
        if self.state.proof is not None:
            self._take(unfinished(self.state, inputs.STDIN))

    @contextmanager
    def _interruptible(self) -> Iterator[None]:
        """Ctrl+C drops the current command and what was typed after it."""
        try:
            yield
        except KeyboardInterrupt:
            self._line += self._pending.count("\n")
            self._pending = ""
            print("\ninterrupted", file=sys.stderr)

    def _run_pending(self, at_end: bool) -> bool:
        """Run the complete commands, or at the end all that is left. False after a `Quit`."""
        text = self._pending
        if not at_end and "." not in text and "(*" not in text and text.strip():
            return True
        for sentence in sentences(text):
            if not (sentence.finished or at_end):
                cut = text.rfind("\n", 0, sentence.lead) + 1
                self._line += text.count("\n", 0, cut)
                self._pending = " " * (sentence.lead - cut) + text[sentence.lead :]
                return True
            sentence.line += self._line - 1
            outcome = execute(self.state, sentence, inputs.STDIN, self.options)
            self._take(outcome)
            self._acknowledge(outcome)
            if outcome.quits:
                return False
        self._line += text.count("\n")
        self._pending = ""
        return True

    def _take(self, outcome: Outcome) -> None:
        self.state = outcome.after
        self.refused |= outcome.problem is not None
        for each in reported(outcome):
            console.report(each, self.options.budget)

    def _acknowledge(self, outcome: Outcome) -> None:
        if outcome.after.proof is not None and outcome.after.proof is not outcome.before.proof:
            style = messages.MESSAGE_STYLE._replace(width=console.width_of(sys.stdout))
            print(console.visible(goals_text(outcome.after, style)), flush=True)
        names = [entry.name for entry in outcome.declared]
        if len(names) > 8:
            print(f"{len(names):,} names are declared", flush=True)
        elif names:
            print(console.visible(f"{', '.join(names)} {'is' if len(names) == 1 else 'are'} declared"), flush=True)


@contextmanager
def _history(loop: _Loop) -> Iterator[None]:
    """Line editing, completion of names, and a history that lasts, where the platform has readline."""
    try:
        import readline
    except ImportError:
        yield
        return
    from platformdirs import user_state_dir

    def complete(prefix: str, number: int) -> str | None:
        names = [entry.name for entry in loop.state.signature if entry.name.startswith(prefix)]
        return names[number] if number < len(names) else None

    path = os.path.join(os.environ.get("BULL_STATE_DIR") or user_state_dir("bull"), "repl-history")
    readline.set_completer(complete)
    readline.set_completer_delims(' \t()<>{},.:=|&@;"')
    readline.parse_and_bind("bind ^I rl_complete" if "libedit" in (readline.__doc__ or "") else "tab: complete")
    readline.set_history_length(_HISTORY_LINES)
    with suppress(OSError):
        readline.read_history_file(path)
    try:
        yield
    finally:
        with suppress(OSError):
            os.makedirs(os.path.dirname(path), exist_ok=True)
            readline.write_history_file(path)

"""`bull repl [FILE]`: the paper's read-eval-print loop."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from bull_engine import Result, Session, __version__, finished_length
from bull_tui.unsafe import visible

from . import console, inputs

_HISTORY_LINES = 1000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", nargs="?", metavar="FILE", help="a file to check first")
    inputs.add_budget(parser)


def run(options: argparse.Namespace) -> int:
    prompt = _Prompt(options.budget, interactive=sys.stdin is not None and sys.stdin.isatty())
    if isinstance(sys.stdin, io.TextIOWrapper):
        prompt.encoding = sys.stdin.encoding
        sys.stdin.reconfigure(encoding=prompt.encoding if prompt.interactive else "utf-8", errors="surrogateescape")
    if prompt.interactive:
        print(f"Bull {__version__}. Type Help. for the commands, and Quit. or Ctrl+D to leave.")
    if options.file is not None:
        prompt.preload(*inputs.read_input(options.file))
    if not prompt.interactive:
        prompt.converse()
        return 1 if prompt.refused else 0
    with _history(prompt):
        prompt.converse()
    return 0


class _Prompt:
    def __init__(self, budget: int, interactive: bool) -> None:
        self.session = Session(budget=budget)
        self.interactive = interactive
        self.refused = False
        self.encoding = "utf-8"  # the locale's, for a line of a pipe that is not UTF-8
        self._pending = ""  # the lines since the last complete command, whose own text is blanked
        self._line = 1  # the number of the first of them

    def preload(self, text: str, name: str) -> None:
        with self._interruptible():
            blocked = console.Blocked()
            for result in self.session.stream(text, name, as_loaded=True):
                if not blocked.takes(result):
                    self._take(result)
            blocked.report()

    def converse(self) -> None:
        going = True
        while going:
            with self._interruptible():
                try:
                    line = input(("  ... " if self._pending else "bull> ") if self.interactive else "")
                    line = inputs.decoded_again(line, "utf-8" if self.interactive else self.encoding)
                    self._pending += line.removesuffix("\r").replace("\r", "\n") + "\n"
                except (EOFError, RuntimeError):  # The latter is for a closed standard input.
                    print(end="\n" * self.interactive)
                    going = False
                going = self._run_pending(at_end=not going) and going
        for result in self.session.stream("", inputs.STDIN):  # the refusal of a proof that is left open
            self._take(result)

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
        done = len(text) if at_end else finished_length(text)
        cut = text.rfind("\n", 0, done) + 1
        for result in self.session.stream(text[:done], inputs.STDIN, partial=True, line=self._line):
            self._take(result)
            self._acknowledge(result)
            if result.quits:
                return False
        self._line += text.count("\n", 0, cut)
        self._pending = " " * (done - cut) + text[done:]
        return True

    def _take(self, result: Result) -> None:
        self.refused |= not result.ok
        console.report(result)

    def _acknowledge(self, result: Result) -> None:
        if goals := result.wrapped(console.width_of(sys.stdout)).goals:
            print(visible(goals), flush=True)
        names = result.declared
        if len(names) > 8:
            print(f"{len(names):,} names are declared", flush=True)
        elif names:
            print(visible(f"{', '.join(names)} {'is' if len(names) == 1 else 'are'} declared"), flush=True)


@contextmanager
def _history(prompt: _Prompt) -> Iterator[None]:
    """Line editing, completion of names, and a history that lasts, where the platform has readline."""
    try:
        import readline
    except ImportError:
        yield
        return
    from platformdirs import user_state_dir

    def complete(prefix: str, number: int) -> str | None:
        names = [name for name in prompt.session.names if name.startswith(prefix)]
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

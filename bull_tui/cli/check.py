"""`bull check FILE... [--json]`."""

from __future__ import annotations

import argparse
import sys
import time

from bull_engine.session.results import Result, reported
from bull_engine.session.runner import run_text
from bull_engine.session.state import Options, State
from bull_engine.syntax.decoding import FileTooLarge, UnreadableFile
from bull_engine.syntax.sentences import Sentence

from . import console, inputs

_QUIET_SECONDS = 1.0  # A check that is over by then shows no progress.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="each is checked in a signature of its own")
    parser.add_argument("--json", action="store_true", help="write one JSON object a line for each command")
    inputs.add_budget(parser)


def run(options: argparse.Namespace) -> int:
    return max([_check(path, options) for path in options.files])


def _check(path: str, options: argparse.Namespace) -> int:
    try:
        text, name = inputs.read_input(path)
    except UnreadableFile as error:
        label = "error[limit]: " if isinstance(error, FileTooLarge) else ""
        return console.complain(f"{label}cannot read {path}: {error}")
    accepted = refused = 0
    with inputs.Collector() as collector, _Progress(collector) as progress:
        for outcome in run_text(State(), text, name, Options(options.budget, progress.poll, progress=progress.reach)):
            accepted += outcome.problem is None
            refused += outcome.problem is not None
            for each in reported(outcome):
                if options.json:
                    progress.clear()
                    _write_json(Result(each, options.budget))
                elif each.problem or each.output or each.caught or each.warnings:
                    progress.clear()
                    console.report(each, options.budget)
    if not options.json and console.is_terminal(sys.stderr):
        verdict = f"{accepted:,} accepted, {refused:,} refused" if refused else f"all {accepted:,} commands accepted"
        print(console.visible(f"{name}: {verdict}".replace("all 1 commands", "1 command")), file=sys.stderr)
    return 1 if refused else 0


def _write_json(result: Result) -> None:
    import json

    print(json.dumps(result.to_json()), flush=True)


class _Progress:
    """One line on a terminal that says how far a long check has come."""

    def __init__(self, collector: inputs.Collector) -> None:
        self._collector = collector
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS if console.is_terminal(sys.stderr) else None
        self._place: tuple[str, Sentence] | None = None
        self._shown = False

    def __enter__(self) -> _Progress:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def reach(self, file: str, sentence: Sentence) -> None:
        self._collector.between_commands()
        self._place = file, sentence

    def poll(self) -> bool:
        if self._due is not None and self._place is not None and (now := time.monotonic()) > self._due:
            self._due = now + 0.2
            file, sentence = self._place
            share = sentence.start * 100 // len(sentence.source)
            line = f"{share}%  {now - self._started:.0f} s  line {sentence.line:,} of {console.visible(file)}"
            print("\r\x1b[K" + line[: console.width_of(sys.stderr) - 1], end="", file=sys.stderr, flush=True)
            self._shown = True
        return False

    def clear(self) -> None:
        if self._shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._shown = False

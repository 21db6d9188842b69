"""`bull check FILE... [--json]`."""

from __future__ import annotations

import sys
import time
from types import SimpleNamespace
from typing import TYPE_CHECKING

from bull_engine import DEFAULT_STEPS, Progress, Result, Session, UnreadableFile
from bull_tui.unsafe import visible

from . import console, inputs

if TYPE_CHECKING:
    import argparse

_QUIET_SECONDS = 1.0  # A check that is over by then shows no progress.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="each is checked in a signature of its own")
    parser.add_argument("--json", action="store_true", help="write one JSON object a line for each command")
    inputs.add_budget(parser)


def plain_options(arguments: list[str]) -> SimpleNamespace | None:
    """What argparse would make of mere file names. To import it is a tenth of the time that a small file takes."""
    if not arguments or any(each.startswith("-") for each in arguments):
        return None
    return SimpleNamespace(files=arguments, json=False, budget=DEFAULT_STEPS)


def run(options: argparse.Namespace) -> int:
    return max([_check(path, options) for path in options.files])


def _check(path: str, options: argparse.Namespace) -> int:
    try:
        text, name = inputs.read_input(path)
    except UnreadableFile as error:
        return console.complain(str(error))
    accepted = refused = 0
    unchecked = set[tuple[str, object]]()
    blocked = console.Blocked()
    with inputs.Collector() as collector, _ProgressLine(collector) as progress:
        for result in Session(budget=options.budget, progress=progress.reach).stream(text, name):
            if not result.checked:
                unchecked.add((result.file, result.span))
            accepted += result.ok and result.checked and result.text != "%."  # That is the place of a warning.
            refused += not result.ok
            if options.json:
                progress.clear()
                _write_json(result)
            elif not blocked.takes(result):
                console.report(result, progress.clear)
    blocked.report()
    if not options.json and console.is_terminal(sys.stderr):
        verdict = f"{accepted:,} accepted, {refused - blocked.total:,} refused"
        verdict += f", {blocked.total:,} blocked" if blocked.total else ""
        verdict += f", {len(unchecked):,} not checked" if unchecked else ""
        verdict = verdict if refused or unchecked else f"all {accepted:,} commands accepted"
        print(visible(f"{name}: {verdict}".replace("all 1 commands", "1 command")), file=sys.stderr)
    return 1 if refused else 0


def _write_json(result: Result) -> None:
    import json

    print(json.dumps(result.to_json()), flush=True)


class _ProgressLine:
    """One line on a terminal that says how far a long check has come."""

    def __init__(self, collector: inputs.Collector) -> None:
        self._collector = collector
        self._started = time.monotonic()
        self._due = self._started + _QUIET_SECONDS if console.is_terminal(sys.stderr) else None
        self._shown = False

    def __enter__(self) -> _ProgressLine:
        return self

    def __exit__(self, *_: object) -> None:
        self.clear()

    def reach(self, progress: Progress) -> None:
        self._collector.reach(progress)
        if self._due is not None and (now := time.monotonic()) > self._due:
            self._due = now + 0.2
            place = f"line {progress.line:,} of {visible(progress.file)}"
            line = f"{int(progress.share * 100)}%  {now - self._started:.0f} s  {place}"
            print("\r\x1b[K" + line[: console.width_of(sys.stderr) - 1], end="", file=sys.stderr, flush=True)
            self._shown = True

    def clear(self) -> None:
        if self._shown:
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
            self._shown = False

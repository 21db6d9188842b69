"""`bull trace FILE NAME [--json]`."""

from __future__ import annotations

import argparse
import json
import sys

from bull_engine import Event, Phase, Session, Trace
from bull_tui.unsafe import visible

from . import console, inputs


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="or - for standard input")
    parser.add_argument(
        "name", metavar="NAME", type=inputs.typed, help="declared in FILE or in a file it loads, even if it is refused"
    )
    formats = parser.add_mutually_exclusive_group()
    formats.add_argument("--json", action="store_true", help="write one JSON object a line for each event")
    formats.add_argument("--latex", action="store_true", help="write a LaTeX document with the proof tree")
    parser.add_argument("--all", action="store_true", help="also show sort meta-variables and trivial successes")
    parser.add_argument("--phase", choices=[phase.value for phase in Phase], help="show only this phase")
    parser.add_argument("--ascii", action="store_true", help="use no signs outside ASCII")
    inputs.add_budget(parser)


def run(options: argparse.Namespace) -> int:
    text, file = inputs.read_input(options.file)
    try:
        with inputs.Collector() as collector:
            trace = Trace(Session(budget=options.budget, progress=collector.reach).stream(text, file), options.name)
    except LookupError as missing:
        return console.complain(f"{file} {missing}")

    def write(event: Event) -> None:
        if options.phase in (None, event.phase):
            print(json.dumps(event.to_json()))

    if options.json:
        trace.play(write)
    elif options.latex:
        print(visible(trace.latex(phase=options.phase, everything=options.all)), end="")
    else:
        unicode = not options.ascii and (sys.stdout.encoding or "").lower().startswith("utf")
        for line in trace.lines(phase=options.phase, everything=options.all, unicode=unicode):
            print(visible(line))
    sys.stdout.flush()
    for result in trace.results:
        console.report_error(result)
    return 0 if all(result.ok for result in trace.results) else 1

"""`bull step FILE TERM [--strategy S] [--essence | --untyped] [--graph] [--max-steps N] [--json]`."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator
from itertools import islice

from bull_engine import Session, Step, TermRefused, format_graph, format_steps
from bull_tui.unsafe import visible

from . import console, inputs

_WATCHED_STEPS = 100
ESSENCE_STEPS = 1000  # A Δ-term always comes to an end, but an essence need not.


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the declarations that TERM may use, or - for standard input")
    parser.add_argument("term", metavar="TERM", type=inputs.typed, help="the term to reduce, as one argument")
    parser.add_argument(
        "--strategy",
        choices=("applicative", "normal", "whnf", "value"),
        default="applicative",
        help="which redex comes next (default: applicative)",
    )
    parser.add_argument("--essence", action="store_true", help="reduce the essence of the term")
    parser.add_argument("--untyped", action="store_true", help="take any pure λ-term; a definition is its essence")
    parser.add_argument("--no-eta", dest="eta", action="store_false", help="make no η step")
    parser.add_argument("--graph", action="store_true", help="write all the reducts, as Graphviz DOT or with --json")
    parser.add_argument("--holes", action="store_true", help="start before the solutions of the holes are put in")
    parser.add_argument(
        "--max-steps",
        type=lambda text: 0 if text == "0" else inputs.positive(text),
        metavar="N",
        help=f"stop after step N (default: at the end, but for an essence or a graph at {ESSENCE_STEPS})",
    )
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="write one JSON object a line for each step")
    output.add_argument("--format", choices=("text", "markdown", "latex"), help="how to write (default: text)")
    inputs.add_budget(parser)


def run(options: argparse.Namespace) -> int:
    text, name = inputs.read_input(options.file)
    status, blocked = 0, console.Blocked()
    with inputs.Collector() as collector:
        session = Session(budget=options.budget, progress=collector.reach)
        for result in session.stream(text, name):
            status |= not result.ok
            if not blocked.takes(result):
                console.report_error(result)
    blocked.report()
    try:
        if options.graph:
            return _write_graph(session, options) or status
        steps = session.steps(
            options.term,
            strategy=options.strategy,
            essence=options.essence,
            holes=options.holes,
            untyped=options.untyped,
            eta=options.eta,
        )
        return _write(steps, options) or status
    except TermRefused as refusal:
        assert refusal.result is not None
        console.report_error(refusal.result)
        if not options.untyped and _is_pure(session, options.term):
            console.complain("note: --untyped steps a pure λ-term that has no type")
    except (RecursionError, MemoryError):
        console.complain("error[limit]: the term has grown too large to go on")
    return 1


def _is_pure(session: Session, term: str) -> bool:
    try:
        return bool(session.steps(term, untyped=True)) and any(sign in term for sign in ("fun", "λ", "\\"))
    except TermRefused:
        return False


def _write_graph(session: Session, options: argparse.Namespace) -> int:
    """Each step finds one node."""
    limit = 1 + (ESSENCE_STEPS if options.max_steps is None else options.max_steps)
    reducts = session.graph(
        options.term, limit=limit, essence=options.essence, untyped=options.untyped, eta=options.eta
    )
    for line in [json.dumps(each.to_json()) for each in reducts] if options.json else format_graph(reducts):
        print(visible(line), flush=True)
    if options.max_steps is None and not all(each.complete for each in reducts):
        console.complain(f"error[limit]: stopped at {len(reducts):,} nodes; --max-steps goes on")
        return 1
    return 0


def _until_it_repeats(steps: Iterator[Step], loop: list[int]) -> Iterator[Step]:
    """`loop` gets the numbers of the two steps."""
    seen: dict[str, int] = {}
    for step in steps:
        yield step
        if step.number < _WATCHED_STEPS and (first := seen.setdefault(step.term, step.number)) != step.number:
            loop += first, step.number
            return


def _write(steps: Iterator[Step], options: argparse.Namespace) -> int:
    """Print the steps. It is an error to be stopped by a limit that the user did not set."""
    limit = ESSENCE_STEPS if options.max_steps is None and (options.essence or options.untyped) else options.max_steps
    shown: Iterator[Step] = islice(steps, None if limit is None else limit + 1)
    loop: list[int] = []
    if options.untyped and options.max_steps is None and not options.json:
        shown = _until_it_repeats(shown, loop)
    if options.json:
        for step in shown:
            print(json.dumps(step.to_json()), flush=True)
    else:
        for line in format_steps(shown, options.format or "text", width=console.width_of(sys.stdout)):
            print(visible(line), flush=True)
    if loop:
        console.complain(f"error[limit]: step {loop[1]} gives back the term of step {loop[0]}, so this never ends")
        return 1
    if options.max_steps is None and next(steps, None):
        console.complain(
            f"error[limit]: stopped at step {limit:,}; the reduction may never end, and --max-steps goes on"
        )
        return 1
    return 0

"""The `bull` command. Each subcommand is a module with `add_arguments` and `run`, imported only when it is chosen."""

from __future__ import annotations

import gc
import os
import sys
from contextlib import suppress
from importlib import import_module
from typing import TYPE_CHECKING, NoReturn

from bull_engine import UnreadableFile, __version__

from .console import complain, set_encodings

if TYPE_CHECKING:
    import argparse

SUBCOMMANDS = {
    "check": "check files, or - for standard input",
    "repl": "type commands one at a time",
    "step": "print each reduction of a term",
    "trace": "print how a declaration is refined",
    "convert": "print a Twelf development as Bull text",
    "examples": "list the examples, or open one",
}
INTERRUPTED, CLOSED_PIPE = 130, 141  # as a shell reports SIGINT and SIGPIPE


def run(arguments: list[str]) -> int:
    """Carry out a command line, and give the exit status."""
    name, *arguments = arguments if arguments and arguments[0] in SUBCOMMANDS else ["workbench", *arguments]
    gc.disable()  # Importing makes no garbage.
    try:
        module = import_module(f"{__name__}.{name}")
    finally:
        gc.enable()
    options = module.plain_options(arguments) if name == "check" else None
    if options is None:
        parser = _parser(name)
        module.add_arguments(parser)
        options = parser.parse_intermixed_args(arguments)
    try:
        status: int = module.run(options)
    except UnreadableFile as error:
        return complain(str(error))
    return status


def _parser(name: str) -> argparse.ArgumentParser:
    import argparse

    if summary := SUBCOMMANDS.get(name):
        return argparse.ArgumentParser(f"bull {name}", description=f"{summary[0].upper()}{summary[1:]}.")
    parser = argparse.ArgumentParser(
        "bull",
        usage="bull [--ascii] [--budget STEPS] [FILE ...]\n       bull COMMAND ...",
        description="A proof assistant for LF with strong intersection and union types.",
        epilog="commands (each has its own --help):\n"
        + "\n".join(f"  {command:10}{summary}" for command, summary in SUBCOMMANDS.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"bull {__version__}")
    return parser


def main() -> NoReturn:
    set_encodings()
    try:
        status = run(sys.argv[1:])
        print(end="", flush=True)
    except KeyboardInterrupt:
        status = INTERRUPTED
        with suppress(OSError):
            print(end="", flush=True)
            print("\nbull: interrupted", file=sys.stderr)
    except BrokenPipeError:
        status = CLOSED_PIPE
    except OSError as error:
        status = 2
        with suppress(OSError):
            print(f"bull: {error.strerror or error}", file=sys.stderr)
    os._exit(status)  # Freeing a large signature object by object would only keep the user waiting.

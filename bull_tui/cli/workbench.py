"""`bull [FILE ...]`: the full-screen app."""

from __future__ import annotations

import argparse

from .inputs import add_budget


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", metavar="FILE", help="files to edit; with none, the guided tour")
    add_screen_options(parser)


def add_screen_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ascii", action="store_true", help="draw with ASCII characters only")
    add_budget(parser)


def run(options: argparse.Namespace) -> int:
    return open_files(options.files, options)


def open_files(paths: list[str], options: argparse.Namespace) -> int:
    from bull_tui.app.launch import run as launch

    return launch(paths, ascii_only=options.ascii, budget=options.budget)

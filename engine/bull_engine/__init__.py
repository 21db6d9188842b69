"""Bull's engine: a checker for LF with strong intersection and union types.

The names in `__all__` are the stable interface; the submodules are not. They are imported on first use, which keeps
the start of the command line and the app quick.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .kernel.errors import Interrupted
    from .session.results import Diagnostic, Result
    from .session.session import Session
    from .syntax.decoding import UnreadableFile
    from .syntax.sentences import Span
    from .trace.events import Event, EventKind

__version__ = "0.1.0"

__all__ = ["Diagnostic", "Event", "EventKind", "Interrupted", "Result", "Session", "Span", "UnreadableFile"]

_HOMES = {
    "Diagnostic": "session.results",
    "Event": "trace.events",
    "EventKind": "trace.events",
    "Interrupted": "kernel.errors",
    "Result": "session.results",
    "Session": "session.session",
    "Span": "syntax.sentences",
    "UnreadableFile": "syntax.decoding",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

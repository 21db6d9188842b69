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
    from .session.session import Declaration, Session, Snapshot
    from .session.steps import Step, TermRefused
    from .syntax.decoding import UnreadableFile
    from .syntax.sentences import Span
    from .trace.events import Constraint, Event, MetaEnvironment, MetaVariable, replay
    from .trace.records import EventKind, Phase, Stage, Status
    from .trace.streams import Subscription
    from .trace.viewer import Variable

__version__ = "0.1.0"

__all__ = [
    "Constraint",
    "Declaration",
    "Diagnostic",
    "Event",
    "EventKind",
    "Interrupted",
    "MetaEnvironment",
    "MetaVariable",
    "Phase",
    "Result",
    "Session",
    "Snapshot",
    "Span",
    "Stage",
    "Status",
    "Step",
    "Subscription",
    "TermRefused",
    "UnreadableFile",
    "Variable",
    "replay",
]

_HOMES = {
    "Constraint": "trace.events",
    "Declaration": "session.session",
    "Diagnostic": "session.results",
    "Event": "trace.events",
    "EventKind": "trace.records",
    "Interrupted": "kernel.errors",
    "MetaEnvironment": "trace.events",
    "MetaVariable": "trace.events",
    "Phase": "trace.records",
    "Result": "session.results",
    "Session": "session.session",
    "Snapshot": "session.session",
    "Span": "syntax.sentences",
    "Stage": "trace.records",
    "Status": "trace.records",
    "Step": "session.steps",
    "Subscription": "trace.streams",
    "TermRefused": "session.steps",
    "UnreadableFile": "syntax.decoding",
    "Variable": "trace.viewer",
    "replay": "trace.events",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)

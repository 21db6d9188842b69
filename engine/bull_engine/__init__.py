"""Bull's engine: a checker for LF with strong intersection and union types.

This is the stable door: what it exports keeps working in every later release. The other is `bull_engine.views`. Names
are imported on first use, which keeps the start of the command line and the app quick.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from .lazy import resolve as _resolve

if TYPE_CHECKING:
    from .api.conversion import format_development as format_development
    from .api.declarations import Declaration as Declaration
    from .api.events import Constraint as Constraint
    from .api.events import Event as Event
    from .api.events import MetaEnvironment as MetaEnvironment
    from .api.events import MetaVariable as MetaVariable
    from .api.events import replay as replay
    from .api.graphs import Reduct as Reduct
    from .api.graphs import format_graph as format_graph
    from .api.reductions import Step as Step
    from .api.reductions import TermRefused as TermRefused
    from .api.reductions import format_steps as format_steps
    from .api.results import Diagnostic as Diagnostic
    from .api.results import Result as Result
    from .api.session import Progress as Progress
    from .api.session import Session as Session
    from .api.session import Snapshot as Snapshot
    from .api.session import finished_length as finished_length
    from .api.streams import Subscription as Subscription
    from .api.traces import Trace as Trace
    from .kernel.budget import DEFAULT_STEPS as DEFAULT_STEPS
    from .kernel.errors import Interrupted as Interrupted
    from .suggestions import did_you_mean as did_you_mean
    from .syntax.decoding import UnreadableFile as UnreadableFile
    from .syntax.decoding import read_source as read_source
    from .syntax.sentences import Span as Span
    from .trace.records import EventKind as EventKind
    from .trace.records import Phase as Phase
    from .trace.records import Stage as Stage
    from .trace.records import Status as Status
    from .trace.viewer import Variable as Variable

__version__ = "0.2.1"

_EXPORTS = {
    "api.conversion": "format_development",
    "api.declarations": "Declaration",
    "api.events": "Constraint Event MetaEnvironment MetaVariable replay",
    "api.graphs": "Reduct format_graph",
    "api.reductions": "Step TermRefused format_steps",
    "api.results": "Diagnostic Result",
    "api.session": "Progress Session Snapshot finished_length",
    "api.streams": "Subscription",
    "api.traces": "Trace",
    "kernel.budget": "DEFAULT_STEPS",
    "kernel.errors": "Interrupted",
    "suggestions": "did_you_mean",
    "syntax.decoding": "UnreadableFile read_source",
    "syntax.sentences": "Span",
    "trace.records": "EventKind Phase Stage Status",
    "trace.viewer": "Variable",
}
_HOMES = {name: module for module, names in _EXPORTS.items() for name in names.split()}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return _resolve(f"{_HOMES[name]}.{name}")

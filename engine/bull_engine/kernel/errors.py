"""The ways a piece of kernel work can end early."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .terms import Term


class Refusal(Exception):
    """The kernel does not accept a declaration. `term` is the subterm at fault."""

    def __init__(self, code: str, reason: str, term: Term | None = None) -> None:
        super().__init__(reason)
        self.code = code
        self.term = term


class LimitExceeded(Exception):
    """A budget ran out; the message says on what."""


class Interrupted(Exception):
    """The caller asked for the work to stop."""

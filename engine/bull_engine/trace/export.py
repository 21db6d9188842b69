"""A derivation as indented text."""

from __future__ import annotations

from collections.abc import Iterator

from . import wording
from .derivation import Derivation, Selection
from .difference import aligned, essence_difference
from .records import EventKind, Phase, Record, Status
from .viewer import Viewer

TERM_LIMIT = 120
DEEPEST = 40  # Past this a line gives its depth as a number.
_MARKS = {Status.SOLVED: "✓+", Status.FAILED: "✗x", Status.STUCK: "??", None: "·."}


def node_text(derivation: Derivation, node: Record, viewer: Viewer, room: int | None = 40) -> str:
    """A node's judgment with its context."""
    telling = derivation.telling(node)
    text = wording.statement(telling, viewer)
    typed = node.phase is not Phase.ESSENCE
    return viewer.turnstile(node.context, telling.time, room, typed) + text if node.context.depth else text


def remark(derivation: Derivation, node: Record) -> str:
    """What a meta-variable stands for and how it was solved, or why a leaf failed."""
    end = derivation.end(node)
    if node.kind is EventKind.META_SOLVED:
        return node.rule
    if node.kind is EventKind.META_CREATED:
        return f"{node.detail}, {wording.position(node)}" if node.detail else ""
    return end.detail if end.outcome is not Status.SOLVED and end.id == node.id + 1 else ""


def rows(selection: Selection, top: Record) -> Iterator[tuple[Record, int]]:
    """What a tactic inherits is left out unless asked for, or each would repeat all those before it."""
    for node, depth in selection.walk(top):
        inherited = EventKind.RESUME in (node.kind, node.parent and selection.derivation[node.parent].kind)
        if selection.everything or not inherited or top.kind is not EventKind.COMMAND:
            yield node, depth


def tree_lines(selection: Selection, top: Record, viewer: Viewer) -> Iterator[str]:
    derivation, unicode = selection.derivation, viewer.unicode
    for node, depth in rows(selection, top):
        end = derivation.end(node)
        indent = "  " * depth if depth <= DEEPEST else f"({depth})".ljust(2 * DEEPEST + 2)
        head = f"{_MARKS[end.outcome][not unicode]} {wording.label(end, unicode)}".rstrip()
        note = remark(derivation, node)
        gap = "  " if len(head) > 1 else " "
        yield f"{indent}{head}{gap}{node_text(derivation, node, viewer)}" + (f"   ({note})" if note else "")
        if node.kind is EventKind.ESSENCE_COMPARE and (found := essence_difference(derivation, node, viewer.style)):
            needed, got = aligned((found.needed, found.found), 80, viewer.sign("…"))
            yield f"{indent}    needed  {needed.text}"
            yield f"{indent}    found   {got.text}"
            yield f"{indent}            {' ' * got.start}{'^' * max(1, got.end - got.start)}"


def environment_lines(selection: Selection, top: Record, viewer: Viewer) -> Iterator[str]:
    """What follows a tree: Φ on leaving it, if that is not empty, with what the user left out first."""
    end = selection.derivation.end(top)
    entries = selection.entries(end)
    if entries:
        yield from ("", "The meta-environment at the end:")
    for origin, solved in entries:
        note = f"{origin.detail}, {wording.position(origin)}" if origin.detail else "" if origin.meta else "postponed"
        yield "  " + wording.entry(origin, solved, viewer, end.time, 60) + (f"   ({note})" if note else "")


def text(selection: Selection, top: Record, viewer: Viewer) -> str:
    return "\n".join([*tree_lines(selection, top, viewer), *environment_lines(selection, top, viewer), ""])

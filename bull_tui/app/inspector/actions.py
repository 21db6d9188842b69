"""What the inspector does with a derivation besides showing it: searching, exporting, and handing terms on."""

from __future__ import annotations

from bisect import bisect_left

from bull_engine.refine.metas import Variety
from bull_engine.step.subjects import Fragment
from bull_engine.syntax.surface import Hole
from bull_engine.trace import wording
from bull_engine.trace.derivation import Derivation, Selection
from bull_engine.trace.ledger import Entry
from bull_engine.trace.records import EventKind, Phase, Record, Stage
from bull_engine.trace.viewer import Viewer


def find(selection: Selection, start: Record, sought: str, direction: int, viewer: Viewer) -> Record | None:
    """The next node after `start`, or before it, whose row holds a text. The search wraps round."""
    derivation, ids, sought = selection.derivation, selection.ids, sought.casefold()
    origin = bisect_left(ids, start.id)
    for distance in range(1, len(ids) + 1):
        viewer.poll()
        node = derivation[ids[(origin + direction * distance) % len(ids)]]
        end = derivation.end(node)
        text = f"{wording.label(end, viewer.unicode)} {wording.statement(derivation.telling(node), viewer)}"
        if sought in text.casefold() or sought in (node.kind, end.rule.casefold(), end.outcome):
            return node
    return None


def next_change(selection: Selection, start: Record, direction: int) -> Record | None:
    """The nearest node in that direction of time that solves, prunes, postpones or undoes something."""
    ids = selection.ids
    for at in range(bisect_left(ids, start.id) + direction, len(ids) if direction > 0 else -1, direction):
        node = selection.derivation[ids[at]]
        if node.stage is Stage.INSTANT and node.kind is not EventKind.META_CREATED:
            return node
    return None


def meta_at(derivation: Derivation, offset: int) -> Record | None:
    """The last creation of a meta-variable for the hole or the bare binder at an offset of the text."""
    sentence = derivation.root.sentence
    token = sentence.token_at(offset)
    for _, origin in reversed(derivation.ledger.changes):
        here = origin.sentence is sentence and origin.place is not None and origin.place.start == token
        if here and origin.rule in ("Wildcard", "Binder"):
            return origin
    return None


def origin_of(derivation: Derivation, node: Record) -> Record | None:
    """What brought in the entry of Φ that a node is about, or that a hole stands for."""
    if node.stage is Stage.ENTER and type(node.place) is Hole:
        return next((each for each in derivation.children(node) if each.rule == "Wildcard" and each.meta), None)
    return derivation.ledger.origin(node)


def node_fragments(derivation: Derivation, node: Record) -> list[Fragment]:
    """The terms of a node for the stepper, each titled by its role. Holes solved within the node step by δΦ."""
    end = derivation.end(node)
    if node.meta is not None:
        return entry_fragments(Entry(node, None), node.time)
    in_essence = node.phase is Phase.ESSENCE
    return [
        Fragment(
            subject,
            node.context,
            end.time,
            end.subjects.get("type") if role == "term" else None,
            in_essence and role != "term",
            role,
        )
        for role, subject in sorted(end.subjects.items(), key=lambda pair: pair[0] != "term")
    ]


def entry_fragments(entry: Entry, time: int) -> list[Fragment]:
    origin, meta = entry.origin, entry.origin.meta
    if meta is None:
        in_essence = origin.phase is Phase.ESSENCE
        return [Fragment(side, origin.context, time, None, in_essence, role) for role, side in origin.subjects.items()]
    return [Fragment(meta.term, meta.context, time, meta.type, meta.variety is Variety.ESSENCE, str(meta))]

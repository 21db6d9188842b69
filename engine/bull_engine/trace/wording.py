"""Records and the entries of Φ in the paper's notation."""

from __future__ import annotations

from ..refine.metas import Variety
from .records import EventKind, Record, Stage
from .viewer import Viewer

# For each kind, its sign in Unicode and in ASCII.
_SIGNS = {
    EventKind.INFER: ("⇑", "infer"),
    EventKind.FORCE: ("F", "force"),
    EventKind.CHECK: ("⇓", "check"),
    EventKind.ESSENCE_INFER: ("E⇑", "E-infer"),
    EventKind.ESSENCE_CHECK: ("E⇓", "E-check"),
    EventKind.ESSENCE_COMPARE: ("E", "E"),
    EventKind.UNIFY: ("U", "U"),
    EventKind.SUBTYPE: ("S", "S"),
    EventKind.GUESS: ("guess", "guess"),
}
_WORDS = {
    EventKind.COMMAND: "",
    EventKind.RESUME: "",
    EventKind.TACTIC: "tactic",
    EventKind.KERNEL: "kernel",
    EventKind.META_CREATED: "new",
    EventKind.META_SOLVED: "solve",
    EventKind.META_PRUNED: "prune",
    EventKind.POSTPONE: "postpone",
    EventKind.WAKE: "wake",
    EventKind.ROLLBACK: "rollback",
    EventKind.RESET: "reset",
}
_RULES = {
    "Inter": "∩",
    "Union": "∪",
    "InterL": "∩L",
    "InterR": "∩R",
    "UnionL": "∪L",
    "UnionR": "∪R",
    "Arrow": "→",
    "ArrowInter": "→∩",
    "ArrowUnion": "→∪",
    "EtaL": "ηl",
    "EtaR": "ηr",
    "Delta": "δ",
    "Iota": "ι",
}
_SUBSCRIPTS = str.maketrans("123", "₁₂₃")


def label(record: Record, unicode: bool) -> str:
    """The judgment and its rule, as in `⇓ Abs`, or a word for any other event."""
    if record.kind in _WORDS:
        return _WORDS[record.kind]
    rule = _RULES.get(record.rule, record.rule).translate(_SUBSCRIPTS) if unicode else record.rule
    return f"{_SIGNS[record.kind][not unicode]} {rule}"


def statement(record: Record, viewer: Viewer) -> str:
    """What a record says, without its context. A leaving record adds what the judgment found."""
    kind, subjects = record.kind, record.subjects

    def part(sign: str, role: str) -> str:
        return f"{sign}{viewer.subject(record, role)}" if role in subjects else ""

    if "left" in subjects:
        return relation(record, viewer, record.time)
    if record.meta is not None:
        meta = viewer.name(str(record.meta))
        if kind is not EventKind.META_CREATED:
            return meta + part(" := ", "solution")
        return f"{viewer.words('sort')}({meta})" if record.meta.variety is Variety.SORT else meta + part(" : ", "type")
    match kind:
        case EventKind.ESSENCE_INFER:
            return part("", "term") + part(f" {viewer.sign('⇝')} ", "essence")
        case EventKind.ESSENCE_CHECK:
            return part("", "essence") + part(f" {viewer.sign('@')} ", "term")
        case EventKind.KERNEL:
            is_named = record.stage is Stage.ENTER or not record.problem
            named = viewer.name(record.detail) if is_named else viewer.source(record)
            return named + part(" : ", "type")
        case EventKind.ROLLBACK if record.detail:
            return viewer.words(record.detail)
        case EventKind.ROLLBACK:
            count = record.id - record.refers
            return viewer.words(f"the last {count:,} events are undone" if count > 1 else "the last event is undone")
        case EventKind.RESUME:
            return viewer.words("from the proof so far")
        case EventKind.RESET:
            return viewer.words("a new meta-environment begins")
    return viewer.source(record) + part(" : ", "type") + part(viewer.words("  on the goal  "), "goal")


def relation(record: Record, viewer: Viewer, time: int) -> str:
    """An equation or an inclusion, as it stood at a time."""
    inclusion = record.kind is EventKind.SUBTYPE or (record.stage is Stage.INSTANT and record.rule == "Coe")
    sign = viewer.sign("≤" if inclusion else "≟")
    return f"{viewer.side(record, 'left', time)} {sign} {viewer.side(record, 'right', time)}"


def entry(origin: Record, solved: Record | None, viewer: Viewer, time: int, room: int | None = None) -> str:
    """An entry of Φ at a time: the meta-variable or the constraint that `origin` brought in."""
    meta = origin.meta
    if meta is None:
        return viewer.turnstile(origin.context, time, room) + relation(origin, viewer, time)
    text = f"{meta} := {viewer.subject(solved, 'solution', time)}" if solved else str(meta)
    if meta.variety is Variety.SORT:
        return text if solved else f"sort({meta})"
    if "type" in origin.subjects:
        text += f" : {viewer.subject(origin, 'type', time)}"
    return viewer.turnstile(origin.context, time, room, meta.variety is Variety.TYPED) + text


def position(record: Record) -> str:
    """`line:column`, or '' for a record with no place."""
    if record.place is None:
        return ""
    span = record.sentence.span(record.place.start, record.place.end)
    return f"{span.line}:{span.column}"

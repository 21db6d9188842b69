"""A derivation in words."""

from __future__ import annotations

from itertools import islice

from ...recursion import deeply
from ...refine.context import Context
from ...trace import export, latex, wording
from ...trace.derivation import Selection
from ...trace.difference import aligned, essence_difference
from ...trace.explanations import explain
from ...trace.records import EventKind, Record, Status
from ...trace.viewer import Viewer
from ..language import highlighted
from ..text import Notation, Region, ShouldStop, StyledText
from .outline import Outline, Unknown

_SUBTYPING_LINES = 60
_CONTEXT_ROOM = 48
_VARIABLES = 150


def _muted(text: str) -> StyledText:
    return StyledText.of(text, "ui.muted")


class Printer:
    """Prints terms in a notation, and the signs of judgments in `unicode` or in ASCII. Any call may take long."""

    EXPORT_LIMIT = export.TERM_LIMIT

    def __init__(self, outline: Outline, notation: Notation, unicode: bool, should_stop: ShouldStop) -> None:
        self._outline, self._tree, self._notation = outline, outline._tree, notation
        self._viewer = Viewer(
            notation.style(outline.derivation._outcome.after.signature), unicode, outline.everything, should_stop
        )

    @deeply
    def statement(self, event: int) -> StyledText:
        return self._code(wording.statement(self._tree.telling(self._tree[event]), self._viewer))

    @deeply
    def unknown(self, unknown: Unknown, event: int, room: int = _CONTEXT_ROOM) -> StyledText:
        """As it stood at an event, with as much of its context as `room` allows."""
        solved = self._tree[unknown.solved] if unknown.solved else None
        return self._code(wording.entry(self._tree[unknown.origin], solved, self._viewer, self._tree[event].time, room))

    def find(self, start: int, sought: str, direction: int) -> int | None:
        """The next event after `start`, or before it, whose row holds a text. The search wraps round."""
        events, origin, sought = self._outline.events, self._outline.position(start), sought.casefold()
        for distance in range(1, len(events) + 1):
            self._viewer.poll()
            event = events[(origin + direction * distance) % len(events)]
            end = self._tree.end(self._tree[event])
            text = f"{wording.label(end, self._viewer.unicode)} {self.statement(event).text}"
            if sought in text.casefold() or sought in (end.kind, end.rule.casefold(), end.outcome):
                return event
        return None

    @deeply
    def export(self, top: int, as_latex: bool) -> str:
        tree = self._outline._selection, self._tree[top]
        return latex.document([tree], self._viewer) if as_latex else export.text(*tree, self._viewer)

    @deeply
    def details(self, event: int, width: int) -> StyledText:
        """The most telling lines come first, as there may be room for no more than two."""
        derivation, tree, viewer, node = self._outline.derivation, self._tree, self._viewer, self._tree[event]
        end = tree.end(node)
        lines: list[StyledText] = []
        if difference := essence_difference(tree, node, viewer.style):
            sides = aligned((difference.needed, difference.found), max(20, width - 8), viewer.sign("…"))
            for word, side in zip(("needed  ", "found   "), sides, strict=True):
                regions = (*self._code(side.text).regions, Region(side.start, side.end, "mark.difference"))
                lines.append(StyledText.join(_muted(word), StyledText(side.text, regions)))
            carets = " " * (8 + sides[1].start) + "^" * max(1, sides[1].end - sides[1].start)
            lines.append(StyledText.of(f"{carets}\n{difference.rule}", "state.error"))
        elif derivation._problem is not None and event in (derivation.cause, derivation.root):
            lines.append(StyledText.of(derivation.message(self._notation._replace(width=width)), "state.error"))
        if node.kind is EventKind.META_SOLVED or node.kind is EventKind.META_PRUNED:
            lines.append(self._solved_by(node))
        lines.append(self._code(export.node_text(tree, node, viewer, _CONTEXT_ROOM)))
        lines += self._explanation(node, end)
        for child in tree.children(node) if node.kind is not EventKind.SUBTYPE else ():
            if child.kind is EventKind.SUBTYPE:
                lines += map(self._code, islice(export.tree_lines(Selection(tree), child, viewer), _SUBTYPING_LINES))
        return StyledText.lines(lines + self._context(node.context, tree.telling(node).time))

    @deeply
    def unknown_details(self, unknown: Unknown, event: int) -> StyledText:
        origin = self._tree[unknown.origin]
        what = origin.detail or ("made by the checker" if origin.meta else "a postponed constraint")
        place = wording.position(origin)
        lines = [self.unknown(unknown, event), _muted(f"{what}, at {place}" if place else what)]
        if unknown.solved is not None:
            lines.append(self._solved_by(self._tree[unknown.solved]))
        return StyledText.lines(lines + self._context(origin.context, self._tree[event].time))

    def _code(self, text: str) -> StyledText:
        return highlighted(text, self._viewer.style.signature)

    def _explanation(self, node: Record, end: Record) -> list[StyledText]:
        unicode = self._viewer.unicode
        differ = node.kind is EventKind.UNIFY and end.outcome is Status.FAILED and end.rule in ("Const", "Var", "Sort")
        sentence, premises, conclusion = explain(node.kind, "Clash" if differ else end.rule, unicode)
        name = wording.label(end, unicode).rpartition(" ")[2]
        lines = [StyledText.join(StyledText.of(name and f"{name}: ", "ui.key"), sentence)]
        for word, judgment in [*[("premise", premise) for premise in premises], ("conclusion", conclusion)]:
            lines += [StyledText.join(_muted(f"  {word:11}"), highlighted(judgment))] * bool(judgment)
        if end.outcome in (Status.FAILED, Status.STUCK):
            verdict = "Here it fails" if end.outcome is Status.FAILED else "Here it is not decided yet"
            lines.append(StyledText.of(f"{verdict}: {end.detail}." if end.detail else f"{verdict}.", "state.error"))
        elif node.meta is not None and node.detail:
            lines.append(_muted(f"{node.meta} stands for {node.detail}, at {wording.position(node)}."))
        return lines

    def _solved_by(self, solving: Record) -> StyledText:
        constraint = self._tree[solving.parent]
        lead = f"{solving.meta} is {'pruned' if solving.kind is EventKind.META_PRUNED else 'solved'} "
        lead += "by a guess at " if solving.rule == "Guess" else "by " if "left" in constraint.subjects else "in "
        place = wording.position(constraint)
        statement = self._code(wording.statement(constraint, self._viewer))
        return StyledText.join(_muted(lead), statement, _muted(place and f", at {place}"))

    def _context(self, context: Context, time: int) -> list[StyledText]:
        """The variables, newest first, unless the judgment had room for them all."""
        variables = self._viewer.variables(context, time, _VARIABLES)
        if len(variables) == context.depth and len(", ".join(map(str, variables))) <= _CONTEXT_ROOM:
            return []
        older = [_muted(f"and {context.depth - _VARIABLES:,} older")] * (context.depth > _VARIABLES)
        shown = [self._code(f"  {variable}") for variable in reversed(variables)]
        return [_muted("in the context, newest first:"), *shown, *older]

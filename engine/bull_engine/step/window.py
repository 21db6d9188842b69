"""The part of a term that is worth showing: the marked places, and as much around them as a size allows.

The cost goes with that size and with the depth of the places, but not with the size of the term.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from enum import Enum
from functools import reduce
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.essence import Eraser
from ..kernel.terms import App, Const, Term, Var, application
from ..kernel.traversal import free_variables
from ..syntax.layout import Mark, Rendering, Role
from ..syntax.notations import Notations
from ..syntax.printer import Explicit, Marked, Style, render
from .occurrences import Occurrence
from .places import Frame, Place, binders_over, hidden_slots, is_annotation, is_erased, slots, with_slots
from .rules import redex_at

_WIDEST = 8  # the most that one ancestor counts for


class Tag(Enum):
    REDEX = "redex"
    RESULT = "result"
    SUBSTITUTED = "substituted"
    FUNCTION = "function"  # whose binder the redex uses
    OCCURRENCE = "occurrence"  # of that binder; or the side or the function that is picked
    BRANCH = "branch"  # that is picked
    ARGUMENT = "argument"  # what takes its place, or the constructor that picks


class Target(NamedTuple):
    """The tag of any redex in sight, for a click."""

    path: tuple[int, ...]


class Spot(NamedTuple):
    """A place to keep in view and, given a tag, to mark. `inside` are the substituted occurrences below it."""

    place: Place
    tag: Tag | None = None
    inside: Sequence[Occurrence] = ()
    parts: Sequence[tuple[tuple[int, ...], Tag]] = ()  # further marks, by their paths from it


class Gap(Term):
    """What is left out. It keeps the free variables, so that binders are named and printed as in the whole term."""

    __slots__ = ("sign",)

    def __init__(self, sign: str, free: int) -> None:
        self.sign = sign
        self.free = free

    def label(self) -> object:
        return self.sign


class _Node:
    """A node of the window. `marks` are the tags that it gets, each with the `rest` of its place."""

    __slots__ = ("children", "distance", "marks", "needed", "opened")

    def __init__(self) -> None:
        self.children: dict[int, _Node] = {}
        self.marks: list[tuple[int, Tag]] = []
        self.needed = False  # whether a spot is at or below it
        self.distance = 1 << 30  # from the nearest spot
        self.opened: Sequence[int] | None = None  # the slots that are shown, once it is more than a gap

    def child(self, slot: int) -> _Node:
        return self.children.get(slot) or self.children.setdefault(slot, _Node())

    def needs_any(self, mask: int) -> bool:
        """Whether a spot lies in one of the slots that are given as bits."""
        return bool(mask) and any(child.needed and mask >> slot & 1 for slot, child in self.children.items())


class Scene:
    """Some spots of one term, or with `essence` of its essence, to be seen through windows of any size.

    `gap` is written for what is left out, if not the style's own sign.
    """

    def __init__(self, spots: Sequence[Spot], essence: bool = False, gap: str = "", targets: bool = False) -> None:
        self.targets = targets
        self.essence = essence
        self.gap = gap
        self.spots = [_in_essence(spot) for spot in spots] if essence else spots
        self.frames = [spot.place.frames() for spot in self.spots]
        self.shared = [_common_length(self.frames[0], frames) for frames in self.frames]
        self._binding = [frame for frame in self.frames[0] if type(frame.node) is not App]

    def names_above(self, depth: int) -> list[str]:
        frames = [frame for frame in self._binding if frame.depth <= depth]
        return [binder.name for frame in frames for binder in binders_over(frame.node, frame.slot)]


class Window:
    """About `size` nodes of a scene. Its first spot is always in, and the others if they are near.

    `root` is the place from which it is `cut`, under variables of these `names`. `size` becomes the nodes it got.
    """

    def __init__(self, scene: Scene, size: int, style: Style) -> None:
        frames, shared = scene.frames, scene.shared
        near = [at for at in range(len(frames)) if len(frames[0]) + len(frames[at]) - 2 * shared[at] <= size // 3]
        self._essence = scene.essence
        self._notations, self._not_numerals = Notations.of(style.signature), set[Term]()
        self._sign = scene.gap or ("…" if style.unicode else "...")
        top, above = min(shared[at] for at in near), max(2, size // 4)
        while True:  # What the spots leave of the size goes to more of their ancestors.
            while top and (cost := min(len(frames[0][top - 1].slots), _WIDEST)) <= above:
                top, above = top - 1, above - cost
            place = scene.spots[0].place
            self.root = place.above(place.depth - top)
            annotated = any(is_annotation(each.node, each.slot) for at in near for each in frames[at][top:])
            self._style = style._replace(hide_annotations=False) if annotated else style
            tree = _Node()
            for at in near:
                _enter(tree, scene.spots[at], [frame.slot for frame in frames[at][top:]])
            above = self._open(self.root.term, tree, size)
            if not top or above < max(size // 8, min(len(frames[0][top - 1].slots), _WIDEST)):
                break
        self.size = size - above
        self.names = scene.names_above(top)
        self._path = [frame.slot for frame in frames[0][:top]] if scene.targets else None
        self._tree = tree

    def cut(self) -> Term:
        term = self._build(self.root.term, self._tree)
        return Eraser(Budget()).erase(term) if self._essence else term

    def render(self, names: Sequence[str] = ()) -> Rendering:
        """The text, with the marks of the tags. `names` are those of the variables of the whole term."""
        names = [*names, *self.names]
        if self.root.frame is None:
            text, marks = render(self.cut(), names, self._style)
            return Rendering(text, [mark for mark in marks if mark.tag])
        lead, width = f"{self._sign} ", self._style.width
        text, marks = render(self.cut(), names, self._style._replace(width=width and width - len(lead)))
        if text.startswith(lead) and all(mark.start for mark in marks if mark.tag and type(mark.tag) is not Role):
            lead = ""

        def moved(offset: int) -> int:
            return offset + len(lead) * (1 + text.count("\n", 0, offset))

        marks = [Mark(mark.tag, moved(mark.start), moved(mark.end)) for mark in marks if mark.tag]
        return Rendering(lead + text.replace("\n", "\n" + " " * len(lead)), marks)

    def _open(self, term: Term, tree: _Node, size: int) -> int:
        """Open the nodes nearest to the spots, and give what is left of `size`.

        Inside a spot nodes count as nearer, and in annotations as farther.
        """
        order = count()
        heap = [(False, 0, next(order), term, tree, False)]
        while heap and (size > 0 or not heap[0][0]):
            *_, term, node, inside = heappop(heap)
            children = slots(term)
            inside = inside or bool(node.marks)
            node.opened = self._shown_slots(term, len(children), node, size)
            size -= len(node.opened)
            for slot in node.opened:
                if (
                    type(children[slot]) is Var
                    or type(children[slot]) is Const
                    or self._is_numeral(children[slot], node, slot)
                ):
                    continue
                child = node.child(slot)
                step = 6 if is_annotation(term, slot) else 1 if inside else 3
                child.distance = min(child.distance, node.distance + step)
                heappush(heap, (not child.needed, child.distance, next(order), children[slot], child, inside))
        return size

    def _is_numeral(self, term: Term, parent: _Node, slot: int) -> bool:
        """It is one token, and so is never cut, unless there is a spot inside it."""
        inside = parent.children.get(slot)
        if self._notations is None or (inside is not None and inside.children):
            return False
        return self._notations.numeral(term, self._not_numerals) is not None

    def _shown_slots(self, term: Term, total: int, node: _Node, size: int) -> Sequence[int]:
        if type(term) is not App:
            hidden = is_erased if self._essence else is_annotation if self._style.hide_annotations else None
            return [slot for slot in range(total) if hidden is None or not hidden(term, slot)]
        shown: Sequence[int] = range(total)
        reach = max(4, size // 2)
        if total > 2 * reach:
            anchors = [slot for slot, child in node.children.items() if child.needed]
            anchors += [total - 1 - rest for rest, _ in node.marks if rest]
            runs = [range(max(0, slot - reach // 2), min(total, slot + reach // 2)) for slot in (0, *anchors)]
            shown = sorted({slot for run in runs for slot in run})
        implicit = self._hidden_arguments(term, node)
        return [slot for slot in shown if not implicit >> slot & 1]

    def _hidden_arguments(self, term: App, node: _Node) -> int:
        """The slots of the implicit arguments that are hidden, as bits. None is, if a spot lies in one."""
        mask = hidden_slots(term, self._style)
        return 0 if node.needs_any(mask) else mask

    def _build(self, term: Term, node: _Node | None) -> Term:
        children = slots(term)
        if node is None or node.opened is None:
            shown = (
                Gap(self._sign, free_variables(term)) if children and not self._is_numeral(term, _Node(), 0) else term
            )
        elif type(term) is App:
            shown = self._spine(term, children, node)
        else:
            shown = with_slots(term, [self._part(child, node, at) for at, child in enumerate(children)])
        for rest, tag in node.marks if node and (type(term) is not App or node.opened is None) else ():
            shown = shown if rest else Marked(shown, tag)
        if self._path is not None and redex_at(Place(term), False, Budget()):
            shown = Marked(shown, Target(tuple(self._path)))
        return shown

    def _part(self, term: Term, parent: _Node, slot: int) -> Term:
        if self._path is None:
            return self._build(term, parent.children.get(slot))
        self._path.append(slot)
        shown = self._build(term, parent.children.get(slot))
        self._path.pop()
        return shown

    def _spine(self, term: App, children: Sequence[Term], node: _Node) -> Term:
        implicit, opened = self._hidden_arguments(term, node), set(node.opened or ())
        shown = self._part(term.function, node, 0)
        if node.needed and node.needs_any(hidden_slots(term, self._style, True)):
            shown = Explicit(shown, None)
        marks = sorted(node.marks, key=lambda mark: mark[0])
        arguments: list[Term] = []
        gap: Gap | None = None
        for slot, child in enumerate(children):
            if slot in opened and slot:
                gap = None
                arguments.append(self._part(child, node, slot))
            elif slot and implicit >> slot & 1:
                arguments.append(Gap(self._sign, free_variables(child)))
            elif slot:
                if gap is None:
                    arguments.append(gap := Gap(self._sign, 0))
                gap.free |= free_variables(child)
            while marks and marks[-1][0] >= len(children) - 1 - slot:
                shown, arguments = Marked(application(shown, tuple(arguments)), marks.pop()[1]), []
        return application(shown, tuple(arguments))


def _enter(node: _Node, spot: Spot, path: Sequence[int]) -> None:
    """Add a spot, which is at the end of `path`, to the tree of a window."""
    for left, slot in zip(range(len(path), -1, -1), (None, *path), strict=True):
        node = node if slot is None else node.child(slot)
        node.needed, node.distance = True, min(node.distance, 2 * left)
    if spot.tag is not None:
        node.marks.append((spot.place.rest, spot.tag))
    for below, rest in spot.inside:
        inner = node
        for slot in below:
            inner = inner.child(slot)
        inner.marks.append((rest, Tag.SUBSTITUTED))
    for below, tag in spot.parts:
        reduce(_Node.child, below, node).marks.append((0, tag))


def _in_essence(spot: Spot) -> Spot:
    """A spot that the essence leaves out gives way to the nearest place above it that the essence keeps."""
    for frame in spot.place.frames():
        if type(frame.node) is not App and is_erased(frame.node, frame.slot):
            return Spot(spot.place.above(spot.place.depth - frame.depth + 1))
    return spot


def _common_length(one: Sequence[Frame], other: Sequence[Frame]) -> int:
    """How far two paths from the root go together. They do at least as far as they share their frames."""
    length = min(len(one), len(other))
    start = bisect_left(range(length), True, key=lambda at: one[at] is not other[at])
    return next((at for at in range(start, length) if one[at].slot != other[at].slot), length)

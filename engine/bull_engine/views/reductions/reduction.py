"""A reduction that a user walks through."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar
from weakref import WeakKeyDictionary

from ...recursion import deep, deeply
from ...step.export import Format
from ...step.graph import Graph, Node
from ...step.history import Moment, polling
from ...step.places import Place
from ...step.strategies import Settings
from ...step.walk import Walk
from ...step.window import Scene, Spot, Window
from ...syntax.layout import Rendering, Role
from ...syntax.printer import Style
from ..text import Notation, ShouldStop, StyledText
from .drawing import Drawing
from .fitting import cropped
from .layers import Layers
from .picture import Painter, Picture, Screen
from .subjects import Subject
from .tree import Trees

_FIRST_NODES = 12
_MOST_NODES = 150
_LABEL = 26

Parameters = ParamSpec("Parameters")
Answer = TypeVar("Answer")


def _of_walk(
    method: Callable[Concatenate[Walk, Parameters], Answer],
) -> Callable[Concatenate[Reduction, Parameters], Answer]:
    def forwarded(self: Reduction, /, *arguments: Parameters.args, **keywords: Parameters.kwargs) -> Answer:
        with deep:
            return method(self._walk, *arguments, **keywords)

    return wraps(method)(forwarded)


def _terse(rendering: Rendering) -> Rendering:
    """Write a dot for the arrow of each `fun` and branch. A name or an operator `⇒` stays as it is."""
    text = rendering.text
    for role, start, end in reversed(rendering.marks):
        if role is Role.SIGN and text[start:end] == " ⇒":
            text = text[:start] + "." + text[end:].removeprefix(" ")
    return Rendering(text, [])


class Reduction:
    """Any call may take long, and only one may run at a time. One that is interrupted leaves the reduction sound.

    `go_to` and `seek` only start a move, which `proceed` then carries on for a while and `halt` gives up.
    """

    @deeply
    def __init__(
        self, subject: Subject, settings: Settings, notation: Notation, should_stop: ShouldStop | None = None
    ) -> None:
        """No step is made in what the `notation` hides. Raises `Refused`."""
        budget = polling(should_stop)
        found = subject._find(budget)
        self._signature = found.signature
        self._walk = Walk(found, settings._replace(skipping=self._style(notation)), budget)
        self._graph: Graph | None = None
        self._nodes = _FIRST_NODES
        self._toggled: frozenset[tuple[int, ...]] = frozenset()
        self._cursor: tuple[int, ...] | None = None
        self._tallest, self._is_strong = 0, self._walk.is_strong()
        self._title = subject.title
        self._rows: WeakKeyDictionary[Moment, StyledText] = WeakKeyDictionary()
        self._drawn_on: Screen | None = None

    def watch(self, should_stop: ShouldStop | None) -> None:
        """Poll this from now on."""
        self._walk.budget.should_stop = should_stop

    forward = _of_walk(Walk.forward)
    move = _of_walk(Walk.move)
    select = _of_walk(Walk.select)
    go_to = _of_walk(Walk.go_to)
    seek = _of_walk(Walk.seek)
    proceed = _of_walk(Walk.proceed)
    halt = _of_walk(Walk.halt)
    fire_at = _of_walk(Walk.fire_at)
    step_over = _of_walk(Walk.step_over)
    step_out = _of_walk(Walk.step_out)
    open_row = _of_walk(Walk.open_row)
    set_manual = _of_walk(Walk.set_manual)
    toggle_essence = _of_walk(Walk.toggle_essence)
    toggle_holes = _of_walk(Walk.toggle_holes)
    definitions = _of_walk(Walk.definitions)

    @deeply
    def export(self, format_: Format, notation: Notation) -> str:
        return self._walk.export(format_, self._style(notation))

    @deeply
    def picture(self, screen: Screen, top: int, shown: int | None) -> Picture:
        """The present step, and the history from row `top` or, unless the step is the one `shown`, from near it."""
        walk = self._walk
        if screen != self._drawn_on:
            self._drawn_on, self._tallest = screen, 0
            self._rows.clear()
            if self._style(screen.notation) != walk.history.settings.skipping:
                self.change(walk.history.settings)
        diagram = None if screen.view == "terms" else self._drawing(screen).diagram(screen.ascii_only)
        painter = Painter(walk, screen, self._title, self._style(screen.notation), self._is_strong)
        picture = painter.picture(top, shown != walk.moment.number, self._rows, self._tallest, diagram)
        self._tallest = max(self._tallest, screen.height - picture.history_height)
        return picture

    @deeply
    def change(self, settings: Settings) -> None:
        skipping = self._style(self._drawn_on.notation) if self._drawn_on else self._walk.history.settings.skipping
        self._walk.change(settings._replace(skipping=skipping))

    def go_to_row(self, index: int) -> None:
        self.go_to(self._walk.rows.number_of(index))

    def _style(self, notation: Notation) -> Style:
        return notation.style(self._signature)

    # The tree and the graph

    @deeply
    def svg(self, screen: Screen) -> str:
        return self._drawing(screen._replace(ascii_only=False)).svg()

    def _drawing(self, screen: Screen) -> Drawing:
        return (self._trees(screen) if screen.view == "tree" else self._layers(screen)).drawing

    def _trees(self, screen: Screen) -> Trees:
        return Trees(self._walk, self._style(screen.notation), screen.ascii_only, self._toggled, self._cursor)

    def _grown(self) -> tuple[Graph, Node | None]:
        """The graph, with the steps that lead to the present one if there is room, and the node of that."""
        walk, graph, budget = self._walk, self._graph, self._walk.budget
        if graph is None or graph.essence != walk.essence or graph.settings[1:] != walk.history.settings[1:]:
            graph = self._graph = Graph(
                walk.history.at(0, budget).place.term, walk.history.settings, walk.essence, budget
            )
        graph.settings = walk.history.settings
        for _ in graph.grow(self._nodes, budget):
            pass
        for number in range(min(walk.moment.number, _MOST_NODES) + 1):
            if node := graph.find(walk.history.at(number, budget).place.whole(), budget):
                graph.expand(node, _MOST_NODES, budget)
        try:
            return graph, graph.find(walk.moment.place.whole(), budget)
        except RecursionError:  # It is far deeper than any node.
            return graph, None

    def _layers(self, screen: Screen) -> Layers:
        style = self._style(screen.notation)._replace(unicode=not screen.ascii_only, roles=True)
        gap = "..." if screen.ascii_only else "…"

        def label(node: Node) -> str:
            window = Window(Scene([Spot(Place(node.term))], gap=gap), 2 * _LABEL, style)
            return cropped(_terse(window.render()), _LABEL if node.number else 2 * _LABEL, 1, gap).text

        return Layers(*self._grown(), label, screen.ascii_only, self._walk.budget)

    @deeply
    def move_in_diagram(self, screen: Screen, by: int) -> None:
        """In the tree, move the cursor. In the graph, step to the next node or the previous one."""
        if screen.view == "tree":
            order = self._trees(screen).order
            at = order.index(self._cursor) + by if self._cursor in order else 0
            self._cursor = order[at] if 0 <= at < len(order) else None
        else:
            nodes, here = self._layers(screen).order, self._grown()[1]
            self.visit(nodes[max(0, min(nodes.index(here) + by, len(nodes) - 1)) if here else 0].number)

    @deeply
    def visit(self, number: int) -> None:
        """Step to a node of the graph."""
        self._walk.follow(self._grown()[0].nodes[number].route())

    def fold(self, path: tuple[int, ...] | None = None) -> None:
        """Fold or unfold a subtree: by default, that of the cursor."""
        if (path := self._cursor if path is None else path) is None:
            self._walk.notice = "Move down to a node first."
        else:
            self._toggled ^= {path}

    def grow(self) -> None:
        if self._nodes >= _MOST_NODES:
            self._walk.notice = f"The pane shows at most {_MOST_NODES} nodes; bull step --graph writes more."
        self._nodes = min(_MOST_NODES, max(self._nodes, len(self._graph.nodes) if self._graph else 0) + _FIRST_NODES)

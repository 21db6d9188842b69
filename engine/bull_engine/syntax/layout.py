"""Line breaking in linear time, after Oppen: text, groups and breaks go in, and marked lines come out."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple


class Role(Enum):
    """What a piece of printed text is. A piece with none is punctuation, a numeral or space."""

    NAME = "name"
    OPERATOR = "operator"  # that the user or the prelude declared
    KEYWORD = "keyword"
    SIGN = "sign"  # of the language itself: a connective, a binder, or the bracket of a strong pair


class Mark(NamedTuple):
    """The stretch `text[start:end]` of a `Rendering` that a tagged subterm became."""

    tag: object
    start: int
    end: int


class Piece(NamedTuple):
    text: str
    role: Role | None = None


class Rendering(NamedTuple):
    """`marks` are in the order in which they end."""

    text: str
    marks: list[Mark]

    def pieces(self, start: int = 0, end: int | None = None) -> list[Piece]:
        """The text, or a stretch of it, cut where the marks of a `RoleLayout` say."""
        end = len(self.text) if end is None else end
        pieces: list[Piece] = []
        for tag, first, last in self.marks[bisect_right(self.marks, start, key=lambda mark: mark.end) :]:
            if isinstance(tag, Role):
                if max(first, start) >= end:
                    break
                first, last = max(first, start), min(last, end)
                pieces += Piece(self.text[start:first]), Piece(self.text[first:last], tag)
                start = last
        pieces.append(Piece(self.text[start:end]))
        return [piece for piece in pieces if piece.text]


class _Block:
    """A group, or a break with what follows it in its group. `size` is its width on one line."""

    __slots__ = ("indent", "kind", "size")

    def __init__(self, kind: str, start: int, indent: int = 0) -> None:
        self.kind = kind
        self.size = -start
        self.indent = indent


class Layout:
    """A document being written. With no `width` it is one line, and groups cost nothing."""

    def __init__(self, width: int | None) -> None:
        self._width = width
        self._items: list[str | _Block | tuple[object] | None] = []
        self._length = 0
        self._open: list[list[_Block]] = []
        self._ended: list[_Block] = []  # Their sizes run on to the next break, so that closing brackets count.
        self._marked = False

    def text(self, text: str) -> None:
        self._items.append(text)
        self._length += len(text)

    # Plain text has no use for roles, so they cost it nothing. All but a name may have spaces around them.
    name = operator = keyword = sign = text

    def names(self, names: Sequence[str]) -> None:
        """Write names with a space between them."""
        text = " ".join(names)
        self._items.append(text)
        self._length += len(text)

    def ends_with(self, text: str) -> bool:
        """Whether the latest text written ends so."""
        return next(item for item in reversed(self._items) if isinstance(item, str)).endswith(text)

    def begin(self, indent: int = 2) -> None:
        """Start a group, whose broken lines are indented by this much more than its first column."""
        if self._width is not None:
            group = _Block("group", self._length, indent)
            self._items.append(group)
            self._open.append([group])

    def end(self) -> None:
        if self._width is not None:
            self._ended += self._open.pop()
            self._items.append(_Block("end", 0))

    def line(self, indent: int = 0) -> None:
        """A space that becomes a new line if its group does not fit."""
        self._break("line", indent)

    def space(self) -> None:
        """A space that becomes a new line if what follows it does not fit."""
        self._break("space", 0)

    def _break(self, kind: str, indent: int) -> None:
        if self._width is None:
            self._items.append(" ")
            return
        blocks = self._open[-1]
        if len(blocks) > 1:
            self._ended.append(blocks.pop())
        self._measure()
        blocks.append(_Block(kind, self._length, indent))
        self._items.append(blocks[-1])
        self._length += 1

    def _measure(self) -> None:
        for block in self._ended:
            block.size += self._length
        self._ended.clear()

    def mark(self, tag: object) -> None:
        self._marked = True
        self._items.append((tag,))

    def unmark(self) -> None:
        self._items.append(None)

    def render(self) -> Rendering:
        if self._width is None and not self._marked:
            return Rendering("".join(self._items), [])  # type: ignore[arg-type]
        self._measure()
        width = self._width or 0
        pieces: list[str] = []
        marks: list[Mark] = []
        opened: list[tuple[object, int]] = []
        groups: list[tuple[int, bool]] = []
        offset = column = 0
        for item in self._items:
            if isinstance(item, _Block):
                if item.kind == "end":
                    groups.pop()
                    continue
                overflows = column + item.size > width
                if item.kind == "group":
                    groups.append((column + item.indent, overflows))
                    continue
                indent, broken = groups[-1]
                indent = min(indent + item.indent, width // 2)
                if broken and (item.kind == "line" or overflows) and column > indent:
                    item, column = "\n" + " " * indent, -1
                else:
                    item = " "
            if isinstance(item, str):
                pieces.append(item)
                offset += len(item)
                column += len(item)
            elif item is None:
                tag, start = opened.pop()
                marks.append(Mark(tag, start, offset))
            else:
                opened.append((item[0], offset))
        return Rendering("".join(pieces), marks)


class RoleLayout(Layout):
    """The same text, with a mark on each piece that has a `Role`. No other mark starts or ends inside such a piece."""

    def _piece(self, text: str, role: Role) -> None:
        self.mark(role)
        self.text(text)
        self.unmark()

    def name(self, text: str) -> None:
        self._piece(text, Role.NAME)

    def operator(self, text: str) -> None:
        self._piece(text, Role.OPERATOR)

    def keyword(self, text: str) -> None:
        self._piece(text, Role.KEYWORD)

    def sign(self, text: str) -> None:
        self._piece(text, Role.SIGN)

    def names(self, names: Sequence[str]) -> None:
        for position, name in enumerate(names):
            if position:
                self.text(" ")
            self.name(name)

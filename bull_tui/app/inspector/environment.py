"""The list beside the tree: Φ as it stood at one node."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from rich.text import Text

from bull_engine.trace import wording
from bull_engine.trace.derivation import Selection
from bull_engine.trace.ledger import Entry
from bull_engine.trace.records import Record
from bull_engine.trace.viewer import Viewer
from bull_tui.app.inspector import drawing
from bull_tui.app.inspector.lazy_rows import LazyRows, around
from bull_tui.app.jobs import ShouldStop

Viewers = Callable[[ShouldStop], Viewer]


class Moment(NamedTuple):
    """Φ at one node, in the order in which it is listed, and the origin of the entry that changed last."""

    node: Record
    entries: list[Entry]
    changed: Record | None


def _moment(selection: Selection, node: Record) -> Moment:
    changes, entries = selection.derivation.ledger.changes, selection.entries(node)
    listed = {entry.origin for entry in entries}
    past = range(bisect_right(changes, node.id, key=lambda change: change[0]) - 1, -1, -1)
    return Moment(node, entries, next((changes[at][1] for at in past if changes[at][1] in listed), None))


class EnvironmentRows(LazyRows):
    moment: Moment | None = None

    @property
    def entry(self) -> Entry | None:
        """The entry under the cursor, while the list has the focus."""
        return self.moment.entries[self.cursor] if self.moment and self.moment.entries and self.has_focus else None

    def clear(self) -> None:
        self.moment = None
        self.pane.cancel_job("moment")
        self.show(0, lambda index: Text())

    def show_at(
        self, selection: Selection, node: Record, wanted: Record | None, viewers: Viewers, then: Callable[[], None]
    ) -> None:
        """The cursor goes to the entry that `wanted` brought in, or stays with the user, or follows the last change."""
        wanted = wanted or (self.entry.origin if self.entry else None)
        look, room, height = self.pane.look, max(8, self.pane.size.width // 7), self.pane.size.height

        def texts_of(now: Moment, rows: list[int], should_stop: ShouldStop) -> dict[int, str]:
            viewer = viewers(should_stop)
            return {row: wording.entry(*now.entries[row], viewer, node.time, room) for row in rows}

        def work(should_stop: ShouldStop) -> tuple[Moment, int, dict[int, str]]:
            now = _moment(selection, node)
            rows = {entry.origin: row for row, entry in enumerate(now.entries)}
            cursor = next((rows[origin] for origin in (wanted, now.changed) if origin in rows), 0)
            return now, cursor, texts_of(now, list(around(cursor, len(rows), height)), should_stop)

        def done(found: tuple[Moment, int, dict[int, str]]) -> None:
            now, cursor, texts = found
            self.moment = now

            def draw(row: int, text: str) -> Text:
                entry, width = now.entries[row], self.scrollable_content_region.width
                return drawing.entry_row(look, entry, entry.origin is now.changed, text, width)

            empty = look.symbol(" Φ is empty", " No unknowns")
            self.set_class(not selection.derivation.ledger.changes, "unused")
            self.show_lazily(len(now.entries), int, texts, partial(texts_of, now), draw, cursor=cursor, empty=empty)
            then()

        self.pane.run_job(work, done, group="moment")

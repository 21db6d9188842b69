"""The signature browser's pane: a search field, a list, and the details of the row under the cursor."""

from __future__ import annotations

from collections.abc import Callable
from typing import ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import BindingType
from textual.containers import Container
from textual.widget import Widget

from bull_engine.views.documents import PRELUDE, Document, Entry
from bull_engine.views.reductions import Subject
from bull_engine.views.text import ShouldStop
from bull_tui.app.browser.drawing import details, print_types, row_text
from bull_tui.app.browser.listing import (
    BY_PATTERN,
    BY_SUBTYPE,
    Asking,
    FileGroup,
    Key,
    Listing,
    Question,
    Row,
    answer,
    can_fold,
    key_of,
)
from bull_tui.app.config.keys import bind
from bull_tui.app.host import app_of
from bull_tui.app.pane import GoTo, OpenStepper, Pane
from bull_tui.app.view import View
from bull_tui.app.widgets.field import Field
from bull_tui.app.widgets.rows import Rows
from bull_tui.app.widgets.text_view import TextView

_ONE_ABOVE_THE_OTHER = 14  # the height from which a narrower pane has them at all
_SIDE_BY_SIDE = 72  # the width from which the details go beside the list


class BrowserPane(Pane):
    DEFAULT_CSS = """
    BrowserPane > Field { background: $panel; }
    BrowserPane > #note { height: auto; max-height: 40%; }
    BrowserPane > Container { height: 1fr; }
    BrowserPane #details { border-top: solid $border-blurred; }
    BrowserPane #details:focus { height: 3fr; border-top: heavy $border; }
    BrowserPane > .beside { layout: horizontal; }
    BrowserPane > .beside > Rows { width: 1fr; }
    BrowserPane > .beside > #details { width: 1fr; height: 1fr; border-top: none; border-left: solid $border-blurred; }
    BrowserPane > .beside > #details:focus { width: 3fr; height: 1fr; border-top: none; border-left: heavy $border; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        bind("browser.back", "escape,backspace", "Go back to the previous list", footer="Back"),
        bind("browser.results", "enter", "Go from the search field to its results", footer="Results"),
        bind("browser.by_name", "slash", "Search the signature by name", footer="Name", action="search('')"),
        bind(
            "browser.by_type",
            "t,colon",
            "Search the signature by a type pattern",
            footer="Type",
            action=f"search('{BY_PATTERN} ')",
        ),
        bind(
            "browser.by_subtype",
            "c,less_than_sign",
            "Search for what can be coerced to a type",
            footer="Coercible",
            action=f"search('{BY_SUBTYPE} ')",
        ),
        bind("browser.step", "s", "Open this entry in the stepper", footer="Step"),
        bind("browser.assumptions", "a", "List the axioms it rests on", footer="Axioms", action="ask('assumptions')"),
        bind("browser.uses", "u", "List what this entry uses", footer="Uses", action="ask('uses')"),
        bind("browser.users", "b", "List what this entry is used by", footer="Used by", action="ask('users')"),
        bind("browser.fold", "left", "Fold this file or inductive type"),
        bind("browser.unfold", "right", "Unfold this file or inductive type"),
        bind("browser.switch", "tab,shift+tab", "Switch between the list and the details"),
        bind("list.up", "up", "Move up", action="move(-1)"),
        bind("list.down", "down", "Move down", action="move(1)"),
    ]

    def __init__(self) -> None:
        super().__init__()
        self._field = Field("Search", placeholder="name, : pattern or <= type", on_edit=self._edited)
        self._note, self._rows, self._details = TextView(id="note"), Rows(), TextView(id="details")
        self._body = Container(self._rows, self._details)
        self._field.display = self._note.display = self._note.can_focus = False
        self._question = Question()
        self._earlier: list[tuple[Question, Key | None]] = []
        self._folded: frozenset[Key] = frozenset({(FileGroup, PRELUDE)})
        self._wanted: Key | None = None  # the row to be on, which may be missing for a while
        self._listing = Listing()
        self._listed = Document()  # the newest document of which the listing is true
        self._listing_due = False
        self._on_listed: list[Callable[[], object]] | None = None  # a list while the rows answer an old question
        self._types: dict[Entry, str] = {}
        self._printing = False
        self._detailed: object = None
        self._followed = self._activated = -1  # places of the editor's cursor

    def compose(self) -> ComposeResult:
        yield from (self._field, self._note, self._body)

    def focus_target(self) -> Widget:
        return self._rows

    @property
    def is_loading(self) -> bool:
        """Whether the rows answer an old question, or are still to come. The search field needs none."""
        is_due = self._on_listed is not None or (self._listing_due and not self._listing.rows)
        return is_due and self.screen.focused is not self._field

    def on_resize(self) -> None:
        self._body.set_class(self.size.width >= _SIDE_BY_SIDE, "beside")
        self._details.display = self.size.width >= _SIDE_BY_SIDE or self.size.height >= _ONE_ABOVE_THE_OTHER
        self.call_after_refresh(self._show_details)

    def on_descendant_focus(self) -> None:
        self.call_after_refresh(self._show_details)

    # Following the editor

    def follow(self, view: View) -> None:
        if view.document and view.command and view.cursor != self._followed and not self.has_focus_within:
            declared = view.document.declared_by(view.command)
            named = view.document.entry_at(view.cursor)
            if declared and self._question == Question():
                self._select(key_of(named if named in declared else declared[0]))
            self._followed = view.cursor
        if not self._listing_due:
            self._catch_up()

    def activate(self) -> None:
        named = self.view.document and self.view.document.entry_at(self.view.cursor)
        if named and self.view.cursor != self._activated and self._question == Question():
            self._select(key_of(named))
        self._activated = self.view.cursor

    def restyle(self) -> None:
        self._types, self._detailed = {}, None
        self._show()

    def _catch_up(self) -> None:
        """Newer results wait for the listing under way. If they stopped it, a long check would starve it."""
        document, listed = self.view.document, self._listed
        if document is None or document is listed:
            return
        if document.signature == listed.signature and not self._listing.refused:
            self._listed = document
            self._show()
        else:
            self._list()

    # The list

    def _list(self) -> None:
        question, folded, look, wanted = self._question, self._folded, self.look, self._wanted
        document, known = self.view.document or self._listed, self._types

        def work(should_stop: ShouldStop) -> Listing:
            listing = answer(question, document, folded, should_stop)
            around = listing.positions.get(wanted, 0) if wanted else 0
            print_types(listing.rows, around, known, look, should_stop)
            return listing

        def done(listing: Listing) -> None:
            self._listing, self._listed, self._listing_due = listing, document, False
            waiting, self._on_listed = self._on_listed, None
            self._show()
            for action in waiting or ():
                self._once_listed(action)
            if not self._listing_due:
                self._catch_up()

        self._listing_due = True
        self.run_job(work, done, failed=lambda why: done(Listing(question, [], why, refused=True)), group="list")

    def _ask(self, question: Question, wanted: Key | None) -> None:
        self._question, self._wanted = question, wanted
        self._on_listed = self._on_listed or []
        self._list()

    def _once_listed(self, action: Callable[[], object]) -> None:
        """Keys that are typed ahead apply to the rows that are still to come."""
        if self._on_listed is None:
            action()
        else:
            self._on_listed.append(action)
            app_of(self).hold_keys(lambda: bool(self._on_listed))

    def _show(self) -> None:
        listing, look, document = self._listing, self.look, self._listed
        position = listing.positions.get(self._wanted) if self._wanted else int(listing.is_outline)
        empty = "Declarations are listed here." if listing.is_outline else ""
        self._rows.show(len(listing.rows), self._row_text, cursor=position, empty=empty)
        self._note.display = bool(listing.note)
        self._note.show(look.text(listing.note, "state.error" if listing.refused else "ui.muted"))
        count = f"{len(document.signature):,}{'' if document.complete else ' so far'}"
        is_empty = listing.is_outline and not listing.rows
        self.set_heading(count if listing.is_outline else f"{len(listing.rows):,} of {count}", is_empty)
        self._show_details()

    def _row_text(self, index: int) -> Text:
        row = self._listing.rows[index]
        type_ = "" if isinstance(row, FileGroup) else self._types.get(row)
        if type_ is None and not self._printing:
            self._print_around(index)
        return row_text(row, type_ or "", self._listing, key_of(row) in self._folded, self.look)

    def _print_around(self, index: int) -> None:
        rows, look, known = self._listing.rows, self.look, self._types

        def done(_: object) -> None:
            self._printing = False
            self._rows.refresh()

        self._printing = True
        self.run_job(lambda should_stop: print_types(rows, index, known, look, should_stop), done, group="types")

    @property
    def _current(self) -> Row | None:
        return self._listing.rows[self._rows.cursor] if self._listing.rows else None

    def _select(self, key: Key) -> None:
        self._wanted = key
        if self._listing.positions.get(key, self._rows.cursor) != self._rows.cursor:
            self._rows.move(self._listing.positions[key])
            self._show_details()

    def on_rows_highlighted(self) -> None:
        self._wanted = key_of(self._current) if self._current else None
        self._show_details()

    def _show_details(self) -> None:
        row, document, look = self._current, self._listed, self.look
        row = document.signature.get(row.numbered, first=True) or row if isinstance(row, Entry) else row  # as it is now
        width = max(20, self._details.scrollable_content_region.width)
        if (row, document, width) == self._detailed:
            return
        self._detailed = row, document, width
        if row is None:
            self.cancel_job("details")
            self._details.show(Text())
        else:
            self.run_job(
                lambda should_stop: details(row, document, look, width, should_stop),
                self._details.show,
                failed=lambda why: self._details.show(look.text(why, "state.error")),
                group="details",
            )

    # Actions

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "back":
            return bool(self._earlier)
        return action not in ("results", "move") or self.screen.focused is self._field

    def _push(self, question: Question) -> None:
        self._earlier.append((self._question, key_of(self._current) if self._current else None))
        self._field.display = question.asking is Asking.SEARCH
        self._ask(question, None)

    def action_search(self, start: str) -> None:
        if not self._field.display:
            self._push(Question(Asking.SEARCH, start.strip()))
            self._field.value = start
        elif self._question.prefix != start.strip():
            self._field.value = start
            self._edited(start)
        self.screen.set_focus(self._field)

    def _edited(self, text: str) -> None:
        self._ask(Question(Asking.SEARCH, text.strip()), None)

    def action_back(self) -> None:
        question, wanted = self._earlier.pop()
        self.screen.set_focus(self._rows)
        self._field.display = question.asking is Asking.SEARCH and bool(self._earlier)
        self._field.value = question.text if self._field.display else ""
        self._ask(question, wanted)

    def action_results(self) -> None:
        self.screen.set_focus(self._rows)

    def action_move(self, by: int) -> None:
        self._once_listed(lambda: self._rows.action_step(by))

    def action_switch(self) -> None:
        self.screen.set_focus(self._details if self.screen.focused is self._rows else self._rows)

    def _with_entry(self, action: Callable[[Entry], object]) -> None:
        def act() -> None:
            if isinstance(row := self._current, Entry):
                action(row)
            else:
                self.notify("Move to an entry first.")

        self._once_listed(act)

    def action_ask(self, asking: str) -> None:
        self.screen.set_focus(self._rows)
        self._with_entry(lambda entry: self._push(Question(Asking(asking), entry.numbered)))

    def action_step(self) -> None:
        self._with_entry(lambda entry: self.post_message(OpenStepper(Subject.of_entry(entry))))

    def on_rows_chosen(self) -> None:
        self._once_listed(self._choose)

    def _choose(self) -> None:
        row, document = self._current, self.view.document
        if isinstance(row, FileGroup):
            self._refold(row, self._folded ^ {key_of(row)})
        elif row and document:
            self.run_job(lambda _: _source_of(row.numbered, document), self._go, group="source")
            self.hold_keys_for_job("source")

    def _go(self, message: GoTo | None) -> None:
        if message:
            self.post_message(message)

    def action_fold(self) -> None:
        """Fold this row, or else the one that it is under."""
        row = self._current
        if row and self._listing.is_outline:
            if isinstance(row, Entry) and row.family:
                row = row.family
            elif not can_fold(row) or key_of(row) in self._folded:
                above = reversed(self._listing.rows[: self._rows.cursor + 1])
                row = next(each for each in above if isinstance(each, FileGroup))
            self._refold(row, self._folded | {key_of(row)})

    def action_unfold(self) -> None:
        if (row := self._current) and self._listing.is_outline:
            self._refold(row, self._folded - {key_of(row)})

    def _refold(self, row: Row, folded: frozenset[Key]) -> None:
        self._folded = folded
        self._ask(self._question, key_of(row))


def _source_of(name: str, document: Document) -> GoTo | None:
    entry = document.signature.get(name, first=True)
    return GoTo.at(entry.location, document) if entry else None

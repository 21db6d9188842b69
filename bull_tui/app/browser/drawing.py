"""The text of the browser: a row of the list, and the details of an entry."""

from __future__ import annotations

import os
from collections.abc import Sequence

from rich.text import Text

from bull_engine.views.documents import PRELUDE, Document, Entry
from bull_engine.views.text import ShouldStop
from bull_tui.app.browser.listing import Asking, FileGroup, Listing, Row, can_fold
from bull_tui.app.look import Look

_NODES_IN_A_ROW = 60
_ROWS_AHEAD = 60
_TYPES_KEPT = 2000
_NAMES_SHOWN = 30
_LABEL_WIDTH = 9
_TAGS = {"Axiom": "ax"}  # Any other keyword is cut to three letters.


def print_types(rows: Sequence[Row], around: int, known: dict[Entry, str], look: Look, should_stop: ShouldStop) -> None:
    """Add to `known` as much as a row can show of the types of the rows near one. This is engine work."""
    if len(known) > _TYPES_KEPT:
        known.clear()
    for row in rows[max(0, around - _ROWS_AHEAD) : around + _ROWS_AHEAD]:
        if isinstance(row, Entry) and row not in known and not should_stop():
            known[row] = row.brief_type(look.notation(None, _NODES_IN_A_ROW), look.glyph("ellipsis"))


def row_text(row: Row, type_: str, listing: Listing, is_folded: bool, look: Look) -> Text:
    """One row. `type_` is what `print_types` gave, or '' until then."""
    folds = listing.is_outline and can_fold(row)
    sign = look.text(look.glyph("closed" if is_folded else "open") if folds else " ", "ui.muted")
    if isinstance(row, FileGroup):
        name = look.text(os.path.basename(row.file), "ui.heading")
        return Text.assemble(sign, " ", name, look.text(f" ({row.size:,})", "ui.muted"))
    keyword = row.keyword
    tag = look.text(_TAGS.get(keyword, keyword[:3].lower()).ljust(4), "state.admitted" if row.admitted else "ui.muted")
    if row.admitted:
        sign = look.text(look.glyph("admitted"), "state.admitted")
    name, question = look.text(row.name, "syntax.name"), listing.question
    if question.asking is Asking.SEARCH and not question.prefix:
        for offset in row.matched_letters(question.text):
            name.stylize(look.style("mark.match"), offset, offset + 1)
    indent = "  " * (listing.is_outline and row.family is not None)
    return Text.assemble(sign, " ", indent, tag, name, look.styled(row.highlighted(f" : {type_}")) if type_ else "")


def details(row: Row, document: Document, look: Look, width: int, should_stop: ShouldStop) -> Text:
    """All that is known of a row, laid out for `width` columns. This is engine work."""
    if isinstance(row, FileGroup):
        file = "comes with Bull" if row.file == PRELUDE else row.file
        return look.text(f"{file}\n{row.size:,} {'entry' if row.size == 1 else 'entries'}")
    file, _, line, _ = row.location
    place = f"line {line}" if file == document.file else f"{os.path.basename(file)}:{line}"
    keyword = look.text(row.keyword, "state.admitted" if row.admitted else "syntax.command")
    lines = [Text.assemble(keyword, " ", look.text(row.spelling, "syntax.name"), look.text(f"  {place}", "ui.muted"))]

    def add(label: str, content: Text) -> None:
        lines.append(Text.assemble(look.text(label.ljust(_LABEL_WIDTH), "ui.muted"), content))

    if row.admitted:
        lines.append(look.text("Its proof is unfinished: it is assumed.", "state.warning"))
    if caveat := row.caveat:
        lines.append(look.text(f"{caveat}.", "state.warning"))
    for label, text in row.terms(look.notation(width - 2), should_stop).items():
        is_long = "\n" in text or len(text) > width - _LABEL_WIDTH
        add(label, look.styled(row.highlighted(("\n" + text).replace("\n", "\n  ") if is_long else text)))
    if comment := row.documentation:
        lines.append(look.text(comment, "syntax.comment"))
    if row.keyword == "Inductive":
        add("built by", _names(row.constructors, look))
    add("uses", _names(row.uses(), look))
    add("used by", _names(row.users(), look))
    return Text("\n").join(lines)


def _names(entries: Sequence[Entry], look: Look) -> Text:
    names = [look.text(entry.spelling, "state.admitted" if entry.admitted else "") for entry in entries[:_NAMES_SHOWN]]
    if rest := entries[_NAMES_SHOWN:]:
        names.append(look.text(f"and {len(rest):,} more", "ui.muted"))
    return Text(", ").join(names) if names else look.text("nothing", "ui.muted")

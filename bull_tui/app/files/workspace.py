"""The open files, and the questions that keep anyone's text from being lost."""

from __future__ import annotations

import os
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from bull_engine import UnreadableFile
from bull_engine.views.files import FileFormat
from bull_tui.app.files.open_file import OpenFile
from bull_tui.app.files.picker import FilePicker
from bull_tui.app.files.recovery import Draft, Orphan, Recovery, age_of
from bull_tui.app.host import Host
from bull_tui.app.storage import reason_of, resolve_typed, write_safely
from bull_tui.app.widgets.dialogs import Answer, Choice, Chooser, Prompt, Question
from bull_tui.resources import is_shipped_example

Then = Callable[[], None]


def _nothing() -> None:
    pass


class Workspace:
    """`on_change` is called when another file becomes current, or a file's name or text changes by an act of ours."""

    def __init__(self, app: Host, recovery: Recovery, files: list[OpenFile], on_change: Then) -> None:
        self._app, self.recovery, self._on_change = app, recovery, on_change
        self.open_files = files or [OpenFile(None)]
        self.current = self.open_files[0]

    @property
    def folder(self) -> Path:
        """Where relative paths start."""
        path = self.current.path
        return path.parent if path and not is_shipped_example(path) else Path(os.path.abspath(os.curdir))

    def _ask(self, heading: str, question: str, *answers: Answer) -> None:
        self._app.open_dialog(Question(heading, question, answers))

    def back_up(self, file: OpenFile) -> None:
        draft = Draft(str(file.path) if file.path else None, file.buffer.text, file.base, time.time())
        self.recovery.keep(file.number, draft if file.modified else None)

    def _changed(self, file: OpenFile) -> None:
        self.back_up(file)
        self._on_change()

    # Opening and closing

    def show(self, file: OpenFile) -> None:
        if file not in self.open_files:
            self.open_files.append(file)
        self.current = file
        self._on_change()

    def open(self, path: Path) -> bool:
        known = next((file for file in self.open_files if file.is_at(path)), None)
        try:
            self.show(known or OpenFile(path))
        except UnreadableFile as error:
            self._app.warn(f"Cannot open {path}: {error}.")
            return False
        if not known:
            self.offer_drafts(self.recovery.orphans(), [self.current])
        return True

    def pick(self, folder: Path, then: Then) -> None:
        self._app.open_dialog(FilePicker(folder, lambda path: then() if self.open(path) else None))

    def cycle(self, by: int) -> None:
        self.show(self.open_files[(self.open_files.index(self.current) + by) % len(self.open_files)])

    def choose(self) -> None:
        look = self._app.look
        choices = [
            Choice(
                look.text(f"{file.name} {look.glyph('modified') * file.modified}"),
                partial(self.show, file),
                str(file.path.parent)[-40:] if file.path else "",
            )
            for file in self.open_files
        ]
        self._app.open_dialog(Chooser("Open files", choices, cursor=self.open_files.index(self.current)))

    def close(self) -> None:
        file = self.current

        def remove() -> None:
            self.recovery.keep(file.number, None)
            index = self.open_files.index(file)
            del self.open_files[index]
            self.show(self.open_files[max(0, index - 1)] if self.open_files else OpenFile(None))

        self._settle([file], remove)

    def quit(self) -> None:
        def leave() -> None:
            for file in self.open_files:
                self.recovery.keep(file.number, None)
            self._app.exit()

        self._settle(self.open_files, leave)

    def _settle(self, files: list[OpenFile], then: Then) -> None:
        """Go on once each modified file is saved or given up."""
        if not (unsaved := [file for file in files if file.modified]):
            return then()
        rest = partial(self._settle, unsaved[1:], then)
        self.show(unsaved[0])
        self._ask(
            "Unsaved changes",
            f"{unsaved[0].name} has changes that are not saved.",
            Answer("Save", partial(self.save, rest)),
            Answer("Discard", rest),
            Answer("Cancel", _nothing),
        )

    # Saving

    def save(self, then: Then = _nothing) -> None:
        file = self.current
        if file.path is None or is_shipped_example(file.path):
            self.save_as(then)
        elif file.changed_on_disk():
            self._ask(
                "Changed on disk",
                f"Something else has changed {file.name} since you opened it. Saving would overwrite that.",
                Answer("Cancel", _nothing),
                Answer("Overwrite", partial(self._write, file.path, file.format, then)),
                Answer("Reload", self.reload),
                Answer("Save as", partial(self.save_as, then)),
            )
        else:
            self._write(file.path, file.format, then)

    def save_as(self, then: Then = _nothing) -> None:
        file = self.current

        def save_to(path: Path) -> None:
            if file.is_at(path):
                self.save(then)
            elif any(other.is_at(path) for other in self.open_files):
                self._app.warn(f"Not saved: {path.name} is open. Close it first, or choose another name.")
            else:
                self._unless_taken(path, partial(self._write, path, file.format, then))

        shipped = file.path and is_shipped_example(file.path)
        heading = "Save your copy of the example as" if shipped else "Save as"
        self._ask_path(heading, file.name if file.path else "untitled.bull", save_to)

    def _ask_path(self, heading: str, suggestion: str, use: Callable[[Path], None]) -> None:
        def accept(typed: str) -> None:
            path = resolve_typed(typed.strip(), self.folder)
            if os.path.isdir(path):
                path /= suggestion
            if is_shipped_example(path):
                self._app.warn("Not saved: that folder holds Bull's own examples. Choose another.")
            else:
                use(path)

        self._app.open_dialog(Prompt(f"{heading} (in {self.folder})", accept, suggestion))

    def _unless_taken(self, path: Path, write: Then) -> None:
        if os.path.lexists(path):
            self._ask("File exists", f"{path} already exists.", Answer("Cancel", _nothing), Answer("Overwrite", write))
        else:
            write()

    def _write(self, path: Path, format: FileFormat, then: Then) -> None:
        file = self.current
        self.recovery.flush()  # a file that is written in place does not outlast a crash halfway
        try:
            file.save(path, format)
        except UnicodeEncodeError as error:
            self._ask(
                "Not saved",
                f"{file.name} is in {format.encoding}, which has no {error.object[error.start]}.",
                Answer("Use UTF-8", partial(self._write, path, FileFormat(newline=format.newline), then)),
                Answer("Cancel", _nothing),
            )
        except (OSError, ValueError) as error:
            self._ask(
                "Not saved",
                f"Cannot save {path}: {reason_of(error)}. Your text is still in the editor.",
                Answer("Save as", partial(self.save_as, then)),
                Answer("Cancel", _nothing),
            )
        else:
            self._changed(file)
            self._app.notify(f"Saved {file.name}.")
            then()

    def export(self, text: str, file_name: str) -> None:
        def write(path: Path) -> None:
            try:
                write_safely(path, text.encode("utf-8", "replace"))
                self._app.notify(f"Wrote {path}.")
            except (OSError, ValueError) as error:
                self._app.warn(f"Cannot write {path}: {reason_of(error)}.")

        def copy() -> None:
            self._app.copy_to_clipboard(text)
            self._app.notify("Copied, if the terminal allows it.")

        def to_file() -> None:
            self._ask_path("Export to", file_name, lambda path: self._unless_taken(path, partial(write, path)))

        self._ask("Export", f"Where should {file_name} go?", Answer("File", to_file), Answer("Clipboard", copy))

    # Changes on disk

    def reload(self) -> None:
        file = self.current
        try:
            if (on_disk := file.read()) is None:
                raise UnreadableFile("there is no such file")
        except UnreadableFile as error:
            return self._app.warn(f"Cannot reload {file.name}: {error}.")
        file.take(*on_disk)
        self._changed(file)
        self._app.notify(f"Reloaded {file.name}. {self._app.key_for('edit.undo')} brings back what you had.")

    def notice_changes(self) -> None:
        for file in self.open_files:
            if file.look_at_disk():
                self._notice_change(file)

    def _notice_change(self, file: OpenFile) -> None:
        try:
            on_disk = file.read()
        except UnreadableFile as error:
            return self._app.warn(f"{file.name} changed on disk, and cannot be read: {error}.")
        if on_disk is None:
            file.stored = ""
            self._app.warn(f"{file.name} is no longer on disk. Save to keep it.")
        elif on_disk[0] == file.buffer.text:
            file.take(*on_disk)
        elif not file.modified:
            file.take(*on_disk)
            self._app.notify(f"{file.name} changed on disk, and was reloaded.")
        else:
            file.stored = on_disk[0]
            if file.changed_on_disk():
                self._app.warn(f"{file.name} changed on disk. Your changes are kept, and saving will ask first.")
        self._changed(file)

    # Recovery

    def offer_drafts(self, orphans: list[Orphan], files: list[OpenFile] | None = None) -> None:
        """Tell what is special about files that have just been opened, which by default are all.

        Nobody has asked, and the user may be typing, so this is never a dialog.
        """
        files, current = files or self.open_files, self.current
        for orphan in list(orphans):
            if any(file.is_origin_of(orphan.draft) and file.stored == orphan.draft.text for file in files):
                orphan.discard()
                orphans.remove(orphan)
        self._mark_recoverable(orphans)
        example = current.path is not None and is_shipped_example(current.path)
        sentences = [f"{current.name} is read-only: you can save your changes under another name."]
        sentences *= current.read_only and not example
        for _, draft in orphans:
            if any(file.is_origin_of(draft) for file in files) or (example and not draft.path):
                key = self._app.way_to("file.recover")
                sentences.append(f"Unsaved changes to {_name_of(draft)} were left {age_of(draft)}: {key} offers them.")
                break
        if sentences:
            self._app.warn(" ".join(sentences))

    def _mark_recoverable(self, orphans: list[Orphan]) -> None:
        for file in self.open_files:
            before, file.recoverable = file.recoverable, any(file.is_origin_of(draft) for _, draft in orphans)
            if file is self.current and file.recoverable != before:
                self._on_change()

    def recover(self) -> None:
        """Offer all the text that earlier Bulls left, that of the current file first."""
        orphans = sorted(self.recovery.orphans(), key=lambda orphan: not self.current.is_origin_of(orphan.draft))
        self._mark_recoverable(orphans)
        if not orphans:
            self._app.notify("There is no unsaved text to recover.")
        elif len(orphans) == 1:
            self._offer(orphans[0])
        else:
            choices = [
                Choice(self._app.look.text(_label_of(each.draft)), partial(self._offer, each), age_of(each.draft))
                for each in orphans
            ]
            self._app.open_dialog(Chooser("Unsaved text", choices))

    def _offer(self, orphan: Orphan) -> None:
        draft = orphan.draft

        def discard() -> None:
            orphan.discard()
            self._mark_recoverable(self.recovery.orphans())

        def confirm() -> None:
            self._ask("Unsaved text", "Delete that text for good?", Answer("No", _nothing), Answer("Yes", discard))

        def restore() -> None:
            try:
                file = next((file for file in self.open_files if file.is_origin_of(draft)), None)
                file = file or OpenFile(Path(draft.path) if draft.path else None)
            except UnreadableFile:
                file = OpenFile(None)
            if file.modified:
                self._app.notify(f"{file.name} has newer changes, so the text is restored in a file of its own.")
                file = OpenFile(None)
            file.buffer.replace_all(draft.text)
            file.base = draft.base
            self.show(file)
            self.back_up(file)
            if self.recovery.flush():
                discard()

        self._ask(
            "Unsaved text",
            f"Bull was stopped {age_of(draft)} with unsaved changes to {draft.path or 'an untitled file'}.",
            Answer("Restore", restore),
            Answer("Discard", confirm),
            Answer("Later", _nothing),
        )


def _name_of(draft: Draft) -> str:
    return os.path.basename(draft.path) if draft.path else "an untitled file"


def _label_of(draft: Draft) -> str:
    """The name, and the folder or else the first words."""
    return f"{_name_of(draft)}  {os.path.dirname(draft.path) if draft.path else ' '.join(draft.text[:80].split())}"

"""Driving the real app in a test: `async with open_app(tmp_path, text) as bull:`."""

import asyncio
from contextlib import asynccontextmanager

from rich.style import Style
from textual import events
from textual.geometry import Region

from bull_tui.app.application import BullApp
from bull_tui.app.config.keys import character_of
from bull_tui.app.config.settings import Folders
from bull_tui.app.files.open_file import OpenFile

WIDE, SMALL = (120, 36), (80, 24)


class Driver:
    def __init__(self, pilot, path):
        self.pilot, self.app, self.path = pilot, pilot.app, path
        self.workbench = self.app.workbench
        self.editor = self.workbench.editing.editor

    @property
    def text(self):
        return self.editor.buffer.text

    @property
    def place(self):
        """The cursor's line and column."""
        return self.editor.buffer.place_of(self.editor.buffer.cursor)

    def pane(self, name):
        """`browser`, `stepper`, `inspector` or `goals`."""
        return self.workbench.panes[name]

    def send(self, *keys):
        """Send keys all at once, as a packet over SSH does, and wait for nothing."""
        for key in keys:
            self.app.post_message(events.Key(key, character_of(key)))

    async def press(self, *keys):
        """Press each key, and wait for all that it sets off."""
        for key in keys:
            self.send(key)
            await self.settle()

    async def type(self, text):
        self.send(*("enter" if character == "\n" else character for character in text))
        await self.settle()

    async def move_to(self, needle, shift=0):
        """Put the cursor at the first `needle` in the text, plus `shift`."""
        offset = self.text.index(needle) + shift
        self.editor.buffer.select(offset, offset)
        self.editor.changed()
        await self.settle()

    async def run_action(self, description):
        """Choose an action in the palette."""
        await self.press("ctrl+p")
        await self.type(description + "\n")

    async def deliver(self):
        """Wait until the app has received the keys sent so far. It may yet have to handle them."""
        received = asyncio.Event()
        if self.app.call_later(received.set) and self.app.is_running:
            await asyncio.wait_for(received.wait(), 30)

    async def drain(self):
        """Wait until the keys sent so far have been handled and drawn."""
        await self.deliver()
        if self.app.is_running:
            await self.until(lambda: self.app.typeahead.is_empty or self.app.return_code is not None)
            await self.pilot.pause(0.001)

    async def until(self, condition, seconds=30):
        async with asyncio.timeout(seconds):
            while not condition():
                await asyncio.sleep(0.005)

    def has_mail(self):
        """A new layout tells the widgets their sizes by messages, which may set off more work."""
        return self.app.is_running and any(
            each.message_queue_size for each in self.workbench.walk_children(with_self=True)
        )

    async def settle(self):
        """Wait until no check, job or redraw is due."""
        quiet = 0
        while quiet < 2 and self.app.return_code is None:
            await self.drain()
            quiet = quiet + 1 if self.workbench.settled and not self.has_mail() else 0
            await self.until(lambda: self.workbench.settled or self.app.return_code is not None)

    def cells(self):
        """For each row of the screen, its characters with their styles."""
        screen, drawn, rows = self.app.screen, {}, []
        for y in range(screen.size.height):
            rows.append([])
            owners = [screen.get_widget_at(x, y) for x in range(screen.size.width)]
            starts = [x for x in range(len(owners)) if not x or owners[x] != owners[x - 1]]
            for start, end in zip(starts, [*starts[1:], len(owners)], strict=True):
                widget, region = owners[start]
                if widget not in drawn:
                    drawn[widget] = widget.render_lines(Region(0, 0, *region.size))
                for segment in drawn[widget][y - region.y].crop(start - region.x, end - region.x):
                    rows[-1] += [(character, segment.style or Style()) for character in segment.text]
        return rows

    def screen(self, name=None):
        """The screen as plain text, or only the frame `editor`, `browser`, `stepper` or `inspector`."""
        x, y, width, height = self.workbench.frames.by_name[name].region if name else self.app.screen.region
        rows = self.cells()[y : y + height]
        return "\n".join("".join(cell[0] for cell in row[x : x + width]).rstrip() for row in rows)

    def styled(self, role):
        """The characters on screen that have all of a role's style, a row a line."""
        style = self.app.look.style(role)
        rows = ("".join(character for character, own in row if own + style == own) for row in self.cells())
        return "\n".join(filter(None, rows))


@asynccontextmanager
async def open_app(folder, text=None, *, size=WIDE, name="test.bull", ascii_only=False, theme="dark", settle=True):
    """The app on the file `name` in `folder`, written first if `text` is given. Its own folders are in there too."""
    path, folders = folder / name, Folders(folder / "config", folder / "state")
    if text is not None:
        path.write_bytes(text if isinstance(text, bytes) else text.encode())
    folders.config.mkdir(exist_ok=True)
    if not (settings := folders.config / "settings.toml").exists():
        settings.write_text(f'theme = "{theme}"\ndebounce_ms = 10\n')
    async with BullApp([OpenFile(path)], folders, ascii_only=ascii_only).run_test(size=size) as pilot:
        driver = Driver(pilot, path)
        if settle:
            await driver.settle()
        try:
            yield driver
        finally:
            if driver.app.last_fault:
                raise driver.app.last_fault

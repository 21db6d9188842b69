"""Take the README's picture from the real app: python docs/picture.py"""

from __future__ import annotations

import asyncio
import re
import tempfile
from pathlib import Path

from textual.pilot import Pilot

from bull_tui.app.application import BullApp
from bull_tui.app.config.settings import Folders
from bull_tui.app.files.open_file import OpenFile
from bull_tui.resources import examples_folder


async def press(pilot: Pilot[None], app: BullApp, *keys: str) -> None:
    for key in keys:
        await pilot.press(key)
        await pilot.pause(0.2)
        while not app.workbench.settled:
            await pilot.pause(0.05)


async def take(folder: Path) -> str:
    text = (examples_folder() / "pierce.bull").read_text("utf-8")
    line = text.count("\n", 0, text.index("Compute test")) + 1
    (folder / "settings.toml").write_text('theme = "dark"\n')
    app = BullApp([OpenFile(examples_folder() / "pierce.bull")], Folders(folder, folder), ascii_only=False)
    async with app.run_test(size=(120, 36)) as pilot:
        await press(pilot, app, "ctrl+l", *str(line), "enter", *["right"] * 20, "f5", "s", "f4", "right", "right")
        return app.export_screenshot(title="bull")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        picture = asyncio.run(take(Path(folder)))
    picture = re.sub(r"@font-face \{.*?\}", "", picture, flags=re.S)  # It would fetch a font.
    picture = re.sub(r"<!--.*?-->", "", picture).replace("Fira Code, monospace", "DejaVu Sans Mono, Menlo, monospace")
    picture = picture.replace("<svg ", '<svg xml:space="preserve" ', 1).replace("&#160;", " ")
    Path(__file__).with_suffix(".svg").write_text(picture, "utf-8")


if __name__ == "__main__":
    main()

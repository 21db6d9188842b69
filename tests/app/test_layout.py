"""Plain-text snapshots of the layouts. `BULL_UPDATE_SNAPSHOTS=1 pytest` rewrites them."""

import os
import re
from pathlib import Path

import pytest

from app.driving import SMALL, WIDE, open_app

TEXT = """\
(* Union is commutative. *)
Axiom (s t : Type) (c : s).
Definition swap (v : s | t) :=
  smatch v with x => inj_r _ x, x => inj_l _ x end.
Compute swap (inj_l t c).
Check swap cc.
"""


def layout(bull):
    """The screen without what the three side panes show, which their own tests cover."""
    rows = [[character for character, _ in row] for row in bull.cells()]
    for name, frame in bull.workbench.frames.by_name.items():
        if name != "editor" and frame.display:
            x, y, width, height = frame.region
            top = "".join(rows[y][x : x + width - 1])
            rows[y][x : x + width - 1] = re.sub(r" ·[^\]─━]*?(?=\]| [─━]|$)", "", top).ljust(width - 1, top[1])
            for row in rows[y + 1 : y + height - 1]:
                row[x + 1 : x + width - 1] = " " * (width - 2)
    in_editor = bull.workbench.frames.active == "editor"
    return "".join("".join(row).rstrip() + "\n" for row in rows[: None if in_editor else -1])


@pytest.mark.parametrize(
    ("name", "size", "keys"),
    [
        ("four_panes", WIDE, []),
        ("small", SMALL, []),
        ("small_stepper", SMALL, ["f4"]),
        ("wide_and_short", (130, 20), []),
        ("maximized", SMALL, ["f9", "ctrl+r", "s", "w"]),
    ],
)
async def test_layouts(tmp_path, name, size, keys):
    snapshot = Path(__file__).parent / "layouts" / f"{name}.txt"
    async with open_app(tmp_path, TEXT, size=size) as bull:
        await bull.press("f8", *keys)
        if os.environ.get("BULL_UPDATE_SNAPSHOTS"):
            snapshot.write_text(layout(bull), "utf-8")
        assert layout(bull) == snapshot.read_text("utf-8")


async def test_the_layout_follows_resizing_maximizing_and_the_mouse(tmp_path):
    def shown():
        return [name for name, frame in bull.workbench.frames.by_name.items() if frame.display]

    async with open_app(tmp_path, TEXT) as bull:
        await bull.press("f5", "f9")
        assert shown() == ["inspector"]
        await bull.press("escape")
        assert len(shown()) == 4 and bull.editor.has_focus
        for size in [(12, 4), SMALL]:
            await bull.pilot.resize_terminal(*size)
            await bull.settle()
            assert shown() == ["editor", "inspector"]
        for word, pane in [("Steps", "stepper"), ("F3 Signature", "browser")]:
            await bull.press("escape")
            x, y = next((line.index(word), y) for y, line in enumerate(bull.screen().split("\n")) if word in line)
            await bull.pilot.click(offset=(x + 1, y))
            await bull.settle()
            assert shown() == ["editor", pane] and bull.pane(pane).has_focus_within

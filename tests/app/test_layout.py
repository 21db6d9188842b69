"""Plain-text snapshots of the layouts. `BULL_UPDATE_SNAPSHOTS=1 pytest` rewrites them."""

import json
import os
from pathlib import Path

import pytest

from app.driving import SMALL, WIDE, open_app
from bull_tui.app.workbench.layout import PANES, Layout

TEXT = """\
Require Import Prelude.
Axiom (s t : Type) (c : s).
Definition swap (v : s | t) :=
  smatch v with x => inj_r _ x,
    x => inj_l _ x end.
Compute swap (inj_l t c).
Lemma add_zero : forall n, n + 0 = n.
  induction n as [| k IH].
  - reflexivity.
  - simpl. rewrite IK.
    reflexivity.
Qed.
"""
LONG = "Axiom a : Type.\nLemma l : a -> a.\nintro x.\nexact x.\nQed.\n" + "Check a.\n" * 60
TASKS = {"writing": ("IK", []), "stepping": ("Compute", ["f4", "right"]), "inspecting": ("_ x,", ["f5"])}
RELEASED = (Path(__file__).parent / "layout-0.2.json").read_text()  # as 0.2.0 wrote it


def regions(bull):
    return bull.workbench.frames.regions


@pytest.mark.parametrize("size", [SMALL, WIDE, (200, 50)], ids=lambda size: f"{size[0]}x{size[1]}")
async def test_layouts(tmp_path, size):
    async with open_app(tmp_path, TEXT, size=size) as bull:
        for task, (needle, keys) in TASKS.items():
            snapshot = Path(__file__).parent / "layouts" / f"{task}-{size[0]}x{size[1]}.txt"
            await bull.move_to(needle)
            await bull.press(*keys)
            if os.environ.get("BULL_UPDATE_SNAPSHOTS"):
                snapshot.write_text(bull.screen(), "utf-8")
            assert bull.screen() == snapshot.read_text("utf-8")
            await bull.press("escape")


@pytest.mark.parametrize(("size", "least"), [(SMALL, 15), (WIDE, 26)])
async def test_the_editor_is_tall_and_keeps_still(tmp_path, size, least):
    async with open_app(tmp_path, LONG, size=size) as bull:
        place = bull.editor.region
        assert place.height >= least
        for _ in range(6):
            await bull.press("down")
            assert bull.editor.region == place
        assert regions(bull)["goals"].height == 1


async def test_the_layout_follows_resizing_and_maximizing(tmp_path):
    async with open_app(tmp_path, TEXT) as bull:
        await bull.press("f5")
        assert regions(bull)["inspector"].area > 0.75 * 120 * 36
        await bull.press("f9")
        assert list(regions(bull)) == ["inspector"]
        await bull.press("escape")
        assert len(regions(bull)) == 6 and bull.editor.has_focus
        await bull.pilot.resize_terminal(12, 4)
        await bull.settle()
        assert list(regions(bull)) == ["editor"]


async def test_panes_are_resized_and_hidden_by_key_and_that_is_remembered(tmp_path):
    async with open_app(tmp_path, TEXT) as bull:
        await bull.move_to("IK")
        before = regions(bull)["goals"]
        await bull.press("shift+f2", "left", "left", "up", "tab", "tab", "space", "escape")
        after = regions(bull)["goals"]
        assert after.width == before.width + 4 and after.height > before.height
    async with open_app(tmp_path) as bull:
        await bull.move_to("IK")
        assert regions(bull)["goals"] == after and regions(bull)["browser"].height == 1


async def test_the_mouse_drags_a_border_hides_a_pane_and_opens_one(tmp_path):
    async def click(word, shift=0):
        x, y = next((line.index(word), y) for y, line in enumerate(bull.screen().split("\n")) if word in line)
        await bull.pilot.click(offset=(x + shift, y))
        await bull.settle()

    async with open_app(tmp_path, TEXT) as bull:
        edge = regions(bull)["editor"].right - 1
        await bull.pilot.mouse_down(offset=(edge, 9))
        await bull.pilot.hover(offset=(60, 9))
        await bull.pilot.mouse_up(offset=(60, 9))
        assert regions(bull)["editor"].width == 60
        await click("Signature", -2)
        assert regions(bull)["browser"].height == 1
        await click("Steps")
        assert bull.pane("stepper").has_focus_within


@pytest.mark.parametrize("stored", ["", "[", '{"column": "x"}', '{"column": 1e999, "weights": 3}'])
async def test_a_broken_layout_file_gives_the_defaults(tmp_path, stored):
    (tmp_path / "state").mkdir()
    (tmp_path / "state" / "layout.json").write_text(stored)
    async with open_app(tmp_path, TEXT) as bull:
        assert regions(bull)["editor"].width == 75


@pytest.mark.parametrize("stored", [RELEASED, RELEASED.replace('"version": 1, ', "")], ids=["released", "no version"])
def test_version_1_is_read_whole_and_written_as_it_was(tmp_path, stored):
    (path := tmp_path / "layout.json").write_text(stored.replace('"browser": 1.0', '"browser": 1.5'))
    layout = Layout.read(path)
    assert layout == Layout(49 / 120, dict.fromkeys(PANES, 1.0) | {"goals": 2.0, "browser": 1.5}, ["stepper"], 2)
    layout.weights["browser"] = 1.0
    layout.store(path)
    assert path.read_text() == RELEASED


async def test_another_version_is_reported_and_left_alone(tmp_path):
    (tmp_path / "state").mkdir()
    (path := tmp_path / "state" / "layout.json").write_text(later := json.dumps(json.loads(RELEASED) | {"version": 2}))
    async with open_app(tmp_path, TEXT) as bull:
        assert "layout.json:1:1: this release reads version 1" in str(bull.workbench.notice.content)
        assert bull.workbench.frames.choices == Layout()
        await bull.press("shift+f2", "left", "escape")
        assert regions(bull)["editor"].width == 73
        assert "will not be remembered" in str(bull.workbench.notice.content)
    assert path.read_text() == later


async def test_the_editor_comes_back_as_it_was(tmp_path):
    async with open_app(tmp_path, "Axiom a : Type.\n" + "\n" * 8 + "Compute fun x : a => x.\n") as bull:
        await bull.move_to("Compute")
        await bull.press("f4", "escape")
        assert "Axiom a" in bull.screen("editor")

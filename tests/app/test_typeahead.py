"""Input that arrives at once goes where the input before it sent the focus, however late the engine answers."""

import asyncio
import math
import threading

import pytest
from textual import events

from app.driving import open_app
from bull_tui.app.jobs import Jobs
from bull_tui.app.workbench import typeahead

TEXT = """\
Axiom (s : Type) (c : s) (something : s) (somewhat : s).
Definition id (x : s) := x.
Compute id (id c).
Check nope.
"""


@pytest.fixture
def gate(monkeypatch):
    """No job runs while this is clear, and that includes loading the panes. No wait runs out."""
    gate, run = threading.Event(), Jobs._run
    monkeypatch.setattr(Jobs, "_run", lambda *arguments: (gate.wait(), run(*arguments)))
    monkeypatch.setattr(typeahead, "PATIENCE", math.inf)
    yield gate
    gate.set()


async def send_with_jobs_stopped(bull, gate, *inputs):
    gate.clear()
    for each in inputs:
        if isinstance(each, str):
            bull.send(*each.split())
        else:
            bull.app.post_message(each)
    await bull.deliver()
    for _ in range(100):  # Whatever can happen without a job does.
        await asyncio.sleep(0)


async def race(bull, gate, *inputs):
    await send_with_jobs_stopped(bull, gate, *inputs)
    gate.set()
    await bull.settle()


def with_mark(before):
    return TEXT.replace(before, "Z" + before, 1)


async def test_before_the_panes_are_loaded_editing_goes_on_and_the_rest_waits(tmp_path, gate):
    async with open_app(tmp_path, TEXT, settle=False) as bull:
        await send_with_jobs_stopped(bull, gate, "space x backspace down down f4 right space space")
        await bull.until(lambda: bull.place == (3, 2))
        assert not bull.workbench.panes
        gate.set()
        await bull.settle()
        assert bull.text == " " + TEXT
        assert bull.pane("stepper").has_focus and bull.pane("stepper").picture.number == 2


@pytest.mark.parametrize(
    ("keys", "shown"),
    [
        ("f3 slash s o m e w", "1 of"),
        ("down f5 d", "[derivation]"),
        ("ctrl+p t y p e space a space t e r m enter c", "A term to step"),
        ("ctrl+end ctrl+e s o m e w h a t enter", ": s"),
    ],
)
async def test_the_first_keys_find_what_they_ask_for(tmp_path, gate, keys, shown):
    async with open_app(tmp_path, TEXT, settle=False) as bull:
        await race(bull, gate, keys)
        assert bull.text == TEXT and shown in bull.screen("answers" if "ctrl+e " in keys else None)


async def test_the_users_keys_hold_from_the_start(tmp_path, gate):
    (tmp_path / "config").mkdir()
    (tmp_path / "config" / "keys.toml").write_text('app.stepper = "ctrl+k"\nedit.delete_to_line_end = ""\n')
    async with open_app(tmp_path, TEXT, settle=False) as bull:
        await race(bull, gate, "ctrl+k z")
        assert bull.text == TEXT and bull.pane("stepper").has_focus


async def test_each_way_to_move_the_focus_takes_the_next_keys_along(tmp_path, gate):
    gate.set()
    async with open_app(tmp_path, TEXT) as bull:
        for keys, text in [
            ("down down f4 backspace delete ctrl+k escape Z", with_mark("Compute")),
            ("f7 n o p enter Z", with_mark("nope")),
            ("f8 Z", with_mark("nope")),
            ("down down ctrl+right right ctrl+d Z", with_mark("id")),
            ("f3 slash s o m e w enter enter Z", with_mark("somewhat")),
            ("f3 escape slash i d enter s t c enter escape Z", with_mark("Axiom")),
            ("down down f4 h i d enter x enter c escape Z", with_mark("Compute")),
            ("down down down right f5 g Z", with_mark("Check")),
            ("down down f5 d e enter c escape Z", with_mark("Compute")),
            ("ctrl+p g o space t o space a space l enter 2 enter Z", with_mark("Definition")),
            ("ctrl+f n o p e escape left ctrl+e x escape f1 x q shift+f2 x escape f6 x f2 Z", with_mark("nope")),
            ("ctrl+l ctrl+c Z", with_mark("Axiom")),
            ("ctrl+end s o m e ctrl+space w enter Z", TEXT + "somewhatZ"),
        ]:
            bull.editor.buffer.replace_all(TEXT)
            await bull.press("ctrl+home")
            await race(bull, gate, keys)
            assert bull.text == text, keys
            assert bull.editor.has_focus and bull.app.screen is bull.workbench, keys


async def test_going_round_stops_at_goals_that_are_not_drawn_yet(tmp_path, gate):
    gate.set()
    async with open_app(tmp_path, text := "Axiom a : Type.\nLemma l : a -> a.\n") as bull:
        await race(bull, gate, "down f6 f6 space")
        assert bull.text == text and bull.pane("goals").has_focus_within


async def test_clicks_and_pastes_keep_their_turn_and_so_does_an_escape_read_as_alt(tmp_path, gate):
    gate.set()
    async with open_app(tmp_path, TEXT) as bull:
        x, y = bull.editor.screen_offset_of(TEXT.index("Compute"))
        click = [kind(None, x, y, 0, 0, 1, False, False, False) for kind in (events.MouseDown, events.MouseUp)]
        await race(bull, gate, "f7", events.Paste("nope"), "enter Z", *click, "Y ctrl+f", events.Key("alt+x", "x"))
        assert bull.text == with_mark("nope").replace("Compute", "YxCompute")


async def test_the_list_of_problems_opens_even_if_the_check_has_found_none_yet(tmp_path, gate):
    gate.set()
    async with open_app(tmp_path, "") as bull:
        await send_with_jobs_stopped(bull, gate, "x f7 y")
        await bull.until(lambda: "No problems so far" in str(bull.workbench.notice.content))
        gate.set()
        await bull.settle()
        assert (bull.text, bull.app.focused.value) == ("x", "y")


async def test_a_long_wait_is_announced_and_an_interrupt_drops_the_keys(tmp_path, gate, monkeypatch):
    monkeypatch.setattr(typeahead, "PATIENCE", 0)
    gate.set()
    async with open_app(tmp_path, TEXT) as bull:
        await send_with_jobs_stopped(bull, gate, "f7 n o p e")
        await bull.until(lambda: "Ctrl+G interrupts it" in str(bull.workbench.notice.content))
        bull.send("ctrl+g", "Z")
        await bull.drain()
        assert bull.text == with_mark("Axiom")


async def test_a_pane_whose_contents_never_come_can_be_left(tmp_path, gate, monkeypatch):
    monkeypatch.setattr(typeahead, "PATIENCE", 0)
    gate.set()
    async with open_app(tmp_path, TEXT) as bull:
        await send_with_jobs_stopped(bull, gate, "down f5 d space escape Z")
        await bull.drain()
        assert bull.text == with_mark("Definition")

"""Keys that reach the process on a pseudo-terminal, in one read, before its panes are loaded."""

from app.terminal.test_process import DOWN, MAIN, QUIT, SAVE, start

F4, ESCAPE = "\x1bOS", "\x1b"
# The panes do not load until the app has been sent the last key.
LOADING_LATE = f"""
import threading
from bull_tui.app.application import BullApp
from bull_tui.app.workbench import screen
typed, load, on_event = threading.Event(), screen._pane_classes, BullApp.on_event
screen._pane_classes = lambda: typed.wait() and load()
async def watch(self, event):
    await on_event(self, event)
    if getattr(event, "key", "") == "ctrl+q":
        typed.set()
BullApp.on_event = watch
{MAIN}
"""


def test_keys_go_to_a_stepper_that_is_still_loading_and_back(tmp_path):
    (path := tmp_path / "a.bull").write_text("Axiom s : Type.\nCompute fun x : s => x.\n")
    with start(tmp_path, LOADING_LATE) as terminal:
        terminal.type(f"{DOWN}{F4} {ESCAPE}Check s. {SAVE}{QUIT}")
        assert terminal.status() == 0
    assert path.read_text() == "Axiom s : Type.\nCheck s. Compute fun x : s => x.\n"

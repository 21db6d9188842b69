"""The app as a process on a pseudo-terminal."""

import os
import pty
import re
import select
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest


class Terminal:
    def __init__(self, process, descriptor):
        self.process, self.descriptor, self.output = process, descriptor, b""

    def read(self, seconds):
        data = os.read(self.descriptor, 65536) if select.select([self.descriptor], [], [], seconds)[0] else b""
        self.output += data
        return data

    def wait_for(self, words):
        while words.encode() not in re.sub(rb"\x1b\[[0-9;]*m", b"", self.output):
            assert self.read(30), self.output[-2000:]

    def type(self, text):
        os.write(self.descriptor, text.encode())


@contextmanager
def start(folder, **variables):
    ours, theirs = pty.openpty()
    environment = {"PATH": os.defpath, "TERM": "xterm", "LANG": "C.UTF-8", "COLUMNS": "80", "LINES": "24"}
    environment |= {"BULL_CONFIG_DIR": str(folder), "BULL_STATE_DIR": str(folder), **variables}
    command = [sys.executable, "-m", "bull_tui", "a.bull"]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, cwd=folder, env=environment) as process:
        try:
            yield Terminal(process, ours)
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


@pytest.mark.parametrize("number", [signal.SIGHUP, signal.SIGKILL])
def test_unsaved_text_outlives_the_process(tmp_path, number):
    with start(tmp_path) as terminal:
        terminal.wait_for("a.bull")
        terminal.type("(* precious *)")
        terminal.wait_for("precious *)")
        for _ in range(3000 if number == signal.SIGKILL else 0):
            if any("precious *)" in path.read_text() for path in tmp_path.glob("recovery/*.json")):
                break
            time.sleep(0.01)
        terminal.process.send_signal(number)
        terminal.process.wait(30)
    with start(tmp_path) as terminal:
        terminal.wait_for("Restore")
        terminal.type("r\x13")
        terminal.wait_for("Saved")
    assert (tmp_path / "a.bull").read_text() == "(* precious *)"


def test_a_plain_terminal_gets_ascii_in_16_colours_and_then_silence(tmp_path):
    (tmp_path / "a.bull").write_text("Axiom σ : Type.\n")
    with start(tmp_path, LANG="C") as terminal:
        terminal.wait_for("accepted")
        for _ in range(500):
            if not terminal.read(2.5):
                break
        else:
            pytest.fail("the idle app keeps writing")
        assert terminal.output.isascii()
        assert not re.search(rb"[\[;][34]8;[25];", terminal.output)
        terminal.type("\x11")
        assert terminal.process.wait(30) == 0


def test_without_a_terminal_it_points_to_check(tmp_path):
    command = [sys.executable, "-m", "bull_tui", "a.bull"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 2 and "bull check a.bull" in done.stderr

"""The app as a process on a pseudo-terminal."""

import fcntl
import os
import pty
import re
import select
import signal
import struct
import subprocess
import sys
import termios
import time
from contextlib import contextmanager

import pyte
import pytest

SAVE, QUIT, PALETTE, DOWN, PAGE_UP, PAGE_DOWN = "\x13", "\x11", "\x10", "\x1b[B", "\x1b[5~", "\x1b[6~"
MAIN = "import sys; from bull_tui.cli import main; sys.exit(main())"
# Also keeps all that Textual wrote.
RECORDING = f"""
from bull_tui.app.terminal.output import Output
whole, write = open("whole", "wb", buffering=0), Output.write
Output.write = lambda self, data: (whole.write(data.encode()), write(self, data))
{MAIN}
"""
# As on a busy machine, time passes before the terminal's modes are set.
SLOW_TO_SET_MODES = f"""
import termios, time
set_modes = termios.tcsetattr
termios.tcsetattr = lambda *arguments: (time.sleep(0.2), set_modes(*arguments))
{MAIN}
"""
# The terminal belongs to another job while a file `background` exists.
AS_A_JOB = f"""
import os
os.tcgetpgrp = lambda descriptor: os.getpgrp() + os.path.exists("background")
{MAIN}
"""


class Terminal:
    def __init__(self, folder):
        self.folder, self.output = folder, b""
        self.descriptor, self.device = pty.openpty()
        self.modes = termios.tcgetattr(self.device)
        self.screen = pyte.Screen(80, 24)
        self.screen.write_process_input = self.type
        self.stream = pyte.ByteStream(self.screen)
        self.resize(80, 24)

    def resize(self, width, height):
        fcntl.ioctl(self.descriptor, termios.TIOCSWINSZ, struct.pack("HHHH", height, width, 0, 0))
        self.screen.resize(height, width)

    def read(self, seconds):
        data = os.read(self.descriptor, 65536) if select.select([self.descriptor], [], [], seconds)[0] else b""
        self.output += data
        self.stream.feed(data)
        return data

    def until(self, condition):
        deadline = time.monotonic() + 40
        while not condition():
            assert time.monotonic() < deadline, "\n".join(self.screen.display)
            self.read(0.05)

    def wait_for(self, words):
        self.until(lambda: any(words in line for line in self.screen.display))

    def wait_for_redrawn(self, words):
        """On entering the alternate screen for the second time."""
        self.until(lambda: words in b"".join(self.output.split(b"\x1b[?1049h")[2:]))

    def type(self, keys):
        os.write(self.descriptor, keys if isinstance(keys, bytes) else keys.encode())

    def status(self):
        self.until(lambda: self.process.poll() is not None)
        while self.read(0):
            pass
        return self.process.returncode

    def stop_with(self, number):
        self.process.send_signal(number)
        self.until(lambda: os.waitpid(self.process.pid, os.WUNTRACED | os.WNOHANG)[0])

    def has_draft(self, words):
        return any(words in path.read_text() for path in self.folder.glob("recovery/*.json"))

    def is_restored(self):
        left = self.output.rfind(b"\x1b[?1049l") > self.output.rfind(b"\x1b[?1049h")
        return left and not self.screen.cursor.hidden and termios.tcgetattr(self.device) == self.modes


@contextmanager
def start(folder, program=MAIN, **variables):
    terminal = Terminal(folder)
    environment = {"PATH": os.defpath, "TERM": "xterm", "LANG": "C.UTF-8"}
    environment |= {"BULL_CONFIG_DIR": str(folder), "BULL_STATE_DIR": str(folder), **variables}
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], terminal.device)
    command = [sys.executable, "-c", program, "a.bull"]
    with subprocess.Popen(command, cwd=folder, env=environment, **streams) as terminal.process:
        try:
            terminal.wait_for("a.bull")
            yield terminal
        finally:
            terminal.process.kill()
            os.close(terminal.device)
            if terminal.descriptor is not None:
                os.close(terminal.descriptor)


def test_unsaved_text_outlives_the_process(tmp_path):
    with start(tmp_path) as terminal:
        terminal.type("(* precious *)")
        terminal.until(lambda: terminal.has_draft("precious *)"))
    with start(tmp_path) as terminal:
        terminal.wait_for("recover")
        terminal.type(f"{PALETTE}recover unsaved\r")
        terminal.wait_for("Restore")
        terminal.type(f"r{SAVE}")
        terminal.wait_for("Saved")
    assert (tmp_path / "a.bull").read_text() == "(* precious *)"


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGHUP, signal.SIGTERM, signal.SIGQUIT])
def test_a_signal_keeps_the_text_and_restores_the_terminal(tmp_path, number):
    with start(tmp_path) as terminal:
        terminal.type("(* precious *)")
        terminal.wait_for("precious *)")
        terminal.process.send_signal(number)
        assert terminal.status() == 128 + number
        assert terminal.is_restored() and terminal.has_draft("precious *)")
        assert b"Traceback" not in terminal.output


def test_a_link_that_hangs_holds_up_neither_keys_nor_a_signal(tmp_path):
    with start(tmp_path) as terminal:
        termios.tcflow(terminal.device, termios.TCOOFF)
        for letter in (text := "(* typed blind *)" * 3):
            terminal.type(letter)
            time.sleep(0.02)
        terminal.until(lambda: terminal.has_draft(text))
        terminal.process.terminate()
        assert terminal.status() == 128 + signal.SIGTERM
        assert termios.tcgetattr(terminal.device) == terminal.modes


def test_a_terminal_that_goes_away_ends_the_app(tmp_path):
    with start(tmp_path) as terminal:
        terminal.type("(* precious *)")
        terminal.wait_for("precious *)")
        os.close(terminal.descriptor)
        terminal.descriptor = None
        assert terminal.process.wait(30) == 128 + signal.SIGHUP
        assert terminal.has_draft("precious *)")


@pytest.mark.parametrize("number", [signal.SIGTSTP, signal.SIGSTOP])
def test_a_stopped_app_goes_on_and_takes_keys_as_soon_as_it_shows(tmp_path, number):
    with start(tmp_path, SLOW_TO_SET_MODES) as terminal:
        terminal.type("(* before")
        terminal.wait_for("before")
        terminal.stop_with(number)
        if number == signal.SIGTSTP:
            terminal.until(terminal.is_restored)
        terminal.process.send_signal(signal.SIGCONT)
        terminal.wait_for_redrawn(b"before")
        assert termios.tcgetattr(terminal.device) != terminal.modes
        terminal.type(f" and after *){SAVE}{QUIT}")
        assert terminal.status() == 0 and terminal.is_restored()
    assert (tmp_path / "a.bull").read_text() == "(* before and after *)"


@contextmanager
def in_background(folder):
    with start(folder, AS_A_JOB) as terminal:
        terminal.type("(* precious *)")
        terminal.wait_for("precious *)")
        terminal.stop_with(signal.SIGTSTP)
        terminal.until(terminal.is_restored)
        (folder / "background").touch()
        terminal.stop_with(signal.SIGCONT)
        yield terminal


def test_a_job_in_the_background_waits_for_the_foreground(tmp_path):
    with in_background(tmp_path) as terminal:
        (tmp_path / "background").unlink()
        terminal.process.send_signal(signal.SIGCONT)
        terminal.wait_for_redrawn(b"precious")
        assert terminal.output.count(b"\x1b[?1049l") == 1  # Another would move the shell's cursor.


def test_a_job_in_the_background_can_be_killed(tmp_path):
    with in_background(tmp_path) as terminal:
        terminal.process.terminate()
        terminal.process.send_signal(signal.SIGCONT)
        assert terminal.status() == 128 + signal.SIGTERM and terminal.has_draft("precious *)")
        assert terminal.is_restored() and terminal.output.count(b"\x1b[?1049l") == 1


def test_bytes_that_are_not_utf8_are_taken_as_latin_1(tmp_path):
    with start(tmp_path, LC_ALL="C") as terminal:
        terminal.type(b"caf\xe9")
        terminal.wait_for("cafe")
        terminal.type(b" \x1b[200~d\xe9j\xe0 \xff\x1b[201~ \xce")
        time.sleep(0.02)
        terminal.type(b"\xbb" + (SAVE + QUIT).encode())
        assert terminal.status() == 0
    assert (tmp_path / "a.bull").read_text("utf-8") == "café déjà ÿ λ"


def test_sequences_that_a_slow_link_splits_are_put_together(tmp_path):
    pieces = ["\x1b", "[200~a\x1bc\x1b[20", "1~\x1b", "[D\x1b[?62;4cb\x1bO", "F\x1b", "[", "D", "]"]
    with start(tmp_path) as terminal:
        terminal.wait_for("accepted")
        for piece in pieces:
            terminal.type(piece)
            time.sleep(0.3)
        terminal.type(SAVE + QUIT)
        assert terminal.status() == 0
    assert (tmp_path / "a.bull").read_text() == "abc[D]"


def test_a_paste_that_stalls_shows_its_text_and_takes_its_rest(tmp_path):
    with start(tmp_path) as terminal:
        terminal.type("\x1b[200~(* precious")
        terminal.wait_for("precious")
        terminal.type(SAVE)
        terminal.wait_for("Saved")
        terminal.type(f" \\to{QUIT} *)\x1b[201~{SAVE}{QUIT}")
        assert terminal.status() == 0
    assert (tmp_path / "a.bull").read_text() == "(* precious \\to *)"


def test_the_screen_is_the_one_that_textual_drew(tmp_path):
    lines = (f"Axiom a{n} : Type. (* {'漢字😀' * (n % 13)} e\u0301 x\u0323 {n * 'λ'} *)\n" for n in range(60))
    (tmp_path / "a.bull").write_text("".join(lines), "utf-8")

    def cells(screen):
        return [[screen.buffer[y][x] for x in range(screen.columns)] for y in range(screen.lines)]

    def agree():
        if terminal.read(0.3):
            return False
        whole = pyte.Screen(terminal.screen.columns, terminal.screen.lines)
        pyte.ByteStream(whole).feed((tmp_path / "whole").read_bytes())
        return cells(whole) == cells(terminal.screen)

    with start(tmp_path, RECORDING, COLORTERM="truecolor") as terminal:
        terminal.wait_for("accepted")
        for size, keys in [(None, PAGE_DOWN + DOWN), (None, DOWN * 9), ((121, 36), "漢"), ((81, 25), PAGE_UP)]:
            if size:
                terminal.resize(*size)
                terminal.screen.erase_in_display(2)
                terminal.process.send_signal(signal.SIGWINCH)
            terminal.type(keys)
            terminal.until(agree)
        assert len(terminal.output) < (tmp_path / "whole").stat().st_size / 2
        terminal.screen.erase_in_display(2)  # it shrank and grew again before the app could look
        terminal.process.send_signal(signal.SIGWINCH)
        terminal.until(agree)


def test_a_plain_terminal_gets_ascii_in_16_colours_and_then_silence(tmp_path):
    (tmp_path / "a.bull").write_text("Axiom σ : Type.\n")
    with start(tmp_path, LANG="C") as terminal:
        terminal.wait_for("accepted")
        terminal.until(lambda: not terminal.read(2.5))
        assert terminal.output.isascii()
        assert not re.search(rb"[\[;][34]8;[25];", terminal.output)
        terminal.type(QUIT)
        assert terminal.status() == 0 and terminal.is_restored()


@pytest.mark.parametrize(
    ("prelude", "advice"), [("", "bull check a.bull"), ("import sys; sys.modules['fcntl'] = None; ", "no fcntl")]
)
def test_without_a_posix_terminal_it_points_to_check(tmp_path, prelude, advice):
    command = [sys.executable, "-c", prelude + MAIN, "a.bull"]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 2 and advice in done.stderr and "bull check" in done.stderr

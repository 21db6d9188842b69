"""The `bull` command under a locale that is not UTF-8."""

import json
import os
import pty
import subprocess
import sys

import pytest

ASCII = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "PYTHONIOENCODING": ""}
LATIN = {"PYTHONIOENCODING": "latin-1"}


@pytest.fixture
def bull(tmp_path):
    (tmp_path / "ℕ.bull").write_text("Axiom (ℕ : Type) (é : ℕ). Check é.", "utf-8")
    (tmp_path / "ℕ.elf").write_text("ℕ : type.", "utf-8")
    (tmp_path / "last.elf").write_text("z : ℕ.", "utf-8")
    (tmp_path / "sources.cfg").write_text("ℕ.elf\nlast.elf\n", "utf-8")

    def run(*arguments, data=b"", locale=ASCII, output=subprocess.PIPE):
        command, environment = [sys.executable, "-m", "bull_tui", *arguments], os.environ | locale
        return subprocess.run(command, input=data, stdout=output, stderr=output, env=environment, cwd=tmp_path)

    return run


@pytest.mark.parametrize(
    ("arguments", "data"),
    [
        (["convert", "last.elf"], ""),
        (["check", "-"], 'Load "ℕ.bull". Check é.'),
        (["step", "ℕ.bull", "fun x : ℕ => é"], ""),
        (["trace", "ℕ.bull", "é"], ""),
        (["repl"], "Axiom ℕ : Type."),
    ],
)
def test_a_pipe_gets_utf8(bull, arguments, data):
    done = bull(*arguments, data=data.encode())
    assert (done.returncode, done.stderr) == (0, b"")
    assert "ℕ" in done.stdout.decode()


def test_errors_are_utf8_too(bull):
    assert "the name ℕ is not" in bull("check", "-", data="Check ℕ.".encode(), locale=LATIN).stderr.decode()


def test_the_repl_still_reads_a_pipe_in_the_locale(bull):
    assert bull("repl", data=b"Axiom \xe9 : Type.", locale=LATIN).stdout.decode() == "é is declared\n"


def test_a_terminal_keeps_its_encoding(bull):
    screen, terminal = pty.openpty()
    done = bull("check", "-", data="Check fun ℕ é => x.".encode(), locale=LATIN | {"NO_COLOR": "1"}, output=terminal)
    os.close(terminal)
    seen = b""
    while b"refused" not in seen:
        seen += os.read(screen, 4096)
    os.close(screen)
    source, carets = seen.splitlines()[1:3]
    assert done.returncode == 1 and source.endswith(b"Check fun \\u2115 \xe9 => x.")
    assert carets.index(b"^") == source.index(b"x")


def test_a_file_name_that_is_no_text(bull, tmp_path):
    name = b"\xff.bull"
    try:
        (tmp_path / os.fsdecode(name)).write_text("Check x.")
    except OSError:
        pytest.skip("this file system takes only UTF-8")
    assert bull("check", name).stderr.startswith(b"\\xff.bull:1:7: error[unbound]")
    assert os.fsencode(json.loads(bull("check", "--json", name).stdout)["file"]) == name

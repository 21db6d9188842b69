"""A `%.` in a comment, where Twelf stops and Bull reads on. What Twelf does with each text was seen by running it."""

import json

import pytest

from bull_engine import Session, Span, format_development
from bull_engine.views import documents
from bull_engine.views.text import Notation
from bull_tui.cli import run
from twelf.developments import write

COVERS = "a : type.\n% covers 100%.\nb : type.\n"


def warned(text):
    """The place of each warning in a text that is accepted, and what it declares."""
    session = Session()
    results = session.run(text, "stop.elf")
    assert all(each.ok for each in results)
    return [each.span for each in results if each.warnings], session.names


@pytest.mark.parametrize(
    ("line", "column"),
    [
        ("% covers 100%.", 13),
        ("% 100%. and 50%. too", 6),
        ("%%.", 2),
        ("%%%.", 3),
        ("%\t%.", 3),
        ('% "%."', 4),
        ("% %{ %. }%", 6),
        ("% }%.", 4),
        ("%{ 100%. }%", 7),
        ("%{ %{ }% %. }%", 10),
        ("%{ }% % %.", 9),
    ],
)
def test_where_twelf_stops(line, column):
    assert warned(f"a : type.\n{line}\nb : type.") == ([Span(2, column, 2, column + 2)], ["a", "b"])


@pytest.mark.parametrize("line", ["% 100% .", "% %a.", "%{ %{ }%. }%", "% 100%\n% ."])
def test_where_twelf_reads_on(line):
    assert warned(f"a : type.\n{line}\nb : type.") == ([], ["a", "b"])


@pytest.mark.parametrize(
    "rest", ["% 100%.", "% 100%.\n% more\n%{ %. }%", "% 100%.\n%. b : type.", "%. % %.\nb : type."]
)
def test_no_warning_if_both_declare_the_same(rest):
    assert warned("a : type.\n" + rest) == ([], ["a"])


def test_a_string_holds_no_stop():
    assert not any(each.text == "%." for each in Session().run('%query 1 1 "% %.". a : type.', "stop.elf"))


def test_twelf_refuses_an_open_comment_even_at_the_end():
    assert warned("a : type. %{ %. }%") == ([Span(1, 14, 1, 16)], ["a"])


def test_inside_a_declaration():
    text = "a : type. c : % 100%.\n  a -> type."
    assert warned(text) == ([Span(1, 20, 1, 22)], ["a", "c"])
    document = documents.Check(text, "stop.elf").run()
    assert document.command_at(text.index("%.")).verdict == "warning"
    assert document.entry_at(text.index("a ->")).name == "a"


@pytest.mark.parametrize("file", ["a.elf", "b.elf", "sources.cfg", "outer.cfg", "main.bull"])
def test_however_the_file_is_reached(tmp_path, capsys, file):
    write(tmp_path, a_elf=COVERS, b_elf="c : b.", sources_cfg="a.elf\n% 100%.\nb.elf", outer_cfg="sources.cfg")
    write(tmp_path, main_bull='Load "outer.cfg".')
    path = tmp_path / file
    assert run(["check", str(path)]) == 0
    assert capsys.readouterr().err.count("a.elf:2:13: warning: Twelf ends the file") == 1
    run(["check", "--json", str(path)])
    (record,) = [each for each in map(json.loads, capsys.readouterr().out.splitlines()) if "warnings" in each]
    assert (record["file"], record["line"], record["ok"]) == (str(tmp_path / "a.elf"), 2, True)
    document = documents.Check(path.read_text(), str(path)).run()
    command = document.command_at(COVERS.index("covers") if file == "a.elf" else 0)
    assert command.status == "admitted" and 'write "% ."' in command.report(Notation()).text
    assert not document.problems and not command.refused_inside


def test_the_warning_follows_edits_to_comments():
    check = None
    for comment, count in (("% 100", 0), ("% 100%.", 1), ("%{ 100%. }%", 1), ("% 100% .", 0)):
        text = f"a : type.\n{comment}\nb : type."
        check = documents.Check(text, "stop.elf", check)
        assert [status for _, status in check.run().starting_in(0, len(text))].count("admitted") == count


def test_conversion_keeps_the_comment_once():
    lines = list(format_development(Session().run(COVERS, "stop.elf")))
    assert lines[2:] == ["Axiom a : Type.", "(* covers 100%. *)", "Axiom b : Type."]

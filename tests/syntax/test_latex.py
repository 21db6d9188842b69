"""Names and operators come out of every export as themselves."""

import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from bull_engine import Session, Trace, format_steps
from bull_engine.syntax import glyphs, latex
from bull_engine.syntax.layout import Role
from bull_engine.syntax.printer import Style, render, show
from bull_engine.views import documents
from bull_engine.views.reductions import Reduction, Screen, Settings, Subject
from bull_engine.views.text import Notation

NAMES = ["σ", "ς", "ℕ", "N", "Σ", "Α", "A", "x₁", "x1", "é", "е", "e", "数", "a_b'", "ϕ", "φ", "𝔸"]
TWELF_NAMES = ["a&b", "fun", "=>", "|", "<", "$x^2_#1", r"\end", "~", "a-b", "@x", "`", "```", "`y`", "*b*", "<i>", "∩"]
BULL = """Require Import Prelude. Axiom (t : Type) (c : t) (op : t -> t -> t).
Infix "$%^" := op (at level 50, left associativity)."""


def bull():
    session = Session()
    session.run(BULL)
    return session


def twelf(text=""):
    session = Session()
    results = session.run("o : type. c : o. <= : o -> o -> o. %infix none 1 <=. " + text, "names.elf")
    assert all(each.ok for each in results)
    return session, results


def start_of(session, term):
    return list(format_steps([next(session.steps(term))], "latex"))[3]


def test_different_names_stay_different():
    names = {*NAMES, *TWELF_NAMES, *glyphs._GLYPHS}
    assert len({latex.name(name) for name in names}) == len(names)
    assert [latex.name(name) for name in "σℕе"] == [r"{\sigma}", r"\mathbb{N}", r"\text{\footnotesize[U+0435]}"]


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("1 <= 2", r"1\;{<}{=}\;2"),
        ("true || false", r"\mathit{true}\;\underline{{|}{|}}\;\mathit{false}"),
        ("c $%^ c", r"c\;\$\%\text{\^{}}\;c"),
        ("t & t | t -> t", r"t\cap t\cup t\to t"),
        ("<c, c>", r"\langle c,\,c\rangle "),
        ("fun `fun` : t => `fun`", r"\lambda \mathit{\text{\`{}}fun\text{\`{}}}:t\Rightarrow "),
        ("fun l : list t => match l with x :: r => x | nil => c end", r"\lambda l:\mathit{list}\;t\Rightarrow {}"),
    ],
)
def test_only_the_signs_of_the_language_become_symbols(term, expected):
    assert expected in start_of(bull(), term)


def test_twelf_names_are_no_signs():
    session, results = twelf("a&b : o. fun : o. d = [@x:o] a&b <= (@x <= fun).")
    expected = r"[\mathit{@x}:o]\;\mathit{a\&b}\;{<}{=}\;(\mathit{@x}\;{<}{=}\;\mathit{fun})"
    assert expected in start_of(session, "[@x:o] a&b <= (@x <= fun)")
    document = Trace(results, "d").latex(everything=True)
    assert expected in document
    assert not any(command in document for command in (r"\cap", r"\langle", r"\lambda"))


def test_a_trace_spells_the_operators_of_the_prelude_in_one_way():
    text = "Require Import Prelude. Axiom h : 0 <= 1 /\\ True. Definition u : 0 <= _ /\\ True := h."
    document = Trace(Session().run(text), "u").latex()
    assert latex.name("<=") in document
    assert r"\leq" not in document and r"\land" not in document


def test_a_trace_tells_a_union_from_a_bar():
    text = "Definition d (b : bool) (u : t | (t & t)) := match b || b with | true => <c, c> | false => <c, c> end."
    root = Trace(bull().run(text), "d").latex().splitlines()[4]
    assert r"t\cup (t\cap t)" in root and r"b\;{|}{|}\;b\;\mathsf{with}\;{|}\;\mathit{true}" in root
    assert root.count(r"\cup") == 1 and root.count(r"\langle") == 2


@pytest.mark.parametrize("unicode", [False, True])
def test_roles_change_no_text_and_leave_only_punctuation(unicode):
    signature = bull()._state.signature
    style = Style(40, unicode, signature=signature)
    for term in [term for entry in signature for term in (entry.type, entry.body) if term is not None]:
        pieces = render(term, (), style._replace(roles=True)).pieces()
        assert "".join(piece.text for piece in pieces) == show(term, (), style)
        assert not "".join(text for text, role in pieces if role is None).strip("(){} \n0123456789")
        assert {text.strip() for text, role in pieces if role is Role.SIGN} <= latex._SIGNS.keys()


def test_a_term_by_itself():
    signature = bull()._state.signature
    assert latex.term(signature.get("op").type, (), Style(4, signature=signature)) == r"t\to t\to t"


@pytest.mark.parametrize("name", TWELF_NAMES)
def test_markdown_keeps_a_name_in_code(name):
    session, _ = twelf(f"{name} : o.")
    tokens = MarkdownIt().parse("\n".join(format_steps(session.steps(f"([x:o] x) {name}"), "markdown")))
    assert [each.content.splitlines()[-1] for each in tokens if each.type == "fence"][1:] == [name]
    caption = [each for each in tokens if each.type == "inline"][1].children
    assert (caption[-1].type, caption[-1].content) == ("code_inline", f"x := {name}")


def test_a_drawn_graph_shortens_only_the_arrow_of_a_function():
    def labels(text, file, term):
        scope = documents.Check(text, file).run().scope
        svg = Reduction(Subject.of_text(term, scope), Settings(), Notation()).svg(Screen(80, 24, view="graph"))
        return "".join(ElementTree.fromstring(svg).itertext())

    assert "a&b ⇒ <c>" in labels("o : type. a&b : o. <c> : o. ⇒ : o -> o -> o. %infix none 1 ⇒.", "g.elf", "a&b ⇒ <c>")
    assert "λx : t.x" in labels("Axiom t : Type.", "g.bull", "fun x : t => x")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("export", ["steps", "trace"])
def test_an_export_compiles(tmp_path, export):
    term = "(" + " ".join(f"[{name}:o]" for name in NAMES + TWELF_NAMES) + " a&b <= σ) c"
    session, results = twelf(f"d = {term}.")
    if export == "trace":
        document = Trace(results, "d").latex()
    else:
        signs = " ".join(f"${latex.name(sign * 2 + 'x')}$" for sign in [*glyphs._GLYPHS, *"ñőçά≢²ℒ𝔄"])
        lines = [r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}", signs]
        document = "\n".join([*lines, *format_steps(session.steps(term), "latex"), r"\end{document}"])
    (tmp_path / "it.tex").write_text(document, "ascii")
    done = subprocess.run(["pdflatex", "-halt-on-error", "it.tex"], cwd=tmp_path, capture_output=True, input=b"")
    if b"not found" in done.stdout:
        pytest.skip("needs the packages standalone and proof")
    assert done.returncode == 0, done.stdout[-1000:]
    assert b"Missing character" not in (tmp_path / "it.log").read_bytes()

"""Marks, elision and export."""

from itertools import islice

import pytest

from bull_engine.step.export import Exporter, Format
from bull_engine.step.guides import guides
from bull_engine.step.window import Scene, Tag, Window
from bull_engine.step.wording import spots_of
from bull_engine.syntax.printer import Style
from step.stepping import BUDGET, moments


def rendered(term, number, size=1000, essence=False, **style):
    moment = next(islice(moments(term), number, None))
    return Window(Scene(spots_of(moment, moment.upcoming(BUDGET), size), essence), size, Style(**style)).render()


def marked(rendering, tag):
    return [rendering.text[start:end] for own, start, end in rendering.marks if own is tag]


def test_a_redex_is_one_argument_of_a_spine():
    assert marked(rendered("(fun x y : a => x) va c", 0), Tag.REDEX) == ["(fun x y : a => x) va"]


def test_substituted_occurrences_are_marked_even_where_spines_merge():
    after = rendered("(fun f : b -> a => join (f vb)) (join va) vb", 1)
    assert after.text == "join (join va vb) vb"
    assert (marked(after, Tag.RESULT), marked(after, Tag.SUBSTITUTED)) == (["join (join va vb)"], ["join va"])


def test_the_guides_show_the_marks_without_colour():
    rendering = rendered("(fun x : a => join x (cast (id x))) va", 1)
    assert rendering.text == "(fun x : a => join x (cast ((fun x : a => x) x))) va"
    assert [guide.text.strip() for guide in guides(rendering, False)] == ["~" * 16, "^" * 20]
    last = rendered("(fun x : a => join x (cast x)) va", 1)
    assert (last.text, guides(last, True)[0].text) == ("join va (cast va)", "┌────━━───────━━┐")


def test_implicit_arguments_stay_hidden_unless_the_redex_is_in_one():
    assert rendered("forget (p (add O O))", 0, hide_implicit=True).text == "@forget (add O O) (p (add O O))"
    assert rendered("id (forget (p O))", 0, hide_implicit=True).text == "id (forget (p O))"
    assert marked(rendered("odd nil", 0, hide_implicit=True), Tag.REDEX) == ["odd nil"]
    assert rendered("odd nil", 0).text == "@odd O nil"


def test_annotations_show_when_the_redex_is_in_one():
    assert rendered("fun f : endo => f va", 0, hide_annotations=True).text == "fun f : endo => f va"


def test_the_essence_shows_the_redex_unless_it_is_erased():
    assert marked(rendered("inj_l b (id va)", 0, essence=True), Tag.REDEX) == ["id"]
    erased = rendered("<va, id va>", 0, essence=True)
    assert (erased.text, erased.marks) == ("va", [])


def test_a_large_term_is_elided_away_from_the_redex():
    rendering = rendered("fun x : a => " + "next (" * 3000 + "(fun y : a => y) x" + ")" * 3000, 0, size=30)
    assert rendering.text.startswith("... next (next (")
    assert len(rendering.text) < 150
    assert marked(rendering, Tag.REDEX) == ["((fun y : a => y) x)"]


def test_a_wide_spine_is_elided_too():
    names = " ".join(f"x{number}" for number in range(300))
    function = "fun f : " + "a -> " * 601 + f"a => fun {names} : a => f {names} (id va) {names}"
    rendering = rendered(function, 0, size=20, hide_annotations=True)
    assert "x299 (id va) x0 x1" in rendering.text
    assert len(rendering.text) < 150


def exported(term, format_, steps=None):
    return "\n".join(Exporter(Style(), False, BUDGET).lines(islice(moments(term), steps), format_))


def test_text():
    assert exported("proj_l <id va, va>", Format.TEXT).split("\n")[-7:] == [
        "2   beta: x := va",
        "            ==",
        "    proj_l <va, va>",
        "    ^^^^^^^^^^^^^^^",
        "3   iota-proj: the left side of the pair  (essence unchanged)",
        "    ~~",
        "    va",
    ]


def test_markdown_keeps_terms_in_code():
    assert "**1** delta: `id := fun x : a => x`\n\n```text\n" in exported("id va", Format.MARKDOWN)


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("id va", r"& \underline{\mathit{id}}\;\mathit{va} \\"),
        ("proj_l <va, va>", r"\mathsf{proj\_l}\;\langle \mathit{va},\,\mathit{va}\rangle "),
        ("proj_l <va, va>", r"\xrightarrow{{\iota}_{\mathrm{proj}}}{} & \mathit{va}" + "\n\\end{align*}"),
        ("fun σ₁ : a & b | a => σ₁", r"\lambda \mathit{{\sigma}{}_{1}}:a\cap b\cup a\Rightarrow "),
    ],
)
def test_latex(term, expected):
    text = exported(term, Format.LATEX)
    assert expected in text
    assert text.isascii()
    assert text.count("{") == text.count("}")


@pytest.mark.parametrize(("format_", "sign"), [(Format.TEXT, "The reduction goes on."), (Format.LATEX, r"\vdots")])
def test_an_export_says_when_it_stops_short(format_, sign):
    assert sign in exported("id va", format_, 2)
    assert sign not in exported("id va", format_)

import re
import threading

import pytest

from app.driving import SMALL, WIDE, open_app
from bull_engine.checking import loop
from bull_engine.views.documents import Entry

TEXT = """\
Axiom (s t : Type) (c : s).
(* Exchanges the [b]sides[/b]. *)
Definition swap (v : s | t) : t | s :=
  smatch v with x => inj_r _ x, x => inj_l _ x end.
Definition swapped := swap (inj_l t c).
Inductive bit : Type := low : bit, high : bit.
Axiom both : (s -> t) & (t -> t).
"""


def listed(bull):
    """The names in the rows on screen."""
    return re.findall(r"\b(?:ax|def|fix|ind|con|adm) +(\S+) :", bull.screen("browser"))


def detailed(bull):
    return re.search(r"(?:Axiom|Definition|Inductive|Constructor|Admitted) (\S+)  ", bull.screen("browser"))[1]


async def test_an_empty_signature_says_so_and_every_key_is_harmless(tmp_path):
    async with open_app(tmp_path, "") as bull:
        await bull.press("f3", "enter", "left", "right", "s", "a", "u", "b", "down")
        assert "Declarations are listed here." in bull.screen("browser")


@pytest.mark.parametrize("size", [WIDE, SMALL])
async def test_shows_all_about_the_name_under_the_cursor(tmp_path, size):
    async with open_app(tmp_path, TEXT, size=size) as bull:
        await bull.move_to("swap (inj_l")
        await bull.press("f3", "f9")
        screen = bull.screen("browser")
        for part in ("swap  line 3", "s | t -> t | s", "smatch v", "fun v => (fun x => x) v", "[b]sides[/b]"):
            assert part in screen
        assert re.search(r"uses +s, t", screen) and re.search(r"used by +swapped", screen)


async def test_is_live_and_keeps_its_place(tmp_path):
    async with open_app(tmp_path, TEXT, size=SMALL) as bull:
        await bull.type("Axiom early : Type.\n\n")
        await bull.move_to("c : s")
        await bull.press("f3")
        assert listed(bull)[:4] == ["early", "s", "t", "c"]
        assert detailed(bull) == "c" and "line 3" in bull.screen("browser")
        await bull.press("down", "escape", "f3")
        assert detailed(bull) == "swap"


async def test_groups_by_file_and_by_type_and_folds_both(tmp_path):
    (tmp_path / "base.bull").write_text("Inductive nat : Type := O : nat, S : nat -> nat.\nAxiom n : nat.")
    async with open_app(tmp_path, 'Load "base.bull".\nAxiom m : nat.', size=SMALL) as bull:
        await bull.press("f3", "home", "down")
        assert re.search(r"(?s)base\.bull \(4\).*▾ ind nat.*    con O.*test\.bull \(1\)", bull.screen("browser"))
        await bull.press("down", "left")
        assert (listed(bull), detailed(bull)) == (["nat", "n", "m"], "nat")
        await bull.press("left")
        assert listed(bull) == ["m"]
        await bull.press("enter", "down", "right")
        assert listed(bull) == ["nat", "O", "S", "n", "m"]


async def test_enter_goes_to_the_source_in_a_loaded_file_too(tmp_path):
    (tmp_path / "base.bull").write_text("\nAxiom a far : Type.")
    async with open_app(tmp_path, 'Load "base.bull".\n' + TEXT) as bull:
        await bull.press("f3", "end", "up", "enter")
        assert bull.place == (7, 36) and bull.editor.has_focus
        await bull.press("f3", "slash")
        await bull.type("far\n\n")
        assert (bull.text, bull.place) == ("\nAxiom a far : Type.", (2, 9))


async def test_the_three_searches(tmp_path):
    async with open_app(tmp_path, TEXT) as bull:
        await bull.press("f3", "slash")
        await bull.type("swp")
        assert listed(bull) == ["swap", "swapped"] and "swp" in bull.styled("mark.match")
        await bull.press("down")
        assert detailed(bull) == "swapped"
        await bull.type("\nt_ | s")
        assert listed(bull) == ["swapped", "swap"]
        await bull.type("\ncs | t -> t")
        assert listed(bull) == ["both"] and "1 of 9" in bull.screen("browser")
        await bull.press("escape")
        assert listed(bull)[:3] == ["s", "t", "c"]
        await bull.press("escape")
        assert bull.editor.has_focus and bull.text == TEXT


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("t", "Each _"),
        ("tbitt", "bitt is not declared"),
        ("ts ->", "expected"),
        ("ts. Quit", "no dot"),
        ("t(* s", "comment"),
        ("cc", "a type is expected"),
        ("tt -> s", "nothing found"),
    ],
)
async def test_a_search_without_results_says_why(tmp_path, typed, said):
    async with open_app(tmp_path, TEXT, size=SMALL) as bull:
        await bull.press("f3")
        await bull.type(typed)
        assert said in bull.screen("browser") and listed(bull) == []


async def test_a_search_follows_edits(tmp_path):
    async with open_app(tmp_path, TEXT) as bull:
        await bull.press("f3")
        await bull.type("tbit")
        await bull.press("f2")
        await bull.move_to("Axiom both")
        await bull.type("Axiom third : bit. ")
        assert listed(bull) == ["low", "high", "third"]


async def test_walks_through_uses_users_and_assumptions_and_back(tmp_path):
    async with open_app(tmp_path, TEXT) as bull:
        await bull.move_to("swapped")
        await bull.press("f3", "a")
        assert listed(bull) == ["s", "t", "c"] and "swapped rests on 3 axioms" in bull.screen("browser")
        await bull.press("down", "b")
        assert listed(bull) == ["swap", "swapped", "both"]
        await bull.press("u")
        assert listed(bull) == ["s", "t"] and "swap uses 2 entries" in bull.screen("browser")
        await bull.press("escape", "backspace")
        assert detailed(bull) == "t"
        await bull.press("escape")
        assert detailed(bull) == "swapped"


async def test_flags_an_admitted_lemma(tmp_path):
    async with open_app(tmp_path, "Axiom a : Type.\nLemma gap : a.\nAdmitted.", size=SMALL) as bull:
        await bull.press("f3", "end")
        assert "! adm gap : a" in bull.screen("browser") and "Admitted gap  line 2" in bull.screen("browser")
        assert "adm" in bull.styled("state.admitted")


async def test_says_what_a_polymorphic_axiom_claims(tmp_path):
    async with open_app(tmp_path, "Polymorphic Axiom any (A : Type) : A.", size=WIDE) as bull:
        await bull.press("f3", "end")
        assert "any claims one program for all types" in bull.screen("browser")


async def test_opens_an_entry_in_the_stepper(tmp_path):
    async with open_app(tmp_path, TEXT) as bull:
        await bull.press("f3", "slash")
        await bull.type("swapped\ns")
        assert bull.pane("stepper").has_focus_within
        assert "swap (inj_l t c)" in bull.screen("stepper")


async def test_a_large_signature_is_browsed_while_it_is_checked_and_printed_only_where_seen(tmp_path, monkeypatch):
    release, printed = threading.Event(), []
    resolve, brief = loop.resolve, Entry.brief_type
    monkeypatch.setattr(loop, "resolve", lambda name: ("definition" not in name or release.wait(30)) and resolve(name))
    monkeypatch.setattr(Entry, "brief_type", lambda *arguments: printed.append(1) or brief(*arguments))
    names = " ".join(f"c{n}" for n in range(9998))
    async with open_app(tmp_path, "") as bull:
        bull.editor.buffer.replace_all(f"Axiom a : Type.\nAxiom {names} : a.\nDefinition last := c0.")
        bull.editor.buffer.select(0, 0)
        bull.editor.changed()
        try:
            bull.send("f3")
            await bull.until(lambda: "9,999 so far" in bull.pane("browser").heading)
            bull.send("end")
            await bull.until(lambda: "c9997" in listed(bull))
        finally:
            release.set()
        await bull.settle()
        await bull.press("end")
        assert listed(bull)[-1] == "last" and "10,000" in bull.screen("browser")
        assert len(printed) < 500

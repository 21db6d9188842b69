import pytest

from app.driving import SMALL, WIDE, open_app

TEXT = """\
Axiom a b : Type.
Lemma both : (a -> a) & (b -> b).
split.
intro x.
exact x.
intro y.
exact y.
Qed.
Check both.
"""


@pytest.mark.parametrize("size", [WIDE, SMALL])
async def test_the_goals_follow_the_cursor_through_a_proof(tmp_path, size):
    async with open_app(tmp_path, TEXT, size=size) as bull:
        assert not bull.pane("goals").display
        for shown in [
            ["1 goal to prove both", "?1 : (a -> a) & (b -> b)"],
            ["2 goals", "?1 became ?2 ?3 by split", "it shares its essence with ?3", "proof <?2, ?3>"],
            ["x : a", "?4 : a", "its essence must be fun x => ?4"],
            ["?4 solved by exact x", "its essence must be fun x => x"],
            ["y : b", "its essence must be y", "proof <fun x => x, fun y => ?5>"],
            ["no goals left", "proof <fun x => x, fun y => y>"],
            ["no goals left"],
        ]:
            await bull.press("down")
            assert [text for text in shown if text not in bull.screen("editor")] == []
        await bull.press("down")
        assert not bull.pane("goals").display


async def test_what_the_last_tactic_changed_is_marked(tmp_path):
    async with open_app(tmp_path, "Axiom a b : Type.\nLemma it (x : a) : b -> a.\nintro y.\nAbort.\n") as bull:
        await bull.move_to("intro")
        assert bull.styled("mark.changed").splitlines()[:2] == ["y : b", "a"]


async def test_an_edit_that_breaks_an_essence_is_refused_there_and_keeps_the_goal(tmp_path):
    async with open_app(tmp_path, TEXT.replace("Lemma", "Axiom k : b. Lemma")) as bull:
        await bull.move_to("exact y")
        await bull.type("exact k. ")
        await bull.move_to("exact k")
        assert "must have one essence" in bull.screen("editor")
        assert "its essence must be y" in bull.screen("editor")


async def test_a_long_context_shows_the_goal_and_scrolls_to_the_end(tmp_path):
    binders = " ".join(f"(hypothesis{number} : {'a -> ' * number}a)" for number in range(12))
    async with open_app(tmp_path, f"Axiom a : Type.\nLemma it {binders} : a.\nauto.\nQed.", size=SMALL) as bull:
        await bull.move_to("Lemma")
        assert "?2 : a" in bull.screen("editor")
        bull.pane("goals").focus_target().focus()
        await bull.press("end")
        await bull.pilot.wait_for_scheduled_animations()
        assert "?2" in bull.screen("editor").splitlines()[-2]


async def test_one_key_fills_a_hole_from_its_essence(tmp_path):
    text = "Axiom a b : Type.\nDefinition it : (a -> a -> a) & (b -> b -> b) := <fun x y => x, fun x y => _>.\n"
    async with open_app(tmp_path, text) as bull:
        await bull.move_to("_")
        await bull.press("ctrl+t")
        assert bull.text == text.replace("_", "x")
        assert "all accepted" in bull.screen("editor")

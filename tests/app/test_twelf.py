"""Twelf's files in the app."""

from app.driving import open_app
from bull_tui.resources import examples_folder

EXAMPLE = (examples_folder() / "twelf.elf").read_text("utf-8")


async def test_the_gutter_and_the_summary_say_what_is_not_checked(tmp_path):
    async with open_app(tmp_path, EXAMPLE, name="a.elf") as bull:
        await bull.move_to("%total")
        shown = bull.screen("editor")
        assert "⊘ 21 %total" in shown and "3 not checked" in shown and "all accepted" not in shown
        assert "verifies no metatheorem" in shown


async def test_a_warning_off_screen_is_counted_and_can_be_found(tmp_path):
    async with open_app(tmp_path, "a : type." + "\n" * 80 + "% covers 100%.\nb : type.\n", name="a.elf") as bull:
        assert "1 warning" in bull.screen("editor") and "all accepted" not in bull.screen("editor")
        await bull.press("f8")
        assert bull.place == (81, 13)
        await bull.press("f7")
        assert "81:13" in bull.screen()


async def test_parts_steps_holes_and_questions_are_in_twelfs_notation(tmp_path):
    async with open_app(tmp_path, EXAMPLE, name="a.elf") as bull:
        await bull.move_to("D _ Df")
        assert "D : {x:tm} of x T1 -> of (E1 x) T2" in bull.screen("editor")
        await bull.move_to("_ four")
        await bull.press("ctrl+t")
        assert "plus (twice s z) (twice s z) four" in bull.text
        await bull.press("ctrl+e", *"Print plus/z", "enter")
        assert "plus/z : {N:nat} plus z N N" in bull.screen("answers")
        await bull.press("escape")
        await bull.move_to("four =")
        await bull.press("f4", "right")
        assert "[f]" in bull.screen("stepper")


async def test_editing_follows_twelfs_words(tmp_path):
    async with open_app(tmp_path, "a/b : type.\nc : a/b.\na/b : type.\nd : a/", name="a.elf") as bull:
        await bull.move_to("b.\na/b")
        await bull.press("ctrl+d", "ctrl+underscore")
        assert bull.text.startswith("% a/b : type.\nc")
        await bull.press("ctrl+underscore", "ctrl+end", "tab")
        assert bull.text == "a/b : type.\nc : a/b.\na/b : type.\nd : a/b"


async def test_the_browser_and_a_cause_lead_to_the_right_place(tmp_path):
    (tmp_path / "sources.cfg").write_text("first.elf\na.elf")
    (tmp_path / "first.elf").write_text("a : type.\nb : oops.")
    async with open_app(tmp_path, "- : a.\n- : a -> a.\n- : a.\nc = b.", name="a.elf") as bull:
        await bull.move_to("- : a ->")
        await bull.press("f3", "enter")
        assert bull.text[bull.editor.buffer.cursor :].startswith("- : a -> a")
        await bull.move_to("c = b")
        assert "blocked by line 2 of first.elf" in bull.screen("editor")
        await bull.press("shift+f7")
        assert bull.text[bull.editor.buffer.cursor :] == "b : oops."


async def test_no_pane_takes_a_constant_for_a_keyword_of_bulls(tmp_path):
    text = "e : type. let : e -> e. ok : e -> type. in : ok (let E).\nf : {x} ok (let (([y] y) x)) = [x] in."
    async with open_app(tmp_path, text, name="a.elf") as bull:
        await bull.move_to("let (([y]")
        for key in ("right", "f3", "f4", "f5", "tab"):
            await bull.press(key)
            assert "let" in bull.screen() and "let" not in bull.styled("syntax.keyword")


async def test_a_hidden_constant_is_spelt_alike_in_the_browser_and_in_answers(tmp_path):
    async with open_app(tmp_path, "e : type. in : e.\nold = in.\nin : e -> e.", name="a.elf") as bull:
        await bull.press("ctrl+end", "ctrl+e", *'Search "in"', "enter")
        assert "%in% : e" in bull.screen("answers") and "in" not in bull.styled("syntax.keyword")
        await bull.press("escape")
        await bull.move_to("old")
        await bull.press("f3")
        assert "uses     e, %in%" in bull.screen("browser")

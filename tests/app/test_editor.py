from textual import events

from app.driving import SMALL, open_app


async def test_keys_in_one_packet_keep_their_order(tmp_path):
    async with open_app(tmp_path, "") as bull:
        bull.send(*"Axx", "backspace", *"iom a.", "left", *" : Type", "ctrl+l", "1", "enter", " ", "ctrl+s")
        await bull.settle()
        assert bull.path.read_text() == " Axiom a : Type."


async def test_highlighting_and_brackets(tmp_path):
    async with open_app(tmp_path, "(* one\ntwo *) Check (fun x : Type => x).") as bull:
        assert bull.styled("syntax.comment").startswith("(* one"[1:] + "\ntwo *)")
        assert "fun" in bull.styled("syntax.keyword")
        await bull.move_to("(fun")
        assert bull.styled("mark.bracket") == ")"  # the other is under the cursor
        await bull.press("ctrl+right_square_bracket")
        assert bull.text[bull.editor.buffer.cursor :] == ")."


async def test_comments_toggle_and_lines_indent(tmp_path):
    text = "Axiom a : Type. (* a *)\n  (* b *) Axiom b : a. (* c *)"
    async with open_app(tmp_path, text) as bull:
        await bull.press("ctrl+a", "ctrl+underscore")
        assert bull.text == "(* Axiom a : Type. (* a *) *)\n  (* (* b *) Axiom b : a. (* c *) *)"
        await bull.press("ctrl+underscore")
        assert bull.text == text
        await bull.press("tab", "shift+tab", "shift+tab")
        assert bull.text == text.replace("\n  ", "\n")


async def test_a_long_paste_is_one_step_to_undo(tmp_path):
    async with open_app(tmp_path, "a", size=SMALL) as bull:
        bull.app.post_message(events.Paste("(* line *)\r\n" * 100))
        await bull.settle()
        assert bull.place == (101, 1)
        await bull.press("ctrl+z")
        assert bull.text == "a"
        await bull.press("ctrl+y")
        assert bull.text == "(* line *)\n" * 100 + "a"


async def test_find_replace_and_go_to_line(tmp_path):
    async with open_app(tmp_path, "a.b\nA.B\naxb a.b\n") as bull:
        await bull.press("ctrl+r")
        await bull.type("a.b\n")
        assert "2/3" in bull.screen("editor")
        await bull.press("tab")
        await bull.type("c\n")
        assert bull.text == "a.b\nc\naxb a.b\n"
        await bull.press("ctrl+l")
        assert bull.text == "c\nc\naxb c\n"
        await bull.press("ctrl+z", "ctrl+l")
        await bull.type("3:2\n")
        assert (bull.text, bull.place) == ("a.b\nc\naxb a.b\n", (3, 2))


async def test_backslash_names_become_symbols(tmp_path):
    async with open_app(tmp_path, "") as bull:
        await bull.type("\\lambda x\\_1 \\to(\\nothing \\sig")
        assert "σ" in bull.screen()
        await bull.press("tab")
        assert bull.text == "λx₁ →(\\nothing σ"


async def test_long_lines_wrap_and_the_mouse_places_the_cursor(tmp_path):
    async with open_app(tmp_path, "(* " + "word " * 40 + "last *)\n", size=SMALL) as bull:
        assert "last *)" in bull.screen("editor")
        await bull.press("down")
        assert bull.place == (1, 69)
        await bull.pilot.click(bull.editor, offset=(8, 0))
        assert bull.place == (1, 4)


async def test_text_is_never_markup_or_an_escape(tmp_path):
    data = "(* λ [b]x[/b] \x1b[31m \x0c \u2028 ".encode() + b"\xff *)\n"
    async with open_app(tmp_path, data, name="[red]\x1b.bull") as bull:
        screen = bull.screen()
        assert "[b]x[/b]" in screen and "[red]" in screen
        assert all(line.isprintable() for line in screen.split("\n"))
        await bull.press("space", "ctrl+s")
        assert bull.path.read_bytes() == b" " + data

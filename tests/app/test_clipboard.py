"""Cutting and pasting, in the editor and in one-line fields."""

from textual import events

from app.driving import SMALL, open_app

TEXT = "one two'\nthree\nfour\n"


async def press(bull, *keys):
    bull.send(*keys)
    await bull.settle()


async def test_the_selection_is_cut_copied_and_pasted(tmp_path):
    async with open_app(tmp_path, TEXT) as bull:
        await press(bull, "ctrl+a", "ctrl+v", "ctrl+home")  # There is nothing to paste yet.
        await press(bull, "shift+down", "ctrl+x", "down", "ctrl+v", "up", "ctrl+shift+right", "ctrl+c")
        assert (bull.text, bull.app.clipboard) == ("three\none two'\nfour\n", "one")


async def test_cutting_nothing_changes_nothing_and_says_how_to_save_and_quit(tmp_path):
    async with open_app(tmp_path, TEXT, size=SMALL) as bull:
        await press(bull, "ctrl+shift+right", "ctrl+c", "right", "ctrl+x")
        assert "Ctrl+S saves, and Ctrl+Q quits." in bull.screen()
        assert (bull.text, bull.place, bull.app.text_to_paste) == (TEXT, (1, 4), "one")
        await press(bull, "ctrl+x", "ctrl+s")
        assert bull.path.read_text() == TEXT
        await press(bull, "ctrl+l", "2", "ctrl+x")
        assert bull.app.focused.value == "2"
        assert "Outside this dialog, Ctrl+S saves" in str(bull.workbench.notice.content)


async def test_that_hint_names_the_keys_as_they_are_bound(tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / "config" / "keys.toml").write_text('file.save = "f11"\napp.quit = ""\n')
    async with open_app(tmp_path, TEXT, size=SMALL) as bull:
        await press(bull, "ctrl+x")
        assert 'F11 saves, and "Quit" in Ctrl+P quits.' in bull.screen()


async def test_with_nothing_to_cut_the_key_does_what_else_it_is_bound_to(tmp_path):
    (tmp_path / "config").mkdir()
    (tmp_path / "config" / "keys.toml").write_text('file.save = "ctrl+x"\n')
    async with open_app(tmp_path, TEXT) as bull:
        await press(bull, "shift+down", "ctrl+x")
        assert (bull.text, bull.path.read_text()) == ("three\nfour\n", TEXT)
        await press(bull, "ctrl+x")
        assert bull.path.read_text() == "three\nfour\n"


async def test_what_is_killed_in_a_row_is_pasted_as_one_text(tmp_path):
    async with open_app(tmp_path, TEXT) as bull:
        for keys, text in [
            (["ctrl+k", "ctrl+end", "ctrl+v"], "\nthree\nfour\none two'"),
            ([*["ctrl+k"] * 4, "down", "ctrl+v"], "four\none two'\nthree\n"),
            (["ctrl+k", "down", "ctrl+k", "ctrl+v", "ctrl+v"], "\nthreethree\nfour\n"),
            (["ctrl+k", "x", "ctrl+k", "ctrl+v"], "x\nthree\nfour\n"),
            (["end", "ctrl+w", "alt+backspace", "down", "ctrl+v"], "\none two'three\nfour\n"),
            (["ctrl+right", "ctrl+k", "ctrl+w", "ctrl+k", "ctrl+v"], TEXT),
            (["ctrl+k", "ctrl+end", "ctrl+k", "backspace", "ctrl+v"], "\nthree\nfourone two'"),
            (["shift+right", "ctrl+w", "end", "ctrl+v"], "ne two'o\nthree\nfour\n"),
            (["shift+right", "ctrl+k", "home", "ctrl+v"], "ne two'o\nthree\nfour\n"),
            (["ctrl+a", "ctrl+k"], TEXT),
        ]:
            bull.editor.buffer.replace_all(TEXT)
            await press(bull, "ctrl+home", *keys)
            assert bull.text == text, keys
        assert bull.app.clipboard == ""  # The terminal's clipboard is as it was.


async def test_fields_kill_and_paste_as_the_editor_does(tmp_path):
    async with open_app(tmp_path, TEXT) as bull:
        await press(bull, *["ctrl+k"] * 3, "ctrl+e", "ctrl+v")
        assert bull.app.focused.value == "one two' three"
        await press(bull, "home", "ctrl+right", "ctrl+k", "ctrl+k", "escape", "ctrl+v")
        assert bull.text == " two' three\nfour\n"
        await press(bull, "ctrl+k", "ctrl+e", "ctrl+w", "escape", "ctrl+k", "ctrl+v")
        assert bull.text == " two' threefour\n"


async def test_no_paste_or_key_brings_an_escape_in(tmp_path):
    async def send_escapes():
        bull.app.post_message(events.Paste("a\x1b[0m\tb\x00\x07\x7f\x9b\r\nλ"))
        for key in ("ctrl+left_square_bracket", "alt+left_square_bracket", "\x1b"):
            bull.app.post_message(events.Key(key, "\x1b"))
        await bull.settle()

    async with open_app(tmp_path, "") as bull:
        await send_escapes()
        assert bull.text == "a[0m\tb\nλ"
        await press(bull, "ctrl+a")
        bull.app.post_message(events.Paste("\x1b"))
        await press(bull, "ctrl+r", "a", "tab")
        await send_escapes()
        await press(bull, "ctrl+l", "ctrl+s")
        assert bull.path.read_text("utf-8") == "a[0m\tb λ[0m\tb\nλ"


async def test_a_line_that_is_moved_keeps_its_escapes_and_stray_bytes(tmp_path):
    line = "(* λ \x1b[0m ".encode() + b"\xff *)\n"
    async with open_app(tmp_path, line + b"next\n") as bull:
        await press(bull, "shift+down", "ctrl+x", "down", "ctrl+v", "ctrl+s")
        assert bull.path.read_bytes() == b"next\n" + line

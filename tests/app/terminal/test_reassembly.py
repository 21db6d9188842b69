"""Input that comes in pieces, on a clock that the tests set."""

import random
from itertools import combinations, pairwise

import pytest
from textual.constants import ESCAPE_DELAY
from textual.events import Key, Paste

from bull_tui.app.terminal.reassembly import PATIENCE, Reassembler
from bull_tui.app.terminal.sequences import WHOLE

ESC, START, END, SAVE, LEFT = "\x1b", "\x1b[200~", "\x1b[201~", "\x13", "\x1b[D"
GAPS = [0.001, 0.05, 0.15, 0.5, 1.0]
LONG = PATIENCE + 1

SHORT = ["[A", "[B", "[C", "[D", "[H", "[F", "[Z", "[I", "[O", "OA", "OD", "OH", "OP", "OQ", "OR", "OS", "[[A", "[3^"]
KEYS = ["[3~", "[5~", "[15~", "[24~", "[1;5D", "[1;2P", "[15;2~", "[27u", "[115;5u", "[97;;97u"]
REPORTS = ["[<0;12;7M", "[<0;12;7m", "[<35;120;-1M", "[2;17R", "[?2026;2$y", "[48;24;80;480;800t"]
UNKNOWN = ["[?62;4c", "[>41;390;0c", "[?1u", "[32;10;10M", "[M !!", "[1;5:3D", "[99999999u"]
UNKNOWN += ["]11;rgb:00/00/00\a", "]10;rgb:ff/ff/ff\x1b\\", "P>|XTerm(390)\x1b\\"]


def shown(item):
    if isinstance(item, Paste):
        return f"«{item.text}»"
    return f"<{item.key}>" if isinstance(item, Key) else item


def inputs_of(*steps):
    """What comes of pieces of input with pauses in seconds between them."""
    reassembler, now, inputs = Reassembler(), 0.0, []
    for step in steps:
        if isinstance(step, str | bytes):
            inputs += reassembler.feed(step.encode() if isinstance(step, str) else step, now)
        else:
            now += step
            while reassembler.deadline is not None and reassembler.deadline <= now:
                inputs += reassembler.expire()
    return inputs


def read(*steps):
    return "".join(shown(item) for item in inputs_of(*steps))


def cut(data, points, gap):
    steps = []
    for start, end in pairwise([0, *points, len(data)]):
        steps += [data[start:end], gap]
    return steps[:-1]


def escape_if(after_esc, gap):
    return "<escape>" if after_esc and gap >= ESCAPE_DELAY else ""


@pytest.mark.parametrize("tail", SHORT + KEYS + REPORTS + UNKNOWN)
def test_a_sequence_survives_a_gap_anywhere(tail):
    sequence = ESC + tail
    meant = "" if tail in UNKNOWN else sequence
    assert read(f"a{sequence}b") == f"a{meant}b"
    for gap in GAPS:
        for point in range(1, len(sequence)):
            steps = cut(sequence, [point], gap)
            assert read("a", *steps, "b") == f"a{escape_if(point == 1, gap)}{meant}b", steps


@pytest.mark.parametrize("tail", KEYS + REPORTS)
def test_a_sequence_with_numbers_survives_a_gap_everywhere(tail):
    for gap in GAPS:
        steps = cut(ESC + tail, range(1, len(tail) + 1), gap)
        assert read(*steps) == escape_if(True, gap) + ESC + tail


def test_a_paste_survives_any_two_gaps_and_a_gap_everywhere():
    data = f"{START}a\r\n\tλ😀\x1b[31mb{SAVE}\x1b!\x00\x9b[201~{END}{SAVE}".encode()
    points = range(1, len(data))
    for gap in GAPS:
        for chosen in [*combinations(points, 1), *combinations(points, 2), points]:
            steps = cut(data, chosen, gap)
            assert read(*steps) == f"{escape_if(1 in chosen, gap)}«a\r\n\tλ😀b![201~»{SAVE}", steps


def test_a_paste_of_coloured_output_keeps_only_its_text():
    assert read(f"{START}\x1b[01;31m\x1b[Kerror\x1b[m\x1b[K:\x1b]0;title\a\f[1m{END}") == "«error:\f[1m»"


@pytest.mark.parametrize("character", "é∩😀")
def test_a_character_survives_a_gap_anywhere(character):
    data = character.encode()
    for gap in GAPS:
        for point in range(1, len(data)):
            assert read(*cut(data, [point], gap)) == character


def test_a_byte_that_starts_no_character_is_typed_in_the_end(monkeypatch):
    monkeypatch.setattr("locale.getencoding", lambda: "utf-8")
    assert read(b"caf\xe9", LONG) == "café"
    assert read(b"caf\xe9", b"s") == "cafés"


def test_escape_acts_quickly_and_once():
    assert read(ESC, ESCAPE_DELAY) == "<escape>"
    assert read(ESC, LONG) == "<escape>"
    assert read(ESC, 0.2, ESC, 0.2) == read(ESC + ESC, 0.2) == "<escape><escape>"
    assert read(ESC, 0.2, LEFT) == read(ESC + LEFT) == f"<escape>{LEFT}"
    assert read(ESC, 0.2, SAVE) == f"<escape>{SAVE}"


@pytest.mark.parametrize(
    "text", ["[", "O", "P", "]", "[D]", "[A : Type]", "[M:tm] M", "[[A", "[1]", "[12", "[2x", "OP", "Open", "Print"]
)
def test_what_is_typed_after_escape_is_kept(text):
    for gap in GAPS[1:]:
        steps = cut(text, range(1, len(text)), gap)
        assert read(ESC, 0.2, *steps, LONG) == f"<escape>{text}"
        assert read(ESC, 0.2, *steps, gap, SAVE) == f"<escape>{text}{SAVE}"
        assert read(ESC, 0.2, *steps, gap, LEFT) == f"<escape>{text}{LEFT}"


@pytest.mark.parametrize("text", ["x", "O", "Open", "On", "OK", "[a]", "[x]", "[]", "[1]", "[?x]", "Print"])
def test_words_that_come_in_one_piece_after_escape_show_at_once(text):
    assert read(ESC, 0.2, text, 0.03) == f"<escape>{text}"


def test_escape_stops_waiting_for_a_tail():
    assert read(ESC, LONG, "[D") == "<escape>[D"


@pytest.mark.parametrize("sequence", [LEFT, f"{ESC}OP", f"{ESC}[1;5D", f"{START}text{END}"])
def test_a_cursor_report_may_land_inside_a_sequence(sequence):
    report = f"{ESC}[2;11R"
    for point in range(1, len(sequence)):
        head, tail = sequence[:point], sequence[point:]
        expected = read(head, 0.8, tail)
        assert read(head, 0.4, report, 0.4, tail).replace(report, "") == expected
        assert read(head, 0.8, report + tail).replace(report, "") == expected
    assert read(ESC, 0.05, report, 0.4, "[D") == f"{report}<escape>{LEFT}"


def test_a_character_right_after_esc_is_that_key_with_alt():
    assert read(f"{ESC}x{LEFT}") == f"<alt+x>{LEFT}"
    assert read(f"{ESC}O", LONG) == "<alt+shift+o>"
    assert read(f"{ESC}b{ESC}\x7f") == f"{ESC}b{ESC}\x7f"
    assert inputs_of(f"{ESC}X")[0].character == "X"


@pytest.mark.parametrize("typed", [" ", "\r", "\x13", "1", "(", "[", "[x]"])
def test_escape_is_not_lost_before_any_other_character(typed):
    assert read(ESC + typed, LONG) == f"<escape>{typed}"


def test_a_sequence_that_never_ends_is_dropped():
    assert read(f"{ESC}[1;", LONG, "D") == "D"


def test_a_long_word_from_an_input_method_is_typed():
    word = "交集与并集类型"
    assert read(f"{ESC}[0;;{':'.join(str(ord(character)) for character in word)}u") == word


def test_a_paste_that_never_ends_keeps_its_text_and_gives_the_keys_back():
    for length in range(len(END)):
        assert read(f"{START}kept{END[:length]}", PATIENCE) == "«kept»"
        assert read(f"{START}kept{END[:length]}", LONG, LEFT, "x", "yz", SAVE) == f"«kept»{LEFT}xyz{SAVE}"
    assert read(f"{START}kept", LONG, "yz", 0.2, SAVE) == f"«kept»«yz»{SAVE}"
    assert read(f"{START}kept", LONG, ESC, ESCAPE_DELAY + 0.001) == "«kept»<escape>"
    assert read(f"{START}kept", LONG, f"{START}next{END}") == "«kept»«next»"


@pytest.mark.parametrize("key", [SAVE, LEFT, ESC, "\x1b[<35;1;1M"])
def test_keys_do_not_hold_a_paste_open_for_ever(key):
    assert read(f"{START}kept", *[0.4, key] * 13).startswith("«kept»")


def test_the_rest_of_a_paste_that_timed_out_is_pasted():
    data = f"{START}a\r\n\tλ😀\x11\\to b{END}".encode()
    for point in range(len(START), len(data)):
        steps = cut(data, [point], LONG)
        *pastes, key = inputs_of(*steps, SAVE)
        assert "".join(paste.text for paste in pastes).replace("\r\n", "\r") == "a\r\tλ😀\\to b", steps
        assert key == SAVE


def test_the_rest_of_a_paste_may_come_in_pieces_too():
    line = "x" * 70
    steps = [f"{START}a", LONG, "\x1b[2;1R", "b\rc", 1, f"{line}\x11", LONG, f"de{END[:3]}", 1, END[3:], "fg"]
    assert read(*steps) == f"«a»\x1b[2;1R«b\rc{line}»«de»fg"
    assert read(f"{START}a", LONG, SAVE, f"b\x11\tc{END}") == f"«a»{SAVE}«b\tc»"


def test_whatever_comes_no_esc_is_left_loose_and_keys_work_after_a_pause():
    chance = random.Random(23)
    parts = [ESC, ESC, START, END, END[:3], LEFT, SAVE, b"\xce", b"\xbb", *"[[OP]M<?;:12$~uDa\\\a\r", 0.05, 0.2, LONG]
    for _ in range(3000):
        steps = chance.choices(parts, k=12)
        inputs = inputs_of(*steps, LONG, SAVE)
        assert inputs[-1].endswith(SAVE), steps
        for item in inputs:
            if isinstance(item, Paste):
                assert ESC not in item.text, steps
            elif isinstance(item, str) and ESC in item:
                assert WHOLE.fullmatch(item) or (len(item) == 2 and item[1] in "12"), steps

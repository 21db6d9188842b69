"""Every construct nests in every position without recursion through C, which would crash on a deep term."""

import json
import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from lark import Lark

import bull_engine
from bull_engine.checking.loop import run_text
from bull_engine.checking.readers import read
from bull_engine.checking.state import Options, State
from bull_engine.proof.tactics.table import TACTICS
from bull_engine.syntax.parser import _parser as bull_parser
from bull_engine.twelf.parser import parser as twelf_parser
from checking import nestings
from checking.nestings import nested

ENGINE = Path(bull_engine.__file__).parent
LIST_BUILDERS = ("more", "join", "extend", "join_parted")
IN_NO_FILE = {
    "binders: some_parameters COLON term, at 0",  # Only bare names may stand before that colon.
    "start: QUERY term, at 1",  # It is typed at a prompt.
}


class Checker:
    """The process of `small_stack.py`, which is started again after a crash."""

    def __init__(self):
        self.process = None

    def errors(self, row, file, is_traced):
        if self.process is None:
            command = [sys.executable, str(Path(__file__).with_name("small_stack.py"))]
            self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
        try:
            print(json.dumps([row, file, is_traced]), file=self.process.stdin, flush=True)
            answer = self.process.stdout.readline()
            assert answer, f"the process ended with {self.process.wait()}; -11 is an overflow of the C stack"
        except BaseException:
            self.stop()
            raise
        return json.loads(answer)

    def stop(self):
        if self.process is not None:
            self.process.kill()
            self.process.communicate()
            self.process = None


@pytest.fixture(scope="module")
def checker():
    checker = Checker()
    yield checker
    checker.stop()


@pytest.mark.parametrize(("levels", "fits"), [("DEPTH // 4", True), ("DEPTH", False)])
def test_recursion_through_c_does_not_fit_the_room(levels, fits):
    script = f"from small_stack import *; in_little_room(lambda: Descent().by({levels}, list))"
    ended = subprocess.run([sys.executable, "-c", script], cwd=Path(__file__).parent, capture_output=True)
    assert (ended.returncode == 0) == fits


@pytest.mark.parametrize("term", nestings.TERMS)
def test_a_deep_term_is_traced_computed_and_printed(checker, term):
    whole = f"let strong := <x, x> in {term}"  # Without a strong pair, no essence would be checked.
    assert checker.errors(f"Check {whole}.", "deep.bull", True) == []
    assert checker.errors(f"Compute {term}.", "deep.bull", False) == []


@pytest.mark.parametrize("text", nestings.COMMANDS)
def test_a_deep_command_is_run(checker, text):
    assert checker.errors(text, "deep.bull", True) == []


@pytest.mark.parametrize("proof", nestings.PROOFS)
def test_a_deep_proof_is_accepted(checker, proof):
    assert checker.errors(f"Lemma d : {proof} Qed.", "deep.bull", True) == []


@pytest.mark.parametrize("text", nestings.DECLARATIONS)
@pytest.mark.parametrize("is_traced", [False, True])
def test_a_deep_declaration_of_twelf_is_accepted(checker, text, is_traced):
    assert checker.errors(text, "deep.elf", is_traced) == []


# The table is complete


def positions_to_nest(rules):
    """Each position of a rule that can hold the same rule again (True), or else holds a term (False).

    A rule without a builder makes no node, and a long list is not a deep one.
    """
    within = {rule.origin.name: set() for rule in rules}
    for _ in within:
        for rule in rules:
            for symbol in rule.expansion:
                within[rule.origin.name] |= {symbol.name, *within.get(symbol.name, ())}
    positions = {}
    for rule in rules:
        for at, symbol in enumerate(rule.expansion):
            is_list = rule.alias in LIST_BUILDERS and symbol == rule.origin
            is_recursive = rule.origin.name in within.get(symbol.name, ())
            if rule.alias and not is_list and (is_recursive or symbol.name == "term"):
                positions[rule, at] = is_recursive
    return positions


class Census:
    """Watches a parser, to find how often each position of each rule is passed on one way down a tree."""

    def __init__(self):
        self.trees = {}  # by the identity of a node: the node, to keep that its own, and its counts
        self.nesting = Counter()
        self.holding = Counter()  # the deepest nesting of any position within this one

    def watched(self, rule, build):
        def counting(items, start, end):
            counts = Counter()
            for at, item in enumerate(items):
                inner = self.trees.get(id(item), (None, Counter()))[1]
                self.holding |= Counter({(rule, at): max(inner.values(), default=0)})
                counts |= inner + Counter({(rule, at): 1})
            self.nesting |= counts
            node = build(items, start, end)
            if node is not None and not isinstance(node, str):
                self.trees[id(node)] = node, counts
            return node

        return build and counting


BULL_TEXTS = [
    *[f"Check {term}. Compute {term}." for term in nestings.TERMS],
    *nestings.COMMANDS,
    *[f"Lemma d : {proof}" for proof in nestings.PROOFS],
]


@pytest.mark.parametrize(
    ("parser", "grammar", "file", "axioms", "texts"),
    [
        (bull_parser, "syntax/grammar/*.lark", "deep.bull", nestings.BULL, BULL_TEXTS),
        (twelf_parser, "twelf/*.lark", "deep.elf", nestings.TWELF, nestings.DECLARATIONS),
    ],
    ids=["Bull", "Twelf"],
)
def test_the_table_has_every_position_of_the_grammar(monkeypatch, parser, grammar, file, axioms, texts):
    rules = Lark("".join(path.read_text("utf-8") for path in sorted(ENGINE.glob(grammar))), lexer="basic").rules
    *_, outcome = run_text(State(), axioms, file, Options())
    census, depth = Census(), 8
    error, *builders = parser().rules
    watched = [
        (size, symbol, census.watched(rule, build)) for rule, (size, symbol, build) in zip(rules, builders, strict=True)
    ]
    monkeypatch.setattr(parser(), "rules", [error, *watched])
    for text in texts:
        for sentence in read(nested(text, depth), file):
            sentence.parse(None, outcome.after.signature)
    missing = [
        f"{rule.origin.name}: {' '.join(symbol.name for symbol in rule.expansion)}, at {at}"
        for (rule, at), is_recursive in positions_to_nest(rules).items()
        if (census.nesting if is_recursive else census.holding)[rule, at] < depth
    ]
    assert set(missing) - IN_NO_FILE == set()


def test_the_table_has_every_tactic():
    words = set(re.findall(r"\w+", " ".join(nestings.PROOFS)))
    assert {keyword for keyword in TACTICS if keyword.isidentifier()} - words == set()

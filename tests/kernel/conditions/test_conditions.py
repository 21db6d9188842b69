"""Each side condition of the kernel is needed: with it switched off, a file proves False or loops.

conditions.toml lists the conditions. The file of each is in attacks/, and is read after basics.bull.
"""

import ast
import importlib
import inspect
import textwrap
import tomllib
from functools import reduce
from pathlib import Path
from types import CodeType

import pytest

from bull_engine import Session, kernel
from bull_engine.kernel.errors import LimitExceeded, Refusal
from bull_engine.kernel.signature import Global
from bull_engine.syntax.reader import sentences
from kernel.conditions.literal import LiteralReader

HERE = Path(__file__).parent
BASICS = (HERE / "basics.bull").read_text("utf-8")
CONDITIONS = tomllib.loads((HERE / "conditions.toml").read_text("utf-8"))
ATTACKED = [name for name, condition in CONDITIONS.items() if "off" in condition]
MARK = "(* refused *)"


def attack(name):
    return BASICS + (HERE / "attacks" / f"{name}.bull").read_text("utf-8")


def switch_off(condition, monkeypatch):
    """Give functions of the kernel edited code until the test ends. Whoever has imported them sees that too."""
    for edit in condition["off"]:
        module, *path = edit["in"].split(".")
        function = reduce(getattr, path, importlib.import_module(f"{kernel.__name__}.{module}"))
        source = textwrap.dedent(inspect.getsource(function))
        assert source.count(edit["replace"]) == 1, f"conditions.toml no longer fits {edit['in']}"
        compiled = compile(source.replace(edit["replace"], edit["with"]), edit["in"], "exec")
        (code,) = [each for each in compiled.co_consts if type(each) is CodeType and each.co_name == path[-1]]
        monkeypatch.setattr(function, "__code__", code)


def read_literally(name):
    """The signature, and the first sentence at which the kernel stops with its exception, or twice None."""
    reader = LiteralReader(CONDITIONS[name].get("misapplied"))
    for sentence in sentences(attack(name)):
        try:
            reader.run(sentence.parse())
        except (Refusal, LimitExceeded) as exception:
            return reader.signature, sentence, exception
    return reader.signature, None, None


def marked_line(name):
    """The line on which the sentence after the mark starts."""
    before, _ = attack(name).split(MARK)
    return before.count("\n") + 2


@pytest.mark.parametrize("name", ATTACKED)
def test_without_the_condition_the_file_goes_through(name, monkeypatch):
    switch_off(CONDITIONS[name], monkeypatch)
    signature, sentence, exception = read_literally(name)
    assert not [entry for entry in signature if type(entry) is Global], "an attack may use no axiom"
    if CONDITIONS[name].get("loops"):
        assert type(exception) is LimitExceeded
        assert sentence.keyword == "Compute"
    else:
        assert exception is None, f"{sentence.text}: {exception}"
        (false,) = signature.namesakes("False")
        assert signature.get("contradiction").type is false.term


@pytest.mark.parametrize("name", ATTACKED)
def test_with_the_condition_the_kernel_stops_it(name):
    _, sentence, exception = read_literally(name)
    if "refusal" in CONDITIONS[name]:
        assert type(exception) is Refusal
        assert CONDITIONS[name]["refusal"] in str(exception)
        assert sentence.line == marked_line(name)
    else:
        assert exception is None


@pytest.mark.parametrize("name", ATTACKED)
def test_a_user_is_refused_at_the_same_command(name):
    refused = [result for result in Session().run(attack(name)) if not result.ok]
    if "refusal" in CONDITIONS[name]:
        assert refused[0].line == marked_line(name)
        assert refused[0].error.code not in ("internal", "syntax", "limit")
    else:
        assert refused == []


def test_a_condition_has_a_file_or_says_why_not():
    assert sorted(path.stem for path in (HERE / "attacks").glob("*.bull")) == sorted(ATTACKED)
    assert [name for name, each in CONDITIONS.items() if ("off" in each) == ("no_file" in each)] == []


def test_every_refusal_of_the_kernel_is_listed():
    listed = [condition["refusal"] for condition in CONDITIONS.values() if "refusal" in condition]
    reasons = [
        ast.unparse(node.args[1])
        for path in Path(kernel.__file__).parent.glob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if type(node) is ast.Call and ast.unparse(node.func) == "Refusal"
    ]
    assert [reason for reason in reasons if not any(words in reason for words in listed)] == []
    assert [words for words in listed if not any(words in reason for reason in reasons)] == []

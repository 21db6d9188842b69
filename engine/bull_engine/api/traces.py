"""How one declaration was checked, found by running its sentences again."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterable, Iterator

from ..checking.loop import execute
from ..checking.state import Options, Outcome
from ..commands.table import row_of
from ..recursion import deeply, each_deeply
from ..suggestions import did_you_mean
from ..syntax.naming import split_number
from ..syntax.printer import Style
from ..trace import export, latex
from ..trace.derivation import Derivation, Selection
from ..trace.records import Listener, Phase
from ..trace.viewer import Viewer
from .events import Event, Numbering
from .results import Result
from .streams import Subscription, deliver


class Trace:
    """The command, or the proof, that declares `name` among `results` or in a file that they load; or else the first
    that tried to. `c#2` is the second that sets out to declare `c`.

    Raises `LookupError` if there is none. It reads no more results than it has to.
    """

    def __init__(self, results: Iterable[Result], name: str) -> None:
        name, known = unicodedata.normalize("NFC", name), list[str]()
        self.results = _declaration(name, _with_loaded(results), known)
        if not self.results:
            raise LookupError(f"does not declare {name}{did_you_mean(name, known)}")
        self._style = Style(limit=export.TERM_LIMIT, signature=self.results[-1]._outcome.after.signature)

    def _run_again(self, listeners: Callable[[], Listener]) -> None:
        for result in self.results:
            outcome = result._outcome.shown
            if outcome.sentence is not self.results[0]._outcome.sentence or result is self.results[0]:
                execute(outcome.before, outcome.sentence, outcome.file, Options(result._budget, listener=listeners()))

    @deeply
    def play(self, callback: Callable[[Event], object]) -> None:
        """Call `callback` with each event. What it raises is raised at the end."""
        numbering = Numbering()
        with Subscription(callback, None) as subscription:
            self._run_again(lambda: lambda record: deliver(numbering.event(record), [subscription]))

    @deeply
    def _trees(self, phase: str | None, everything: bool) -> list[Selection]:
        derivations: list[Derivation] = []

        def listener() -> Listener:
            derivations.append(Derivation())
            return derivations[-1].add

        self._run_again(listener)
        return [Selection(each, Phase(phase) if phase else None, everything) for each in derivations]

    def lines(self, *, phase: str | None = None, everything: bool = False, unicode: bool = True) -> Iterator[str]:
        """The derivation of each sentence as an indented tree, and then the meta-environment."""
        trees, viewer = self._trees(phase, everything), Viewer(self._style, unicode, everything)
        for tree in trees:
            yield from each_deeply(export.tree_lines(tree, tree.derivation.root, viewer))
        yield from each_deeply(export.environment_lines(tree, tree.derivation.root, viewer))

    @deeply
    def latex(self, *, phase: str | None = None, everything: bool = False) -> str:
        """A whole document, with a proof tree for each sentence."""
        viewer = Viewer(self._style, True, everything)
        return latex.document([(tree, tree.derivation.root) for tree in self._trees(phase, everything)], viewer)


def _with_loaded(results: Iterable[Result]) -> Iterator[Result]:
    for result in results:
        if loads := result._outcome.loads:
            yield from _with_loaded([Result(outcome, result._budget) for outcome in loads])
        else:
            yield result


def _declaration(name: str, results: Iterator[Result], known: list[str]) -> list[Result]:
    """`known` collects the other names."""
    attempt: list[Result] = []
    group: list[Result] = []  # one command, or one proof
    stem, number = split_number(name)
    for result in results:
        group = [*group, result] if result._outcome.before.shown_proof is not None else [result]
        if number and _states(result._outcome, stem) and not (number := number - 1):
            if result._outcome.after.shown_proof is None:
                return group
            name = stem
        if name in result.declared:
            return group
        known += result.declared
        if group[0] is (attempt or group)[0] and _states(group[0]._outcome, name):
            attempt = group
    return attempt


def _states(outcome: Outcome, name: str) -> bool:
    sentence = outcome.sentence
    return bool(row_of(sentence.inner_keyword).declares) and name in sentence.stated_names()

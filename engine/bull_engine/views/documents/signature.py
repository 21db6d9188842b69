"""The entries of a document's signature."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from ...checking import document, messages
from ...checking.execution import Execution
from ...checking.loop import attempt
from ...checking.state import Options, Outcome
from ...commands.assumptions import assumptions, caveat, keyword_of, tally
from ...commands.search import find
from ...kernel.budget import Budget
from ...kernel.essence import twin
from ...kernel.signature import Constructor, Global, Inductive
from ...kernel.terms import Pi
from ...kernel.traversal import free_variables
from ...lazy import resolve
from ...problems import Problem, Shown
from ...recursion import deeply
from ...suggestions import matched_letters
from ...syntax import commands
from ...syntax.languages import Language
from ...syntax.naming import split_number
from ...syntax.reader import sentences
from ...syntax.sentences import Sentence
from ..language import highlighted
from ..text import Notation, ShouldStop, StyledText

_SHORT_TYPE = 28


class Location(NamedTuple):
    """A place in a file. Lines and columns count from 1."""

    file: str
    offset: int = 0
    line: int = 1
    column: int = 1

    @classmethod
    def of(cls, file: str, sentence: Sentence, token: int) -> Location:
        return cls(file, sentence.offsets(token, token + 1)[0], *sentence.span(token)[:2])


class Findings(NamedTuple):
    """`note` says what the entries are, or why the question is `refused`."""

    entries: list[Entry]
    note: str
    refused: bool = False


class Entry:
    """A declared name. It equals its counterpart in a later document, as long as an edit has not touched it."""

    __slots__ = ("_entry", "_signature", "admitted", "name")

    def __init__(self, entry: Global, signature: Signature) -> None:
        self._entry, self._signature = entry, signature
        self.name, self.admitted = entry.name, entry.admitted

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Entry) and other._entry is self._entry

    def __hash__(self) -> int:
        return hash(self._entry)

    @property
    def numbered(self) -> str:
        """Its name, with its number if it is not the first of that name. `Signature.get` takes this too."""
        number = self._signature._numbers.get(self._entry, 1)
        return self.name if number == 1 else f"{self.name}#{number}"

    @property
    def spelling(self) -> str:
        """Its name as a term has it, which tells it from a later entry that hides it."""
        return messages.name_of(self._entry, self._signature._entries)

    @property
    def keyword(self) -> str:
        return keyword_of(self._entry)

    @property
    def caveat(self) -> str:
        """What a polymorphic axiom claims beyond its instances, or '' for any other entry."""
        return caveat(self._entry, self._signature._entries)

    @property
    def file(self) -> str:
        return self._signature._origins[self._entry][0]

    @property
    def location(self) -> Location:
        file, sentence = self._signature._origins[self._entry]
        names = map(sentence.name_at, range(len(sentence.tokens)))
        return Location.of(file, sentence, next((at for at, name in enumerate(names) if name == self.name), 0))

    @property
    def documentation(self) -> str:
        return "" if self.family else self._signature._origins[self._entry][1].documentation

    @property
    def family(self) -> Entry | None:
        """Of a constructor."""
        return Entry(self._entry.family, self._signature) if isinstance(self._entry, Constructor) else None

    @property
    def constructors(self) -> list[Entry]:
        return self._signature._wrap(self._entry.constructors if isinstance(self._entry, Inductive) else ())

    def uses(self) -> list[Entry]:
        return self._signature._wrap(self._entry.uses)

    def users(self) -> list[Entry]:
        return self._signature._wrap([other for other in self._signature._entries if self._entry in other.uses])

    def assumptions(self, should_stop: ShouldStop) -> Findings:
        axioms = assumptions(self._entry, self._signature._entries, Budget(should_stop=should_stop))
        return Findings(self._signature._wrap(axioms), f"{self.name} rests on {tally(axioms)}")

    def highlighted(self, code: str) -> StyledText:
        """For the text of one of its terms."""
        return highlighted(code, self._signature._entries)

    def matched_letters(self, query: str) -> set[int]:
        """The offsets in its name that a search by name matches."""
        return matched_letters(query, self.name)

    @deeply
    def terms(self, notation: Notation, should_stop: ShouldStop) -> dict[str, str]:
        """Its `type`, and its `body` and `essence` if it has them."""
        terms = {"type": self._entry.type}
        if body := self._entry.body:
            terms |= {"body": body, "essence": twin(self._entry, Budget(should_stop=should_stop)).body or body}
        return {
            role: messages.text_of(Shown(term), notation.style(self._signature._entries))
            for role, term in terms.items()
        }

    @deeply
    def brief_type(self, notation: Notation, ellipsis: str) -> str:
        """A long type loses its opening quantifiers, which would fill a row and tell it from no other."""
        type_, style, names = self._entry.type, notation.style(self._signature._entries), []
        whole = messages.text_of(Shown(type_), style)
        while len(whole) > _SHORT_TYPE and type(type_) is Pi and free_variables(type_.body) & 1:
            names.append(type_.name)
            type_ = type_.body
        return f"{ellipsis} {messages.text_of(Shown(type_, names), style)}" if names else whole


class Signature:
    """What a document has declared, loaded files included. Two are equal if they have the very same entries."""

    def __init__(self, checked: document.Document) -> None:
        self._checked, self._entries = checked, checked.state.signature

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Signature) and (other._entries, other._checked.file) == (
            self._entries,
            self._checked.file,
        )

    def __len__(self) -> int:
        return sum(not entry.helper for entry in self._entries)

    def __iter__(self) -> Iterator[Entry]:
        """But for the helpers that `induction` makes, which a search by name finds."""
        return iter(self._wrap([entry for entry in self._entries if not entry.helper]))

    def get(self, name: str, first: bool = False) -> Entry | None:
        """The newest entry of a name, or the `first`; or the one that `name#2` means."""
        stem, number = split_number(name := unicodedata.normalize("NFC", name))
        entries = self._entries.namesakes(name) or self._entries.namesakes(stem)[number - 1 : number]
        entry = entries[0 if first else -1] if entries else None
        return Entry(entry, self) if entry else None

    @deeply
    def search(self, subject: str, by: str, should_stop: ShouldStop) -> Findings:
        """As `Search` does, `by` a `name`, a `pattern` or a `subtype`."""
        read = resolve(Language.of(self._entries).queries) if by == "pattern" else sentences
        sentence, *others = read(f"Search {'<=' * (by == 'subtype')} {subject * (by != 'name')}.")
        state = self._checked.state._replace(proof=None)
        run = Execution(state, sentence, self._checked.file, Options(should_stop=should_stop))
        found = []

        def search() -> None:
            if others:
                raise Problem("syntax", "a type has no dot in it", None)
            command = (
                commands.Search("Search", subject.strip('"'))
                if by == "name"
                else sentence.parse(run.budget.poll, run.signature)
            )
            assert isinstance(command, commands.Search)
            found.append(find(command, run))

        if problem := attempt(run, search):
            return Findings([], messages.problem_text(run.outcome(), problem), refused=True)
        return Findings(self._wrap(found[0].entries), "\n".join(found[0].notes()))

    def _wrap(self, entries: Iterable[Global]) -> list[Entry]:
        return [Entry(entry, self) for entry in entries]

    @cached_property
    def _numbers(self) -> dict[Global, int]:
        counts: Counter[str] = Counter()
        numbers = {}
        for entry in self._entries:
            counts[entry.name] = numbers[entry] = counts[entry.name] + 1
        return numbers

    @cached_property
    def _origins(self) -> dict[Global, tuple[str, Sentence]]:
        """Where each entry is declared. For a lemma this is its statement, not its `Qed`."""
        return dict(_origins(self._checked.outcomes))


def _origins(outcomes: Iterable[Outcome]) -> Iterator[tuple[Global, tuple[str, Sentence]]]:
    statement = None
    for outcome in outcomes:
        if outcome.before.proof is None:
            statement = outcome.sentence
        if outcome.loads:
            yield from _origins(outcome.loads)
        elif outcome.after.signature is not outcome.before.signature:
            origin = (outcome.file, statement if statement and outcome.after.proof is None else outcome.sentence)
            yield from ((entry, origin) for entry in outcome.declared)

"""A text with what checking has found so far. `incremental` makes one from the last."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property

from ..syntax.sentences import Sentence
from .state import Outcome, State


@dataclass(frozen=True, eq=False)
class Document:
    """`outcomes` are those of the first sentences: of all of them, up to a `Quit`, if it is `complete`."""

    text: str
    file: str
    sentences: list[Sentence] = field(default_factory=list)
    outcomes: list[Outcome] = field(default_factory=list)
    complete: bool = False
    ending: Outcome | None = None
    """The refusal of a text that ends inside a proof."""

    @property
    def state(self) -> State:
        """The state after the last sentence checked."""
        return self.outcomes[-1].after if self.outcomes else State()

    def index_at(self, offset: int) -> int:
        """The number of the last sentence that starts at or before `offset`, or -1."""
        return bisect_right(self.sentences, offset, key=lambda sentence: sentence.start) - 1

    def index_around(self, offset: int) -> int:
        """As `index_at`, but past a warning that lies inside a sentence, the number of that sentence."""
        index, sentences = self.index_at(offset), self.sentences
        if index > 0 and sentences[index].end < min(offset, sentences[index - 1].end):
            return index - 1
        return index

    @cached_property
    def refused(self) -> list[Outcome]:
        refused = [outcome for outcome in self.outcomes if outcome.problem is not None]
        return sorted([*refused, self.ending], key=lambda outcome: outcome.sentence.start) if self.ending else refused

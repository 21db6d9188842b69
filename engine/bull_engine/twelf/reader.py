"""The sentences of Twelf's language."""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Container, Iterator, Sequence

from ..kernel.signature import Signature
from ..problems import Problem
from ..suggestions import did_you_mean
from ..syntax import commands, surface
from ..syntax.languages import TWELF
from ..syntax.sentences import Intent, Sentence, numbered
from ..syntax.surface import Name, Node
from . import lexer
from .builders import hidden
from .directives import MODULES, READ, UNCHECKED
from .parser import parser

_QUANTIFIERS = ("forallG", "forall*", "forall", "exists")


def bound_names(sentence: Sentence) -> set[str]:
    return {sentence.name_at(at + 1) for at, token in enumerate(sentence.tokens[:-1]) if token in ("{", "[")}


class TwelfSentence(Sentence):
    __slots__ = ()
    language = TWELF

    def tokenize(self) -> list[str]:
        return lexer.tokenize(self.code)

    def name_at(self, token: int) -> str:
        text = self.tokens[token]
        return unicodedata.normalize("NFC", text) if lexer.is_name(text) and text not in ("->", "<-", "=") else ""

    @property
    def keyword(self) -> str:
        first = self.tokens[0]
        if first[0] != "%" or first in ("%abbrev", "%clause"):
            return "Definition" if "=" in self.tokens else "Axiom"
        return first if first == "%name" else "%infix" if first in READ else "%unchecked"

    def words(self) -> set[str]:
        return set(self.tokens) if self.code.isascii() else {unicodedata.normalize("NFC", each) for each in self.tokens}

    def stated_names(self) -> tuple[str, ...]:
        at = self.tokens[0][0] == "%"
        if self.keyword[0] == "%" or at == len(self.tokens):
            return ()
        return tuple(filter(None, [self.name_at(at)]))

    def uses(self, names: Container[str]) -> list[Name]:
        tokens, keyword = self.tokens, self.keyword
        if keyword == "%unchecked":
            return []
        bound, first = bound_names(self), 1 + (tokens[0][0] == "%")
        places = {"%name": range(1, 2), "%infix": range(len(tokens) - 2, len(tokens))}.get(keyword)
        found = [Name(self.name_at(at), at, at + 1) for at in places or range(first, len(tokens)) if at < len(tokens)]
        return [name for name in found if name.text in names and name.text not in bound]

    def fallbacks(self, intent: Intent) -> Iterator[list[Sentence]]:
        if "=" in self.tokens:
            yield list(sentences(" ".join(self.tokens[self.tokens[0][0] == "%" : self.tokens.index("=")]) + " ."))

    @property
    def documentation(self) -> str:
        """The comments on the lines just above it."""
        words: list[str] = []
        until = self.start
        for start, end, text in reversed(list(lexer.comments(self.source, self.lead, self.start))):
            if self.source.count("\n", end, until) > 1 or (self.lead and "\n" not in self.source[self.lead : start]):
                break
            words, until = [*text.split(), *words], start
        return " ".join(words)

    def parse(self, poll: Callable[[], None] | None = None, signature: Signature | None = None) -> commands.Command:
        first, signature = self.tokens[0], signature or Signature()
        if first[0] == "%" and first not in READ and first != "%{":
            return self._unchecked(poll, signature)
        try:
            command: commands.Command = parser().parse(self.tokens, range(len(self.tokens)), poll, signature, False)
        except Problem as problem:
            raise self.lost_dot() or problem from None
        return command

    def _next_declaration(self) -> int | None:
        """Where what looks like another declaration starts: a name at the start of a line, before `:` or `=`."""
        tokens, depth = self.tokens, 0
        is_unknown = tokens[0][0] == "%" and tokens[0] not in (*READ, *UNCHECKED)  # a comment, or `%abbrev` misspelt
        for at, token in enumerate(tokens[:-1]):
            depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
            is_named = not depth and tokens[at + 1] in (":", "=") and self.name_at(at)
            if is_named and ((is_unknown and at == 1) or ((is_unknown or at > 2) and self.span(at).column == 1)):
                return at
        return None

    def lost_dot(self) -> Problem | None:
        """If it is refused: a likelier reason."""
        if (at := self._next_declaration()) is None:
            return None
        message = f"a dot is missing here, before the declaration of {self.tokens[at]}"
        return Problem("syntax", message, Node(at - 1, at))

    def intents(self, keywords: Sequence[str]) -> list[Intent]:
        at = self._next_declaration()
        own = super().intents(keywords)
        if self.keyword == "%infix":
            own = [Intent("%infix", tuple(filter(None, map(self.name_at, range(1, min(at or 4, len(self.tokens)))))))]
        return [*own, *([] if at is None else [Intent("Axiom", (self.name_at(at),))])]

    def _unchecked(self, poll: Callable[[], None] | None, signature: Signature) -> commands.Directive:
        """No more is read than which names it declares, and that it has not swallowed the next declaration."""
        tokens = self.tokens
        first = tokens[0]
        if first in MODULES:
            raise Problem("syntax", f"{first} belongs to Twelf's module system, which Bull does not read", Node(0, 1))
        if first not in UNCHECKED:
            hint = did_you_mean(first, [*READ, *UNCHECKED]) or "; a comment has a space after its %"
            raise Problem("syntax", f"Twelf has no directive {first}{hint}", Node(0, 1))
        declaring = [at + 1 for at, token in enumerate(tokens) if token in _DECLARING]
        self._require_one(declaring)
        names = [Name(self.name_at(at), at, at + 1) for at in declaring if self.name_at(at) not in ("", "_")]
        statement = self._theorem(poll, signature) if first == "%theorem" else None
        return commands.Directive("%unchecked", names * (first != "%block"), statement=statement)

    def _require_one(self, declaring: list[int]) -> None:
        """With its dot lost, a directive would hide what follows it from the checker."""
        tokens, opened = self.tokens, list[int]()
        declaring = [*declaring, _PROOF_NAME_AT.get(tokens[0], 0)]
        if tokens[0] == "%define" and "%solve" not in tokens:
            raise Problem("syntax", "a %define needs a %solve after it, before the dot", Node(0, 1))
        defining = tokens.index("%solve") if tokens[0] == "%define" else 0
        for at, token in enumerate(tokens[1:], 1):
            is_nested = tokens[at - 1] == "%trustme" or (tokens[0] == "%define" and token in ("%define", "%solve"))
            is_sign = token in (":", "=") and not (opened or at < defining or at - 1 in declaring)
            if token == "%{":
                raise Problem("syntax", "this comment is never closed; it needs a }%", Node(at, at + 1))
            if (token[0] == "%" and not is_nested) or (is_sign and (token == ":" or "%reduces" not in tokens[:2])):
                at -= is_sign
                raise Problem("syntax", f"the {tokens[0]} before this has no dot at its end", Node(at, at + 1))
            if token in ("(", "[", "{"):
                opened.append(at)
            elif token in (")", "]", "}") and not (opened and tokens[opened.pop()] + token in ("()", "[]", "{}")):
                raise Problem("syntax", f"this '{token}' closes nothing", Node(at, at + 1))
        if opened:
            raise Problem("syntax", f"this '{tokens[opened[-1]]}' is never closed", Node(opened[-1], opened[-1] + 1))
        if tokens[-1] != "." and tokens != ["%trustme"]:
            raise Problem("syntax", "the directive is not finished; it needs a dot", Node(len(tokens), len(tokens) + 1))

    def _theorem(self, poll: Callable[[], None] | None, signature: Signature) -> Node | None:
        """The kind of its family: the quantifiers' bindings, and `type` for `true`. None if it does not parse."""
        tokens, positions = [*self.tokens[:-2], "type", "."], list[int]()
        depth, quantifier, implicit = 0, "", 0
        for at, token in enumerate(tokens[1:], 1):
            if not depth and at > 2 and token in _QUANTIFIERS:
                quantifier = token
            elif quantifier != "forallG" or at >= len(tokens) - 2:
                positions.append(at)
                implicit += not depth and token == "{" and quantifier == "forall*"
            depth += (token in ("(", "{")) - (token in (")", "}"))
        try:
            kind: Node | None = parser().parse(tokens, positions, poll, signature, False).type
        except Problem:
            return None
        inner = kind
        while implicit and type(inner) is surface.Forall:
            inner.binder.implicit, inner, implicit = True, inner.body, implicit - 1
        return kind


_DECLARING = ("%solve", "%define", "%theorem", "%block", "%use")
_PROOF_NAME_AT = {"%query": 3, "%querytabled": 3, "%fquery": 1}


class Query(TwelfSentence):
    """One of `languages.QUERIES` on a term in Twelf's notation. It is typed at a prompt, and never stands in a file."""

    __slots__ = ()

    @property
    def keyword(self) -> str:
        return self.tokens[0]

    def stated_names(self) -> tuple[str, ...]:
        return ()

    def tokenize(self) -> list[str]:
        return lexer.tokenize_query(self.code)

    def parse(self, poll: Callable[[], None] | None = None, signature: Signature | None = None) -> commands.Command:
        tokens = self.tokens
        if len(tokens) > 1 and (tokens[1] in UNCHECKED or tokens[1] in READ):
            raise Problem("syntax", f"a term is expected; Bull does not run {tokens[1]} at a prompt", Node(1, 2))
        names = [
            hidden(token, at, at + 1) if lexer.is_hidden(token) else Name(self.name_at(at), at, at + 1)
            for at, token in enumerate(tokens[1:-1], 1)
            if lexer.is_hidden(token) or self.name_at(at)
        ]
        if tokens[0] == "Print" and len(names) == len(tokens) - 2 > 0:
            return commands.Print("Print", names)
        if tokens[0] == "Search" and len(tokens) == 3 and tokens[1][0] == '"':
            return commands.Search("Search", tokens[1].strip('"'))
        command: commands.Command = parser().parse(tokens, range(len(tokens)), poll, signature or Signature(), True)
        return command


class CommentedStop(TwelfSentence):
    """A `%.` in a line comment. Twelf takes it for the end of the file, and Bull does not."""

    __slots__ = ()
    warning = 'Twelf ends the file at "%." even in a comment, and never sees what follows; write "% ." instead'


class BlockCommentedStop(CommentedStop):
    __slots__ = ()
    warning = 'Twelf ends the file at "%." even in a comment, and refuses the comment as unclosed; write "% ." instead'


def sentences(source: str, line: int = 1) -> Iterator[TwelfSentence]:
    found = numbered(TwelfSentence, source, lexer.split(source), line)
    if (stop := lexer.commented_stop(source)) is None:
        return found
    at, in_block = stop
    kind = BlockCommentedStop if in_block else CommentedStop
    return _with_stop(found, kind(source, at, at, "%.", line + source.count("\n", 0, at)))


def _with_stop(found: Iterator[TwelfSentence], stop: CommentedStop) -> Iterator[TwelfSentence]:
    """Put it among the sentences, unless it is in a line comment that no code follows."""
    matters = isinstance(stop, BlockCommentedStop)
    for sentence in found:
        if sentence.start > stop.start:
            yield from (stop, sentence)
            yield from found
            return
        matters = matters or sentence.end > stop.start
        yield sentence
    if matters:
        yield stop


def queries(source: str, line: int = 1) -> Iterator[Query]:
    return numbered(Query, source, lexer.split_queries(source), line)

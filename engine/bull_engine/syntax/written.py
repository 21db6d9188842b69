"""What the user wrote, as pieces with their roles. They come from the reader's tokens and the parser's tree."""

from __future__ import annotations

from contextlib import suppress

from ..kernel.signature import Signature
from ..problems import Problem
from .languages import BULL
from .layout import Piece, Role
from .lexer import RESERVED
from .notations import Notations
from .sentences import Sentence
from .surface import Binder, Construct, Node

_SIGNS = {"->", "<-", "=>", ":=", ">>", ":", ",", "fun", "forall", *"λ∀Π→⇒"}
_TWELF_ROLES = {"type": Role.KEYWORD, **dict.fromkeys(("->", "<-", ":", "="), Role.SIGN)}


class Written:
    """One sentence, read with the notations of a signature."""

    def __init__(self, sentence: Sentence, signature: Signature | None) -> None:
        self._sentence = sentence
        self._notations: Notations | None = None
        self._connectives: set[int] = set()
        if sentence.language is BULL:
            self._notations = Notations.of(signature)
            with suppress(Problem):
                self._connectives = _connectives(sentence.parse(None, signature), sentence.tokens)

    def pieces(self, node: Node | None, room: int) -> list[Piece]:
        """A node, or the whole sentence, on one line. The tokens past `room` characters are left out."""
        sentence = self._sentence
        at, last = (node.start, node.end) if node else (0, len(sentence.tokens))
        origin = reached = sentence.offsets(at, at + 1)[0]
        pieces = []
        while at < min(last, len(sentence.tokens)):
            piece, following = self._piece(at)
            start, end = sentence.offsets(at, following)
            if start > reached:
                pieces.append(Piece(" "))
            if start > origin + room:
                return [*pieces, Piece("…", Role.SIGN)]
            pieces.append(piece)
            at, reached = following, end
        return pieces

    def _piece(self, at: int) -> tuple[Piece, int]:
        """The piece that starts at a token, and the token after it. An operator may be made of several."""
        sentence = self._sentence
        if at in self._connectives:
            return Piece(sentence.tokens[at], Role.SIGN), at + 1
        if self._notations and (operator := self._notations.operator_at(sentence.tokens, at, sentence.code)):
            return Piece(operator.sign, Role.OPERATOR), operator.end
        return Piece(sentence.tokens[at], _role(sentence, at)), at + 1


def _role(sentence: Sentence, at: int) -> Role | None:
    token = sentence.tokens[at]
    if sentence.language is not BULL:
        if token[0] == "%":
            return Role.KEYWORD
        return _TWELF_ROLES.get(token) or (Role.NAME if sentence.name_at(at) else None)
    if token in _SIGNS:
        return Role.SIGN
    if not sentence.name_at(at):
        return None
    return Role.KEYWORD if token in RESERVED or not at else Role.NAME


def _connectives(tree: object, tokens: list[str]) -> set[int]:
    """The tokens that are `&`, `|` or the brackets of a strong pair. The same signs also part branches and patterns."""
    found: set[int] = set()
    seen: set[int] = set()
    pending = [tree]
    while pending:
        part = pending.pop()
        if isinstance(part, list | tuple):
            pending += part
        elif isinstance(part, Node | Binder) and id(part) not in seen:
            seen.add(id(part))
            pending += _fields(part)
            if type(part) is Construct and part.keyword == "pair":
                found.update((part.start, part.end - 1))
            elif type(part) is Construct and part.keyword in ("&", "|"):
                between = range(part.parts[0].end, part.parts[1].start)
                found.update(at for at in between if tokens[at] not in ("(", ")"))
    return found


def _fields(node: Node | Binder) -> list[object]:
    slots = [slot for kind in type(node).__mro__ for slot in getattr(kind, "__slots__", ())]
    return [getattr(node, field, None) for field in (*slots, *getattr(node, "__dict__", ()))]

"""Runs Lark's LALR tables over a sentence's tokens, building our nodes as it reduces.

Lark's own loop makes a token object and several calls for each step, which is too slow for files of megabytes.
"""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import cache
from typing import Any

from ..kernel.signature import Signature
from ..problems import Problem
from .builders import commands, lists, tactics, terms
from .commands import Command
from .lexer import RESERVED, is_name_character, name_of
from .notations import Notations
from .surface import Name, Node
from .tables import MAX_STACK, load_tables

ALIASES = {"λ": "fun", "∀": "forall", "Π": "forall", "→": "->", "⇒": "=>", "∩": "&", "∪": "|", "⟨": "<", "⟩": ">"}
_SOFT = {"by": "<BY>", "eqn": "<EQN>"}
_SOFT_WITH_PRELUDE = {"if": "<IF>", "then": "<THEN>", "else": "<ELSE>", "exists": "<SOME>", "∃": "<SOME>"}
_BEFORE_TACTICS = (";", "(", "[", "|", "try", "repeat", "by")
_ALSO_NAMES = ("exists", "left", "right", "f_equal")
_LONGEST_TACTIC = 200
_MOST_REMEMBERED = 4096
_MAY_BE_SOFT = (*_SOFT, *_SOFT_WITH_PRELUDE)


class _Symbols(dict[str, int]):
    """The grammar's symbol for each token. Names are the default, and stray characters get a symbol no rule takes."""

    def __init__(self, symbols: dict[str, int]) -> None:
        super().__init__(symbols)
        self.update({alias: symbols[word] for alias, word in ALIASES.items()})
        self["."] = symbols["<$END>"]
        self.name, self.string, self.stray = symbols["<NAME>"], symbols["<STRING>"], len(symbols)

    def __missing__(self, token: str) -> int:
        if "a" <= token[0] <= "z" or is_name_character(token[0]) or (token[0] == "`" and len(token) > 2):
            if len(token) <= 3 and len(self) < _MOST_REMEMBERED:  # Short names come again and again.
                self[token] = self.name
            return self.name
        return self.string if len(token) > 1 and token[0] == token[-1] == '"' else self.stray


class _Parser:
    def __init__(self) -> None:
        self.tables = tables = load_tables(
            os.path.join(os.path.dirname(__file__), "grammar"), "commands", "tactics", "terms"
        )
        self.symbols = _Symbols(tables.symbols)
        self.rows = tables.rows
        self.chains: dict[tuple[int, int, int], int] = {}
        builders = vars(lists) | vars(terms) | vars(commands) | vars(tactics)
        self.rules = [(size, symbol, builders[name] if name else None) for size, symbol, name in tables.rules]

    def parse(self, tokens: list[str], poll: Callable[[], None] | None, code: str, signature: Signature | None) -> Any:
        rows, rules, symbols = self.rows.for_more(len(tokens)), self.rules, self.symbols
        chains, more = self.chains, lists.more
        name, relevant, accept = symbols.name, symbols[">>"], self.tables.accept
        known = {token: symbols[token] for token in set(tokens)}
        has_pairs, open_pairs = "<" in known or "⟨" in known, 0
        opening, closing = symbols["<"], symbols[">"]
        # Where a bar may be a separator, it takes a look down the stack to tell it from a union.
        has_bars = "|" in known and ("with" in known or "Inductive" in known or "[" in known)
        tried: set[tuple[int, ...]] = set()
        notations, soft, operator, resume = Notations.of(signature), self.soft_words(known, signature), None, 0
        is_plain, is_ascii = notations is None and not soft, code.isascii() and "`" not in code
        state = self.tables.start
        states, starts = [state], [0]
        values: list[Any] = [None]
        value: Any
        checkpoint = 4096
        for position, token in enumerate(tokens):  # The list grows when a `>>` is split.
            symbol = known[token]
            if not is_plain:
                if position < resume:
                    continue
                if token in soft and self.is_keyword(tokens, position) and self.accepts(states, soft[token]):
                    symbol = symbols[soft[token]]
                elif notations and (operator := notations.operator_at(tokens, position, code)):
                    kind = "<PREFIX>" if operator.fixity.is_prefix else "<OPERATOR>"
                    if self.accepts(states, kind):
                        symbol, resume = symbols[kind], operator.end
            if has_pairs:
                if symbol == relevant and open_pairs > 1 and self.accepts(states, ">", ">"):
                    tokens[position : position + 1] = ">", ">"
                    token = ">"
                    symbol = known[token] = closing
                if symbol == opening:
                    open_pairs += 1
                elif symbol == closing:
                    open_pairs -= 1
            if has_bars and token == "|" and position >= resume and self.separates(states, starts, tried):
                symbol = symbols["<BAR>"]
            while (action := rows[state][symbol]) <= 0:
                if not action:
                    if symbol == name or token in RESERVED or not token.isidentifier() or not token.isascii():
                        raise self.refusal(tokens, position, states, notations)
                    symbol = name
                    continue
                size, made, build = rules[-action]
                if build is None:
                    state = states[-1] = chains.get(key := (states[-2], state, symbol)) or self.chain(*key)
                    if state == accept:
                        return values[-1]
                elif build is more and size == 2:
                    values[-2].append(values.pop())
                    del states[-1], starts[-1]
                    state = states[-1] = rows[states[-2]][made]
                elif size == 1:
                    values[-1] = build([values[-1]], starts[-1], position)
                    state = states[-1] = rows[states[-2]][made]
                elif size:
                    values[-size:] = (build(values[-size:], starts[-size], position),)
                    del states[1 - size :], starts[1 - size :]
                    state = states[-1] = rows[states[-2]][made]
                else:
                    values.append(build([], position, position))
                    starts.append(position)
                    states.append(state := rows[state][made])
            if symbol == name:
                value = Name(token if is_ascii else name_of(token), position, position + 1)
            else:
                value = operator if position < resume else token
            values.append(value)
            starts.append(position)
            states.append(state := action)
            if position == checkpoint:
                checkpoint += 4096
                if len(states) > MAX_STACK:
                    raise Problem("limit", "this term is nested too deeply", Node(position, position + 1))
                if poll is not None:
                    poll()
        raise self.refusal(tokens, len(tokens), states, notations)

    def chain(self, below: int, first: int, symbol: int) -> int:
        """The state after a run of rules that build nothing, such as those from an atom up to a term."""
        state = first
        while state != self.tables.accept and (action := self.rows[state][symbol]) < 0 and not self.rules[-action][2]:
            state = self.rows[below][self.rules[-action][1]]
        self.chains[below, first, symbol] = state
        return state

    def soft_words(self, tokens: dict[str, int], signature: Signature | None) -> dict[str, str]:
        """The symbols of those words that are names unless the symbol fits, or the user has declared them."""
        if tokens.keys().isdisjoint(_MAY_BE_SOFT):
            return {}
        notations = Notations.of(signature)
        soft = _SOFT | _SOFT_WITH_PRELUDE if notations and notations.prelude else _SOFT
        words = soft.keys() & tokens.keys()
        if soft is _SOFT and "rewrite" in tokens and tokens.keys().isdisjoint(("assert", "replace")):
            words.discard("by")  # Without the prelude, `rewrite p by (f x)` applies p to a hypothesis.
        return {word: soft[word] for word in words if word == "eqn" or not (signature and signature.get(word))}

    def is_keyword(self, tokens: list[str], position: int) -> bool:
        """As far as the next token tells."""
        word, following = tokens[position], tokens[min(position + 1, len(tokens) - 1)]
        if word == "by":
            return following == "(" or self.is_tactic(following)
        return word != "eqn" or following == ":"

    def separates(self, states: list[int], starts: list[int], tried: set[tuple[int, ...]]) -> bool:
        """`accepts` for BAR. A stack that is in `tried` has failed before, so a long union takes linear time."""
        bar, depth, state = self.symbols["<BAR>"], len(states) - 1, states[-1]
        passed = []
        while (action := self.rows[state][bar]) < 0:
            size, made, _ = self.rules[-action]
            if not size:
                return self.accepts(states, "<BAR>")
            depth -= size - 1
            state = self.rows[states[depth - 1]][made]
            passed.append((depth, starts[depth], state))
            if passed[-1] in tried:
                break
        if action <= 0:
            tried.update(passed)
        return action > 0

    def accepts(self, states: list[int], *tokens: str) -> bool:
        """Whether these tokens could come next. The stack is left as it is."""
        depth = len(states)
        pushed: list[int] = []
        for token in tokens:
            while (action := self.rows[pushed[-1] if pushed else states[depth - 1]][self.symbols[token]]) < 0:
                size, made, _ = self.rules[-action]
                depth -= max(0, size - len(pushed))
                del pushed[max(0, len(pushed) - size) :]
                pushed.append(self.rows[pushed[-1] if pushed else states[depth - 1]][made])
                if pushed[-1] == self.tables.accept:
                    return True
            if not action:
                return False
            pushed.append(action)
        return True

    def swallowed_tactic(self, tokens: list[str]) -> int | None:
        """Where the keyword of one was read as a name in another."""
        if not (tokens and self.is_tactic(tokens[0])):
            return None
        for at, token in enumerate(tokens[1:_LONGEST_TACTIC], 1):
            if self.is_tactic(token) and token not in _ALSO_NAMES and tokens[at - 1] not in _BEFORE_TACTICS:
                return at
        return None

    def is_tactic(self, word: str) -> bool:
        return word.islower() and self.accepts([self.tables.start], word)

    def refusal(self, tokens: list[str], position: int, states: list[int], notations: Notations | None) -> Problem:
        from .expectations import explain

        if (at := self.swallowed_tactic(tokens[:position])) is not None:
            return Problem("syntax", f"the dot that ends the tactic is missing before '{tokens[at]}'", Node(at, at + 1))
        literals = [token for token in self.tables.symbols if token == "<" or not token.endswith(">") or len(token) < 3]
        expected = {token for token in (*literals, ".", "<NAME>", "<STRING>") if self.accepts(states, token)}
        expected |= {word for word in ("then", "else") if self.accepts(states, _SOFT_WITH_PRELUDE[word])}
        stray = position < len(tokens) and self.symbols[tokens[position]] == self.symbols.stray
        return explain(tokens, position, expected, stray, RESERVED, notations)


_parser = cache(_Parser)


def parse(tokens: list[str], poll: Callable[[], None] | None, code: str, signature: Signature | None) -> Command:
    """The command of a sentence's tokens. Raises `Problem`. `poll` is called now and then, and may raise."""
    command: Command = _parser().parse(tokens, poll, code, signature)
    return command

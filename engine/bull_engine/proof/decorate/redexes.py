"""Decorating a redex: its arguments become placeholders, the reduct is decorated, and `expansion` puts them back."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from ...kernel.terms import TYPE, App, Lam, Term, Var, application
from ...kernel.traversal import shift
from ...kernel.values import Value
from ...refine.context import Context
from ...substitution import substitute
from .expansion import Escape, Placeholder, Typing, Use, abstracted, without_expansion

if TYPE_CHECKING:
    from .reconstruction import Decorator

Typer = Callable[[Term, Context], list[Typing]]


def is_redex(essence: Term, context: Context) -> bool:
    """Or a placeholder, on any arguments."""
    head = essence.function if type(essence) is App else essence
    if type(head) is Var:
        return type(context.prefix(context.depth - head.index)) is Placeholder
    return type(head) is Lam and head is not essence


class Redexes:
    def __init__(self, decorator: Decorator) -> None:
        self._decorator, self.budget = decorator, decorator.budget

    def checked(self, essence: Term, goal: Value, context: Context) -> list[Typing]:
        def typed(reduct: Term, inner: Context) -> list[Typing]:
            term = self._decorator.check(reduct, goal, inner)
            return [Typing(term, goal)] if term else []

        return self.expanded(essence, context, typed, goal)

    def expanded(self, essence: Term, context: Context, typed: Typer, goal: Value | None) -> list[Typing]:
        """`typed` gives the typings that are wanted of the reduct. A placeholder for anything takes the type `goal`."""
        self._decorator.spend()
        head, arguments = (essence.function, essence.arguments) if type(essence) is App else (essence, ())
        entry = context.prefix(context.depth - head.index) if type(head) is Var else None
        function = head
        if type(entry) is Placeholder and entry.argument is not None:
            function = shift(entry.argument, context.depth + 1 - entry.depth)
        inner, entries, body = context, [], shift(function, len(arguments))
        for at, argument in enumerate(arguments):
            name = body.name if type(body) is Lam else "x"
            entries.append(inner := Placeholder.after(inner, name, shift(argument, at)))
            own = Var(len(arguments) - 1 - at)
            body = substitute(body.body, [own], self.budget) if type(body) is Lam else application(body, (own,))
        binders = 0
        while type(function) is Lam and binders < len(arguments):
            function, binders = function.body, binders + 1
        is_anything = type(entry) is Placeholder and entry.argument is None
        found = []
        for result in typed(body, inner) if not is_anything else [Typing(TYPE, goal)] if goal else []:
            with suppress(Escape):
                typing, decorated = result, []
                for at in reversed(range(len(entries))):
                    unused = self._some(result.type, arguments[at], context)
                    typing, argument = abstracted(typing, entries[at], context.depth, unused, self.budget)
                    typing = typing._replace(term=without_expansion(typing.term)) if at >= binders else typing
                    decorated.append(argument)
                term = Use(entry, *typing) if type(entry) is Placeholder else typing.term
                found.append(Typing(application(term, tuple(decorated[::-1])), result.type))
        return found

    def _some(self, default: Value, essence: Term, context: Context) -> Callable[[], Typing]:
        """What finds any typing at all for a discarded argument. What nothing constrains has the type `default`."""

        def find() -> Typing:
            found = self._any(default, essence, context)
            if not found:
                raise Escape
            return found[0]

        return find

    def _any(self, default: Value, essence: Term, context: Context) -> list[Typing]:
        if type(essence) is Lam:
            inner = Placeholder.after(context, essence.name, None)
            for body in self._any(default, essence.body, inner):
                with suppress(Escape):
                    return [abstracted(body, inner, context.depth, lambda: Typing(TYPE, default), self.budget)[0]]
            return []
        if is_redex(essence, context):
            return self.expanded(essence, context, lambda reduct, inner: self._any(default, reduct, inner), default)
        return self._decorator.infer(essence, context)[:1]

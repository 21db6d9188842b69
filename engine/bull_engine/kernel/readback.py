"""From values back to terms: as folded as they were written, or in normal form."""

from __future__ import annotations

from .budget import Budget
from .environment import extend
from .errors import Refusal
from .operators import RELEVANT, Operator
from .signature import Global
from .terms import App, Lam, Pi, Primitive, Sort, Term, Var, application
from .traversal import free_variables, shift
from .values import Closure, Function, Lazy, Spine, Value, force, variable, whnf


class Reader:
    """Reads values back with definitions folded. What a value shares, its term shares."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._read: dict[tuple[Value, int], Term] = {}

    def quote(self, value: Value, depth: int) -> Term:
        """The term for `value` in a context of `depth` variables."""
        if type(value) is Lazy:
            value = self.expose(value)
        if isinstance(value, Spine) and not value.arguments:
            return self.spine(value, depth)
        term = self._read.get((value, depth))
        if term is None:
            term = self._read[value, depth] = self.exposed(value, depth)
        return term

    def expose(self, value: Lazy) -> Value:
        return force(value, self.budget)

    def exposed(self, value: Value, depth: int) -> Term:
        self.budget.tick()
        if isinstance(value, Spine):
            return self.spine(value, depth)
        if isinstance(value, Closure):
            return self.binder(value, depth, 0)
        assert isinstance(value, Sort)
        return value

    def binder(self, value: Closure, depth: int, fixed: int) -> Term:
        """Read a closure. The first `fixed` λs are the binders of a primitive's part, and must stay."""
        term, budget = value.term, self.budget
        domain = None if term.domain is None else self.quote(term.domain.evaluate(value.env, budget), depth)
        inside = term.body.evaluate(extend(value.env, variable(depth)), budget)
        body = self.part(inside, depth + 1, fixed - 1) if fixed > 1 else self.quote(inside, depth + 1)
        if isinstance(value, Function) or domain is None:
            return Lam(term.name, domain, body, term.relevant, term.implicit)
        return Pi(term.name, domain, body, term.relevant, term.implicit)

    def part(self, value: Value, depth: int, binders: int) -> Term:
        if binders and isinstance(value, Function):
            return self.binder(value, depth, binders)
        return self.quote(value, depth)

    def spine(self, value: Spine, depth: int) -> Term:
        head, arguments = value.head, value.arguments
        if isinstance(head, Global):
            function: Term = head.term
        elif isinstance(head, int):
            function = self.variable(head, depth)
        elif isinstance(head, Operator):
            parts = [self.part(part, depth, count) for part, count in zip(arguments, head.binders, strict=False)]
            function, arguments = Primitive(head, tuple(parts)), arguments[len(parts) :]
        else:
            return self.foreign(value, depth)
        if not arguments:
            return function
        return App(function, tuple([self.quote(argument, depth) for argument in arguments]))

    def variable(self, level: int, depth: int) -> Term:
        return Var(depth - level - 1)

    def foreign(self, value: Spine, depth: int) -> Term:
        """Read a spine whose head the kernel does not know."""
        raise Refusal("type", "a term that is not a function is applied")


class Normalizer(Reader):
    """Reads back the normal form for β, η, ζ, δ and ι. Nothing is shared, so the budget bounds its printed size."""

    def quote(self, value: Value, depth: int) -> Term:
        return self.exposed(whnf(value, self.budget), depth)

    def binder(self, value: Closure, depth: int, fixed: int) -> Term:
        term = super().binder(value, depth, fixed)
        return term if fixed or type(term) is not Lam else eta_reduce(term) or term


def eta_reduce(term: Lam) -> Term | None:
    """`f`, if the term is `fun x => f x` with both of the same relevance and no `x` in `f`."""
    body = term.body
    if term.relevant and type(body) is Primitive and body.operator is RELEVANT:
        function, last = body.parts
    elif not term.relevant and type(body) is App:
        function, last = application(body.function, body.arguments[:-1]), body.arguments[-1]
    else:
        return None
    if type(last) is not Var or last.index != 0 or free_variables(function) & 1:
        return None
    return shift(function, -1)

"""Nested patterns and several subjects, compiled into matches of one level.

This goes on while the term is refined, a column at a time, because only its type tells whether a field's pattern is a
constructor or a variable.
"""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING, NamedTuple

from ..kernel.environment import lookup
from ..kernel.signature import Constructor, Inductive
from ..kernel.values import Rigid, Value, whnf
from ..problems import Problem
from ..suggestions import near_misses
from ..syntax import surface
from ..syntax.notations import Notations
from ..syntax.surface import Name, Node, Pattern, Reference
from . import eliminations, sugar
from .context import Context
from .metas import instance_of

if TYPE_CHECKING:
    from .refiner import Inferred, Refiner

Subject = Node | int  # as it is written, or the level of a variable


class _Row(NamedTuple):
    """`bound` has the variables of the patterns that are done with."""

    patterns: list[Node]
    bound: tuple[tuple[Name, Subject], ...]
    written: surface.Row


class _Finding(NamedTuple):
    """A subject is made by this constructor, from the variables of these levels. Findings are linked to be shared."""

    subject: Subject
    constructor: Constructor
    levels: list[int]
    earlier: _Finding | None


class _Rest(surface.Elimination):
    """What is left of a match under a constructor, whose fields are the newest variables.

    `known` has what each subject that was looked at turned out to be, by which a missing case is named.
    """

    def __init__(self, whole: surface.Cases, reached: set[int]) -> None:
        super().__init__(whole.subject, None, None, whole.start, whole.end)
        self.whole, self.reached = whole, reached
        self.tops: list[Subject] = []
        self.subjects: list[Subject] = []
        self.rows: list[_Row] = []
        self.known: _Finding | None = None
        self.fields: list[str] = []


def refine(refiner: Refiner, node: surface.Elimination, expected: Value | None, context: Context) -> Inferred:
    """Any `match` or `smatch`. `expected` is given only if the node has no `return`."""
    if isinstance(node, _Rest):
        refiner.hide(node.fields)  # A row sees them under the names that it gave them, and under no others.
        try:
            return _compile(refiner, node, expected, context)
        finally:
            refiner.reveal(node.fields, context)
    if not isinstance(node, surface.Cases):
        return eliminations.refine(refiner, node, expected, context)
    if (flat := _flat(refiner, node)) is not None:
        return eliminations.refine(refiner, flat, expected, context)
    rest = _Rest(node, set())
    rest.alias, rest.motive = node.alias, node.motive
    rest.tops = rest.subjects = [_subject(refiner, each) for each in (node.subject, *node.others)]
    rest.rows = [_Row(row.patterns, (), row) for row in node.rows]
    try:
        result = _compile(refiner, rest, expected, context)
    except Problem as problem:
        if (
            problem.code == "match"
            and problem.place
            and (problem.place.start, problem.place.end) == (node.start, node.start + 1)
        ):
            raise Problem("type", "the condition of if must be a bool", node.subject) from None
        raise
    for row in node.rows:
        if id(row) not in rest.reached:
            place = Node(row.patterns[0].start, row.patterns[-1].end)
            raise Problem("match", "this branch is never reached: the branches before it cover all its cases", place)
    return result


def _subject(refiner: Refiner, node: Node) -> Subject:
    return levels[-1] if type(node) is Name and (levels := refiner.scope.get(node.text)) else node


def _constructor_named(refiner: Refiner, name: Name) -> Constructor | None:
    entries = [name.entry] if type(name) is Reference else refiner.signature.namesakes(name.text)
    return next((entry for entry in reversed(entries) if isinstance(entry, Constructor)), None)


def _flat(refiner: Refiner, node: surface.Cases) -> surface.Match | None:
    """The match of one level that it plainly is, if it is one."""
    branches = []
    for (pattern, *others), body in node.rows:
        head, arguments = (
            (pattern.function, pattern.arguments) if type(pattern) is surface.Application else (pattern, [])
        )
        if others or not isinstance(head, Name) or not (arguments or _constructor_named(refiner, head)):
            return None
        names = [Name("_", each.start, each.end) if type(each) is surface.Hole else each for each in arguments]
        plain = [each for each in names if type(each) is Name and not _constructor_named(refiner, each)]
        if len(plain) < len(names) or any(sugar.number_of(refiner, each) is not None for each in plain):
            return None
        branches.append((Pattern(head, plain), body))
    match = surface.Match(node.subject, node.alias, node.motive, node.start, node.end)
    match.family, match.branches = node.family, branches
    return None if node.others else match


def _compile(refiner: Refiner, node: _Rest, expected: Value | None, context: Context) -> Inferred:
    refiner.budget.tick()
    node.rows = [_without_aliases(row, node.subjects) for row in node.rows]
    for column, subject in enumerate(node.subjects):
        family = _family_of(refiner, subject, context)
        heads = [_head(refiner, row.patterns[column], family, subject in node.tops, context) for row in node.rows[:1]]
        if not heads or heads[0] is not None:
            return _split(refiner, node, column, family, expected, context)
    row = node.rows[0]
    node.reached.add(id(row.written))
    bound = [*row.bound, *[pair for pair in zip(row.patterns, node.subjects, strict=True) if type(pair[0]) is Name]]
    if node.motive is not None:
        expected = refiner.force_type(node.motive, context)[1]
    return _branch(
        refiner,
        [(name, subject) for name, subject in bound if isinstance(name, Name)],
        row.written.body,
        expected,
        context,
    )


def _without_aliases(row: _Row, subjects: list[Subject]) -> _Row:
    patterns, bound = [], row.bound
    for pattern, subject in zip(row.patterns, subjects, strict=True):
        while type(pattern) is surface.Aliased:
            bound, pattern = (*bound, (pattern.name, subject)), pattern.pattern
        patterns.append(pattern)
    return _Row(patterns, bound, row.written)


def _branch(
    refiner: Refiner, bound: list[tuple[Name, Subject]], body: Node, expected: Value | None, context: Context
) -> Inferred:
    """A variable for a variable is another name for it, so that the guard condition sees through it."""
    names: list[str] = []
    counts = Counter(name.text for name, _ in bound)
    for name, subject in bound:
        if counts[name.text] > 1:
            raise Problem("match", f"{name.text} comes twice in this pattern", name)
        if isinstance(subject, Node):
            body = surface.LetIn(surface.Binder(name, None), subject, body, body.start, body.end)
    try:
        for name, subject in bound:
            if isinstance(subject, int):
                refiner.scope.setdefault(name.text, []).append(subject)
                names.append(name.text)
        return refiner.infer(body, context) if expected is None else (*refiner.check(body, expected, context), expected)
    finally:
        refiner.hide(names)


def _family_of(refiner: Refiner, subject: Subject, context: Context) -> Inductive | bool:
    """The family of a subject; or else whether that may still turn out to be any."""
    if isinstance(subject, Node):
        return True
    type_ = whnf(lookup(context.types, context.depth - 1 - subject), refiner.budget)
    return type_.head if type(type_) is Rigid and isinstance(type_.head, Inductive) else bool(instance_of(type_))


def _head(
    refiner: Refiner, pattern: Node, family: Inductive | bool, is_top: bool, context: Context
) -> tuple[Constructor, list[Node]] | None:
    """The constructor of a pattern, with a pattern for each of its fields; or None for a variable or `_`."""
    if type(pattern) is surface.FromPrelude:
        pattern = sugar.expand(refiner, pattern, context)
    head, arguments = (pattern.function, pattern.arguments) if type(pattern) is surface.Application else (pattern, [])
    if type(head) is surface.Hole:
        return None
    if not isinstance(head, Name):
        raise Problem("match", "a pattern is made of constructors, variables and _", pattern)
    if not arguments and (number := sugar.number_of(refiner, head)) is not None:
        arguments = [Name(str(number - 1), head.start, head.end)] if number else []
        head = Reference(sugar.from_prelude(refiner, "S" if number else "O", head), head.start, head.end)
    own = {each.name: each for each in family.constructors} if isinstance(family, Inductive) else {}
    named = _constructor_named(refiner, head)
    constructor = named if type(head) is Reference or family is True else own.get(head.text)
    if constructor is None or (own and constructor not in own.values()):
        # Alone in a branch, a name that was meant for a constructor would silently take every case.
        was_meant = is_top and (named or head.text[0].isupper() or near_misses(head.text, own))
        if not (arguments or type(head) is Reference or was_meant):
            eliminations.warn_of_likeness(refiner, head, own)
            return None
        raise eliminations.not_a_constructor(head, family if isinstance(family, Inductive) else None)
    wildcard = surface.Hole(head.start, head.end)
    fields = eliminations.spread(refiner, constructor, arguments, wildcard, pattern)
    return constructor, fields


def _split(
    refiner: Refiner, node: _Rest, column: int, family: Inductive | bool, expected: Value | None, context: Context
) -> Inferred:
    subject, start, end = node.subjects[column], node.start, node.end
    heads = [_head(refiner, row.patterns[column], family, subject in node.tops, context) for row in node.rows]
    first = next((head[0] for head in heads if head), None)
    for head, row in zip(heads, node.rows, strict=True):
        if head and first and head[0].family is not first.family:
            raise eliminations.not_a_constructor(
                Name(head[0].name, row.patterns[column].start, row.patterns[column].end), first.family
            )
    key = f"#{subject}"
    written = node.whole.subject if subject is node.tops[0] else node
    match = surface.Match(
        subject if isinstance(subject, Node) else Name(key, written.start, written.end),
        node.alias,
        node.motive,
        start,
        end,
    )
    if node.motive is not None:
        is_variable = type(node.whole.subject) is Name and isinstance(subject, int) and not column
        match.alias = node.alias or (
            node.whole.subject if is_variable and isinstance(node.whole.subject, Name) else Name("_", start, start)
        )
    match.family, match.branches = node.whole.family if node.motive or not node.known else None, []
    for constructor in first.family.constructors if first else ():
        if (rest := _under(node, column, constructor, heads, context)).rows:
            pattern = Pattern(
                Reference(constructor, start, start + 1),
                [surface.Field(name, start, start + 1) for name in rest.fields],
            )
            match.branches.append((pattern, rest))
    refiner.scope.setdefault(key, []).append(subject if isinstance(subject, int) else 0)
    try:
        return eliminations.refine(refiner, match, expected, context)
    except eliminations.MissingBranch as gap:
        if gap.place is not match:
            raise
        missing = gap.constructors[0]
        known = _by_subject(_Finding(subject, missing, [-1] * missing.fields, node.known))
        case = ", ".join(_spelt(refiner, top, known, False) for top in node.tops)
        raise Problem("match", f"this match has no branch for the case {case}", node) from None
    finally:
        refiner.hide([key])


def _under(
    node: _Rest,
    column: int,
    constructor: Constructor,
    heads: list[tuple[Constructor, list[Node]] | None],
    context: Context,
) -> _Rest:
    """The rows that can apply where one subject is made by this constructor."""
    rest, subject = _Rest(node.whole, node.reached), node.subjects[column]
    levels = list(range(context.depth, context.depth + constructor.fields))
    rest.tops, rest.known = node.tops, _Finding(subject, constructor, levels, node.known)
    rest.subjects = [*node.subjects[:column], *levels, *node.subjects[column + 1 :]]
    for head, (patterns, bound, written) in zip(heads, node.rows, strict=True):
        own = patterns[column]
        if head is None:
            fields: list[Node] = [surface.Hole(own.start, own.end)] * constructor.fields
            bound += ((own, subject),) if type(own) is Name else ()
        elif head[0] is constructor:
            fields = head[1]
        else:
            continue
        rest.rows.append(_Row([*patterns[:column], *fields, *patterns[column + 1 :]], bound, written))
    own_names = {each.name for each in constructor.family.constructors}
    for at in range(column, column + constructor.fields):
        named = [row.patterns[at] for row in rest.rows]
        names = [each.text for each in named if type(each) is Name and each.text[0].islower()]
        rest.fields.append(next((name for name in names if name not in own_names), "_"))
    _drop_wildcards(rest)
    return rest


def _drop_wildcards(node: _Rest) -> None:
    """Forget the subjects for which every row has `_`. In a deep pattern they would pile up, one for each level."""
    used = {at for row in node.rows for at, pattern in enumerate(row.patterns) if type(pattern) is not surface.Hole}
    columns = sorted(used)
    node.subjects = [node.subjects[at] for at in columns]
    node.rows = [_Row([row.patterns[at] for at in columns], row.bound, row.written) for row in node.rows]


def _by_subject(finding: _Finding | None) -> dict[Subject, _Finding]:
    known: dict[Subject, _Finding] = {}
    while finding is not None:
        known.setdefault(finding.subject, finding)
        finding = finding.earlier
    return known


def _spelt(refiner: Refiner, subject: Subject, known: dict[Subject, _Finding], is_argument: bool) -> str:
    if subject not in known:
        return "_"
    _, constructor, levels, _ = known[subject]
    implicit = refiner.implicit_arguments(constructor) >> constructor.family.parameters
    fields = [_spelt(refiner, level, known, True) for at, level in enumerate(levels) if not implicit >> at & 1]
    notations = Notations.of(refiner.signature)
    text = (notations and notations.pattern(constructor, fields, False)) or " ".join([constructor.name, *fields])
    return f"({text})" if is_argument and fields and text[0] != "(" else text

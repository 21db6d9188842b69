"""The pure terms of a type with no dependency.

A *task* asks for one term that has several paths at once, each in its own context. If they are all arrows, the term
may be a λ. Otherwise it is a variable or a constant on some arguments, each of which is a task again. Tasks that differ
only in repeated variables are one node of a graph, which is explored breadth first. If that comes to an end, it tells
which tasks have no term at all, and which have finitely many.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from ...kernel.budget import Budget
from ...kernel.terms import Lam, Term, Var, application
from ..decorate.pure_terms import eta_short
from .simple_types import Path, Type, Types

_STEPS_PER_PATH = 10
_NAMES = "xyzuvw"


class Judgment(NamedTuple):
    context: tuple[Type, ...]
    path: Path


Task = tuple[Judgment, ...]


class Rule(NamedTuple):
    """`head` is the level of a variable, a constant, or None for a λ."""

    head: int | Term | None
    premises: tuple[Task, ...]


def task_of(goals: Sequence[tuple[tuple[Type, ...], Type]]) -> Task:
    return tuple(dict.fromkeys([Judgment(context, path) for context, type_ in goals for path in type_.wanted]))


def _node(task: Task) -> Task:
    """Without repeated variables."""
    columns = list(dict.fromkeys(zip(*[each.context for each in task], strict=True)))
    if len(columns) == len(task[0].context):
        return task
    return tuple([Judgment(context, each.path) for context, each in zip(zip(*columns, strict=True), task, strict=True)])


class Inhabitants:
    """`heights` has the least nesting of applications for each node that is known to have a term."""

    def __init__(self, root: Task, constants: Sequence[tuple[Term, Type]], types: Types, budget: Budget) -> None:
        self.root, self._types, self._budget = root, types, budget
        self._constants: dict[Type, list[tuple[Term, Type]]] = {}
        for constant in constants:
            for atom in constant[1].given:
                self._constants.setdefault(atom, []).append(constant)
        self._inclusions = [each for _, type_ in constants for each in type_.inclusions]
        self._graph: dict[Task, list[tuple[int, list[Task]]]] = {}  # each rule's own height, and its premises
        self._users: dict[Task, list[Task]] = {}
        self._frontier, self._is_whole = [_node(root)], False
        self._terms: dict[tuple[Task, int], list[Term]] = {}
        self._known_rules: dict[Task, list[Rule]] = {}
        self.heights: dict[Task, int] = {}
        self.meets_data = False  # whether some variable could be matched on

    def _rules(self, task: Task) -> list[Rule]:
        if task not in self._known_rules:
            readings = product(*[self._readings(each, frozenset()) for each in task])
            rules = [rule for reading in readings for rule in self._rules_of(tuple(dict.fromkeys(sum(reading, ()))))]
            self._known_rules[task] = list(dict.fromkeys(rules))
        return self._known_rules[task]

    def _readings(self, judgment: Judgment, used: frozenset[Type]) -> list[Task]:
        """With a side chosen for a union, and by way of any inclusions."""
        context, (domains, target) = judgment
        self._budget.tick()
        inclusions = [*self._inclusions, *[each for type_ in (*context, *domains) for each in type_.inclusions]]
        ways = [(side, used) for side in target.parts]
        ways += [
            (each.parts[0], used | {each}) for each in inclusions if each not in used and target in each.parts[1].given
        ]
        readings: list[Task] = [] if target.former else [(judgment,)]
        for type_, taken in ways:
            paths = [Judgment(context, Path(domains + more, end)) for more, end in type_.wanted]
            for reading in product(*[self._readings(each, taken) for each in paths]):
                readings.append(sum(reading, ()))
        return readings

    def _rules_of(self, task: Task) -> Iterator[Rule]:
        self._budget.fuel -= _STEPS_PER_PATH * len(task)
        self._budget.tick()
        for level in reversed(range(len(task[0].context))):
            yield from self._applications(task, level, [each.context[level] for each in task])
        for constant, type_ in self._constants.get(task[0].path.target, ()):
            yield from self._applications(task, constant, [type_] * len(task))
        if all(path.domains for _, path in task):
            self.meets_data |= any(path.domains[0].is_data for _, path in task)
            inside = [
                Judgment((*context, path.domains[0]), Path(path.domains[1:], path.target)) for context, path in task
            ]
            yield Rule(None, (tuple(dict.fromkeys(inside)),))

    def _applications(self, task: Task, head: int | Term, types: list[Type]) -> Iterator[Rule]:
        options = []
        for (_, path), type_ in zip(task, types, strict=True):
            fitting = [each for each in type_.given.get(path.target, ()) if self._types.ends_as(each, path)]
            if not fitting:
                return
            options.append([each[: len(each) - len(path.domains)] for each in fitting])
        for count in sorted({len(each) for each in options[0]}):
            for choice in product(*[[each for each in own if len(each) == count] for own in options]):
                self._budget.fuel -= _STEPS_PER_PATH * len(task) * count
                self._budget.tick()
                pairs = list(zip(task, choice, strict=True))
                yield Rule(
                    head, tuple([task_of([(each.context, own[at]) for each, own in pairs]) for at in range(count)])
                )

    # The graph

    def explore(self) -> bool:
        """One more layer. False if there is none."""
        layer, self._frontier = self._frontier, []
        for task in layer:
            rules = self._rules(task)
            self._graph[task] = [
                (int(bool(rule.premises) and rule.head is not None), [*map(_node, rule.premises)]) for rule in rules
            ]
            for premise in {each: None for _, premises in self._graph[task] for each in premises}:
                self._frontier += [premise] * (premise not in self._users and premise != _node(self.root))
                self._users.setdefault(premise, []).append(task)
        while layer:
            self._budget.tick()
            task = layer.pop()
            heights = [
                own + max([self.heights[each] for each in premises], default=0)
                for own, premises in self._graph[task]
                if all(each in self.heights for each in premises)
            ]
            if heights and min(heights) < self.heights.get(task, min(heights) + 1):
                self.heights[task] = min(heights)
                layer += self._users.get(task, ())
        self._is_whole = not self._frontier
        return not self._is_whole

    @property
    def height(self) -> int | None:
        return self.heights.get(_node(self.root))

    def shallowest(self, task: Task) -> Term:
        """For a task that has a height."""
        height = self.heights[_node(task)]
        for rule in self._rules(task):
            limit = height - (rule.head is not None)
            if all(self.heights.get(_node(each), limit + 1) <= limit for each in rule.premises):
                return _built(rule, task, [self.shallowest(each) for each in rule.premises])
        raise AssertionError

    def largest_size(self) -> int | None:
        """A bound on the size of a term, if the whole graph shows one."""
        sizes: dict[Task, int | None] = {}

        def size_of(task: Task) -> int | None:
            if task not in sizes:
                sizes[task], best = None, 0
                for _, premises in self._graph[task]:
                    if all(each in self.heights for each in premises):
                        parts = [size_of(each) for each in premises]
                        if None in parts:
                            return None
                        best = max(best, 1 + sum(filter(None, parts)))
                sizes[task] = best
            return sizes[task]

        return size_of(_node(self.root)) if self._is_whole else None

    # Listing

    def of_size(self, task: Task, size: int, most: int) -> list[Term]:
        """At most so many η-short terms. The size counts λs, and occurrences of variables and constants."""
        if size < 1 or (self._is_whole and _node(task) not in self.heights):
            return []
        if (task, size) not in self._terms:
            found: dict[object, Term] = {}
            for rule in self._rules(task):
                for parts in islice(self._spread(rule.premises, size - 1, most), 2 * most):
                    self._budget.fuel -= size
                    term = _built(rule, task, parts)
                    if len(found) < most and (rule.head is not None or eta_short(term) is term):
                        found.setdefault(
                            tuple([(type(each), each.label(), len(each.children())) for each in _nodes(term)]), term
                        )
            self._terms[task, size] = list(found.values())
        return self._terms[task, size]

    def _spread(self, tasks: tuple[Task, ...], size: int, most: int) -> list[list[Term]]:
        self._budget.fuel -= _STEPS_PER_PATH
        self._budget.tick()
        if not tasks:
            return [] if size else [[]]
        found: list[list[Term]] = []
        for own in range(1, size - len(tasks) + 2) if tasks[1:] else [size]:
            if len(found) < 2 * most and (firsts := self.of_size(tasks[0], own, most)):
                found += [[first, *rest] for rest in self._spread(tasks[1:], size - own, most) for first in firsts]
        return found


def _nodes(term: Term) -> Iterator[Term]:
    pending = [term]
    while pending:
        yield (term := pending.pop())
        pending += [child for child, _ in term.children()]


def _built(rule: Rule, task: Task, parts: list[Term]) -> Term:
    depth = len(task[0].context)
    if rule.head is None:
        is_function = any(each.path.domains[0].wanted[0].domains for each in task if each.path.domains)
        names = "fghk" if is_function else _NAMES
        return Lam(
            names[sum(bool(each.wanted[0].domains) == is_function for each in task[0].context) % len(names)],
            None,
            parts[0],
        )
    return application(Var(depth - 1 - rule.head) if isinstance(rule.head, int) else rule.head, tuple(parts))

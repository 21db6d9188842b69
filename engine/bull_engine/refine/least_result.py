"""The least type that a function gives on an argument, where both types may have intersections and unions.

Put both types in disjunctive normal form. A *case* is a disjunct of each, and it gives the meet of the results of those
of its arrows that take its argument. The least type is the join of what the cases give, less the members that are below
another. Each member is placed and written as the first case that gives it has it.

There are exponentially many cases, so a union is split only where its sides can give different results. A label, which
is a new atom, stands for each arrow. Then the function and the argument are one intersection, the *premise*, and an
arrow applies in those cases of the premise that are below both its label and its domain.
"""

from __future__ import annotations

from typing import NamedTuple

from ..kernel.budget import Budget
from ..kernel.operators import INTER, UNION, Operator
from ..kernel.subtyping import Shape, Subtyping
from ..kernel.traversal import free_variables
from ..kernel.values import Head, Product, Rigid, Value, variable, whnf
from .unifier import Comparison
from .zonk import Zonker

Outcome = frozenset[Shape]  # a meet of results, as the set of all the results that are above it


class _Arrow(NamedTuple):
    domain: Shape
    result: Shape
    written_result: Value


class _Analysis(NamedTuple):
    """What the arrows do on a premise, before any of its unions is split.

    `applying` has the labels of those that apply in every case, and `outcome` is what they give. `undecided` has the
    result of each that may apply in some cases, with the leaves on which that depends.
    """

    applying: set[Shape]
    outcome: Outcome
    undecided: list[tuple[Shape, int]]


def least_result(function: Value, argument: Value, depth: int, budget: Budget) -> Value | None:
    """The least R with `function ≤ argument -> R`, as a type under one more variable.

    A result that depends on the argument counts only if the domain is the argument's very type.
    """
    return _Application(function, argument, depth, budget).result()


def uses_newest(type_: Value, count: int, depth: int, budget: Budget) -> bool:
    """Whether a type uses any of the newest `count` variables, out of `depth`."""
    term = Zonker(budget, explicit=True).quote(type_, depth)
    return bool(free_variables(term) & ((1 << count) - 1))


class _Application:
    def __init__(self, function: Value, argument: Value, depth: int, budget: Budget) -> None:
        self._argument, self._depth, self._budget = argument, depth, budget
        self._subtyping = Subtyping(Comparison(budget))
        self._arrows: dict[Shape, _Arrow] = {}  # by their labels
        self._labelled: dict[Value, Value] = {}
        self._analyses: dict[Shape, _Analysis] = {}
        self._greatest: list[Outcome] = []
        self._premise = INTER.build((self._label(function), argument))

    def result(self) -> Value | None:
        self._find_greatest(self._shape(self._premise))
        if frozenset() in self._greatest:
            return None
        return _nested(UNION, self._write(self._subtyping.flatten(INTER, self._premise), set(self._greatest)))

    def _shape(self, type_: Value) -> Shape:
        return self._subtyping.shape(type_, self._depth)

    def _label(self, function: Value) -> Value:
        """The type of a function, with a label for each member of its intersections and unions."""
        if function not in self._labelled:
            self._budget.tick()
            exposed = whnf(function, self._budget)
            if sides := INTER.parts_of(exposed) or UNION.parts_of(exposed):
                operator = INTER if INTER.parts_of(exposed) else UNION
                labelled = operator.build((self._label(sides[0]), self._label(sides[1])))
            else:
                labelled = Rigid(Head(), ())
                if type(exposed) is Product and not exposed.term.relevant:
                    self._add_arrow(labelled, exposed)
            self._labelled[function] = labelled
        return self._labelled[function]

    def _add_arrow(self, label: Value, arrow: Product) -> None:
        budget, depth, subtyping = self._budget, self._depth, self._subtyping
        domain, result = arrow.domain(budget), arrow.open(variable(depth), budget)
        if not uses_newest(result, 1, depth + 1, budget) or subtyping.conversion.equal(domain, self._argument, depth):
            self._arrows[self._shape(label)] = _Arrow(self._shape(domain), subtyping.shape(result, depth + 1), result)

    # One premise

    def _analyse(self, premise: Shape) -> _Analysis:
        if premise in self._analyses:
            return self._analyses[premise]
        self._budget.fuel -= len(self._arrows) >> 2
        self._budget.tick()
        members = set(premise.members(INTER))
        applying, undecided = set(), []
        known: dict[Shape, int | None] = {}
        for label, arrow in self._arrows.items():
            missing = self._missing(premise, arrow.domain, known) if label.leaves & premise.leaves else None
            if missing is None:
                continue
            if label not in members:
                missing |= label.leaves
            if missing:
                undecided.append((arrow.result, missing))
            else:
                applying.add(label)
        analysis = self._analyses[premise] = _Analysis(applying, self._outcome(applying), undecided)
        return analysis

    def _missing(self, premise: Shape, domain: Shape, known: dict[Shape, int | None]) -> int | None:
        """The leaves that tell which cases of the premise are below the domain: 0 if all are, None if none can be."""
        if not premise.leaves & domain.leaves:
            return None
        if domain not in known:
            self._budget.tick()
            if self._subtyping.below(premise, domain, self._depth):
                known[domain] = 0
            elif domain.operator is None:
                known[domain] = domain.leaves
            else:
                parts = [self._missing(premise, part, known) for part in domain.parts]
                leaves = 0
                for part in parts:
                    leaves |= part or 0
                is_possible = None not in parts if domain.operator is INTER else bool(leaves)
                known[domain] = leaves if is_possible else None
        return known[domain]

    def _outcome(self, applying: set[Shape]) -> Outcome:
        if not applying:
            return frozenset()
        results = [arrow.result for label, arrow in self._arrows.items() if label in applying]
        meet, below = self._subtyping.combine(INTER, results), self._subtyping.below
        return frozenset(arrow.result for arrow in self._arrows.values() if below(meet, arrow.result, self._depth + 1))

    def _wanted(self, premise: Shape, ignored: Outcome) -> int:
        """The leaves that tell which arrows apply, of those whose results are not `ignored`."""
        wanted = 0
        for result, leaves in self._analyse(premise).undecided:
            if result not in ignored:
                wanted |= leaves
        return wanted

    def _split(self, premise: Shape, ignored: Outcome) -> list[Shape]:
        """The premise with each side of one union; or nothing, if some case gives no more than the premise does.

        That is so if every union has a side without wanted leaves.
        """
        wanted, members = self._wanted(premise, ignored), premise.members(INTER)
        for union in members:
            if union.operator is UNION and all(side.leaves & wanted for side in union.parts):
                rest = [member for member in members if member is not union]
                return [self._subtyping.combine(INTER, [side, *rest]) for side in union.parts]
        return []

    # The members of the join

    def _find_greatest(self, premise: Shape) -> None:
        """Add to the greatest outcomes those of the cases of this premise."""
        outcome = self._analyse(premise).outcome
        self._budget.fuel -= len(self._greatest) >> 2
        self._budget.tick()
        if any(other <= outcome for other in self._greatest):
            return
        cases = self._split(premise, outcome)
        if not cases:
            self._greatest = [other for other in self._greatest if not outcome <= other] + [outcome]
        for case in cases:
            self._find_greatest(case)

    def _gives(self, premise: Shape, outcome: Outcome) -> bool:
        """Whether some case of the premise has this outcome, which is one of the greatest."""
        if not self._analyse(premise).outcome <= outcome:
            return False
        self._budget.tick()
        cases = self._split(premise, outcome)
        for case in cases:
            if self._gives(case, outcome):
                return True
        return not cases

    # How they are written

    def _write(self, members: list[Value], unwritten: set[Outcome]) -> list[Value]:
        """Take from `unwritten` the outcomes that the meet of `members` has, and write each as its first case does."""
        subtyping = self._subtyping
        shapes = [self._shape(member) for member in members]
        premise = subtyping.combine(INTER, shapes)
        self._budget.fuel -= len(unwritten) >> 2
        outcomes = {outcome for outcome in unwritten if self._gives(premise, outcome)}
        if not outcomes:
            return []
        unwritten -= outcomes
        wanted = self._wanted(premise, frozenset())
        for at, member in enumerate(members):
            if shapes[at].leaves & wanted and UNION.parts_of(whnf(member, self._budget)):
                written = []
                for side in subtyping.flatten(UNION, member):
                    if outcomes:
                        case = [*members[:at], *subtyping.flatten(INTER, side), *members[at + 1 :]]
                        written += self._write(case, outcomes)
                return written
        applying = self._analyse(premise).applying
        return [self._meet([self._arrows[shape] for shape in shapes if shape in applying])]

    def _meet(self, arrows: list[_Arrow]) -> Value:
        """Of their results, without those that add nothing."""
        below, depth = self._subtyping.below, self._depth + 1
        kept: list[_Arrow] = []
        for arrow in arrows:
            if not any(below(other.result, arrow.result, depth) for other in kept):
                kept = [other for other in kept if not below(arrow.result, other.result, depth)] + [arrow]
        return _nested(INTER, [arrow.written_result for arrow in kept])


def _nested(operator: Operator, types: list[Value]) -> Value:
    result = types[-1]
    for type_ in reversed(types[:-1]):
        result = operator.build((type_, result))
    return result

"""Random types, and well-typed terms of any type.

Every type has a term, since the generator may assume one: it adds a hypothesis to the context. A `scope` holds the
local variables, and `fuel` bounds the nesting.
"""

from kernel.properties import expansions
from kernel.properties.heads import FAMILIES, INDUCTIVES, calls
from kernel.properties.oracle.erasure import is_kind
from kernel.properties.oracle.inference import telescope, type_of
from kernel.properties.oracle.reduction import clash, head_normal, normal
from kernel.properties.oracle.terms import Variable, apply, arrow, bind, instantiate, nodes, spine, tag_of, unbind
from kernel.properties.signature import constants

NAT, BOOL = constants("nat bool")


class Generator:
    """The terms are schemes over the type `parameters`. No hypothesis depends on another."""

    def __init__(self, random, parameters=()):
        self.random = random
        self.pick = random.choice
        self.parameters = list(parameters)
        self.hypotheses = []

    @property
    def context(self):
        return self.parameters + self.hypotheses

    def chance(self, probability):
        return self.random.random() < probability

    def type(self, scope, fuel):
        if fuel <= 0 or self.chance(0.25):
            return self.pick([NAT, NAT, BOOL, *self.parameters])
        tag = self.pick(["forall", "sforall", "&", "|", "family"])
        if tag == "family":
            return self.instance(self.pick(FAMILIES), scope, fuel - 1)
        left = self.type(scope, fuel - 1)
        if self.chance(0.25):
            return (tag, left, left)
        if tag in ("&", "|"):
            return (tag, left, self.type(scope, fuel - 1))
        variable = Variable(left)
        return bind(tag, [variable], self.type((*scope, variable), fuel - 1))

    def nearby_type(self, scope):
        """A small type, which is often that of a local variable, so that the variable gets used."""
        return self.pick(scope).type if scope and self.chance(0.5) else self.type(scope, 1)

    def term(self, type_, scope, fuel):
        if type_ == "Type":
            return self.type(scope, fuel)
        if is_kind(type_):
            return self.introduction(type_, scope, fuel + 1)
        variables = [variable for variable in scope if variable.type == type_]
        if variables and self.chance(0.8 if fuel <= 0 else 0.15):
            return self.pick(variables)
        if fuel <= 0:
            return self.introduction(type_, scope, 0) if self.chance(0.6) else self.assumed(type_, scope)
        makers = [self.introduction, self.introduction, self.call, self.call, self.application, self.application]
        makers += [self.let, self.projection, self.strong_sum, self.match, self.match, self.coercion]
        term = self.pick(makers)(type_, scope, fuel - 1)
        return expansions.expanded(self, term, type_, scope) if self.chance(0.1) else term

    def assumed(self, type_, scope):
        """A hypothesis, applied to the variables that the type depends on."""
        arguments = []
        for variable in reversed([*self.hypotheses, *scope]):
            if variable not in nodes(type_):
                continue
            type_ = bind("forall" if variable.value is None else "let", [variable], type_)
            if variable.value is None:
                arguments.insert(0, variable)
        return apply(self.hypothesis(type_), *arguments)

    def hypothesis(self, type_):
        known = [variable for variable in self.hypotheses if variable.type == type_]
        if known and self.chance(0.6):
            return self.pick(known)
        self.hypotheses.append(Variable(type_))
        return self.hypotheses[-1]

    def introduction(self, type_, scope, fuel):
        match head_normal(type_):
            case ("forall", _, _) as product:
                variable, codomain = unbind(product)
                return bind("fun", [variable], self.term(codomain, (*scope, variable), fuel))
            case ("sforall", _, _) as product:
                variable, codomain = unbind(product)
                return bind("sfun", [variable], self.cast(variable, variable.type, codomain, (*scope, variable)))
            case ("&", left, right):
                first = self.term(left, scope, fuel)
                return ("pair", first, self.cast(first, left, right, scope))
            case ("|", left, right):
                tag, own, other = self.pick([("inj_l", left, right), ("inj_r", right, left)])
                return (tag, other, self.term(own, scope, fuel))
        return self.call(type_, scope, fuel, constructors_only=True)

    def cast(self, term, source, target, scope):
        """A term of the target type with the essence of `term`."""
        if self.chance(0.2):
            term = expansions.expanded(self, term, source, scope)
        if source == target and self.chance(0.7):
            return term
        if tag_of(target) == "|" and source == target[1]:
            return self.pick([("inj_l", target[2], term), ("coe", target, term)])
        return ("relevant", self.assumed(arrow(source, target, "sforall"), scope), term)

    def call(self, type_, scope, fuel, constructors_only=False):
        """A constant or a local function, applied to all its arguments."""
        found = calls(type_, scope, constructors_only) if fuel >= 0 else []
        if not found:
            return self.assumed(type_, scope)
        head, arguments = self.pick(found)
        return self.applied(head, arguments, scope, fuel - 1 if constructors_only else fuel)

    def applied(self, term, arguments, scope, fuel):
        """Apply a term to arguments, and make up those that are None."""
        for argument in arguments:
            tag, domain, _ = head_normal(type_of(term))
            argument = self.term(domain, scope, fuel) if argument is None else argument
            term = ("app" if tag == "forall" else "relevant", term, argument)
        return term

    def instance(self, family, scope, fuel):
        """A family, applied until it is a type."""
        while type_of(family) != "Type":
            family = self.applied(family, [None], scope, fuel)
        return family

    def generalized(self, type_, scope, fuel, own_type):
        """A term, and a binder that gives `type_` at that term. It is the type's last index, or else of `own_type`."""
        if tag_of(type_) == "app" and not is_kind(index_type := type_of(type_[2])) and self.chance(0.7):
            return type_[2], ("binder", index_type, ("app", type_[1], 0))
        return self.term(own_type, scope, fuel), ("binder", own_type, type_)

    def application(self, type_, scope, fuel):
        argument, (_, domain, codomain) = self.generalized(type_, scope, fuel, self.nearby_type(scope))
        tag, product = self.pick([("app", "forall"), ("relevant", "sforall")])
        return (tag, self.term((product, domain, codomain), scope, fuel), argument)

    def let(self, type_, scope, fuel):
        value, family = self.generalized(type_, scope, fuel, self.nearby_type(scope))
        variable = Variable(family[1], value)
        return bind("let", [variable], self.term(instantiate(family, variable), (*scope, variable), fuel))

    def projection(self, type_, scope, fuel):
        other = type_ if self.chance(0.4) else self.nearby_type(scope)
        tag, both = self.pick([("proj_l", ("&", type_, other)), ("proj_r", ("&", other, type_))])
        return (tag, self.term(both, scope, fuel))

    def coercion(self, type_, scope, fuel):
        sources = [type_, ("&", self.nearby_type(scope), type_)]
        match type_:
            case ("|", left, right):
                sources += [left, ("|", right, left)]
            case ("&", left, right):
                sources.append(("&", right, left))
            case ("forall", domain, codomain):
                sources.append(("forall", domain, ("&", codomain, BOOL)))
        return ("coe", type_, self.term(self.pick(sources), scope, fuel))

    def strong_sum(self, type_, scope, fuel):
        """The branches are one term: at the two injections, or at the left variable and a cast of the right one."""
        union = ("|", self.nearby_type(scope), self.type(scope, 0))
        subject, motive = self.generalized(type_, scope, fuel, union)
        if tag_of(motive[1]) != "|":
            subject, motive = self.term(union, scope, fuel), ("binder", union, type_)
        _, left_type, right_type = motive[1]
        left, right = Variable(left_type), Variable(right_type)
        if motive[2] == type_:
            shared, values = Variable(left_type), (left, self.cast(right, right_type, left_type, (*scope, right)))
        else:
            shared, values = Variable(motive[1]), (("inj_l", right_type, left), ("inj_r", left_type, right))
        body = bind("binder", [shared], self.term(instantiate(motive, shared), (*scope, shared), fuel))
        first, second = instantiate(body, values[0]), instantiate(body, values[1])
        return ("smatch", subject, motive, bind("binder", [left], first), bind("binder", [right], second))

    def match(self, type_, scope, fuel):
        """The motive depends on the subject, on its indices if it has the type that is wanted, or on nothing."""
        own_type = self.instance(self.pick(INDUCTIVES), scope, 0)
        if spine(type_)[0] in INDUCTIVES and self.chance(0.3):
            subject, result = self.term(type_, scope, fuel), None
        else:
            subject, result = self.generalized(type_, scope, fuel, own_type)
        family, arguments = spine(head_normal(type_of(subject)))
        if family not in INDUCTIVES or (family.indices and result is not None and result[2] != type_):
            subject, result = self.term(own_type, scope, fuel), ("binder", own_type, type_)
            family, arguments = spine(own_type)
        parameters, indices = arguments[: family.parameters], arguments[family.parameters :]

        variables, _ = telescope(type_of(apply(family, *parameters)))
        whole = Variable(apply(family, *parameters, *variables))
        motive = bind("binder", [*variables, whole], whole.type if result is None else instantiate(result, whole))
        branches = [self.branch(each, parameters, indices, motive, scope, fuel) for each in family.constructors]
        return ("match", family, subject, motive, *branches)

    def branch(self, constructor, parameters, indices, motive, scope, fuel):
        fields, result = telescope(type_of(apply(constructor, *parameters)))
        own_indices = spine(result)[1][len(parameters) :]
        if any(map(clash, map(normal, indices), map(normal, own_indices))) and self.chance(0.8):
            return "omitted"
        type_ = instantiate(motive, *own_indices, apply(constructor, *parameters, *fields))
        return bind("binder", fields, self.term(type_, (*scope, *fields), fuel - 1))


def judgment(random, fuel=3):
    """A generator with one type parameter, a term in its context, and the type of that term."""
    generator = Generator(random, [Variable("Type")])
    type_ = generator.type((), random.randint(0, 2))
    return generator, generator.term(type_, (), random.randint(1, fuel)), type_

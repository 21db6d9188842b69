"""Finite models, in which a type is a set of essences, as in docs/consistency.md.

The essences are a few numbers with a random table of application, in which 0 is the identity. A constant is a random
number, and a family is a random function from numbers to sets. So a type depends on a term through its essence alone.
"""

from kernel.properties.oracle.terms import spine

IDENTITY = 0


class Model:
    """The tables are filled in on demand. `values` holds an element for each index, the innermost first."""

    def __init__(self, random):
        self.random = random
        self.universe = range(random.choice([2, 3]))  # With more, nearly every nested product would be empty.
        self.elements = {}
        self.sets = {}

    def applied(self, function, argument):
        return argument if function == IDENTITY else self._element((function, argument))

    def _element(self, key):
        if key not in self.elements:
            self.elements[key] = self.random.choice(self.universe)
        return self.elements[key]

    def element(self, term, values):
        """The meaning of an essence that is made of variables, constants and applications."""
        match term:
            case int():
                return values[term]
            case ("app", function, argument):
                return self.applied(self.element(function, values), self.element(argument, values))
            case ("erased", entry):
                return self._element(entry)
        raise ValueError(f"no element for {term[0]}")

    def members(self, type_, values=()):
        """The meaning of the normal essence of a closed type."""
        match type_:
            case ("&", left, right):
                return self.members(left, values) & self.members(right, values)
            case ("|", left, right):
                return self.members(left, values) | self.members(right, values)
            case ("forall" | "sforall" as tag, domain, codomain):
                functions = set(self.universe) if tag == "forall" else {IDENTITY}
                for argument in sorted(self.members(domain, values)):
                    if not functions:
                        break
                    results = self.members(codomain, (argument, *values))
                    functions = {each for each in functions if self.applied(each, argument) in results}
                return functions
        family, arguments = spine(type_)
        key = (family, *[self.element(argument, values) for argument in arguments])
        if key not in self.sets:
            self.sets[key] = {each for each in self.universe if self.random.random() < 0.5}
        return self.sets[key]

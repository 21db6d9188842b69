"""The constants and variables that can give a term of some type, found by matching their result types against it."""

from functools import cache

from kernel.properties.oracle.erasure import is_kind
from kernel.properties.oracle.inference import telescope, type_of
from kernel.properties.oracle.reading import keyword
from kernel.properties.oracle.reduction import head_normal
from kernel.properties.oracle.terms import tag_of
from kernel.properties.signature import SIGNATURE

FAMILIES = [entry for entry in SIGNATURE if is_kind(type_of(entry))]
INDUCTIVES = [entry for entry in FAMILIES if keyword(entry) == "Inductive"]
INDUCTIVES += [entry for entry in INDUCTIVES if entry.indices] * 2  # Only these have branches to leave out.
FUNCTIONS = [entry for entry in SIGNATURE if entry not in FAMILIES]
CONSTRUCTORS = [entry for entry in FUNCTIONS if keyword(entry) == "Constructor"]


def calls(type_, scope, constructors_only):
    """Each head whose result can have this type, with its arguments: None where the type leaves one open."""
    type_, found = head_normal(type_), []
    for head in CONSTRUCTORS if constructors_only else [*FUNCTIONS, *scope, *scope]:
        variables, result = _declared_telescope(head) if keyword(head) else telescope(head.type)
        known = {}
        if _matches(result, type_, variables, known):
            found.append((head, [known.get(variable) for variable in variables]))
    return found


@cache
def _declared_telescope(entry):
    return telescope(type_of(entry))


def _matches(pattern, term, variables, known):
    if pattern in variables:
        return known.setdefault(pattern, term) == term
    if tag_of(pattern) not in ("app", "|", "&"):
        return pattern == term
    if tag_of(term) != pattern[0]:
        return False
    return _matches(pattern[1], term[1], variables, known) and _matches(pattern[2], term[2], variables, known)

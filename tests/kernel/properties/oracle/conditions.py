"""The side conditions of strong pairs, strong sums and relevant functions."""

from kernel.properties.oracle.reduction import essence
from kernel.properties.oracle.terms import places, unbind


def conditions_hold(term):
    """Whether they hold in every subterm, annotations included."""
    return all(_holds(subterm) for subterm, _, _ in places(term))


def _holds(term):
    match term:
        case ("pair", left, right) | ("smatch", _, _, left, right):
            return essence(left) == essence(right)
        case ("sfun", _, _):
            variable, body = unbind(term)
            return essence(body) == variable
    return True

"""The names of the rules: the paper's where it has one, spelt in ASCII."""

from __future__ import annotations

from ..kernel.conversion import has_eta
from ..kernel.operators import Eliminator, Operator
from ..kernel.signature import Constructor, Global, Inductive
from ..kernel.terms import App, Const, Lam, Leaf, Let, Pi, Primitive, Sort, Term, Var
from ..kernel.values import Closure, Function, Lazy, Spine, Value
from ..refine import overloading
from ..refine.metas import Meta, MetaTerm, Variety, instance_of
from ..refine.references import Known
from ..syntax import surface

UNFOLDINGS = ("Delta", "Iota")
_OPERATORS = {
    "&": "Inter",
    "|": "Union",
    "pair": "Spair",
    "proj_l": "Proj",
    "proj_r": "Proj",
    "inj_l": "Inj",
    "inj_r": "Inj",
    "coe": "Coe",
    "smatch": "Ssum",
    "match": "Match",
    "relevant application": "Sapp",
}
_NODES: dict[type, str] = {
    surface.TypeSort: "T",
    surface.Hole: "Wildcard",
    surface.Ascription: "Ascribe",
    surface.LetIn: "Let",
    surface.SumMatch: "Ssum",
    surface.Match: "Match",
    Known: "Var",
}
_TERMS: dict[type, str] = {
    Var: "Var",
    Const: "Const",
    Sort: "Sort",
    Leaf: "Omitted",
    App: "App",
    Let: "Let",
    MetaTerm: "Meta-Var",
}


def of_node(node: surface.Node) -> str:
    """The typing rule for anything but a name."""
    if isinstance(node, surface.Binding):
        return _of_binder(type(node) is surface.Fun, node.relevant)
    if type(node) is surface.Construct:
        return _OPERATORS[node.keyword]
    if type(node) is surface.Application:
        return "Coe-App" if overloading.has_open_target(node.function) else "App"
    if isinstance(node, surface.Sugar):
        return "Notation"
    return _NODES.get(type(node), "Match" if isinstance(node, surface.Elimination) else "Default")


def of_checked_node(node: surface.Node) -> str:
    """The rule that checks a node, should that not be left to (Default)."""
    if type(node) is surface.Construct and node.keyword in ("proj_l", "proj_r"):
        return "Proj1" if node.keyword == "proj_l" else "Proj2"
    return of_node(node)


def of_constant(entry: Global | None) -> str:
    if entry is not None and entry.type_parameters:
        return "Inst"
    return "Constr" if isinstance(entry, Constructor) else "Ind" if isinstance(entry, Inductive) else "Const"


def of_term(term: Term) -> str:
    """The rule for the essence of a term."""
    if isinstance(term, (Lam, Pi)):
        return _of_binder(type(term) is Lam, term.relevant)
    return _OPERATORS[term.operator.name] if type(term) is Primitive else _TERMS[type(term)]


def _of_binder(function: bool, relevant: bool) -> str:
    return (("Prod", "Sprod"), ("Abs", "Sabs"))[function][relevant]


def of_meta(meta: Meta) -> str:
    """Why a meta-variable was made."""
    if meta.role is None:
        return {Variety.SORT: "Sort", Variety.ESSENCE: "Essence"}.get(meta.variety, "Fresh")
    if type(meta.place) is surface.Hole:
        return "Wildcard"
    if isinstance(meta.place, surface.Name):
        return "Implicit" if "implicit" in meta.role else "Binder"
    return "Fresh"


def of_equation(left: Value, right: Value) -> str:
    """The unification rule that the heads of two forced values call for. (Clash) is for when there is none."""
    if left is not right:
        if instance_of(left) or instance_of(right):
            return "HOPU"
        if lazy := [side.head for side in (left, right) if type(side) is Lazy]:
            return "Iota" if all(isinstance(head, Eliminator) for head in lazy) else "Delta"
        if isinstance(left, Closure) or isinstance(right, Closure):
            return of_binders(left, right)
    if isinstance(left, Spine) and isinstance(right, Spine):
        if not left.arguments and not right.arguments and not instance_of(left):
            variables = isinstance(left.head, int) + isinstance(right.head, int)
            return ("Const", "Clash", "Var")[variables]
        if left is not right and left.head == right.head:
            plain = not isinstance(left.head, Operator) or len(left.arguments) != len(left.head.binders)
            return "App" if plain else _OPERATORS[left.head.name]  # type: ignore[union-attr]
    if isinstance(left, Sort) and isinstance(right, Sort):
        return "Sort"
    return "Refl" if left is right else "Clash"


def of_binders(left: Value, right: Value) -> str:
    if isinstance(left, Closure) and isinstance(right, Closure):
        alike = type(left) is type(right) and left.term.relevant == right.term.relevant
        return _of_binder(type(left) is Function, left.term.relevant) if alike else "Clash"
    if has_eta(left) and isinstance(right, Spine):
        return "EtaL"
    return "EtaR" if has_eta(right) and isinstance(left, Spine) else "Clash"

"""The commands that change nothing: `Check`, `Compute`, `Print`, `Printall` and `Help`."""

from __future__ import annotations

from ..kernel import declare
from ..kernel.environment import EMPTY
from ..kernel.essence import Eraser
from ..kernel.operators import COE, INJ_L, INJ_R, PAIR, PROJ_L, PROJ_R, RELEVANT, SMATCH
from ..kernel.readback import Normalizer
from ..kernel.signature import Constructor, Global, Inductive
from ..kernel.terms import Primitive, Term
from ..kernel.traversal import subterms
from ..kernel.values import Value
from ..problems import Problem, Shown, UnboundName
from ..refine.context import Context
from ..syntax import commands, surface
from .state import Judgment
from .work import Work

HELP = """\
Axiom x y : T.                    declare constants; also (x : T) (y : U)
Definition f x (y : T) : U := t.  define a constant; the types are optional
Inductive I : K := c : T, d : U.  declare an inductive family
Fixpoint f (x : I) : T := t.      define by structural recursion
Lemma l : T.                      prove by tactics, up to Qed, Admitted or Abort
Show.                             print the goals of the proof
Check t.                          fill in a term; print its type and essence
Compute t.                        the same, in normal form
Print x y.                        print declarations
Printall.                         print the whole signature
Print Assumptions x.              list the axioms that x rests on
Search T.                         find by type; also <= T, or "name"
Unify t with u.                   solve the holes of two terms
Subtype A with B.                 decide A <= B, and say why
Fail command.                     succeed if the command is refused
Load "file.bull".                 check a file, once, and keep what it declares
Help.                             print this list
Quit.                             stop"""

_DECORATIONS = (PAIR, PROJ_L, PROJ_R, INJ_L, INJ_R, SMATCH, COE, RELEVANT)


def refine_closed(node: surface.Node, work: Work) -> tuple[Judgment, Value, Value]:
    """A term by itself, refined and passed by the kernel, with its value and that of its type."""
    if type(node) is surface.Name:  # Asking about a name is not applying it to its implicit arguments.
        node = surface.ExplicitName(node.text, node.start, node.end)
    elaborator = work.elaborator()
    term, _, value = elaborator.refiner.infer(node, Context())
    term, type_ = elaborator.finish(term, value)
    type_value, value = elaborator.certify(
        "the refined term", node, lambda: declare.verify(work.signature, type_, term, work.budget)
    )
    return Judgment(term, type_), value, type_value


def check(command: commands.Query, work: Work) -> None:
    _report(work, refine_closed(command.terms[0], work)[0])


def compute(command: commands.Query, work: Work) -> None:
    budget = work.budget
    _, value, type_value = refine_closed(command.terms[0], work)
    with budget.bounded("computing this normal form"):
        term, type_ = Normalizer(budget).quote(value, 0), Normalizer(budget).quote(type_value, 0)
    with budget.bounded("computing the normal form of this term's essence", 2 * budget.steps):
        essence = Normalizer(budget).quote(Eraser(budget).erase(term).evaluate(EMPTY, budget), 0)
    _report(work, Judgment(term, type_, essence))


def _report(work: Work, judgment: Judgment) -> None:
    work.judgment = judgment
    work.say(Shown(judgment.term))
    work.say("  : ", Shown(judgment.type))
    _say_essence(work, judgment.term, judgment.essence)


def _say_essence(work: Work, term: Term, essence: Term | None = None) -> None:
    """The essence is worth a line only if it is more than the term without its annotations."""
    if any(type(part) is Primitive and part.operator in _DECORATIONS for part in subterms(term)):
        work.say("  essence: ", Shown(essence or Eraser(work.budget).erase(term)))


def look_up(name: surface.Name, work: Work) -> Global:
    entry = work.signature.get(name.text)
    if entry is None:
        raise UnboundName(name.text, name)
    return entry


def print_names(command: commands.Print, work: Work) -> None:
    if [name.text for name in command.names] == ["Assumptions"] and not work.signature.get("Assumptions"):
        raise Problem("syntax", "expected a name after Print Assumptions", command.names[0])
    for name in command.names:
        _describe(look_up(name, work), work)


def print_all(work: Work) -> None:
    for entry in work.signature:
        if not isinstance(entry, Constructor):
            _describe(entry, work)


def _describe(entry: Global, work: Work) -> None:
    work.say(f"{entry.keyword} {entry.name} : ", Shown(entry.type))
    if entry.body is not None:
        work.say("  := ", Shown(entry.body))
        _say_essence(work, entry.body)
    for constructor in entry.constructors if isinstance(entry, Inductive) else ():
        work.say(f"  {constructor.name} : ", Shown(constructor.type))


def show_help(work: Work) -> None:
    for line in HELP.splitlines():
        work.say(line)

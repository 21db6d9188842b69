"""The constants that generated terms use. The generator calls, builds and matches whatever is declared here."""

from bull_engine.checking.loop import run_text
from bull_engine.checking.state import Options
from generators import state

TEXT = """
Inductive void := .
Polymorphic Inductive is (A : Type) : A -> Type := mk (x : A) : is A x.
Polymorphic Inductive eq (A : Type) (x : A) : A -> Type := refl : eq A x x.
Inductive less : nat -> nat -> Type := least n : less O (S n), next n m (h : less n m) : less (S n) (S m).
Inductive strong := sides (x : nat & bool), choice (x : nat | bool), inclusion (f : bool >> nat).
Definition nought := O.
Axiom Relevant : nat >> Type.
Polymorphic Definition function (A B : Type) := A -> B.
Polymorphic Definition second (A B : Type) (x : A) (y : B) := y.
Polymorphic Definition widen (A B : Type) (x : A & B) : B | A := coe (B | A) x.
Fixpoint plus (n m : nat) {struct m} : nat := match m with O => n, S k => S (plus n k) end.
Fixpoint double (n : nat) : nat := match n with O => O, S k => add (S one) (double k) end.
Polymorphic Fixpoint last (A : Type) (x : A) (l : list A) : A := match l with none => x, more y k => last A y k end.
"""


def extended(before, text):
    outcomes = list(run_text(before, text, "<properties>", Options()))
    assert [outcome.sentence.text for outcome in outcomes if outcome.problem] == []
    return outcomes[-1].after


STATE = extended(state(), TEXT)
SIGNATURE = STATE.signature


def constants(names):
    return [SIGNATURE.get(name) for name in names.split()]

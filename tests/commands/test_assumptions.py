import pytest

from bull_engine import Session

SIGNATURE = """
Axiom (a b unused : Type) (x : a) (P : a -> Type).
Definition claim := P x.
Axiom proof : claim.
Definition wrapped := proof.
Inductive nat : Type := O : nat, S : nat -> nat.
Fixpoint double (n : nat) : nat := match n with O => O, S k => S (S (double k)) end.
Inductive option : Type := none : option, some : b -> option.
Definition nothing := none.
Definition inferred := fun p : P _ => (fun q : claim => O) p.
"""


def output(text):
    results = Session().run(SIGNATURE + text)
    assert all(result.ok for result in results)
    return results[-1].output.splitlines()


def test_goes_through_bodies_and_types_and_keeps_the_order_of_declaration():
    assert output("Print Assumptions wrapped.") == [
        "wrapped rests on 4 axioms:",
        "  Axiom a : Type",
        "  Axiom x : a",
        "  Axiom P : a -> Type",
        "  Axiom proof : claim",
    ]


@pytest.mark.parametrize(
    ("name", "axioms"), [("double", ""), ("S", ""), ("nothing", "b"), ("x", "a x"), ("inferred", "a x P")]
)
def test_lists_exactly(name, axioms):
    assert [line.split()[1] for line in output(f"Print Assumptions {name}.")[1:]] == axioms.split()


def test_takes_several_names():
    assert output("Print Assumptions O b.") == ["O rests on no axioms", "b rests on 1 axiom:", "  Axiom b : Type"]


def test_flags_an_admitted_lemma_as_search_does():
    admitted = "Lemma gap : b. Admitted. Definition filled := some gap."
    assert output(f"{admitted} Print Assumptions filled.") == [
        "filled rests on 1 axiom and 1 admitted lemma:",
        "  Axiom b : Type",
        "  Admitted gap : b",
    ]
    assert output(f"{admitted} Search b.") == ["gap (admitted) : b"]


def test_an_unknown_name_is_located():
    error = Session().run(SIGNATURE + "Print Assumptions wraped.")[-1].error
    assert (error.code, error.span.column) == ("unbound", 19)
    assert "wrapped" in error.message


def test_a_long_chain_needs_no_stack():
    chain = "".join(f"Definition d{n + 1} : a := d{n}. " for n in range(2000))
    assert output(f"Definition d0 := x. {chain} Print Assumptions d2000.")[0] == "d2000 rests on 2 axioms:"


CLAIM = "claims one program for all types"
DECIDABLE = """
Require Import Prelude.
Polymorphic Inductive dec (A : Type) := yes (a : A), no (refutation : A -> False).
"""


@pytest.mark.parametrize(
    "declaration",
    ["Polymorphic Axiom classic (A : Type) : dec A.", "Polymorphic Lemma classic (A : Type) : dec A. Admitted."],
)
def test_a_polymorphic_assumption_is_told_to_claim_one_program(declaration):
    *_, declared, _, printed = Session().run(
        f"{DECIDABLE} {declaration} Definition use := classic nat. Print Assumptions use."
    )
    assert declared.ok
    assert declared.warnings[-1].startswith(f"classic {CLAIM}")
    assert printed.output.splitlines()[-1] == declared.warnings[-1]


@pytest.mark.parametrize(
    "declaration",
    [
        "Axiom it : dec nat.",
        "Polymorphic Axiom it : dec nat.",
        "Polymorphic Axiom it (n : nat) : dec (n = n).",
        "Polymorphic Axiom it (A : Type) : Type.",
        "Polymorphic Axiom it (A : Type) : A -> A -> Prop.",
        "Polymorphic Definition it (A : Type) (a : A) := a.",
    ],
)
def test_nothing_else_is_told_so(declaration):
    *_, declared, printed = Session().run(f"{DECIDABLE} {declaration} Print Assumptions it.")
    assert declared.ok and printed.ok
    assert declared.warnings == []
    assert CLAIM not in printed.output


def test_the_proof_of_false_from_polymorphic_excluded_middle_shows_its_cause():
    results = Session().run(f"""{DECIDABLE}
        Polymorphic Axiom classic (A : Type) : dec A.
        Polymorphic Definition test (A : Type) (d : dec A) := match d with yes _ => true | no _ => false end.
        Lemma of_true (d : dec True) : test True d = true. destruct d as [_ | no]. reflexivity. destruct (no I). Qed.
        Lemma of_false (d : dec False) : test False d = false. destruct d as [e | _]. destruct e. reflexivity. Qed.
        Inductive is : bool -> Type := it (b : bool) : is b.
        Definition left (a b : bool) (q : is a & is b) : match proj_l q return bool with it c => c end = a :=
          match proj_l q as r in is i return match r return bool with it c => c end = i with it c => eq_refl end.
        Definition equal (a b : bool) (q : is a & is b) : a = b :=
          match left a b q in eq _ w return w = b with
            eq_refl => coe (forall q : is a & is b, match proj_l q return bool with it c => c end = b) (left b a) q
          end.
        Lemma contradiction : False.
          assert (e : test True (classic True) = test False (classic False)).
          exact (equal _ _ <it (test True (classic True)), it (test False (classic False))>).
          rewrite of_true in e. rewrite of_false in e. discriminate e.
        Qed.
        Print Assumptions contradiction.""")
    assert [result.text for result in results if not result.ok] == []
    heading, axiom, caveat = results[-1].output.splitlines()
    assert (heading, axiom) == ("contradiction rests on 1 axiom:", "  Axiom classic : forall A : Type, dec A")
    assert caveat.startswith(f"classic {CLAIM}")

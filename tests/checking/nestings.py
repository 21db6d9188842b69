"""A text for each place in which a construct can nest. What stands between « and » is repeated, once for each level."""

import re

BULL = """
Require Import Prelude.
Axiom (a : Type) (x : a) (f : a -> a) (g : a -> a -> a) (h : (a -> a) -> a) (u : a | a) (r : a >> a) (b : bool).
Axiom (both : a -> a & a) (either : a -> a | a) (test : a -> bool) (P : a -> Type) (all : forall y, P y).
Axiom (fx : f x = x) (step : forall y, P y -> P (f y)) (n : nat) (N : nat -> Type).
Axiom any : forall k, N k.
Polymorphic Axiom some (A : Type) : a.
Definition T (y : a) := a.
Definition id {y : a} (p : P y) := p.
Inductive tree : Type := leaf, node : tree -> tree -> tree.
Inductive chain : Type := link : chain -> chain.
Inductive box : Type := put : a -> box.
Inductive fork : Type := tie : fork -> fork -> fork.
Inductive bag : Type := add_to : a -> bag -> bag.
Infix "**" := node (at level 50, left associativity).
Axiom (t : tree) (c : chain) (l : list nat) (empty : bag) (given : x = x -> x = x).
"""

TWELF = """
a : type.  x : a.  f : a -> a.  g : a -> a -> a.  h : (a -> a) -> a.  p : a -> type.  t : a -> type = [y] a.
+ : a -> a -> a.  %infix left 1 +.  ^ : a -> a -> a.  %infix right 2 ^.
~ : a -> a.  %prefix 3 ~.  ! : a -> a.  %postfix 4 !.
"""

TERMS = [
    # Applications and operators
    "«(»x«)»",
    "«f (»x«)»",
    "«g (»x«) x»",
    "«g x (»x«)»",
    "«(let y := x in »f«)» x",
    "«(fun y : a => »x«) x»",
    "«r (»x«)»",
    "«id (»all x«)»",
    "«step _ (»all x«)»",
    "«f#1 (»x«)»",
    "«@f (»x«)»",
    "«n + »n",
    "«0 :: »nil",
    "«0 + (»0«)»",
    "«0 + (»0«) + 0»",
    "«(»0«) + 0»",
    "«~ »True",
    "«~ (»True«)»",
    "«~ forall y : a, »True",
    "«(»True«) /\\ forall y : a, True»",
    "«n * »n",
    "«a * »a",
    "‹levels›",
    # Binders
    "«a -> »a",
    "«(»a« -> a)»",
    "«a >> »a",
    "«(»a« >> a)»",
    "«forall y : a, »P y",
    "«forall y : »a«, a»",
    "«forall (y : »a«), a»",
    "«forall {y : »a«}, a»",
    "«forall (y : a) (z : »a«), a»",
    "forall« y» : a, P y",
    "«sforall y : a, »P y",
    "«sforall y : »a«, a»",
    "«fun y : a => »y",
    "«h (fun y => »y«)»",
    "«h (fun y : T (»x«) => x)»",
    "«h (fun (y : T (»x«)) => x)»",
    "«(sfun y : a => let z := »x« in y) x»",
    "«(sfun y : (let z := »x« in a) => y) x»",
    "«exists y : a, »P y",
    "«exists y : (let z := »True« in a), True»",
    "«let y := x in »y",
    "«let y (z : a) := »x« in y x»",
    "«let y := »x« in y»",
    "«let y : T (»x«) := x in x»",
    "«let y (z : T (»x«)) := x in x»",
    # Intersections and unions
    "«a & »a",
    "«(»a« & a)»",
    "«a | »a",
    "«(»a« | a)»",
    "«<»x«, x>»",
    "«<x, »x«>»",
    "«proj_l (both (»x«))»",
    "«proj_r (both (»x«))»",
    "«proj_l <»x«, x>»",
    "«inj_l a (»x«)»",
    "«inj_r a (»x«)»",
    "«let y := inj_l (T (»x«)) x in x»",
    "«let y := inj_r (T (»x«)) x in x»",
    "«coe a (»x«)»",
    "«f (coe _ (»x«))»",
    "«coe (T (»x«)) x»",
    "«coe _ f (»x«)»",
    "coe («a | »a) x",
    "fun y : «a -> »a => coe («a -> »(a | a)) y",
    "fun y : «(a & »a« | a)» => coe _ f y",
    "«smatch either (»x«) with y => y, y => y end»",
    "«smatch u return T (»x«) with y => y, y => y end»",
    "«smatch u with y : T (»x«) => y, y => y end»",
    "«smatch inj_l a x with y => »x«, y => x end»",
    "«smatch inj_l a x with y => x, y => »x« end»",
    # Tuples and matches
    "«(»x«, x)»",
    "«(x, »x«)»",
    "«snd (x, x, »x«)»",
    "(x«, x»)",
    "«if »b« then b else b»",
    "«if b then »x« else x»",
    "«if b then x else »x",
    "«match »b« with true => b | false => b end»",
    "«match b, »b« with true, true => b | _, _ => b end»",
    "«match b return T (»x«) with true => x | false => x end»",
    "«match b with true => »x« | false => x end»",
    "«match b with true => x | false => »x« end»",
    "«match b return a with true => »x« | false => x end»",
    "«match n with O => x | S n => »x« end»",
    "«match put x with put y => »y« end»",
    "«match b with y => »x« end»",
    "«match n with 1 => »x« | _ => x end»",
    "fun k => let p : N k := «match k with O => any O | S k => let q : N k := »any k« in any _ end» in p",
    # Patterns
    "match n with ‹levels› => true | _ => false end",
    "match n with «S (»O«)» => true | _ => false end",
    "match c with «link (»y«)» => y end",
    "match c with «(»y«)» => y end",
    "match c with «(link »y« as y‹›)» => y end",
    "match t with «node (»leaf«) _» => true | _ => false end",
    "match t with «node _ (»leaf«)» => true | _ => false end",
    "match l with «_ :: »nil => true | _ => false end",
    "match t with «_ ** (»leaf«)» => true | _ => false end",
    "match t with «(»leaf«) ** _» => true | _ => false end",
    "match t with «_ ** (»leaf«) ** _» => true | _ => false end",
    "match «(»x«, x)» with «(»y«, _)» => y end",
    "match b«, b» with true«, true» => true | _«, _» => false end",
]
"""Each is checked and computed."""

DEEP = "«f (»x«)»"

COMMANDS = [
    f"Axiom d : P ({DEEP}). Print d. Printall.",
    f"Axiom (d : P ({DEEP})) (e : a).",
    f"Polymorphic Axiom d (A : Type) : P ({DEEP}).",
    f"Definition d : P ({DEEP}) := all ({DEEP}). Print d. Print Assumptions d.",
    "Definition d : «a -> »a := «fun y : a => »y.",
    f"Example d := {DEEP}.",
    "Fixpoint d (k : nat) : a := «match k with O => x | S k => »d k« end». Compute d ‹levels›.",
    f"Inductive d : Type := e : P ({DEEP}) -> d.",
    "Inductive d : Type := e : («a -> »d) -> d.",
    f"Theorem d : P ({DEEP}). Show. Admitted.",
    f"Infer fun f x => {DEEP}.",
    "Infer «fun y => »y.",
    f"Inhabit P ({DEEP}) -> P ({DEEP}).",
    "Inhabit «a -> »a with «(»1«)».",
    "Inhabit («(»a« -> a)» -> box) -> («(»a & a« -> a)» -> box) & tree.",
    "Inhabit a -> «bool | »a.",
    f"Unify {DEEP} with «f (»_«)».",
    "Unify «h (fun y => »y«)» with «h (fun y => »_«)».",
    "Subtype «a -> »a with «a -> »(a | bool).",
    "Subtype «(»a« -> a) & a» with «(»a« -> a) | a».",
    f"Axiom d : P ({DEEP}). Search P («f (»_«)»).",
    f"Axiom d : P ({DEEP}). Search <= P ({DEEP}).",
    "«Fail Fail »Check x.",
    "Definition d0 y := P y. «Definition d‹next› y := d‹› y -> a. »Axiom e : forall {y}, d‹levels› y -> a."
    " Check fun p : d‹levels› x => e p.",
    # Refusals
    "Fail Check «f (»b«)».",
    "Fail Check «if b then »b x« else x».",
    f"Fail Check <{DEEP}, «f (»f x«)»>.",
    "Fail Check coe («a -> »bool) («fun y : a => »x).",
    "Fail Check «f (»_«)».",
    "Fail Check match (x, x) with «(_, »y«)» => y end.",
    "Fail Check match (x, x) with «(_, _, »y«)» => y end.",
    "Fail Check match n with «S (»O«)» => true end.",
    "Fail Check match t with «node (»leaf«) _» => true | «node (»node _ _«) _» => true end.",
]

PROOFS = [
    # Tacticals and patterns
    "a. «(»exact x«)».",
    "a. «try »exact x.",
    "a. «repeat »exact x.",
    "a. «apply f; »exact x.",
    "a. «apply f; (»exact x«)».",
    "a. «apply f; [»exact x«]».",
    "a. «apply g; [exact x | »exact x«]».",
    "a. apply f«; [apply f]». exact x.",
    "a. apply f«, f». exact x.",
    "«True /\\ »True. «constructor; [exact I |]; »constructor.",
    "«False \\/ »True. «right; »constructor.",
    "a. «assert (a) by (»exact x«); assumption».",
    "x = x. «rewrite given by (»reflexivity«); reflexivity».",
    "x = x. «replace x with x by (»reflexivity«); reflexivity».",
    "bag. exists x«, x»; exact empty.",
    "chain -> a. intros «[»y«]». exact x.",
    "chain -> a. intros «(»y«)». exact x.",
    "fork -> a. intros «(y‹›, »y«)». exact x.",
    "fork -> a. intros «(y‹› & »y«)». exact x.",
    "fork -> a. intros «(»y« & y‹›)». exact x.",
    "fork -> a. intros («y‹› & »y). exact x.",
    "fork -> a. intros «(y‹› & z‹› & »y«)». exact x.",
    "nat -> a. intros «[| »y«]»; exact x.",
    # Deep terms and goals
    f"a. exact ({DEEP}).",
    "a. refine («f (»_«)»). exact x.",
    "«a -> »a. intro. intros. eassumption.",
    f"P ({DEEP}). repeat apply step. eapply all.",
    f"P ({DEEP}). apply all with (y := {DEEP}).",
    f"a. apply (fun y (p : P y) => y) with ({DEEP}). apply all.",
    f"a. assert (H : P ({DEEP})) by apply all. clear H. assert H : P ({DEEP}). apply all. exact x.",
    f"a. assert (P ({DEEP})) as H by apply all. assert (P ({DEEP})). apply all. exact x.",
    f"a. apply (fun y (p : P y) => {DEEP}) with x. apply all.",
    f"exists y, y = {DEEP}. exists ({DEEP}). reflexivity.",
    f"(exists y z, y = x /\\ z = {DEEP}). exists x, ({DEEP}). split; reflexivity.",
    f"P ({DEEP}) | a. left. apply all.",
    f"(forall y, P y) -> P ({DEEP}). intro H. specialize (H ({DEEP})). revert H. auto.",
    "forall y, y = x -> P («f (»y«)»). intros y E. subst. apply all.",
    "forall y, P («f (»y«)»). intro y. generalize dependent «(»y«)». exact (fun y => all _).",
    f"P ({DEEP}). rewrite fx. apply all.",
    f"{DEEP} = x -> P ({DEEP}). intro E. replace ({DEEP}) with «(»x«)». apply all.",
    f"{DEEP} = {DEEP}. symmetry. transitivity ({DEEP}); f_equal.",
    "P («fst (»x«, x)»). simpl. apply all.",
    "«T (some (»a«))». unfold T. exact x.",
    "forall k, N («S (»k«)») -> a. induction k; intro; exact x.",
    f"a. destruct (test ({DEEP})) eqn:E; exact x.",
    f"a. destruct (test ({DEEP})) as [|]; exact x.",
    f"a. destruct (put ({DEEP})) as y. exact y.",
    "«S (»0«)» = «S (»1«)» -> a. intro E. discriminate «(»E«)».",
    f"put x = put ({DEEP}) -> a. intro E. injection «(»E«)» as F. exact x.",
    f"forall y, put y = put ({DEEP}) -> a. intros y E. injection «(»E«)». intro. inversion «(»E«)». exact x.",
    "«S (»0«)» <= 0 -> a. intro E. inversion «(»E«)» as [|].",
    f"P ({DEEP}) -> ~ P ({DEEP}) -> a. intros. exfalso. contradiction.",
    # Searches
    "«a -> »a. auto.",
    "«a & »a. auto.",
    "«(»a« & a)». auto.",
    "«False | »a. auto.",
    "«True /\\ »True. auto; repeat split.",
    f"a. decorate ({DEEP}).",
    "«a -> »a. decorate («fun y => »y).",
    "«a & »a. decorate x.",
    "«bool | »a. decorate x.",
    "(«a | »a) -> a. decorate (fun y => y).",
    "((«a & »a) >> bool) -> bool. intro i. decorate x.",
    "a. decorate («(fun y => y) (»x«)»).",
    "a. decorate («(fun y => x) (»x«)»).",
    "a. decorate («(fun y => »x«) x»).",
]
"""Each is a statement and its tactics."""

DECLARATIONS = [
    f"d : p ({DEEP}).",
    "d : p («g (»X«) Y»).",
    f"%clause d : p ({DEEP}).",
    f"%abbrev d : t ({DEEP}) = {DEEP}.",
    "d = «(»x«)».",
    "d = «x + »x.",
    "d = «x ^ »x.",
    "d = «~ »x.",
    "d = x« !».",
    "d : «a -> »type.",
    "d : a« <- a».",
    "d : «(»a« -> a)».",
    "d : «{y:a} »p y.",
    "d : «{y} p y -> »a.",
    "d : «{y:»a«} a».",
    "d = «[y:a] »y.",
    "d = «h [y] »y.",
    "d = «h [y:t (»x«)] x».",
    "d = «(»x«) + h [y] y».",
    "d = x« : a».",
    "d = «(x : t »x«)».",
    "d = «(»f« : {y:a} a)».",
    "d = «h (f : {y:t (»x«)} a)».",
]
"""In Twelf's syntax."""


def nested(row, depth):
    """The text of a row. `‹levels›` stands for the depth, `‹›` for the number of a level, and `‹next›` for one more."""

    def repeated(part):
        return "".join(part[1].replace("‹›", str(at)).replace("‹next›", str(at + 1)) for at in range(depth))

    return re.sub("«(.*?)»", repeated, row).replace("‹levels›", str(depth))
